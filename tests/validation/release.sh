#!/usr/bin/env bash
# Validates the added mass of a disc, from its first acceleration, against potential flow.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## The first acceleration of a released disc

A disc of density ratio r is released at the centre of a container of ten times its radius. In the limit of no viscosity
it starts with the acceleration g (1 − r) / (r + 101/99), which is measured here over the first step. A free-slip hull
has that limit on any mesh. A no-slip hull drags along part of its first layer of cells, so it is given a boundary layer
mesh.
END
}

# acceleration RUN: the disc's mean acceleration over the run's only step.
acceleration() {
    sed 2d "$1.csv" | derive 'a=c("disc.v") / c("t")' | final a
}

run() {
    local ratio reference
    for ratio in 0 0.01 1.5 100; do
        reference=$(calc '9.81 * (1 - r) / (r + 101 / 99)' "r=$ratio")
        solve slipping tests/validation/cases/release.ini "disc.density=$ratio" "mesh.refine=$(pick 0 1 2)" disc.slip=free disc.free=y
        solve sticking tests/validation/cases/release.ini "disc.density=$ratio" "mesh.refine=$(pick 0 1 2)" \
            mesh.file=annulus.geo mesh.size= disc.shape= disc.cells=
        check "Free slip, ratio $ratio" "$(acceleration slipping)" "$reference"
        check "No slip, ratio $ratio" "$(acceleration sticking)" "$reference"
    done
}

draw() {
    chart_errors 'Free slip, ratio 0' 'No slip, ratio 0'
    post plot 0/sticking.flo --field speed --mesh --zoom -0.4,0.4,-0.4,0.4 --width 420 -o flow.png
}

main "$@"
