#!/usr/bin/env bash
# Validates the inertial migration of a disc across a channel, against a published computation.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Inertial migration of a disc in a channel

Pan and Glowinski's (2002) neutrally buoyant disc migrates across a periodic channel flow, by inertia alone, while it
travels about 50 channel lengths. They find that it settles at y = 0.272, as read off their figure.
END
}

run() {
    solve run tests/validation/cases/migration.ini "mesh.size=$(pick 0.12 0.06 0.03)" "disc.cells=$(pick 16 32 64)" \
        "time.step=$(pick 4 2 1)"
    check 'Final height' "$(final disc.y <run.csv)" 0.272
}

draw() {
    chart path 'distance along' y <<'END'
plot for [i = 0:2] at(i, 'run.csv') using 'disc.x':'disc.y' with lines title level(i), 0.272 lt 7 lw 0.7 title 'published'
END
    post plot 1/run.flo --field vorticity --mesh --width 420 -o flow.png
}

main "$@"
