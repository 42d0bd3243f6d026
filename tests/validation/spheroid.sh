#!/usr/bin/env bash
# Validates a spheroid rotating in a 3D creeping shear flow, against Jeffery's exact orbit.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## Jeffery's orbit in 3D

A massless spheroid of axis ratio r = 2, with all six degrees of freedom, starts 0.5 radians out of the plane of a
creeping flow of shear rate G, in a box six times its length. Its mesh is six wedges. In unbounded shear its axis lies
along (cos 0.5 cos ωt, −cos 0.5 sin ωt / r, sin 0.5), where ω = G / (r + 1/r). The error of the axis is the largest
distance between the computed and exact unit vectors over half a revolution, after which the orbit repeats. The quick
test has a quarter of a revolution.
END
}

run() {
    local turns
    turns=$(pick 0.5 0.5 0.5 0.25)
    solve run tests/validation/cases/spheroid.ini "mesh.size=$(pick 6 4 2.67 4)" "rod.cells=$(pick 8 16 24 16)" \
        "time.step=$(pick 0.45 0.3 0.2 0.3)" "time.end=17*$turns"
    derive 't=c("t")' 'x=1 - 2 * (c("rod.qy")^2 + c("rod.qz")^2)' \
        'y=2 * (c("rod.qx") * c("rod.qy") + c("rod.qw") * c("rod.qz"))' \
        'z=2 * (c("rod.qx") * c("rod.qz") - c("rod.qw") * c("rod.qy"))' \
        'X=cos(0.5) * cos(0.4 * c("t"))' 'Y=-cos(0.5) * sin(0.4 * c("t")) / 2' 'Z=sin(0.5)' <run.csv >axis.csv
    derive 't=c("t")' 'turns=atan2(-c("x"), -c("y")) / (2 * pi) + 0.25' <axis.csv >turns.csv
    check Period "$(calc "$(rises turns "$turns" <turns.csv | final t) / $turns")" "$(calc '2 * pi * 2.5')"
    check 'Error of the axis' "$(over max 'sqrt(abs(2 - 2 * (c("x") * c("X") + c("y") * c("Y") + c("z") * c("Z")) / sqrt(c("X")^2 + c("Y")^2 + c("Z")^2)))' <axis.csv)" \
        limit
}

draw() {
    chart axis t 'component of the axis' <<'END'
set key above
plot for [i in 'x y z'] at(1, 'axis.csv') using 't':i with points pointsize 0.5 title i, \
    for [i in 'X Y Z'] at(1, 'axis.csv') using 't':(column(i) / sqrt(column('X')**2 + column('Y')**2 + column('Z')**2)) \
        with lines lt 7 lw 0.7 title i eq 'X' ? 'Jeffery' : ''
END
}

main "$@"
