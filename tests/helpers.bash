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

# A file with a setup of its own calls this first.
common_setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

setup() {
    common_setup
}

# holds CONDITION NAME=NUMBER...: each value is one finite number, and the awk condition is true of them.
holds() {
    local condition=$1 pair variables=()
    shift
    for pair; do
        if ! [[ ${pair#*=} =~ ^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$ ]]; then
            echo "$pair is not a number" >&2
            return 1
        fi
        variables+=(-v "$pair")
    done
    LC_ALL=C awk "${variables[@]}" "BEGIN { exit !($condition) }" && return
    echo "$condition is false for $*" >&2
    return 1
}

# near GOT WANTED TOLERANCE
near() {
    holds 'got - wanted <= tolerance && wanted - got <= tolerance' "got=$1" "wanted=$2" "tolerance=$3"
}

# column NAME < CSV: the column's values, one a line.
column() {
    awk -F, -v name="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i; next }
        at { print $at }
        END { if (!at) { print "no column " name > "/dev/stderr"; exit 1 } }'
}

# value_at TIME NAME < CSV: the column at that t, interpolated linearly between rows.
value_at() {
    LC_ALL=C awk -F, -v time="$1" -v name="$2" '
        NR == 1 { for (i = 1; i <= NF; i++) { if ($i == name) at = i; if ($i == "t") t = i }; next }
        found || !at || !t { next }
        ($t - time) ^ 2 <= 1e-18 * time ^ 2 { print $at; found = 1; next }
        NR > 2 && before < time && time < $t {
            printf "%.17g\n", value + ($at - value) * (time - before) / ($t - before)
            found = 1
        }
        { before = $t + 0; value = $at }
        END { if (!found) { print "no " name " at t = " time > "/dev/stderr"; exit 1 } }'
}

# array NAME [OPTION]... < RUN: an array of the last frame, a row a line.
array() {
    post dump --array "$@" | sed -n 's/^  //p'
}

# refuses STATUS WORDS COMMAND...: it ends with that status, and with those words on standard error.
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

# last NAME < RUN: the series' last value in that column.
last() {
    post series | column "$1" | tail -n 1
}

# soon COMMAND...: waits until it succeeds, for a minute at most.
soon() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.05
    done
}
