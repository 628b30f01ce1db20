#!/usr/bin/env bash
# usage: with_xvfb.sh "XVFB_OPTIONS" COMMAND...
# Runs a command with an X server of its own.
set -euo pipefail
read -r -a options <<<"$1"
shift

# Xvfb picks a free display, and writes its number once it is ready.
coproc server { exec Xvfb -displayfd 1 -nolisten tcp -noreset "${options[@]}" 2>/dev/null; }
process=$!
trap 'kill "$process"; wait "$process" || true' EXIT
if ! read -r -t 60 -u "${server[0]}" number; then
    echo "$0: Xvfb did not start" >&2
    exit 1
fi
DISPLAY=:$number "$@"
