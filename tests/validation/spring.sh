#!/usr/bin/env bash
# Validates a disc oscillating on a spring in unsteady Stokes flow, against the exact solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## A disc on a spring, with and without mass

A disc oscillates on a spring in a round container. Level 1 is `spring.ini` as written. Its position has the Laplace
transform 1 / (s + K / (Ms + Z)), where the impedance Z comes from the unsteady Stokes flow between the two circles, in
terms of Bessel functions. The transform is inverted numerically. The error is the largest at any step, as a fraction of
the initial displacement.
END
}

run() {
    local density
    for density in 0 1; do
        solve "run$density" data/cases/spring.ini "disc.density=$density" "mesh.size=$(pick 0.16 0.08 0.04 0.3)" \
            "disc.cells=$(pick 32 64 128 32)" "time.step=$(pick 0.01 0.005 0.0025 0.02)"
        derive 't=c("t")' 'x=c("disc.x") / 0.001' <"run$density.csv" |
            with_inverse "sprung_disc(s, 0.5, 1.5, 0.02, $density * pi / 4, 10)" 4 3 >"swing$density.csv"
        check "Density $density" "$(over max 'abs(c("x") - c("exact"))' <"swing$density.csv")" error
        check "Passes a step, density $density" "$(mean_passes "run$density")" limit
    done
}

draw() {
    chart swing t 'x / offset' <<'END'
plot for [d = 0:1] at(1, 'swing'.d.'.csv') using 't':'x' every 15 with points title 'density '.d, \
    for [d = 0:1] at(1, 'swing'.d.'.csv') using 't':'exact' with lines lt 7 lw 0.7 title d ? 'exact' : ''
END
    chart_errors 'Density 0' 'Density 1'
}

main "$@"
