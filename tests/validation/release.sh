#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## The first acceleration of a released disc

A disc of density ratio r is let go at the centre of a container of ten times its radius. As the viscosity vanishes it
starts with the acceleration g (1 − r) / (r + 101/99), which is taken here from the first step. A hull that slips has
that limit on any mesh. One that does not drags along a share of its first layer of cells, so it is given a mesh with
thin cells there.
END
}

acceleration() {
    sed 2d "$1.csv" | derive 'a=c("disc.v") / c("t")' | final a
}

run() {
    local ratio wanted
    for ratio in 0 0.01 1.5 100; do
        wanted=$(calc '9.81 * (1 - r) / (r + 101 / 99)' "r=$ratio")
        solve slipping tests/validation/cases/release.ini "disc.density=$ratio" "mesh.refine=$(pick 0 1 2)" disc.slip=free disc.free=y
        solve sticking tests/validation/cases/release.ini "disc.density=$ratio" "mesh.refine=$(pick 0 1 2)" \
            mesh.file=annulus.geo mesh.size= disc.shape= disc.cells=
        check "Slipping, ratio $ratio" "$(acceleration slipping)" "$wanted" 1% 1% 1%
        check "No slip, ratio $ratio" "$(acceleration sticking)" "$wanted" 1% 1% 1%
    done
}

draw() {
    chart_errors 'Slipping, ratio 0' 'No slip, ratio 0'
    post plot 0/sticking.flo --field speed --mesh --zoom -0.4,0.4,-0.4,0.4 --width 420 -o flow.png
}

main "$@"
