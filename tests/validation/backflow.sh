#!/usr/bin/env bash
# Validates the stability of an outflow boundary through which fluid also enters.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## An outflow under backflow

A pulsing jet at Re 10⁵ sends vortices through the outflow of a short channel, and sucks fluid back in between pulses.
The kinetic energy must stay below that of a uniform stream at half the jet's top speed. With `convection = plain`,
which has no backflow stabilisation, it passes 10⁸ on the coarsest mesh. The largest inward flux must equal the flux
that the inlet withdraws.
END
}

run() {
    solve run tests/validation/cases/backflow.ini "n=$(pick 8 12 18)" "output.every=$(pick 4 6 9)"
    post force run.flo --on right --all >outflow.csv
    check 'Largest energy' "$(over max 'c("energy")' <run.csv)" limit
    check 'Largest inward flux' "$(over max '-c("flux")' <outflow.csv)" "$(calc '0.7 * 4 / 15')"
}

draw() {
    chart energy t energy <<'END'
set key bottom
plot for [i = 0:2] at(i, 'run.csv') using 't':'energy' with lines title level(i)
END
    post plot 2/run.flo --field vorticity --streamlines --time 11 --width 560 -o flow.png
}

main "$@"
