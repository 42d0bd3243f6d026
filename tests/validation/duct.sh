#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A cylinder in a duct

Schäfer and Turek's 3D-1Z: steady flow at Re 20, with 4, 6 and 9 cells across the duct. C = 2F / (0.2² D H). The published
values were read in other projects' copies of the tables.
END
}

run() {
    echo "n = $(pick 4 6 9); Include \"$ROOT/tests/validation/cases/duct.geo\";" >level.geo
    solve run tests/validation/cases/duct.ini mesh.file=level.geo
    derive 'drag=2 * c("cylinder.fx") / (0.2^2 * 0.1 * 0.41)' 'lift=2 * c("cylinder.fy") / (0.2^2 * 0.1 * 0.41)' <run.csv >loads.csv
    check Drag "$(final drag <loads.csv)" 6.18533 2% 0.5% 0.5%
    check Lift "$(final lift <loads.csv)" 0.009401 - - 5%
}

draw() {
    post plot 1/run.flo --field speed --mesh --slice z=0.205 -o speed.png
}

main "$@"
