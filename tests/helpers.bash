# What every bats file loads. Each test starts in an empty folder of its own, with the built tools on PATH.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CASES=$ROOT/data/cases
FLOTSAM_BIN=${FLOTSAM_BIN:-$ROOT/build/bin}
PATH=$FLOTSAM_BIN:$PATH
STAGES='remap | assemble | fluidstep | surfstep | bodystep'
export ROOT CASES FLOTSAM_BIN PATH STAGES
# shellcheck disable=SC2034  # for the tests
TOOLS=(meshgen remap assemble fluidstep surfstep bodystep couple post)

bats_require_minimum_version 1.5.0
# shellcheck source=tests/numbers.bash
source "$ROOT/tests/numbers.bash"

# A file with a setup of its own calls this first.
common_setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

setup() {
    common_setup
}

# array NAME [OPTION]... < RUN: an array of the last frame, a row a line.
array() {
    post dump --array "$@" | sed -n 's/^  //p'
}

# refuses STATUS WORDS COMMAND...: checks that the command ends with that status, and with those words on standard error.
refuses() {
    local wanted=$1 words=$2 status=0 message
    message=$("${@:3}" 2>&1 >/dev/null) || status=$?
    [[ $status == "$wanted" && $message == *"$words"* ]] && return
    echo "${*:3}: wanted status $wanted and '$words', but got $status and: $message" >&2
    return 1
}

# project_make ARGUMENT...: the project's make, on the tools under test, which it does not build again.
project_make() {
    local build
    build=$(realpath --relative-base="$ROOT" "$FLOTSAM_BIN/..")
    make --no-print-directory -C "$ROOT" BUILD="$build" SANITIZE="${FLOTSAM_SANITIZE:-}" \
        --old-file="$build/obj/flags" "$@"
}

# Debian's numpy belongs to Debian's Python, which another on PATH may hide.
use_numpy() {
    python3 -c 'import numpy' 2>/dev/null || PATH=$FLOTSAM_BIN:/usr/bin:$PATH
}

# edit_frames STATEMENT < RUN: runs the Python statement on each `frame`, a dict of arrays.
edit_frames() {
    use_numpy
    PYTHONPATH=$ROOT/pipelines/stages python3 -B -c "
import sys, flo, numpy
for frame in flo.read(sys.stdin.buffer):
    $1
    flo.write(sys.stdout.buffer, frame)"
}

# small_tank: a coarse, short tank.ini in the working folder, with a lift that moves the mesh.
small_tank() {
    sed 's/^lift = [0-9.]*/lift = 0.02/; s/^size = .*/size = 0.12/; s/^cells = .*/cells = 16/
        s/^step = .*/step = 0.01/; s/^end = .*/end = 0.1/' "$CASES/tank.ini" >tank.ini
}

# solve CASE SETTING...: into run.flo.
solve() {
    local settings=("${@:2}")
    couple -q "$1" "${settings[@]/#/--set=}" -o run.flo
}

# last NAME < RUN: the series' last value in that column.
last() {
    post series | final "$1"
}

# soon COMMAND...: waits until the command succeeds, for a minute at most.
soon() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.05
    done
}

# in_browser CLASS: runs that class of tests/post/browser.py on the pages in the working folder.
in_browser() {
    HOME=$PWD timeout 300 /usr/bin/python3 -B "$ROOT/tests/post/browser.py" "$1"
}
