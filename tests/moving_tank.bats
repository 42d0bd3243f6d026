#!/usr/bin/env bats
# [frame]: the inertial forces on the fluid and on bodies, in a tank that surges and turns.

load helpers

BOB=$ROOT/tests/samples/bob.ini

@test "a tank that is moved sloshes as one that is shaken through gravity, by a formula or by a table" {
    local tank=("$ROOT/data/examples/sloshing.ini" 'mesh.cells=8,4' time.step=0.02 time.end=1 'gauge wall.at=1') shaken
    solve "${tank[@]}" 'fluid.gravity=stroke*omega^2*cos(omega*t), -9.81'
    shaken=$(last wall.h <run.flo)
    holds 'h * h > 0.005^2' "h=$shaken"
    solve "${tank[@]}" 'fluid.gravity=0, -9.81' 'frame.position=stroke*cos(omega*t), 0'
    near "$(calc "$(last wall.h <run.flo) / $shaken")" 1 2e-3
    awk 'BEGIN { print "t,x"; for (k = 0; k <= 100; k++) printf "%g,%.10f\n", k / 100, 0.006 * cos(0.049 * k) }' >record.csv
    solve "${tank[@]}" 'fluid.gravity=0, -9.81' "table record.file=$PWD/record.csv" 'frame.position=record(t), 0'
    near "$(calc "$(last wall.h <run.flo) / $shaken")" 1 5e-3
}

@test "a body with no load on it stays still in the world while the tank turns and surges round it" {
    solve "$BOB" fluid.gravity=0 bob.centre=0.3,0 time.step=0.01 'frame.angle=t^3' 'frame.position=0.2*t^3, 0' frame.centre=0,0.1
    post series run.flo >run.csv
    # At t = 1 it is (0.1, -0.1) from the centre of rotation, in the world's axes.
    near "$(final bob.x <run.csv)" "$(calc '0.1 * cos(1) - 0.1 * sin(1)')" 5e-4
    near "$(final bob.y <run.csv)" "$(calc '0.1 - 0.1 * sin(1) - 0.1 * cos(1)')" 5e-4
    near "$(final bob.angle <run.csv)" -1 1e-3
}

# bats test_tags=slow
@test "in 3D such a body, with three different moments of inertia, keeps its orientation in the world" {
    solve "$BOB" mesh.box=-1,1,-1,1,-1,1 mesh.size=2 fluid.gravity=0 'bob.shape=sphere(0.2)' bob.centre=0,0,0 bob.cells=4 \
        bob.inertia=0.3,0.4,0.6 time.step=0.025 time.end=0.5 'frame.angle=t^3, 2*t^3, 2*t^3'
    post series run.flo >run.csv
    near "$(final bob.spin_x <run.csv)" -0.75 0.01
    near "$(final bob.spin_y <run.csv)" -1.5 0.01
    near "$(final bob.spin_z <run.csv)" -1.5 0.01
}

@test "thin fluid in a square box that spins up stays irrotational in the world" {
    cat >box.ini <<'END'
[mesh]
box = -0.5, 0.5, -0.5, 0.5
cells = 12, 12
[fluid]
density = 1
viscosity = 1e-8
[boundary left, right, bottom, top]
type = slip
[frame]
angle = t^3/3
[gauge middle]
at = 0, 0
[gauge corner]
at = 0.5, 0.5
[time]
step = 0.02
end = 1
END
    solve box.ini
    post series run.flo >run.csv
    # The relative flow is that of Saint-Venant's torsion, whose constant for a square is 0.140577.
    near "$(final energy <run.csv)" 0.0702885 2e-4
    # The fluid is at rest in the box at both points, so Bernoulli's equation gives (spin r)^2 / 2.
    near "$(calc "$(final corner.p <run.csv) - $(final middle.p <run.csv)")" 0.25 0.01
    near "$(post budget run.flo | final work)" 0.0702885 2e-4
}

@test "a motion that the case cannot have is refused, with the cure" {
    refuses 2 'add a [time] section' couple "$BOB" --set frame.angle=t --set time=
    refuses 2 "give the tank's position or its angle" couple "$BOB" --set frame.centre=0,0
    refuses 2 'not axisymmetric' couple "$CASES/drop.ini" --set frame.angle=t
    refuses 2 'not periodic' couple "$BOB" --set frame.angle=t --set 'boundary left.type=periodic' --set 'boundary right.type=periodic'
}

@test "--set still reaches a body that is called frame, or gas" {
    sed 's/body bob/body frame/' "$BOB" >frame.ini
    solve frame.ini frame.centre=0.1,0 time.end=0
    near "$(last frame.x <run.flo)" 0.1 1e-12
    sed 's/body bob/body gas/' "$BOB" >gas.ini
    solve gas.ini gas.centre=0.1,0 time.end=0
    near "$(last gas.x <run.flo)" 0.1 1e-12
}
