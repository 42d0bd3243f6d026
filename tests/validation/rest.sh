#!/usr/bin/env bash
# Validates hydrostatic balance on a moving mesh.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Water at rest

Water stands round a fixed, tilted block, in SI units, while the mesh's inner nodes are moved to and fro. The water must
stay at rest, and the load on the block must be its buoyancy.
END
}

run() {
    solve run tests/validation/cases/rest.ini "mesh.refine=$(pick 0 1 2)" "time.step=$(pick 0.1 0.05 0.025)"
    check 'Largest speed (m/s)' "$(scatter run 0 2 -0.25 0 | over max 'abs(c("u")) + abs(c("v"))')" limit
    check 'Lift (N/m)' "$(final block.fy <run.csv)" "$(calc '9810 * 0.4 * 0.2')"
    check 'Side force and torque' "$(over max 'abs(c("block.fx")) + abs(c("block.torque"))' <run.csv)" limit
}

draw() {
    post plot 0/run.flo --field p --mesh --width 560 -o pressure.png
}

main "$@"
