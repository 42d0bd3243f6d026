#!/usr/bin/env bats
# Lines and joints in whole runs. tests/unit/catenary.c tests a line's shape.
# The bob has the mass 2, the inertia 0.5 and the weight 20, and feels no fluid.

load helpers

BOB=$ROOT/tests/samples/bob.ini
STEADY=(time.step= time.end=)
ROPE=('line rope.body=bob' 'rope.anchor=-0.3,0.4' rope.length=0.5 rope.stiffness=1e12)
HINGE=('joint pin.bodies=bob' pin.type=hinge 'pin.at=-0.3,0.4')

# series CASE [SETTING]...: solves it, and writes run.csv.
series() {
    solve "$@"
    post series run.flo >run.csv
}

# ends COLUMN WANTED TOLERANCE
ends() {
    near "$(final "$1" <run.csv)" "$2" "$3"
}

# refused WORDS [SETTING]...
refused() {
    local settings=("${@:2}")
    refuses 2 "$1" couple "$BOB" "${settings[@]/#/--set=}"
}

@test "two moored floats start with the chain's exact tension, and their hinge stays closed" {
    series "$CASES/moored.ini" time.end=0.06 mesh.size=0.3 fore.cells=12 aft.cells=12 aft.force=0,50
    near "$(value_at 0 chain.tension <run.csv)" 3.5750 1e-4
    holds 'angle > 1e-4' "angle=$(over max 'abs(c("hinge.angle"))' <run.csv)"
    near "$(over max 'abs(c("fore.y") + 0.3 * sin(c("fore.angle")) - c("aft.y") + 0.3 * sin(c("aft.angle")))' <run.csv)" 0 1e-12
    [[ $(sed -n 1p run.csv) == *,aft.torque,chain.tension,hinge.angle,hinge.power,hinge.fx,hinge.fy,hinge.torque ]]
    # This chain lifts its anchor, with H = 9.25025 and V = 6.26776 at the fairlead.
    series "$CASES/moored.ini" time.end=0 mesh.size=0.3 fore.cells=12 aft.cells=12 chain.length=1.58
    ends chain.tension 11.17372 1e-5
}

@test "a bob on a very stiff line swings as on a hinge, with no shorter step" {
    series "$BOB" "${ROPE[@]}" time.end=0.3
    local x tension
    x=$(final bob.x <run.csv) tension=$(final rope.tension <run.csv)
    # The tension is m g cos(angle) + m v^2 / length, with v from the height lost.
    near "$tension" "$(calc '40 * (0.4 - y) - 80 * y' "y=$(final bob.y <run.csv)")" 0.1
    series "$BOB" "${HINGE[@]}" time.end=0.3 bob.inertia=0
    ends bob.x "$x" 1e-3
}

@test "a joint has its load at the start, with the centripetal part" {
    series "$BOB" "${HINGE[@]}" pin.at=0,0.5 bob.velocity=1,0 bob.spin=2 fluid.density=0 time.end=0
    ends pin.fy 24 0.01
    # Released with its arm level, the bob loads the pin with I / (I + m l^2) of its weight.
    series "$BOB" "${HINGE[@]}" pin.at=0.5,0 fluid.density=0 time.end=0
    ends pin.fy 10 0.01
}

@test "a slack line lets a bob fall freely, and then its damper takes the energy of the fall" {
    series "$BOB" "${ROPE[@]}" rope.anchor=0,0.5 rope.length=0.55 rope.stiffness=220 rope.damping=40 time.step=0.01 \
        time.end=0.8 fluid.viscosity=1e-6 fluid.density=0
    near "$(value_at 0.08 bob.v <run.csv)" -0.8 1e-9
    near "$(value_at 0.08 rope.tension <run.csv)" 0 0
    ends bob.y -0.1 1e-3
    ends rope.tension 20 0.1
    # The weight does the work 2, and the line keeps 0.5.
    near "$(post budget run.flo | final dissipated)" 1.5 0.03
}

@test "a hinge with a spring and a damper rings down at the exact rate" {
    series "$BOB" "${HINGE[@]}" pin.at=0,0 pin.stiffness=13 pin.damping=1 bob.spin=1 time.end=0.6 fluid.viscosity=1e-6 \
        fluid.density=0
    near "$(over max 'abs(c("pin.angle") - exp(-c("t")) * sin(5 * c("t")) / 5)' <run.csv)" 0 2e-3
    near "$(over max 'abs(c("pin.power") - c("bob.spin") ^ 2)' <run.csv)" 0 1e-12
    ends pin.fy 20 1e-9
    near "$(post budget run.flo | final numerical)" 0 0.005
}

