#!/usr/bin/env bash
# Validates the equilibrium tilts of a floating square cylinder, against hydrostatics.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## A square log

A uniform square log starts tilted by 0.1 rad. By hydrostatics it floats level at a density ratio of 0.1, tilted by atan
½ at 0.25, and corner down at 0.4, which it reaches by rolling a corner out of the water. Angles are in degrees.
END
}

# check_tilt DENSITY_RATIO EXACT_ANGLE END_TIME
check_tilt() {
    solve "run-$1" tests/validation/cases/log.ini "n=$(pick 20 40 80)" "ratio=$1" "time.end=$3" \
        "output.every=$(pick 2 4 8)"
    check "Tilt at $1" "$(calc "$(final log.angle <"run-$1.csv") * 180 / pi")" "$2"
    check_volume "run-$1" " at $1"
}

run() {
    check_tilt 0.1 0 6
    check_tilt 0.4 45 12
    [[ $LEVEL == quick ]] || check_tilt 0.25 "$(calc 'atan2(1, 2) * 180 / pi')" 24
}

draw() {
    chart tilt t 'tilt (degrees)' <<'END'
set key above
plot for [r in '0.1 0.25 0.4'] at(2, 'run-'.r.'.csv') using 't':(column('log.angle') * 180 / pi) with lines title r
END
    post plot 1/run-0.4.flo --mesh --field none --width 480 -o mesh.png
}

main "$@"
