#!/usr/bin/env bash
# Validates Schäfer and Turek's unsteady flows past a cylinder, against published loads.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## Vortex shedding from a cylinder

These are Schäfer and Turek's unsteady problems at Re 100, on the meshes of the steady one, with BDF3 in time. In 2D-3
the inflow rises and falls once in 8 s, and the references are John's (2004). In 2D-2 the inflow stays at its peak, and
the references, for the last period before t = 6, are Featflow's. Both are as other projects quote them.
END
}

run() {
    local channel=(tests/validation/cases/shedding.ini "time.step=$(pick 0.016 0.008 0.004 0.02)"
        "$(pick mesh.file=coarse-channel.geo mesh.refine=0 mesh.refine=1)")
    solve pulse "${channel[@]}" "time.end=$(pick 8 8 8 4.2)"
    check '2D-3: peak drag' "$(peaks cylinder.fx <pulse.csv | over max '20 * c("cylinder.fx")')" 2.950921575
    [[ $LEVEL == quick ]] ||
        check '2D-3: peak lift' "$(peaks cylinder.fy <pulse.csv | over max '20 * c("cylinder.fy")')" 0.47795
    solve street "${channel[@]}" steady=1 rise=0.2 "time.end=$(pick 6 6 6 4)"
    check '2D-2: Strouhal number' "$(rises cylinder.fy 0 <street.csv | derive 'St=0.1 / (c("t") - before("t"))' | final St)" \
        0.30184
    [[ $LEVEL != quick ]] || return 0
    check '2D-2: peak drag' "$(peaks cylinder.fx <street.csv | since 5.6 | over max '20 * c("cylinder.fx")')" 3.2274
    check '2D-2: peak lift' "$(peaks cylinder.fy <street.csv | since 5.6 | over max '20 * c("cylinder.fy")')" 0.9866
}

draw() {
    chart lift t 'lift coefficient in 2D-3' <<'END'
set key top left
plot [3:8] for [i = 0:2] at(i, 'pulse.csv') using 't':(20 * column('cylinder.fy')) with lines title level(i), \
    '+' every ::::0 using (5.693125):(0.47795) with points lt 7 title 'published peak'
END
    post plot 2/street.flo --field vorticity --range -40,40 --width 560 -o street.png
}

main "$@"
