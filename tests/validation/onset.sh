#!/usr/bin/env bash
# Validates the instability of two flows with no free surface: in a channel, and behind a cylinder.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## The onset of instability in a channel and in a wake

Plane Poiseuille flow at Re 10000 has a growing wave, whose eigenvalue is Orszag's (1971). Level 1 has 40 by 96 cells.
The wake is that of `wake.ini`, which level 1 has as written. It is followed in Re to its change of stability. The
references are Sahin and Owens's (2004), as another project quotes them, and are good to about 0.3%. The quick test has
only the channel.
END
}

run() {
    solve channel tests/validation/cases/orszag.ini "n=$(pick 5 8 12 3)" --eigen=1 --near=0.24
    check "Distance from Orszag's eigenvalue" "$(calc 'error * 0.237556' \
        "error=$(eigenvalue_error channel 0.00373967 0.23752649)")" error
    [[ $LEVEL != quick ]] || return 0
    solve wake data/cases/wake.ini "mesh.size=$(pick 0.375 0.25 0.167)" "cylinder.cells=$(pick 32 48 72)" \
        --follow=Re=66:74 --eigen=1 --near=1
    check 'Re at the onset' "$(over max 'c("eigen.change") * c("Re")' <wake.csv)" 69.34
    check 'St at the onset' "$(over max 'c("eigen.change") * c("eigen.omega") / (2 * pi)' <wake.csv)" 0.1567
}

draw() {
    post eigen 1/wake.flo --plot growth.svg >/dev/null
    post plot 1/channel.flo --field v --width 560 -o mode.png
}

main "$@"
