#!/usr/bin/env bash
# check.sh dist TARBALL | deb PACKAGE | clone URL: installs flotsam from there into a temporary folder, removes
# the sources, and runs and draws tank.ini with the installed tools and pipeline. In a tarball or a clone it first
# types the README's commands, starting with plain `make`.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
prefix=$work/usr

case $1 in
dist) mkdir "$work/source" && tar --extract --file "$2" --strip-components 1 --directory "$work/source" ;;
clone) git clone --quiet "$2" "$work/source" ;;
deb)
    dpkg-deb --field "$2" Depends | grep -w make | grep -w gmsh | grep -qw gnuplot-nox
    dpkg-deb --extract "$2" "$work"
    ;;
esac

# The variables of the make that called this are not the user's.
unset MAKEFLAGS MFLAGS MAKELEVEL MAKEOVERRIDES BUILD RUNS STRICT
if [[ -d $work/source ]]; then
    "$(dirname "$0")/readme.sh" "$work/source"
    make --silent --directory "$work/source" "-j$(nproc)" install prefix="$prefix" | tail -n 1
    rm -rf "$work/source"
fi

cd "$work"
PATH=$prefix/bin:$PATH make --file "$prefix/share/flotsam/pipelines/run.mk" \
    CASE="$prefix/share/flotsam/examples/tank.ini"
grep -q '</svg>' runs/tank.svg

# By small-amplitude theory, the height of the disc at t = 2 is 0.0312 times its initial height of 0.001.
"$prefix/bin/post" series runs/tank.flo --column t,disc.y |
    LC_ALL=C awk -F, 'END { print "disc.y is " $2 " at t = " $1; exit !($1 == 2 && ($2 / 0.001 - 0.0312) ^ 2 < 0.005 ^ 2) }'
