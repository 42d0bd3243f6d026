#!/usr/bin/env bats
# Open and periodic sides under gravity and tension, plug inflows, and velocities on hulls.
load helpers

setup() {
    common_setup
    cat >tank.ini <<'END'
[mesh]
box = 0, 2, 0.3, 0.8
cells = 8, 3
[fluid]
density = 998
viscosity = 1e-3
gravity = 0, -9.81
[boundary right]
type = outflow
[boundary top]
type = surface
[time]
step = 0.02
end = 0.2
END
}

fastest() {
    array velocity <run.flo | tr ' ' '\n' | awk '{ speed = $1 < 0 ? -$1 : $1; if (speed > most) most = speed } END { print most + 0 }'
}

height() {
    post surface run.flo --at "$1" | final h
}

probe() {
    post probe run.flo --at "$2" | final "$1"
}

@test "still water stays still beside any open side" {
    local settings
    for settings in '' time= right.type=outlet top.tension=0.072 'time= top.tension=0.072' left.type=outflow top.height=0.7 \
        'right.type=wall bottom.type=outflow' 'mesh.axis=y top.tension=0.072' top.type=outflow top.type=wall \
        'right.type=traction right.traction=0,0 right.level=0.8' 'fluid.gravity=1,-9.81 top.height=0.7+x/9.81' \
        'mesh.box=0,2,0,1,0.3,0.8 mesh.cells=3,2,2 fluid.gravity=0,0,-9.81 top.tension=0.072'; do
        # shellcheck disable=SC2086  # the settings are separate words
        solve tank.ini $settings
        near "$(fastest)" 0 1e-11
    done
}

@test "a tank comes to the level of the water beyond it" {
    solve tank.ini time= right.level=0.78
    near "$(height 0)" 0.78 1e-8
    solve tank.ini right.level=0.82 fluid.viscosity=500 time.step=0.5 time.end=30
    near "$(height 0)" 0.82 1e-5
}

@test "a tank with no floor and a level below it falls freely" {
    solve tank.ini right.type=slip left.type=slip bottom.level=0 time.step=0.002 time.end=0.1
    near "$(probe v 1,0.5)" -0.981 1e-9
}

@test "gravity changes only the pressure in a channel" {
    solve tank.ini time= top.type=wall fluid.viscosity=100 'left.velocity=16*(y - 0.3)*(0.8 - y), 0'
    near "$(probe u 1.9,0.675)" 0.75 1e-9
    near "$(probe p 2,0.3)" "$(calc '998 * 9.81 * 0.25')" 1e-5
}

@test "a current and a river keep their depth and volume" {
    solve tank.ini left.velocity=0.5,0 fluid.velocity=0.5,0 bottom.type=slip time.end=2
    near "$(height 2)" 0.8 1e-12
    local profile='3*(2*(y - 0.3) - 2*(y - 0.3)^2), 0'
    solve tank.ini fluid.viscosity=4.99 fluid.gravity=0.06,-9.81 "left.velocity=$profile" "fluid.velocity=$profile" time.end=2
    near "$(height 2)" 0.8 1e-10
    near "$(last volume <run.flo)" 1 1e-10
}

@test "a dip washes out through an outflow" {
    solve tank.ini left.velocity=4,0 fluid.velocity=4,0 bottom.type=slip time.end=3 'top.height=0.8 - 0.02*exp(-(x - 1)^2/0.1)'
    near "$(post surface run.flo | over max 'abs(c("h") - 0.8)')" 0 1e-5
}

@test "a film with tension keeps its thickness at an outflow, and so does a round jet" {
    local film=('mesh.box=0,15,0,1' 'mesh.cells=15,2' fluid.density=0 fluid.viscosity=1 fluid.gravity= time.step=0.5)
    solve tank.ini "${film[@]}" fluid.force=2,0 'left.velocity=2*y - y^2, 0' top.tension=20 time.end=60 time.step=0.25 \
        'top.height=1 + 0.01*sin(pi*x/15)^2'
    near "$(height 15)" 1 1e-6
    solve tank.ini "${film[@]}" mesh.axis=x left.velocity=1,0 top.tension=0.5 time.end=5
    near "$(height 15)" 1 1e-9
    near "$(probe p 10,0.5)" 0.5 1e-8
}

