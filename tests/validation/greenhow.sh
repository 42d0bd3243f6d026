#!/usr/bin/env bash
# Validates the depth of a cylinder that falls into water, against Greenhow and Lin's measurements.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## Greenhow and Lin's cylinder

A cylinder of diameter D = 0.11 m and half the water's density enters it at 2.955 m/s. The depth of its lowest point is
compared with Greenhow and Lin's photographs (MIT report 83-19), as another project digitised them. T is √(g/D) times the
time since it touched. A published boundary element run is up to 12% deeper than the photographs.

The hull has the default no-slip condition, as in real water. With `slip = free` the last depth is 16% to 19% too deep at these
levels, and 15% with 128 cells round the hull.
END
}

run() {
    local pair
    solve run tests/validation/cases/greenhow.ini "mesh.size=$(pick 0.056 0.04 0.028)" "cylinder.cells=$(pick 32 48 64)" \
        "time.step=$(pick 0.0014 0.001 0.0007 0.002)"
    derive 't=(c("t") - 0.004) * sqrt(9.81 / 0.11)' 'depth=0.5 - c("cylinder.y") / 0.11' <run.csv >depth.csv
    echo t,depth >measured.csv
    for pair in 0.378,0.609 0.797,1.068 1.131,1.220; do
        echo $pair >>measured.csv
        check "Depth / D at T = ${pair%,*}" "$(value_at "${pair%,*}" depth <depth.csv)" "${pair#*,}"
    done
    check_balance run
}

draw() {
    chart depth T 'depth / D' <<'END'
set key top left
plot for [i = 0:2] at(i, 'depth.csv') using 't':'depth' with lines title level(i), \
    at(2, 'measured.csv') using 't':'depth' with points lt 7 title 'measured'
END
    post plot 2/run.flo --mesh --zoom -0.3,0.3,-0.2,0.25 --width 480 -o cavity.png
}

main "$@"
