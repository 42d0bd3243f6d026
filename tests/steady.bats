#!/usr/bin/env bats
# How the steady state is found.
load helpers

cavity() {
    couple -q "$CASES/cavity.ini" "$@"
}

# bats test_tags=slow
@test "the cavity converges from rest at Re 5000, to one flow on two meshes" {
    local n
    for n in 30 40; do
        cavity --set fluid.reynolds=5000 --set n=$n >run.flo
        holds 'passes <= 25' "passes=$(last passes <run.flo)"
        post probe run.flo --line 0.5,0:0.5,0.2 --count 41 | over max '-c("u")' >"fastest$n"
    done
    holds 'fine > 0.4 && (fine - coarse)^2 < 0.01^2' "coarse=$(<fastest30)" "fine=$(<fastest40)"
}

@test "where Newton's method fails from rest, steps in the Reynolds number lead to the same flow" {
    local high=(--set n=14 --set fluid.reynolds=2000)
    cavity "${high[@]}" >direct.flo
    cavity "${high[@]}" --set method.iteration=newton --set method.bound=yes >stepped.flo
    post diff direct.flo stepped.flo --only velocity --tolerance 1e-6
    array iteration.history <stepped.flo | cut -d' ' -f1 | uniq >shares
    holds 'steps >= 3 && steps <= 10 && last == 1' "steps=$(wc -l <shares)" "last=$(tail -n 1 shares)"
}

@test "grid sequencing leaves few passes, sends only those through --loop, and keeps the answer" {
    cavity --set n=24 --set fluid.reynolds=400 --loop 'remap | tee passes.flo | assemble | fluidstep' >guessed.flo
    cavity --set n=24 --set fluid.reynolds=400 --set method.iteration=newton >newton.flo
    post diff guessed.flo newton.flo --only velocity --tolerance 1e-6
    holds 'own <= 5 && own < all' "own=$(post dump passes.flo --all --brief | grep -c '^# step')" "all=$(last passes <guessed.flo)"
}

# bats test_tags=slow
@test "the planar die swells by the known ratios, in at most 30 passes" {
    local pair
    for pair in 0:1.1868 1:1.1842 4:1.1057 10:0.9848 18:0.9246; do
        couple -q "$CASES/dieswell.ini" --set "Re=${pair%:*}" >run.flo
        near "$(post surface run.flo --at 20 | final h)" "${pair#*:}" 0.002
        holds 'passes <= 30' "passes=$(last passes <run.flo)"
    done
}

@test "a force that the pressure alone balances changes no flow, however large" {
    local water=(--set n=6 --set fluid.density=1000 --set fluid.viscosity=1e-3) speed
    for speed in 0 3e-4; do
        cavity "${water[@]}" --set mesh.map= --set "top.velocity=$speed,0" >plain.flo
        cavity "${water[@]}" --set mesh.map= --set "top.velocity=$speed,0" --set fluid.force=0,-9810 >forced.flo
        post diff plain.flo forced.flo --only velocity --tolerance 1e-9
    done
}

@test "a body on a spring in still fluid reaches its equilibrium" {
    small_tank
    couple -q tank.ini --set time= >run.flo
    near "$(last disc.y <run.flo)" 0 1e-9
}

@test "where there is no steady state, the message says how far the search got" {
    refuses 1 'of its Reynolds number' cavity --set n=6 --set mesh.map= --set fluid.reynolds=1e6 --set method.convection=plain
    refuses 1 'after 2 of them' cavity --set n=6 --set method.passes=2
}

@test "a solver tolerance below rounding still gives the state of rest" {
    couple -q "$CASES/float.ini" --set time= --set mesh.size=0.1 --set disc.cells=24 \
        --set method.solver_tolerance=1e-15 -o run.flo
    near "$(last disc.y <run.flo)" 0 1e-5
}

@test "a steep meniscus is found at rest, and when a slight gradient of tension stirs it" {
    local angle gradient rise
    for angle in 20 30 160; do
        for gradient in 0 1e-9 1e-7; do
            couple -q "$ROOT/tests/validation/cases/meniscus.ini" --set "angle=$angle" \
                --set "top.tension=0.072 + $gradient*x" >run.flo
            rise=$(post surface run.flo --at 0.03 --at 0 | derive 'rise=c("h") - before("h")' | final rise)
            near "$(calc 'h^2 * 9810 / (2 * 0.072 * (1 - sin(a * pi / 180)))' "h=$rise" "a=$angle")" 1 0.05
        done
    done
}

@test "water in a steadily accelerating tank comes to rest with its surface normal to the apparent gravity" {
    local acceleration size
    for acceleration in 1 2 3; do
        for size in 0.1 0.05; do
            printf '%s\n' '[mesh]' 'box = 0, 2, -0.8, 0' "size = $size" '[fluid]' 'density = 998' 'viscosity = 1e-3' \
                "gravity = -$acceleration, -9.81" '[boundary top]' 'type = surface' | couple -q - >run.flo
            near "$(post surface run.flo --at 0 | final h)" "$(calc "$acceleration / 9.81")" 1e-9
        done
    done
}

@test "a free rotor that is known only from a coarse mesh spins as it does in time" {
    local rotor=("$ROOT/tests/release/runs/steady.ini" --set disc.density=1 --set disc.free=angle --set disc.spin=)
    couple -q "${rotor[@]}" >steady.flo
    couple -q "${rotor[@]}" --set time.step=0.5 --set time.end=15 >marched.flo
    near "$(last disc.angle <steady.flo)" 0 0
    near "$(last disc.spin <steady.flo)" "$(last disc.spin <marched.flo)" 1e-4
}
