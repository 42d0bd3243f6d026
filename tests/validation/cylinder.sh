#!/usr/bin/env bash
# Validates Schäfer and Turek's steady flow past a cylinder, against published loads.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Steady flow past a cylinder, fixed and free to rotate

This is Schäfer and Turek's problem 2D-1, at Re 20. Level 1 is `cylinder.ini` as written, level 2 has `refine = 1`, and
level 0 has cells of twice the size. The references are Nabh's (1998), and for the cylinder that is free to rotate those
of von Wahl and others (2019, Rot2d-1), both as other projects quote them.
END
}

run() {
    local mesh
    mesh=$(pick mesh.file=../../tests/validation/cases/coarse-channel.geo mesh.refine=0 mesh.refine=1)
    solve held data/cases/cylinder.ini "$mesh"
    solve free data/cases/cylinder.ini "$mesh" cylinder.free=angle
    check 'Drag coefficient' "$(over max '500 * c("cylinder.fx")' <held.csv)" 5.57953523
    check 'Lift coefficient' "$(over max '500 * c("cylinder.fy")' <held.csv)" 0.01061895
    check 'Pressure drop' "$(post probe held.flo --at 0.15,0.2 --at 0.25,0.2 | over max 'before("p") - c("p")')" \
        0.11752017
    check 'Free: spin / 4' "$(over max 'c("cylinder.spin") / 4' <free.csv)" 0.00126293
    check 'Free: drag coefficient' "$(over max '500 * c("cylinder.fx")' <free.csv)" 5.579558
    check 'Free: lift coefficient' "$(over max '500 * c("cylinder.fy")' <free.csv)" 0.0047141
}

draw() {
    chart_errors 'Drag coefficient' 'Lift coefficient' 'Pressure drop' 'Free: spin / 4'
    post plot 1/held.flo --field p --streamlines --zoom 0,0.8,0,0.41 --width 560 -o flow.png
}

main "$@"
