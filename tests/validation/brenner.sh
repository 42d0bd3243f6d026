#!/usr/bin/env bash
# Validates the lubrication of a sphere that is pushed against a wall, down to contact.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## A sphere that nears a wall

A steady force pushes a sphere at a wall in creeping flow, from a gap of one radius until it touches. The reference is
Brenner's series for the drag. The error is the largest over all the steps with a gap of at least 0.001 radii. The
sphere has `friction`, so the mesh sees a hull that is set back, and the rest of the film is added.
END
}

# with_brenner < CSV: from a table gap,drag, keeps the gaps of 0.001 or more, and adds the exact drag over Stokes's.
with_brenner() {
    awk -F, 'function sinh(x) { return (exp(x) - exp(-x)) / 2 }
        NR == 1 { print $0 ",exact" }
        NR > 1 && $1 >= 0.001 {
            a = log(1 + $1 + sqrt($1 * (2 + $1)))
            sum = 0
            for (n = 1; n < 20 / a; n++) {
                m = 2 * n + 1
                ratio = (2 * sinh(m * a) + m * sinh(2 * a)) / (4 * sinh(m * a / 2) ^ 2 - (m * sinh(a)) ^ 2)
                sum += n * (n + 1) / ((m - 2) * (m + 2)) * (ratio - 1)
            }
            print $0 "," 4 / 3 * sinh(a) * sum
        }'
}

run() {
    solve run tests/validation/cases/brenner.ini "ball.cells=$(pick 24 32 46)" "time.step=$(pick 0.14 0.1 0.07)"
    sed 2d run.csv | derive 'gap=c("ball.y") - 1' 'drag=-1 / (c("ball.v") - 1e-30)' | with_brenner >drag.csv
    check 'Error of drag' "$(over max 'abs(c("drag") / c("exact") - 1)' <drag.csv)" limit
    check 'Final force of contact' "$(final ball.contact_fy <run.csv)" "$(calc '6 * pi')"
}

draw() {
    chart drag 'gap / radius' 'drag / exact' <<'END'
set logscale x; set key above
plot for [i = 0:2] at(i, 'drag.csv') using 'gap':(column('drag') / column('exact')) with lines title level(i)
END
}

main "$@"