@test "a steady solve finds where lines and joints hold a body, or how fast it runs" {
    series "$BOB" "${STEADY[@]}" "${ROPE[@]}" rope.length=0.6 rope.weight=1 rope.fairlead=0.1,0
    ends bob.x -0.3 1e-5
    ends bob.y -0.3 1e-5
    ends rope.tension 20 1e-3
    local slider=('joint rail.bodies=bob' rail.type=slider 'rail.axis=3,4')
    series "$BOB" "${STEADY[@]}" "${slider[@]}" rail.stiffness=200
    ends rail.shift -0.08 1e-7
    series "$BOB" "${STEADY[@]}" "${slider[@]}" rail.damping=8
    ends rail.power 32 1e-6
    series "$BOB" "${STEADY[@]}" 'joint weld.bodies=bob' weld.type=fixed weld.at=0.5,0
    ends weld.torque -10 1e-9
}

@test "a line between two bodies in the air carries the one that it holds" {
    series "$ROOT/tests/samples/dry-floor.ini" disc.free=none block.angle=0 block.mass=10 time.end=0.05 \
        'line sling.body=block' sling.anchor_body=disc sling.anchor=0,-0.06 sling.length=0.34 sling.stiffness=1e12 \
        disc.velocity=0,t
    ends sling.tension 108.1 0.5
}

@test "a body that is hinged within its gap of a wall turns freely" {
    series "$BOB" "${HINGE[@]}" 'bob.shape=ellipse(0.2, 0.1)' bob.centre=0,-0.87 bob.gap=0.05 pin.at=0,-0.6 bob.spin=0 \
        bob.torque=0.646 fluid.gravity=0,0 time.end=0.2
    ends bob.spin 0.2 1e-3
}

@test "two hinges on one slanting pin share a body's weight in 3D" {
    series "$BOB" mesh.box=-1,1,-1,1,-1,1 mesh.size=2 'bob.shape=sphere(0.3)' bob.cells=4 bob.centre=0,0,0 \
        bob.mass_centre=0,0,0 fluid.gravity=0,0,-10 time.step=0.001 time.end=0.001 "${HINGE[@]}" pin.at=0.4,0.2,0 pin.axis=1,-1,0 \
        'joint twin.bodies=bob' twin.type=hinge twin.at=0.2,0.4,0 twin.axis=1,-1,0
    # The arm's square is 0.18, so the inertia about the pin is 0.86.
    ends bob.w "$(calc '-0.001 * 20 * 0.18 / 0.86')" 1e-8
    ends pin.fz "$(calc '10 * 0.5 / 0.86')" 1e-4
    ends twin.fz "$(calc '10 * 0.5 / 0.86')" 1e-4
}

@test "lines and joints give the same run through a pipeline and when resumed, and are drawn" {
    local settings=("${HINGE[@]}" "${ROPE[@]}" 'rope.anchor=0.9,-1' rope.length=1.6 rope.weight=3 time.end=0.1)
    series "$BOB" "${settings[@]}"
    settings=("${settings[@]/#/--set=}")
    near "$(couple -q "$BOB" "${settings[@]}" --loop "$STAGES" | last pin.fx)" "$(final pin.fx <run.csv)" 1e-9
    couple -q "$BOB" "${settings[@]}" --set time.end=0.06 -o part.flo
    couple -q "$BOB" "${settings[@]}" --resume -o part.flo
    near "$(last pin.fx <part.flo)" "$(final pin.fx <run.csv)" 1e-9
    post plot run.flo -o run.gp
    [ "$(grep -o 'rgb LINK' run.gp | wc -l)" = 2 ]
    post report run.flo -o run.html
    grep -q '"lines":\[\[0,.*"joints":\[\[0,' run.html
}

@test "a line or a joint that is not defined is refused, with the cure" {
    refused "length is missing; give the line's unstretched length" "${ROPE[@]}" rope.length=
    refused 'must be positive' "${ROPE[@]}" rope.length=0
    refused 'stiffness is missing' "${ROPE[@]}" rope.stiffness=
    refused 'both ends are on one body' "${ROPE[@]}" rope.anchor_body=bob
    refused "measured from the body's centre" "${ROPE[@]}" rope.fairlead=3,0
    refused "no body 'bib'; did you mean 'bob'?" "${HINGE[@]}" pin.bodies=bib
    refused 'name two different bodies' "${HINGE[@]}" pin.bodies=bob,bob
    refused 'at is missing' "${HINGE[@]}" pin.at=
    refused 'axis is missing' "${HINGE[@]}" pin.type=slider
    refused 'a fixed joint does not move' "${HINGE[@]}" pin.type=fixed pin.damping=1
    refused 'set [method] body = implicit' "${HINGE[@]}" method.body=rkf
    refused 'cannot stay closed' "${HINGE[@]}" bob.free=none bob.spin=1
}
