#!/usr/bin/env bash
# readme.sh SOURCE: types the README's commands as they stand, starting with a real plain `make` in the folder SOURCE,
# and checks what the README says that they give. Only `make test` is left out, since the caller runs it or is a test.
# Programs from an earlier build are removed first, so that only what plain `make` builds can be found.
set -euo pipefail

source=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
rm -rf "$source/build/bin"

# The commands write their files in a temporary folder, whose build/ is the source's.
cd "$work"
ln -s "$source/build" build
awk -v script=typed.sh -f "$source/pipelines/install/commands.awk" "$source/README.md"
grep -Eq '^make *(#|$)' typed.sh

# The variables of a make that called this script are not the reader's.
unset MAKEFLAGS MFLAGS MAKELEVEL MAKEOVERRIDES BUILD RUNS
make() {
    [[ $* == test ]] || command make --silent --directory "$source" "$@" >make.log 2>&1 ||
        { tail -n 60 make.log >&2 && return 1; }
}
set -v
# shellcheck source=/dev/null
source typed.sh
set +v

# shellcheck disable=SC2016  # the backticks are Markdown's
mapfile -t tools < <(sed -En '/^## The tools/,/^## /s/^\| `([a-z]+)` \|.*/\1/p' "$source/README.md")
((${#tools[@]} == 8))
for tool in "${tools[@]}"; do
    [[ $(command -v "$tool") == "$work/build/bin/$tool" ]] || { echo "plain make did not build $tool" >&2 && exit 1; }
    "$tool" --version >/dev/null
done
grep -q '</svg>' build/runs/tank.svg
grep -q '</html>' build/paper.html
grep -q '</html>' bob.html
[[ $(tail -n 1 bob.csv) == 2,* ]]
echo "The README's commands work after plain make."
