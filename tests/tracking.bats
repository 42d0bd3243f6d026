#!/usr/bin/env bats
# A surface of any shape in whole runs. Its parts are tested in unit/topology.c and unit/triangulate.c.
load helpers

DAM=$ROOT/data/examples/dam.ini
LOG=$ROOT/data/examples/log.ini
# A coarse dam break, which strikes the far wall.
SPLASH=("$DAM" --set 'mesh.box=0,1,0,1.2' --set mesh.size=0.12 --set time.step=0.01 --set time.end=0.5)
# A wave that starts as heights, and steepens until it is tracked.
STEEP=("$CASES/slosh.ini" --set a=0 --set n=6 --set mesh.map= --set 'fluid.velocity=20*max(0, y + 0.2)*sin(pi*x), 0'
    --set time.step=0.01 --set time.end=0.3)

# pool FILL SETTING...: a run in a unit box with slip walls.
pool() {
    sed 's/^box = .*/box = 0, 1, 0, 1/; s/^size = .*/size = 0.12/; s/^step = .*/step = 0.01/; /^every/d' "$DAM" >pool.ini
    solve pool.ini "fluid.fill=$1" "${@:2}"
}

is_tracked() {
    [[ $(post dump "$1") == *surface.direction* ]]
}

# fastest: the greatest speed of a node at the end of run.flo.
fastest() {
    array velocity <run.flo | awk 'BEGIN { print "u,v" } { print $1 "," $2 }' | over max 'sqrt(c("u")^2 + c("v")^2)'
}

# outline STATISTIC EXPRESSION [OPTION]...: that statistic over the nodes of the surface, by default at the end.
outline() {
    post surface run.flo --outline "${@:3}" | over "$1" "$2"
}

keeps_volume() {
    near "$(post series run.flo | over max 'abs(c("volume") / first("volume") - 1)')" 0 "$1"
}

@test "still water from a fill stays still, with its hydrostatic pressure" {
    pool 'y < 0.37' time.end=0.2
    is_tracked run.flo
    near "$(last volume <run.flo)" 0.37 1e-6
    near "$(fastest)" 0 1e-6
    near "$(post probe run.flo --at 0.3,0.07 | final p)" 2943 0.01
}

@test "still water stays still on a beach" {
    pool 'y < 0.2' mesh.cells=8,8 'mesh.map=x, y + 0.3*x*(1 - y)' time.end=0.2
    near "$(last volume <run.flo)" "$(calc '0.2^2 / 0.3 / 2')" 1e-6
    near "$(fastest)" 0 1e-6
}

@test "still water stays still round a floating body" {
    pool 'y < 0.5' 'body log.shape=rectangle(0.4, 0.2)' log.centre=0.5,0.52 log.density=400 time.end=0.2
    near "$(fastest)" 0 1e-6
    near "$(last log.y <run.flo)" 0.52 1e-7
    near "$(last log.fy <run.flo)" "$(calc '400 * 0.08 * 9.81')" 1e-3
}

