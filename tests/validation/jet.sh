#!/usr/bin/env bash
# Validates steady die swell, axisymmetric and planar, against a separate solver.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Die swell, round and planar

A steady jet leaves a die, and its half-width 20 radii downstream is compared with that from a separate solver, which
was refined until these digits no longer changed. Published values for the creeping round jet are 1.127 ± 0.003. Level 1
is `dieswell.ini` as written. The stress is singular at the lip of the die, so the order of convergence is low.
END
}

run() {
    local mesh round=(mesh.axis=x peak=2) pair
    mesh=$(pick mesh.file=../../tests/validation/cases/coarse-die.geo mesh.refine=0 mesh.refine=1)
    for pair in 0:1.1268 2:1.1026 10:0.9687; do
        solve "round${pair%:*}" data/cases/dieswell.ini "$mesh" "${round[@]}" "Re=${pair%:*}"
        check "Round, Re ${pair%:*}" "$(post surface "round${pair%:*}.flo" --at 20 | final h)" "${pair#*:}"
        post surface "round${pair%:*}.flo" >"profile${pair%:*}.csv"
    done
    solve planar data/cases/dieswell.ini "$mesh" Re=0
    check 'Planar, Re 0' "$(post surface planar.flo --at 20 | final h)" 1.1868
}

draw() {
    chart profiles x 'radius of the round jet' <<'END'
set key center right
plot [0:10] for [Re in '0 2 10'] at(1, 'profile'.Re.'.csv') using 'x':'h' with lines title 'Re '.Re
END
}

main "$@"
