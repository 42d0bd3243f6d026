#!/usr/bin/env bash
# Validates the resting places of bodies that are dropped into a tank, against Archimedes' principle.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## Bodies dropped from the air

A body falls into a tank of syrup that is 1 m wide, and comes to rest. The level then has risen by the volume that the
body displaces, divided by the width. The log floats half submerged, or at a density of 1500 lies on the floor. The
ellipse and the plank start tilted, and end level. Level 2 is `entry.ini` as written. Lengths are in metres.
END
}

# check_rest NAME DISPLACED_AREA HEIGHT_ABOVE_THE_LEVEL [SETTING]...: the height is empty for a body that sinks.
check_rest() {
    solve "$1" data/cases/entry.ini "mesh.size=$(pick 0.1 0.07 0.05)" "time.step=$(pick 0.02 0.0125 0.01)" "${@:4}"
    check "Level with the $1" "$(post surface "$1.flo" --at -0.47 --at 0.47 | over mean 'c("h")')" "$(calc "$2")"
    [[ -z $3 ]] || check "Height of the $1" "$(final log.y <"$1.csv")" "$(calc "$2 + $3")"
    check_balance "$1" " with the $1"
}

run() {
    check_rest log 'pi * 0.1 ^ 2 / 2' 0
    [[ $LEVEL != quick ]] || return 0
    check_rest sinker 'pi * 0.1 ^ 2' '' log.density=1500
    # A tilted body starts the slowest sloshing mode, which takes longer to die away.
    check_rest ellipse 'pi * 0.15 * 0.075 / 2' 0 'log.shape=ellipse(0.15, 0.075)' log.angle=1 time.end=12
    check_rest plank '0.3 * 0.1 * 0.3' '0.1 * (0.5 - 0.3)' 'log.shape=rectangle(0.3, 0.1)' log.angle=0.5 \
        log.density=300 time.end=12
}

draw() {
    chart heights 't (s)' 'height (m)' <<'END'
set key above
plot [0:5] for [body in 'log sinker ellipse plank'] at(2, body.'.csv') using 't':'log.y' with lines title body
END
}

main "$@"
