#!/usr/bin/env bash
# Validates the run-up of a solitary wave on a beach, against Synolakis's law.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## A solitary wave on a beach

A solitary wave of height H = 0.0185 d runs up a slip beach of 1 : 19.85 without breaking, and then down. Synolakis's
inviscid law gives a run-up of 2.831 d √(cot β) (H/d)^(5/4). He measured 12% less on a real beach. The cost of the run-down
is the mean number of passes in a step after the highest run-up, divided by that in as long a time before it. The
flow loses almost no energy, so a rise is measured against the wave's own, 8 ρ g (H d / 3)^(3/2).
END
}

run() {
    local peak
    solve run tests/validation/cases/runup.ini "mesh.refine=$(pick 0 1 2)" "time.step=$(pick 0.04 0.02 0.01)" \
        "output.every=$(pick 2 4 8)"
    outline run --all | each_time 'height=c("y") / 0.3' >highest.csv
    peak=$(peaks height <highest.csv | sed 1d | sort -t, -g -k 2 | tail -n 1)
    check 'Run-up / d' "${peak#*,}" "$(calc '2.831 * sqrt(19.85) * 0.0185 ^ 1.25')"
    check 'Cost of the run-down' "$(since "$(calc "2 * ${peak%,*} - 14")" <run.csv |
        derive "down=c(\"t\") > ${peak%,*}" 'passes=c("passes")' |
        awk -F, 'NR > 1 { sum[$1] += $2; steps[$1]++ } END { print sum[1] / steps[1] / (sum[0] / steps[0]) }')" limit
    check 'Change of volume' "$(over max 'abs(c("volume") / first("volume") - 1)' <run.csv)" limit
    check "Rise of energy / the wave's" "$(calc 'rise / (8 / sqrt(27) * 9810 * (0.0185 * 0.3 * 0.3) ^ 1.5)' \
        "rise=$(over max 'c("energy") - first("energy")' <run.csv)")" limit
}

draw() {
    chart highest 't (s)' 'highest point of the water / d' <<'END'
set key top left
plot for [i = 0:2] at(i, 'highest.csv') using 't':'height' with lines title level(i)
END
}

main "$@"
