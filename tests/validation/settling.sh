#!/usr/bin/env bash
# Validates a sphere settling in 3D, against measurements and against an axisymmetric run.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A settling sphere

Ten Cate et al. (Phys. Fluids 14, 2002) dropped a 15 mm sphere in a box of oil. Here the sphere has all six degrees of
freedom, on a mesh of six wedges, and is followed until it has passed its peak speed. The measured peaks were read off a
figure, and are accurate to about 4%. The quick test has only Re 31.9.

**At Re 1.5 the computation disagrees with the measurement:** the peak is more than 5% below it, and finer meshes do not
remove the difference. Inertia only adds drag, and even creeping flow in this box gives 0.0354 m/s, which is 4% below
the measurement. The tolerances of that row only keep the disagreement from growing. The run is also compared with a
fine axisymmetric one, in a round tank of the same cross-section. At level 2 it has the default mesh, which is graded
and is rebuilt on the way down.
END
}

# peak_speed RUN SETTING...: the sphere's largest downward speed.
peak_speed() {
    solve "$1" tests/validation/cases/settling.ini "mesh.size=$(pick 0.06 0.04 0.027 0.04)" "ball.cells=$(pick 8 16 24 16)" "${@:2}"
    over max '-c("ball.w")' <"$1.csv"
}

run() {
    check 'Peak speed at Re 31.9' "$(peak_speed fast "time.step=$(pick 0.075 0.05 0.035 0.05)")" 0.1233
    [[ $LEVEL != quick ]] || return 0
    local oil=(time.step=0.15 time.end=1.8 fluid.density=970 fluid.viscosity=0.373) slow
    slow=$(peak_speed slow "${oil[@]}" "method.mesh=$(pick wedges wedges rebuild)" "ball.cells=$(pick 8 16 12)")
    solve axis tests/validation/cases/settling.ini "${oil[@]}" method.mesh=rebuild mesh.axis=y mesh.box=0,0.0564,0,0.16 \
        mesh.size=0.005 fluid.gravity=0,-9.81 'ball.shape=circle(0.0075)' ball.centre=0,0.1275 ball.cells=48
    check 'Peak speed at Re 1.5' "$slow" 0.0370
    check 'Peak speed at Re 1.5, against the round tank' "$slow" "$(over max '-c("ball.v")' <axis.csv)"
}

draw() {
    chart speed 't (s)' 'speed (m/s)' <<'END'
set key above
plot for [i = 0:2] at(i, 'fast.csv') using 't':(-column('ball.w')) with lines lt i + 1 title level(i), \
    for [i = 0:2] at(i, 'slow.csv') using 't':(-column('ball.w')) with lines lt i + 1 notitle
END
    post plot 1/fast.flo --field speed --mesh --width 420 -o wake.png
}

main "$@"
