#!/usr/bin/env bash
# record.sh TREE NAME...: fills in those transcripts with what the release, built in TREE, prints for their commands.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
tree=$(realpath "$1")
export FLOTSAM_BIN=$tree/build/bin

# This is not bats, but the transcripts use the tests' functions.
bats_require_minimum_version() { :; }
# shellcheck source=tests/helpers.bash
source "$here/../helpers.bash"
# shellcheck source=tests/release/transcripts.bash
source "$here/transcripts.bash"

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
ROOT=$tree install_library "$scratch/prefix"
export PREFIX=$scratch/prefix
for name in "${@:2}"; do
    cd "$(mktemp -d -p "$scratch")"
    unpack_runs
    transcribe "$name" >printed.txt
    cp printed.txt "$RELEASE/printed/$name.txt"
done
