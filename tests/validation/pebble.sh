#!/usr/bin/env bash
# Validates an ellipse carried by creeping flow in a cavity, against a separate solver.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## A pebble in a cavity

Creeping flow carries a neutrally buoyant ellipse, and the mesh is rebuilt on the way. Level 1 is `pebble.ini` as
written. The references are its position and angle at t = 2, from a separate solver in the Stokes limit.
END
}

run() {
    solve run data/cases/pebble.ini "mesh.size=$(pick 0.08 0.04 0.02 0.12)" "pebble.cells=$(pick 24 48 96 16)" \
        "time.step=$(pick 0.04 0.02 0.01)"
    check x "$(final pebble.x <run.csv)" 0.25223
    check y "$(final pebble.y <run.csv)" 0.76309
    check Angle "$(final pebble.angle <run.csv)" -1.2676
}

draw() {
    post plot 1/run.flo --field speed --paths --width 420 -o path.png
    post plot 1/run.flo --mesh --width 380 -o mesh.png
}

main "$@"
