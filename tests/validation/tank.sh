#!/usr/bin/env bash
# Validates the coupled motion of fluid, body and free surface, against a separate solver.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## A disc on a spring under a free surface

The fluid, the body and the free surface all drive each other. Level 1 is `tank.ini` as written. The references are the
disc's height as a fraction of its initial lift, from a separate solver in the limit of small amplitude.
END
}

run() {
    solve run data/cases/tank.ini "mesh.size=$(pick 0.06 0.03 0.015 0.08)" "disc.cells=$(pick 24 48 96)" \
        "time.step=$(pick 0.01 0.005 0.0025)" "output.every=$(pick 10 20 40)"
    derive 't=c("t")' 'y=c("disc.y") / 0.001' <run.csv >bob.csv
    local pair
    for pair in 0.5:-0.1990 1:-0.3321 1.5:0.1923 2:0.0312; do
        check "At t = ${pair%:*}" "$(value_at "${pair%:*}" y <bob.csv)" "${pair#*:}"
    done
    check 'Passes a step' "$(mean_passes run)" limit
    check_volume run
}

draw() {
    chart bob t 'y / lift' <<'END'
plot for [i = 0:2] at(i, 'bob.csv') using 't':'y' with lines title level(i)
END
    post plot 1/run.flo --field speed --streamlines --width 480 -o flow.png
}

main "$@"
