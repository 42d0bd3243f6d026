#!/usr/bin/env bash
# Validates the drafts of a floating cylinder and sphere, against Archimedes' principle.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Archimedes' draft

A round log of unit diameter, and an axisymmetric sphere, start at the wrong height in a viscous liquid and come to
rest. The draft d is the depth of the lowest point under the final water level. For a density ratio r the exact draft
solves acos(1 − 2d) − (1 − 2d) √(4d − 4d²) = πr for the log, and d² (3 − 2d) = r for the sphere.
END
}

# check_draft RUN RATIO SUBMERGED SETTING...: SUBMERGED is a formula for the fraction of the body that is under water
# at the draft d. The exact draft, at which that fraction equals the density ratio, is found by bisection.
check_draft() {
    solve "$1" tests/validation/cases/log.ini "n=$(pick 16 32 64 24)" "ratio=$2" 'log.shape=circle(0.5)' log.angle=0 \
        'log.centre=0, 0.7*(0.5 - ratio) + 0.03' fluid.viscosity=0.5 time.step=0.4 time.end=100 "${@:4}"
    local reference
    reference=$(exact "d = 0.5; do for [k = 2:50] { d = d + ($3 < $2 ? 1 : -1) * 0.5**k }; print d")
    check "Draft of the ${1%-*} at $2" \
        "$(calc "$(post surface "$1.flo" --at 1.5 | final h) + 0.5 - ($(final log.y <"$1.csv"))")" "$reference"
}

run() {
    local ratio ratios='0.05 0.25 0.5 0.75 0.9'
    for ratio in $(pick "$ratios" "$ratios" "$ratios" '0.05 0.9'); do
        check_draft "log-$ratio" "$ratio" '(acos(1 - 2*d) - (1 - 2*d) * sqrt(4*d - 4*d*d)) / pi'
        check_draft "sphere-$ratio" "$ratio" 'd * d * (3 - 2*d)' mesh.axis=y 'mesh.box=0, 2, -1.5, 0'
    done
}

draw() {
    chart settling t 'height of the centre' <<'END'
set key above
plot for [r in '0.05 0.25 0.5 0.75 0.9'] at(2, 'log-'.r.'.csv') using 't':'log.y' with lines title r
END
}

main "$@"
