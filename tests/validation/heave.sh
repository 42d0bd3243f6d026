#!/usr/bin/env bash
# Validates a floating sphere in 3D, against an axisymmetric run of the same problem.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A floating sphere, in 3D and axisymmetric

A half-submerged sphere with all six degrees of freedom is lifted by a tenth of its radius in a round basin, and
released. The mesh is of tetrahedra split into hexahedra. The reference is a fine axisymmetric run with the same time
steps. The error is the largest up to t = 1, as a fraction of the lift. The quick test stops at t = 0.12.
END
}

run() {
    local end
    end=time.end=$(pick 1 1 1 0.12)
    solve run tests/validation/cases/heave.ini "mesh.size=$(pick 0.3 0.2 0.133)" "ball.cells=$(pick 11 16 24)" "$end" \
        output.every=5
    solve axis tests/validation/cases/heave.ini "$end" mesh.box=0,0.45,-0.45,0 mesh.size=0.03 mesh.axis=y side= \
        'boundary right.type=slip' fluid.gravity=0,-9.81 'ball.shape=circle(0.15)' ball.centre=0,0.015 ball.cells=64
    paste -d, run.csv <(sed '1s/ball/axis/g' axis.csv) |
        derive 't=c("t")' 'heave=c("ball.z") / 0.015' 'axisymmetric=c("axis.y") / 0.015' >heave.csv
    check 'Error of heave / lift' "$(over max 'abs(c("heave") - c("axisymmetric"))' <heave.csv)" error
    check_volume run
}

draw() {
    chart heave t 'height / lift' <<'END'
set key above
plot for [i = 0:2] at(i, 'heave.csv') using 't':'heave' with points pointsize 0.5 title level(i), \
    at(2, 'heave.csv') using 't':'axisymmetric' with lines lt 7 lw 0.7 title 'axisymmetric'
END
    post plot 1/run.flo --surface --width 420 -o surface.png
}

main "$@"
