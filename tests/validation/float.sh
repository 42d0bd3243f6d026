#!/usr/bin/env bash
# Validates the free heave decay of a floating disc, against linear potential flow.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## A floating disc

A half-submerged disc is lifted by a hundredth of its radius and released. Level 2 is `float.ini` as written. The
references are its heights at six times, from a separate solver of the linear potential flow.
END
}

run() {
    solve run data/cases/float.ini "mesh.size=$(pick 0.1 0.05 0.025)" "disc.cells=$(pick 16 32 64)" \
        "time.step=$(pick 0.01 0.005 0.0025)" "output.every=$(pick 5 10 20)"
    printf '%s\n' t,heave 0.2,-0.0346 0.4,-0.7529 0.6,0.0538 0.8,0.2967 1.2,0.0156 1.6,-0.0394 >answers.csv
    local time heave worst=0
    while IFS=, read -r time heave; do
        worst=$(calc "max($worst, abs($(value_at "$time" disc.y <run.csv) / 0.001 - ($heave)))")
    done < <(tail -n +2 answers.csv)
    check 'Error of heave / lift' "$worst" error
    check_volume run
    check 'Passes a step' "$(mean_passes run)" limit
}

draw() {
    chart heave t 'heave / lift' <<'END'
plot for [i = 0:2] at(i, 'run.csv') using 't':(column('disc.y') / 0.001) with lines title level(i), \
    '0/answers.csv' using 't':'heave' with points lt 7 title 'potential flow'
END
}

main "$@"
