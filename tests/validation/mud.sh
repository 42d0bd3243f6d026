#!/usr/bin/env bash
# Validates Herschel-Bulkley flow in a channel and a pipe, and the drag on a cylinder in a Bingham fluid.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5

about() {
    cat <<'END'
## Fluids with a yield stress

A unit body force drives a Herschel–Bulkley fluid, of unit consistency, index n and yield stress Y, along a channel of unit
half-width (`mud.ini`). Its middle moves as a plug, at the speed n (1 − Y)^(1 + 1/n) / (n + 1). In a pipe of unit radius
the speed is 2n (1/2 − Y)^(1 + 1/n) / (n + 1). The regularisation leaves an error that does not fall with the cells' size.

A cylinder of diameter D creeps at the speed U through a Bingham fluid. With Bn = YD / μU, Tokpavi and others (2008) fit
their computed drag by YD (11.98 + 20.43 Bn^−0.68). The fit is not exact, so the difference does not tend to zero.
END
}

plug_speed() {
    post probe "$1.flo" --at 0.1,0 | final u
}

channel() {
    solve "channel-$1-$2" data/cases/mud.ini "mesh.cells=2,$(pick 40 60 90)" "n=$1" "fluid.yield_stress=$2"
    check "Plug's speed, n = $1, Y = $2" "$(plug_speed "channel-$1-$2")" \
        "$(calc 'n * (1 - Y)^(1 + 1 / n) / (n + 1)' "n=$1" "Y=$2")"
}

cylinder() {
    solve "cylinder-$1" tests/validation/cases/bingham.ini "Bn=$1" "mesh.size=$(pick 1 0.667 0.444 2)" \
        "disc.cells=$(pick 32 48 72 24)"
    check "Drag at Bn = $1" "$(final disc.fx <"cylinder-$1.csv")" "$(calc '-Bn * (11.98 + 20.43 * Bn^-0.68)' "Bn=$1")"
}

run() {
    channel 0.5 0.3
    channel 1 0.3
    channel 0.5 0.87
    channel 0.5 0
    solve pipe data/cases/mud.ini mesh.box=0,0.25,0,1 mesh.axis=x "mesh.cells=2,$(pick 20 30 45)"
    check "Plug's speed in a pipe" "$(plug_speed pipe)" "$(calc '0.2^3 / 1.5')"
    cylinder 10
    cylinder 100
}

draw() {
    post plot 2/cylinder-10.flo --field yielded --zoom -3,3,-3,3 --width 420 -o yielded.png
}

main "$@"
