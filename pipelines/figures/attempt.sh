#!/usr/bin/env bash
# attempt.sh CASE [OPTION]...: runs couple, and gives a table of where the run ended and why. `stop` is 0 if it
# finished, 1 if the wedge mesh met a side, and 2 if the plain iteration diverged. Any other failure ends the script.
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

code=$(couple "$@" -o "$folder/run.flo" --status-fd 1 2>"$folder/messages") || true
case $code in
ok) stop=0 ;;
wedge-limit) stop=1 ;;
plain-coupling) stop=2 ;;
*)
    cat "$folder/messages" >&2
    exit 1
    ;;
esac

# A run that fails in its first step leaves no file.
end=0
[[ ! -e $folder/run.flo ]] || end=$(post series "$folder/run.flo" --column t | tail -n 1)
printf 't,stop\n%s,%s\n' "$end" "$stop"
