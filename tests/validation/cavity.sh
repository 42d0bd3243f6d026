#!/usr/bin/env bash
# Validates the steady lid-driven cavity at Re 1000, against a published spectral solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Lid-driven cavity

The steady flow at Re 1000 is solved from rest, on 20², 40² and 80² cells graded toward the walls. Level 1 is
`cavity.ini` as written. The references are the extrema of velocity along the centre lines in Botella and Peyret's
spectral solution (1998), as other projects quote its table.
END
}

run() {
    solve run data/cases/cavity.ini "n=$(pick 20 40 80)"
    velocity() { post probe run.flo --at "$2" | final "$1"; }
    check 'u(0.5, 0.1717)' "$(velocity u 0.5,0.1717)" -0.3885698
    check 'v(0.1578, 0.5)' "$(velocity v 0.1578,0.5)" 0.3769447
    check 'v(0.9091, 0.5)' "$(velocity v 0.9091,0.5)" -0.5270771
    post probe run.flo --line 0,0.5:1,0.5 --count 201 >across.csv
}

draw() {
    chart across x 'v(x, 0.5)' <<'END'
plot for [i = 0:2] at(i, 'across.csv') using 'x':'v' with lines title level(i), \
    '+' every ::::1 using ($0 > 0 ? 0.9091 : 0.1578):($0 > 0 ? -0.5270771 : 0.3769447) with points lt 7 title 'published'
END
    post plot 1/run.flo --field speed --streamlines --width 420 -o flow.png
}

main "$@"
