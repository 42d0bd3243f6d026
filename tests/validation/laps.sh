#!/usr/bin/env bash
# Validates the smoothness of a body's motion across many rebuilds of the mesh.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A pebble's laps, across rebuilt meshes

The pebble of `pebble.ini` goes past the lid and twice round the cavity, while its mesh is rebuilt some 25 times. Level
2 is the case as written. The reference position is from a separate Stokes solver. A jump is the distance of the
pebble's velocity from the parabola through its three previous steps, as a fraction of its top speed. The largest jump
of all steps is checked, so it bounds those at the rebuilds.
END
}

run() {
    solve run data/cases/pebble.ini "mesh.size=$(pick 0.09 0.06 0.04)" "pebble.cells=$(pick 20 32 48)" \
        "time.end=$(pick 13 13 13 3.6)"
    check 'x at t = 3' "$(value_at 3 pebble.x <run.csv)" 0.4804
    check 'y at t = 3' "$(value_at 3 pebble.y <run.csv)" 0.9277
    # The first step starts from rest, so it is left out. The third difference of the velocity is its distance from the
    # parabola through the three previous steps.
    since 0.03 <run.csv | derive 't=c("t")' 'u=c("pebble.u")' 'v=c("pebble.v")' >velocity.csv
    difference() { derive 't=c("t")' 'u=c("u") - before("u")' 'v=c("v") - before("v")' | sed 2d; }
    difference <velocity.csv | difference | difference |
        derive 't=c("t")' "jump=sqrt(c(\"u\")^2 + c(\"v\")^2) / $(over max 'sqrt(c("u")^2 + c("v")^2)' <velocity.csv)" >jump.csv
    check 'Largest jump in velocity' "$(over max 'c("jump")' <jump.csv)" limit
    [[ $LEVEL == quick ]] ||
        check 'Laps' "$(derive 't=c("t")' 'x=-c("pebble.x")' <run.csv | rises x -0.5 | since 1 | column t | wc -l)" 2
}

draw() {
    chart jump t 'jump / top speed' <<'END'
set logscale y
set key above
plot for [i = 0:2] at(i, 'jump.csv') using 't':'jump' with lines title level(i)
END
    post plot 2/run.flo --mesh --paths --field none --width 420 -o path.png
}

main "$@"
