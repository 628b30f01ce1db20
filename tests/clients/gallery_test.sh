#!/usr/bin/env bash
# usage: gallery_test.sh PROGRAMS WIDTHxHEIGHT [THREADS]
# The gallery is the same, byte for byte, on each back end that runs here with 1, 2 and 7 threads,
# or the number given.
set -euo pipefail
gallery=$(dirname "$0")/../../examples/gallery
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for backend in interpreter avx2 avx512 neon; do
    export SOFTGL_BACKEND=$backend
    if [[ $("$1/triangle" "$work/probe.png" 2>&1) == *"cannot run here"* ]]; then
        echo "$backend cannot run here"
        continue
    fi
    for threads in ${3:-1 2 7}; do
        SOFTGL_THREADS=$threads "$gallery" "$1" "$work/$backend-$threads" "$2"
        first=${first:-$work/$backend-$threads}
        diff -r "$first" "$work/$backend-$threads"
        echo "$backend with $threads threads agrees"
    done
done