@test "gravity along a period gives Poiseuille's flow and Nusselt's film" {
    local periodic=(time= fluid.density=2 fluid.viscosity=1 left.type=periodic right.type=periodic 'fluid.gravity=4,-3')
    solve tank.ini "${periodic[@]}" top.type=wall
    near "$(probe u 1,0.55)" 0.25 1e-9
    solve tank.ini "${periodic[@]}"
    near "$(probe u 1,0.8)" 1 1e-9
    near "$(probe p 0.1,0.3)" 3 1e-8
}

# The eigenvalue of the Orr-Sommerfeld equation for this film is 0.112336 + 0.812265i.
# bats test_tags=slow
@test "a wave on a falling film grows at the Orr-Sommerfeld rate" {
    solve tank.ini 'mesh.box=0,8*pi,0,1' mesh.cells=16,4 fluid.density=1 fluid.viscosity=0.25 fluid.gravity=1,-1 \
        left.type=periodic right.type=periodic top.tension=1 'top.height=1 + 1e-5*cos(x/4)' 'fluid.velocity=4*y - 2*y^2, 0' \
        time.step=0.05 time.end=30 output.every=200
    local time
    for time in 20 30; do
        post surface run.flo --time "$time" | sed '$d' | awk -F, 'NR > 1 { a += $3 * cos($2 / 4); b += $3 * sin($2 / 4) }
            END { print log(a * a + b * b) / 2 }' >"at$time"
    done
    near "$(calc '(late - early) / 10 / 0.112336' "early=$(<at20)" "late=$(<at30)")" 1 0.005
}

@test "a plug inflow carries its whole flux, in a plane, about an axis and in 3D" {
    local plug=(time= top.type=wall fluid.gravity= fluid.viscosity=1000)
    solve tank.ini "${plug[@]}" left.velocity=2,0
    near "$(post force run.flo --on right | final flux)" 1 1e-9
    solve tank.ini "${plug[@]}" left.velocity=2,0 mesh.box=0,2,0,1 mesh.axis=x
    near "$(post force run.flo --on right | final flux)" "$(calc '2 * pi')" 1e-8
    solve tank.ini "${plug[@]}" left.velocity=2,0,0 mesh.box=0,2,0,1,0,0.5 mesh.cells=2,3,2
    near "$(post force run.flo --on right | final flux)" 1 1e-9
}

# The pressure is so large in a long pipe that a loose linear solve spoils the velocity.
@test "a plug of water develops into Poiseuille's flow in a long pipe" {
    solve tank.ini time= top.type=wall fluid.gravity= left.velocity=0.02,0 mesh.box=0,0.08,0,0.002 mesh.axis=x \
        mesh.cells=160,4
    near "$(post probe run.flo --at 0.07,0 | final u)" 0.04 1e-6
}

@test "a velocity on a hull drives a squirmer at two thirds of its peak, wherever the body goes" {
    local squirmer=$ROOT/tests/samples/squirmer.ini
    solve "$squirmer"
    near "$(last ball.v <run.flo)" 0.6667 2e-3
    solve "$squirmer" time.step=0.5 time.end=1.5
    holds 'y > 0.99 && (v - 0.6667)^2 < 4e-3^2' "y=$(last ball.y <run.flo)" "v=$(last ball.v <run.flo)"
    refuses 2 "lies on the hull of the body 'ball'" solve "$squirmer" cilia.type=outflow
}

@test "a drop that hangs from a plate is pinned at the plate's edge, unless it has a contact angle" {
    solve "$ROOT/tests/samples/pendant.ini"
    near "$(height 0)" 0.5981165 1e-5
    refuses 2 'cannot slide' solve "$ROOT/tests/samples/pendant.ini" drop.contact_angle=1 mesh.motion=x,y
    solve "$ROOT/tests/samples/pendant.ini" drop.contact_angle=1
    holds 'radius < 0.995' "radius=$(post surface run.flo --outline | over max 'c("x")')"
}
