#!/usr/bin/env bash
# shellcheck source=tests/validation/frame/problem.bash
source "$(dirname "$0")/frame/problem.bash"
RATIO=1.5

about() {
    cat <<'END'
## A settling sphere

Ten Cate et al. (Phys. Fluids 14, 2002) dropped a 15 mm sphere in a box of oil. Here it is free in all six directions,
on a mesh of six wedges, until it has passed its peak speed. The measured peaks were read off a figure, and are good to
about 4%. The quick test has only Re 31.9.
END
}

# peak RUN SETTING...
peak() {
    solve "$1" tests/validation/cases/settling.ini "mesh.size=$(pick 0.06 0.04 0.027 0.04)" "ball.cells=$(pick 8 16 24 16)" "${@:2}"
    over max '-c("ball.w")' <"$1.csv"
}

run() {
    check 'Peak speed at Re 31.9' "$(peak fast "time.step=$(pick 0.075 0.05 0.035 0.05)")" 0.1233 - 5% 5% 5%
    [[ $LEVEL == quick ]] || check 'Peak speed at Re 1.5' \
        "$(peak slow "time.step=$(pick 0.15 0.1 0.07)" time.end=2.1 fluid.density=970 fluid.viscosity=0.373)" 0.0370 - 5% 5% 5%
}

draw() {
    chart speed 't (s)' 'speed (m/s)' <<'END'
set key above
plot for [i = 0:2] at(i, 'fast.csv') using 't':(-column('ball.w')) with lines lt i + 1 title level(i), \
    for [i = 0:2] at(i, 'slow.csv') using 't':(-column('ball.w')) with lines lt i + 1 notitle
END
    post plot 1/fast.flo --field speed --mesh --width 420 -o wake.png
}

TAG=slow
main "$@"