@test "a free drop falls at g and keeps its shape" {
    pool 'hypot(x - 0.5, y - 0.8) < 0.1' time.step=0.005 time.end=0.3
    near "$(post probe run.flo --at 0.5,0.36 | final v)" -2.943 1e-4
    local top bottom
    top=$(outline max 'c("y")') bottom=$(calc "-($(outline max '-c("y")'))")
    near "$(calc "($top + $bottom) / 2")" "$(calc '0.8 - 9.81 * 0.3^2 / 2')" 1e-3
    near "$(outline max "abs(sqrt((c(\"x\") - 0.5)^2 + (c(\"y\") - ($top + $bottom) / 2)^2) - 0.1)")" 0 5e-4
}

@test "two drops merge, and keep their momentum" {
    pool 'hypot(x - 0.2, y - 0.5) < 0.1 || hypot(x - 0.45, y - 0.5) < 0.1' fluid.gravity=0 fluid.viscosity=30 \
        'fluid.velocity=x < 0.325 ? 0.5 : 0, 0' time.end=0.8
    [[ $(post budget run.flo | column pieces | uniq | paste -sd' ') == '2 1' ]]
    keeps_volume 1e-3
    # Viscosity has by now made the motion rigid.
    near "$(post probe run.flo --at 0.525,0.5 | final u)" 0.25 0.005
}

# bats test_tags=slow
@test "a plank that is tilted by 15 degrees rights itself" {
    pool 'y < 0.4' fluid.viscosity=30 'body plank.shape=rectangle(0.5, 0.08)' plank.centre=0.5,0.4 plank.angle=pi/12 \
        plank.density=500 plank.slip=free plank.cells=24 time.step=0.02 time.end=3
    near "$(last plank.angle <run.flo)" 0 0.005
    # The water's area, and the half of the plank that is under it, set the level.
    near "$(last plank.y <run.flo)" 0.4 0.002
    keeps_volume 1e-3
}

# bats test_tags=slow
@test "a disc of density 0 comes up through the surface, and one of density 8000 sinks to the floor" {
    small_tank
    solve tank.ini disc.density=0 disc.force= time.end=0.6
    is_tracked run.flo
    holds 'top > 0.3' "top=$(post series run.flo | over max 'c("disc.y")')"
    keeps_volume 1e-3
    solve tank.ini disc.density=8000 time.end=0.6
    holds 'y > -0.35 && y < -0.33' "y=$(last disc.y <run.flo)"
    keeps_volume 1e-3
}

@test "a contact point is held at a corner, and then passes it" {
    pool 'y < 0.5' fluid.viscosity=10 'body block.shape=rectangle(0.3, 0.2)' block.centre=0.5,0.43 block.free=none \
        block.velocity=0,-0.1 block.density=1 block.slip=free 'boundary surface.tension=10' block.contact_angle=pi/2 \
        time.step=0.02 time.end=1.6
    # from_corner TIME: the distance of the surface from the block's upper right corner.
    from_corner() {
        calc "-($(outline max '-sqrt((c("x") - 0.65)^2 + (c("y") - 0.53 + 0.1 * c("t"))^2)' --time "$1"))"
    }
    holds 'below > 0.005' "below=$(from_corner 0.1)"
    near "$(from_corner 0.4)" 0 1e-6
    near "$(from_corner 0.5)" 0 1e-6
    holds 'above > 0.05' "above=$(from_corner 1.6)"
    holds 'p > 0' "p=$(post probe run.flo --at 0.6,0.38 | final p)"
}

@test "a wall that is thinner than the finest scale separates two levels" {
    cat >weir.geo <<'END'
Point(1) = {0, 0, 0}; Point(2) = {0.499, 0, 0}; Point(3) = {0.499, 0.7, 0}; Point(4) = {0.501, 0.7, 0};
Point(5) = {0.501, 0, 0}; Point(6) = {1, 0, 0}; Point(7) = {1, 1, 0}; Point(8) = {0, 1, 0};
For k In {1:8}
    Line(k) = {k, k % 8 + 1};
EndFor
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};
Physical Surface("fluid") = {1};
Physical Curve("bottom") = {1:5};
Physical Curve("right") = {6};
Physical Curve("top") = {7};
Physical Curve("left") = {8};
END
    pool 'y < (x < 0.5 ? 0.5 : 0.2)' mesh.file=weir.geo mesh.finest=0.03 time.end=0.2
    [[ $(post budget run.flo | final pieces) == 2 ]]
    near "$(outline max 'abs(c("y") - (c("x") < 0.5 ? 0.5 : 0.2))')" 0 1e-3
    near "$(fastest)" 0 0.01
}

@test "a dam break drains through an open side that starts dry, and nothing flows back" {
    pool 'x < 0.6 && y < 0.3' right.type=outflow time.end=1
    holds 'left < 0.6 * 0.18' "left=$(last volume <run.flo)"
    holds 'gain < 1e-3 * 0.18' "gain=$(post series run.flo | over max 'c("volume") - before("volume")')"
}

@test "a body that is dropped fast leaves a cavity" {
    solve "$LOG" mesh.box=-0.5,0.5,-0.5,0 mesh.size=0.12 height=0.12 log.cells=16 log.density=3000 log.velocity=0,-4 \
        time.step=0.003 time.end=0.09
    holds 'top < -0.05' "top=$(calc "$(last log.y <run.flo) + 0.1")"
    # The air reaches down to the log, which is wholly below the still level.
    holds 'depth > 0.1' "depth=$(outline max '-c("y")')"
    keeps_volume 1e-3
}

# Without slip, the square also drags along a part of the first cells.
# bats test_tags=slow
@test "a square has its added mass of 4.754 rho a^2, with slip or without" {
    local slip
    for slip in free:0.01 0:0.07; do
        pool 'y < 0.95' mesh.box=-1,1,-1,1 mesh.size=0.25 fluid.gravity=0,0 time.end=0.03 'body box.shape=rectangle(0.1, 0.1)' \
            box.free=none 'box.velocity=0.01*t, 0' "box.slip=${slip%:*}"
        near "$(calc "-($(last box.fx <run.flo)) / (0.01 * 1000 * 0.05^2 * 4.754)")" 1 "${slip#*:}"
    done
}

@test "liquid that a body strikes gains only the momentum that the body loses, however often a step is repeated" {
    "$ROOT/tests/soak/case.sh" violent 5 >entry.ini
    solve entry.ini time.end=0.243
    holds 'rise < 0.01' "rise=$(post series run.flo | over max 'c("energy") - first("energy")')"
}

# bats test_tags=slow
@test "a slap on a hull does not grow as the step falls" {
    "$ROOT/tests/soak/case.sh" gentle 52 >plank.ini
    solve plank.ini time.end=0.3 time.step=0.0025
    holds 'jump < 0.03 * 313' "jump=$(post series run.flo | since 0.1 | over max 'abs(c("a.fx") - before("a.fx"))')"
}

@test "a fixed block that stands on the floor, or is sunk into it, dams still water and bears its load" {
    local centre
    for centre in 0.6,0.25 0.6,0.2; do
        pool 'y < 0.3 && x < 0.6' time.end=0.05 'body dam.shape=rectangle(0.2, 0.5)' dam.free=none dam.centre=$centre
        near "$(last dam.fx <run.flo)" "$(calc '9810 * 0.3^2 / 2')" 1e-3
        near "$(fastest)" 0 1e-6
    done
    refuses 2 "'dam' is not free and meets another solid" solve "$CASES/cavity.ini" 'body dam.shape=circle(0.1)' dam.free=none dam.centre=0.5,0
}

# bats test_tags=slow
@test "a piston that slides along the floor raises the level by the volume that it sweeps" {
    pool 'y < 0.3 && x > 0.2' time.step=0.05 time.end=3 fluid.viscosity=100 'body piston.shape=rectangle(0.1, 0.6)' \
        piston.centre=0.15,0.3 piston.free=none piston.slip=free 'piston.velocity=t < 2 ? pi/20*sin(pi*t/2) : 0, 0'
    near "$(outline max '-c("x")')" -0.4 1e-3
    near "$(last piston.fx <run.flo)" "$(calc '-9810 * 0.4^2 / 2')" 10
}

@test "a gate holds the water until it is raised out of the floor, and then lets it through" {
    pool 'y < 0.3 && x < 0.4' time.end=0.4 'body gate.shape=rectangle(0.06, 0.6)' gate.centre=0.43,0.2 gate.free=none \
        gate.slip=free gate.velocity=0,0.5
    near "$(outline max 'c("x")' --time 0.19)" 0.4 1e-6
    near "$(post series run.flo | value_at 0.15 gate.fx)" "$(calc '9810 * 0.3^2 / 2')" 2
    holds 'front > 0.6' "front=$(outline max 'c("x")')"
    keeps_volume 1e-3
}

@test "a layer that is thinner than the default finest scale is resolved, and cut only if the case gives that scale" {
    pool 'y < 0.005 || (x < 0.3 && y < 0.3)' time.end=0.01
    near "$(last volume <run.flo)" 0.0935 1e-4
    pool 'y < 0.005 || (x < 0.3 && y < 0.3)' time.end=0.01 mesh.finest=0.03
    near "$(last volume <run.flo)" 0.09 1e-3
}

# bats test_tags=slow
@test "the corner of a column of syrup falls with it in a long first step" {
    local long syrup=('x < 0.02 && y < 0.04' 'mesh.box=0,0.1,0,0.06' mesh.axis=y mesh.size=0.004 fluid.viscosity=7 bottom.type=wall time.end=0.05)
    pool "${syrup[@]}" time.step=0.05
    long=$(outline max 'c("y")')
    pool "${syrup[@]}" time.step=0.002
    near "$long" "$(outline max 'c("y")')" 0.0007
}

# bats test_tags=slow
@test "a jet from part of a dry side pours into an empty tank, along its parabola" {
    pool 0 time.end=0.3 time.step=0.005 left.type=velocity 'left.velocity=y > 0.7 && y < 0.8 ? 2 : 0, 0'
    near "$(post series run.flo | over max 'c("volume") - first("volume")')" 0.06 0.002
    near "$(post probe run.flo --at 0.4,0.554 | final v)" -1.962 0.1
}

@test "an empty fill, a dry inflow that begins late and absurd sizes are refused, with the cure" {
    refuses 2 'holds nowhere in the mesh' pool 'y < -1'
    refuses 2 "the inflow 'right' starts dry" pool 'x < 0.3 && y < 0.3' right.type=velocity 'right.velocity=-(t > 0.1), 0'
    refuses 2 'finest = 1e-09 is under a millionth' pool 'y < 0.3' mesh.finest=1e-9
    refuses 2 'finest = 5' pool 'y < 0.3' mesh.finest=5
    refuses 2 'cells' solve "$LOG" log.cells=1e6
}

@test "a body in the air that is inside another, across a wall or outside the tank is refused by name" {
    local other=('body other.shape=circle(0.02)' other.density=1)
    refuses 2 "'other' overlaps or touches 'log'" solve "$LOG" "${other[@]}" other.centre=0,0.3
    refuses 2 "'other' overlaps or touches 'log'" solve "$LOG" "${other[@]}" other.centre=0.1,0.3
    refuses 2 "'log' overlaps or touches 'other'" solve "$LOG" 'body other.shape=circle(0.15)' other.density=1 other.centre=0,0.3
    refuses 2 "'other' touches or lies partly outside" solve "$LOG" "${other[@]}" other.centre=0.8,0.3
    refuses 2 "'other' is outside the fluid" solve "$LOG" "${other[@]}" other.centre=2,0.3
}

@test "--loop gives the same bytes as one process, from a fill" {
    couple -q "${SPLASH[@]}" -o own.flo
    holds 'rebuilds > 5' "rebuilds=$(post quality own.flo | final generation)"
    couple -q "${SPLASH[@]}" --loop "$STAGES" | cmp own.flo
}

# bats test_tags=slow
@test "--loop gives the same bytes as one process, across the change from heights" {
    couple -q "${STEEP[@]}" --set time.end=0.02 -o start.flo
    run ! is_tracked start.flo
    couple -q "${STEEP[@]}" -o own.flo
    is_tracked own.flo
    couple -q "${STEEP[@]}" --loop "$STAGES" | cmp own.flo
}

# bats test_tags=slow
@test "--resume gives the bytes of an unbroken run, and its series if the end is changed" {
    local dam=("${SPLASH[@]}" --set time.step=0.002)
    couple -q "${dam[@]}" -o whole.flo
    head -c $(($(wc -c <whole.flo) * 19 / 20)) whole.flo >cut.flo
    couple "${dam[@]}" -o cut.flo --resume 2>summary
    grep -q ' in 50 steps' summary
    cmp whole.flo cut.flo
    couple -q "${dam[@]}" --set time.end=0.45 -o short.flo
    couple -q "${dam[@]}" -o short.flo --resume
    cmp <(post series whole.flo) <(post series short.flo)
}

@test "the release's surfstep keeps a steep run on heights, and is refused for a fill" {
    use_numpy
    local loop=${STAGES/surfstep/python3 -B $ROOT/tests/release/stages/surfstep.py}
    local wave=("$CASES/slosh.ini" --set n=6 --set 'top.height=0.2*cos(2*pi*x)' --set time.step=0.01 --set time.end=0.04)
    couple -q "${wave[@]}" -o own.flo
    is_tracked own.flo
    couple -q "${wave[@]}" --loop "$loop" -o released.flo
    run ! is_tracked released.flo
    near "$(last t <released.flo)" 0.04 1e-12
    refuses 2 'is not the graph of a height' couple "${SPLASH[@]}" --loop "$loop"
}

# bats test_tags=slow
@test "one thread and two give the same bytes on a mesh large enough to use threads" {
    for threads in 1 2; do
        OMP_NUM_THREADS=$threads couple -q "$DAM" --set mesh.size=0.006 --set time.step=0.002 --set time.end=0.02 -o $threads.flo
    done
    holds 'cells > 4000' "cells=$(post quality 1.flo | final cells)"
    cmp 1.flo 2.flo
}

@test "the stages by hand, a mesh from meshgen and --print-residual work with a fill and with a body in the air" {
    local name options=(--set mesh.size=0.12 --set time.end=0.02)
    for name in "$DAM" "$LOG"; do
        couple -q "$name" "${options[@]}" -o own.flo
        couple -q "$name" "${options[@]}" --print-residual 2>residual | cmp own.flo
        grep -q 'momentum .*continuity .*kinematic ' residual
        couple "$name" "${options[@]}" --predict | remap | post quality >quality.csv
        holds 'jacobian > 0' "jacobian=$(final jacobian <quality.csv)"
        near "$(final volume <quality.csv)" "$(last volume <own.flo)" 1e-4
        meshgen "$name" "${options[@]}" | couple -q "$name" "${options[@]}" --mesh - >given.flo
        near "$(last volume <given.flo)" "$(last volume <own.flo)" 1e-6
        near "$(calc "$(last energy <given.flo) / $(last energy <own.flo)")" 1 1e-4
    done
}

@test "a tracked run, as it was first stored, still reads and resumes" {
    cp "$ROOT/tests/samples/format-1-tracked.flo" run.flo
    near "$(outline max 'abs(c("y") - 0.4)')" 0 1e-9
    near "$(post probe run.flo --at 0.5,0.1 | final p)" 3 1e-6
    edit_frames pass <run.flo >copy.flo
    cmp copy.flo run.flo
    edit_frames 'frame["case"].tofile("block.ini")' <run.flo >/dev/null
    couple -q block.ini --set time.end=0.1 -o run.flo --resume
    near "$(last block.v <run.flo)" -1 1e-9
}
