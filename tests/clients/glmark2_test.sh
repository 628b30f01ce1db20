#!/usr/bin/env bash
# glmark2-es2 checks pixels of its own scenes, in an X11 window. It has values for 27 of them.
set -euo pipefail
report=$(glmark2-es2 --validate)
echo "$report"
grep -Eq 'GL_RENDERER: +softgl' <<<"$report"
[[ $(grep -c 'Validation: Success' <<<"$report") == 27 && $report != *Failure* ]]
