#!/usr/bin/env bats
# Coulomb contact, and cases with many bodies. validation/brenner.sh has the lubrication, and validation/pile.sh a whole pile.
# bats file_tags=slow

load helpers

BOUNCE=$ROOT/tests/samples/bounce.ini
PERIODIC=('boundary left.type=periodic' 'boundary right.type=periodic')

# series CASE [SETTING]...: makes run.flo and run.csv.
series() {
    solve "$@"
    post series run.flo >run.csv
}

# slope [SETTING]...: a tenth of a second of roll.ini, coarsely.
slope() {
    series "$CASES/roll.ini" mesh.size=0.5 disc.cells=16 time.step=0.02 time.end=0.1 "$@"
}

@test "a disc rolls above the friction tan(slope) / 3, and skids below it" {
    slope disc.friction=0.195
    near "$(final disc.u <run.csv)" "$(calc '1 / 3')" 1e-7
    near "$(final disc.spin <run.csv)" "$(calc '-5 / 3')" 1e-6
    near "$(final disc.y <run.csv)" 0.2 1e-9
    near "$(final disc.contact_fy <run.csv)" "$(calc 'pi * 0.04 * 10 * cos(pi / 6)')" 1e-7
    slope disc.friction=0.1 'boundary bottom.friction=0.19'
    near "$(final disc.u <run.csv)" "$(calc '0.5 - 0.19 * cos(pi / 6)')" 1e-7
    near "$(final disc.spin <run.csv)" "$(calc '-1.9 * cos(pi / 6)')" 1e-6
}

@test "a block stays still below its angle of friction, and slides above it" {
    slope 'disc.shape=rectangle(0.6, 0.4)' disc.friction=0.58
    near "$(final disc.x <run.csv)" 0.5 1e-9
    slope 'disc.shape=rectangle(0.6, 0.4)' disc.friction=0.57
    near "$(final disc.u <run.csv)" "$(calc '0.5 - 0.57 * cos(pi / 6)')" 1e-7
}

@test "a tall block topples about its true corner" {
    slope 'disc.shape=rectangle(0.232, 0.4)' disc.friction=2
    near "$(final disc.angle <run.csv)" 0 1e-8
    slope 'disc.shape=rectangle(0.230, 0.4)' disc.friction=2
    holds 'angle < -1e-4' "angle=$(final disc.angle <run.csv)"
}

@test "a belt drags a disc that stands on it" {
    slope 'fluid.gravity=0, -10' 'boundary bottom.velocity=0.15, 0' "${PERIODIC[@]}"
    near "$(final disc.u <run.csv)" 0.05 1e-7
}

@test "a dry bounce reaches the height that its restitution gives, and couple notes the first contact" {
    couple "$BOUNCE" 2>log | post series >run.csv
    near "$(over max '(c("t") > 0.3) * (c("disc.y") - 0.2)' <run.csv)" "$(calc '0.64 * 0.3')" 0.002
    [[ $(grep -c "contact first acts at t = 0.25, between 'disc' and a wall" log) == 1 ]]
}

@test "without restitution a disc lands dead, and with a gap it lands on that" {
    series "$BOUNCE" disc.restitution=0 disc.gap=0.02 time.end=0.3
    near "$(final disc.y <run.csv)" 0.22 1e-9
    near "$(final disc.v <run.csv)" 0 1e-8
}

@test "a rough, elastic block gains no energy when it lands on a corner" {
    series "$BOUNCE" 'disc.shape=rectangle(0.6, 0.1)' disc.angle=0.7 disc.centre=1,0.3 disc.velocity=-1,-2 disc.friction=1 \
        disc.restitution=1 time.step=0.005 time.end=0.06
    holds 'spin < -1 && after < before' "spin=$(final disc.spin <run.csv)" "after=$(final energy <run.csv)" \
        "before=$(over max 'first("energy")' <run.csv)"
}

@test "equal elastic discs exchange their velocities across a periodic side" {
    series "$BOUNCE" fluid.gravity=0,0 disc.restitution=1 disc.centre=1.799,0.6 disc.velocity=0.004,0 time.step=0.05 \
        time.end=0.7 "${PERIODIC[@]}" 'body other.shape=circle(0.2)' other.centre=0.2,0.6 \
        other.density=1 other.fluid_load=no other.cells=16
    near "$(final disc.u <run.csv)" 0 1e-6
    near "$(final other.u <run.csv)" 0.004 1e-6
}

@test "a stack that starts touching in water bears its true buoyant weight" {
    series "$BOUNCE" fluid.density=0.4 disc.fluid_load=yes disc.centre=1,0.2 disc.friction=0.5 time.end=0.03 \
        'body upper.shape=circle(0.1)' upper.centre=1,0.5 upper.density=2 upper.cells=16
    near "$(final upper.contact_fy <run.csv)" "$(calc 'pi * 0.01 * 16')" 1e-4
    near "$(final disc.contact_fy <run.csv)" "$(calc 'pi * 0.04 * 6')" 1e-4
}

@test "the added mass of many grains, from one factorisation, gives the motion that solves give" {
    local settings=('mesh.box=0,4,0,4' mesh.size=1 grain.count=7 time.end=0.3)
    series "$CASES/pile.ini" "${settings[@]}"
    holds 'passes <= 4' "passes=$(final passes <run.csv)"
    local condensed
    condensed=$(final grain3.v <run.csv)
    series "$CASES/pile.ini" "${settings[@]}" grain.slip=1e-9
    near "$(final grain3.v <run.csv)" "$condensed" 0.01
}

@test "many grains without friction rest at exactly their gap, and get no new columns" {
    sed /^friction/d "$CASES/pile.ini" >smooth.ini
    series smooth.ini mesh.box=0,9,0,1.5 mesh.size=1 grain.count=7 grain.gap=0.1 fluid.viscosity=0.05 time.end=1
    near "$(final grain1.y <run.csv)" 0.6 1e-6
    run -1 grep -q contact run.csv
}

@test "grains with friction give the same series through a pipeline" {
    local settings=(--set 'mesh.box=0,4,0,4' --set mesh.size=1 --set grain.count=7 --set time.end=0.3)
    cmp <(couple -q "$CASES/pile.ini" "${settings[@]}" | post series) \
        <(couple -q "$CASES/pile.ini" "${settings[@]}" --loop "$STAGES" | post series)
}

@test "a restitution above 1, and friction with an explicit integrator, are refused" {
    refuses 2 'give from 0 to 1' couple "$BOUNCE" --set disc.restitution=1.5
    refuses 2 'body = implicit' couple "$BOUNCE" --set method.body=rkf
}
