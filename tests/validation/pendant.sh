#!/usr/bin/env bash
# Validates the greatest volume of a pendant drop, which is a fold in its branch of steady states.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## The greatest volume of a pendant drop

A drop hangs from a circle, at a Bond number of 1. Its volume is followed round the fold, until it is back where it
began. The drop bulges before the fold, so its surface changes from heights to a tracked one on the way. Level 1 is
`pendant.ini` as written. The reference comes from integrating the Young-Laplace equation.
END
}

run() {
    solve drop data/cases/pendant.ini "mesh.size=$(pick 0.15 0.1 0.067 0.25)" "--follow=V=$(pick 3 3 3 4.5):6"
    check 'Greatest volume' "$(over max 'c("branch.fold") * c("V")' <drop.csv)" 5.26176
    check 'Error of the volume' "$(over max 'abs(c("volume") - pi / 2 - c("V"))' <drop.csv)" limit
}

draw() {
    chart branch V energy <<'END'
plot at(1, 'drop.csv') using 'V':'energy' with linespoints notitle
END
    post plot 1/drop.flo --mesh --width 320 -o drop.png
}

main "$@"
