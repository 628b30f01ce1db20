#!/usr/bin/env bash
# usage: exact_maths_test.sh NM LIBRARY
# The library calls none of the functions of libm whose last bits differ between versions and
# processors, nor qsort, whose order of equal elements does.
set -euo pipefail

inexact='(a?(sin|cos|tan)h?|atan2|sincos|exp(2|10|m1)?|log(2|10|1p)?|pow|cbrt|hypot|erfc?|[lt]gamma)'
imports=$("$1" --dynamic --undefined-only "$2" | sed 's/.* //; s/@.*//')
grep -qx mmap <<<"$imports"
if grep -Ex "${inexact}[fl]?|qsort(_r)?" <<<"$imports"; then
    echo "$2 calls the functions above, which would give other pixels on other systems" >&2
    exit 1
fi
