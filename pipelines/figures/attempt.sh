#!/usr/bin/env bash
# attempt.sh CASE [OPTION]...: runs couple, and gives a table of where the run ended and why. `stop` is 0 if it
# finished, 1 if the wedge mesh met a side, and 2 if the plain iteration diverged. Any other failure is one.
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

if couple "$@" -o "$folder/run.flo" 2>"$folder/messages"; then
    stop=0
elif grep -q 'mesh = rebuild' "$folder/messages"; then
    stop=1
elif grep -q 'coupling = accelerated' "$folder/messages"; then
    stop=2
else
    cat "$folder/messages" >&2
    exit 1
fi

# A run that fails in its first step leaves no file.
end=0
[[ ! -e $folder/run.flo ]] || end=$(post series "$folder/run.flo" --column t | tail -n 1)
printf 't,stop\n%s,%s\n' "$end" "$stop"
