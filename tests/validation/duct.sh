#!/usr/bin/env bash
# Validates Schäfer and Turek's steady 3D flow past a cylinder, against published loads.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A cylinder in a duct

This is Schäfer and Turek's problem 3D-1Z: steady flow at Re 20, with 4, 6 and 9 cells across the duct. The coefficient
of a force F is 2F / (0.2² D H), for the diameter D and the duct's height H. The references were read in other projects'
copies of the published tables.
END
}

run() {
    echo "n = $(pick 4 6 9); Include \"$ROOT/tests/validation/cases/duct.geo\";" >level.geo
    solve run tests/validation/cases/duct.ini mesh.file=level.geo
    derive 'drag=2 * c("cylinder.fx") / (0.2^2 * 0.1 * 0.41)' 'lift=2 * c("cylinder.fy") / (0.2^2 * 0.1 * 0.41)' <run.csv >loads.csv
    check Drag "$(final drag <loads.csv)" 6.18533
    check Lift "$(final lift <loads.csv)" 0.009401
}

draw() {
    post plot 1/run.flo --field speed --mesh --slice z=0.205 -o speed.png
}

main "$@"
