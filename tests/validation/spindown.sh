#!/usr/bin/env bash
# Validates energy stability of the coupled fluid and body on coarse, rebuilt meshes.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5

about() {
    cat <<'END'
## A spinning ellipse only loses energy

A pivoted ellipse is set spinning in still fluid at Re 8000. The meshes are far too coarse for its boundary layers, and
are rebuilt as it rotates. The kinetic energy of body and fluid together must fall in every step, so the largest ratio
of one step's energy to the previous step's must not exceed 1.
END
}

run() {
    solve run tests/validation/cases/spindown.ini "mesh.size=$(pick 0.45 0.3 0.2)" "paddle.cells=$(pick 16 24 36)" \
        "time.step=$(pick 0.03 0.02 0.02/1.5)" "time.end=$(pick 3 3 3 1.5)"
    check 'Largest ratio of energies' "$(derive 'ratio=c("energy") / before("energy")' <run.csv | sed 2d | over max 'c("ratio")')" \
        limit
}

draw() {
    chart energy t energy <<'END'
plot [][0:] for [i = 0:2] at(i, 'run.csv') using 't':'energy' with lines title level(i)
END
    post plot 2/run.flo --field vorticity --width 420 -o flow.png
}

main "$@"
