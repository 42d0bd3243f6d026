#!/usr/bin/env bash
# Validates the front of a collapsing column of water, against Martin and Moyce's measurements.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## A dam break

A column of width a and height 2a collapses, climbs the far wall and falls back on itself. Its front is compared with
Martin and Moyce's (Phil. Trans. A 244, 1952, table 2), which was read in another project's copy and is good to 7%. Their
time is T = t √(2g/a) + 0.25, where the 0.25 stands for the lifting of their gate and is not fitted. Level 2 is
`dambreak.ini` as written.
END
}

run() {
    local pair
    solve run data/cases/dambreak.ini "mesh.size=a/$(pick 5 7 10)" \
        "time.step=$(pick 0.004 0.0025 0.002)" "output.every=$(pick 2 4 5)" "time.end=$(pick 2 2 2 0.8)"
    outline run --all | each_time 'front=c("x") / 0.146' |
        derive 't=c("t") * sqrt(2 * 9.81 / 0.146) + 0.25' 'front=c("front")' >front.csv
    echo t,front >measured.csv
    for pair in 1.19,1.44 1.98,2.33 2.51,3.00 2.97,3.67; do
        echo $pair >>measured.csv
        check "Front / a at T = ${pair%,*}" "$(value_at "${pair%,*}" front <front.csv)" "${pair#*,}"
    done
    check_balance run
}

draw() {
    chart front T 'front / a' <<'END'
set key top left
plot [0:3.3] for [i = 0:2] at(i, 'front.csv') using 't':'front' with lines title level(i), \
    at(2, 'measured.csv') using 't':'front' with points lt 7 title 'measured'
END
    post plot 2/run.flo --time 0.8 --mesh --width 480 -o splash.png
}

main "$@"
