#!/usr/bin/env bash
# Validates axisymmetric Stokes drag on a sphere in a concentric container, against the exact solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Concentric spheres, about either axis

A sphere of radius a is towed slowly at the centre of a container of radius 4a, and the flow is solved as axisymmetric.
With λ = 1/4 the exact drag is 6πμaU (1 − λ⁵) / (1 − 9λ/4 + 5λ³/2 − 9λ⁵/4 + λ⁶). When a free sphere is pulled by a unit
force instead, it must reach the speed that this formula gives.
END
}

run() {
    local ball=(tests/validation/cases/spheres.ini "mesh.size=$(pick 1 0.5 0.25)" "ball.cells=$(pick 24 48 96)") drag
    solve x "${ball[@]}"
    solve y "${ball[@]}" mesh.file=upright-half-disc.geo mesh.axis=y ball.velocity= ball.free=y ball.density=1 ball.force=0,1
    drag=$(calc '6 * pi * (1 - r^5) / (1 - 9 * r / 4 + 5 * r^3 / 2 - 9 * r^5 / 4 + r^6)' r=0.25)
    check 'Drag, about x' "$(final ball.fx <x.csv)" "-$drag"
    check 'Speed under a force, about y' "$(final ball.v <y.csv)" "$(calc "1 / $drag")"
}

draw() {
    chart_errors 'Drag, about x' 'Speed under a force, about y'
    post plot 0/x.flo --field p --mesh --width 560 -o flow.png
}

main "$@"
