#!/usr/bin/env bash
# Validates the order of convergence in time of the coupled problem, with fixed and adaptive steps.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## Order in time, and adaptive steps

This is the fully coupled `tank.ini` on one coarse mesh, with a lift of 0.03 so that the mesh moves appreciably. The
error of fixed steps is the largest change in the disc's height at 20 times when the step is halved, as a fraction of
the lift. The adaptive runs divide their tolerance by 8 at each level, which should halve their steps. Their error is
the largest difference from the run with the halved fixed steps, at the same 20 times.
END
}

# distance RUN OTHER: the largest difference between the disc's heights in two runs, as a fraction of the lift.
distance() {
    local time
    for time in $(seq 0.05 0.05 1); do
        calc 'abs(a - b) / 0.03' "a=$(value_at "$time" disc.y <"$1.csv")" "b=$(value_at "$time" disc.y <"$2.csv")"
    done | sed 1idistance | over max 'c("distance")'
}

run() {
    local tank=(data/cases/tank.ini mesh.size=0.12 disc.cells=16 lift=0.03 time.end=1) step
    step=$(pick 0.01 0.005 0.0025)
    solve whole "${tank[@]}" "time.step=$step"
    solve halved "${tank[@]}" "time.step=$step/2"
    solve adaptive "${tank[@]}" time.step=0.05 "time.tolerance=$(pick 1e-3 1e-3/8 1e-3/64)"
    check 'Fixed steps' "$(distance whole halved)" error
    check 'Adaptive steps' "$(distance adaptive halved)" error
    derive 't=c("t")' 'step=c("t") - before("t")' <adaptive.csv | sed 2d >steps.csv
}

draw() {
    chart_errors 'Fixed steps' 'Adaptive steps'
    chart steps t 'adaptive step' <<'END'
set key above
plot for [i = 0:2] at(i, 'steps.csv') using 't':'step' with fsteps title level(i)
END
}

main "$@"
