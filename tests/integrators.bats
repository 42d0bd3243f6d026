#!/usr/bin/env bats
# The bodies by GSL's Runge-Kutta-Fehlberg and Adams methods.
# bats file_tags=slow
load helpers

# alone METHOD SETTING...: the series of a body that does not feel the fluid.
alone() {
    couple -q "$ROOT/tests/samples/alone.ini" --set "method.body=$1" "${@:2}" | post series
}

@test "a spring is followed exactly, though a step is a quarter of its period" {
    local method
    for method in rkf adams; do
        alone $method --set 'rod.force=-4*pi^2*x, 0' --set rod.velocity=0.2*pi,0 >series.csv
        near "$(over max 'abs(c("rod.x") - 0.1 * sin(2 * pi * c("t")))' <series.csv)" 0 1e-9
    done
}

@test "a prescribed direction follows its given velocity exactly" {
    alone rkf --set rod.free=none --set rod.density=0 --set 'rod.velocity=0.3*cos(3*t), 0' --set rod.spin=t^3 >series.csv
    near "$(over max 'abs(c("rod.x") - 0.1 * sin(3 * c("t"))) + abs(c("rod.angle") - c("t")^4 / 4)' <series.csv)" 0 1e-9
}

@test "a pendulum on a sliding pivot keeps its energy, and its mass centre's place" {
    alone rkf --set rod.free=x,angle --set rod.mass_centre=0.1,0 --set fluid.gravity=0,-1 >series.csv
    near "$(over max 'abs(c("energy") - first("energy"))' <series.csv)" 0 1e-10
    near "$(over max 'abs(c("rod.x") + 0.1 * cos(c("rod.angle")) - 0.1)' <series.csv)" 0 1e-10
    near "$(over max '-c("rod.angle")' <series.csv)" 3.14 0.1
}

# With the world's spin w and the body's axes e, the angular momentum is the sum of inertia (e.w) e.
# bats test_tags=slow
@test "a torque-free body keeps energy and angular momentum, and flips about its middle axis" {
    local method
    for method in rkf adams; do
        alone $method --set mesh.box=-1,1,-1,1,-1,1 --set mesh.cells=3,3,3 --set 'rod.shape=sphere(0.3)' --set rod.centre=0,0,0 \
            --set rod.inertia=1,2,3 --set rod.spin=0.05,2,0.05 --set time.end=8 --set time.step=0.5 >series.csv
        near "$(over max 'abs(c("energy") / first("energy") - 1)' <series.csv)" 0 1e-8
        awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; print "drift,middle"; next }
            {
                w = $at["rod.qw"]; x = $at["rod.qx"]; y = $at["rod.qy"]; z = $at["rod.qz"]
                e[1, 1] = 1 - 2*(y*y + z*z); e[1, 2] = 2*(x*y + w*z); e[1, 3] = 2*(x*z - w*y)
                e[2, 1] = 2*(x*y - w*z); e[2, 2] = 1 - 2*(x*x + z*z); e[2, 3] = 2*(y*z + w*x)
                e[3, 1] = 2*(x*z + w*y); e[3, 2] = 2*(y*z - w*x); e[3, 3] = 1 - 2*(x*x + y*y)
                l[1] = -0.05; l[2] = -4; l[3] = -0.15
                for (k = 1; k <= 3; k++)
                    for (i = 1; i <= 3; i++)
                        l[i] += k * e[k, i] * (e[k, 1]*$at["rod.spin_x"] + e[k, 2]*$at["rod.spin_y"] + e[k, 3]*$at["rod.spin_z"])
                print sqrt(l[1]^2 + l[2]^2 + l[3]^2) / 4 "," e[2, 2]
            }' series.csv >turns.csv
        near "$(over max 'c("drift")' <turns.csv)" 0 1e-8
        near "$(over max '-c("middle")' <turns.csv)" 1 0.01
    done
}

# bats test_tags=slow
@test "under accelerated coupling a light body converges, and nears the implicit method at second order" {
    small_tank
    local light=(tank.ini -q --set disc.density=0.1 --set 'disc.force=0, -4*y - 0.9*9.81*pi*0.15^2' --set time.end=0.2
        --set method.coupling_tolerance=1e-6) step gaps=()
    for step in 0.02 0.01; do
        couple "${light[@]}" --set time.step=$step --set method.body=rkf >rkf.flo
        holds 'passes <= 5' "passes=$(last passes <rkf.flo)"
        gaps+=("$(calc 'a - b' "a=$(last disc.y <rkf.flo)" "b=$(couple "${light[@]}" --set time.step=$step | last disc.y)")")
    done
    holds 'long / short > 3 && short^2 < 1e-8' "long=${gaps[0]}" "short=${gaps[1]}"
    couple "${light[@]}" --set method.body=adams --loop "$STAGES" | post diff rkf.flo --only disc.y --tolerance 1e-9
}

@test "a nearly massless body on a spring is followed in shorter steps, or refused" {
    local light=("$CASES/spring.ini" -q --set mesh.size=0.5 --set disc.cells=16 --set time.step=0.02 --set time.end=0.3)
    near "$(couple "${light[@]}" --set disc.density=3e-4 --set method.body=rkf | last disc.x)" \
        "$(couple "${light[@]}" --set disc.density=3e-4 | last disc.x)" 5e-6
    refuses 1 'too light for its spring' couple "${light[@]}" --set disc.density=1e-9 --set method.body=rkf
}

@test "a body whose drag far outweighs its inertia does not oscillate" {
    local coarse=("$CASES/pebble.ini" -q --set mesh.size=0.15 --set pebble.cells=16 --set time.end=0.2)
    couple "${coarse[@]}" >implicit.flo
    couple "${coarse[@]}" --set method.body=rkf >rkf.flo
    near "$(last pebble.u <rkf.flo)" "$(last pebble.u <implicit.flo)" 1e-4
    near "$(last pebble.x <rkf.flo)" "$(last pebble.x <implicit.flo)" 3e-4
}

@test "a falling body comes to rest on the floor" {
    couple -q "$ROOT/tests/samples/alone.ini" --set method.mesh=rebuild --set method.body=rkf --set rod.centre=0,-0.65 \
        --set rod.cells=16 --set rod.gap=0.05 --set fluid.gravity=0,-1 --set time.step=0.05 --set time.end=2 >run.flo
    near "$(last rod.y <run.flo)" -0.75 2e-3
    near "$(last rod.v <run.flo)" 0 2e-3
}

@test "a free direction with no inertia is refused, with the cure" {
    refuses 2 "'rod' has no mass" alone rkf --set rod.mass=0
    refuses 2 "no moment of inertia in a free direction, and [method] body = adams" alone adams --set rod.inertia=0
    refuses 2 'body = implicit' alone rkf --set rod.mass=0
}
