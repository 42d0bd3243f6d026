#!/usr/bin/env bats
# Bodies that meet walls and each other. validation/tumble.sh has two discs that draft, kiss and tumble.
# bats file_tags=slow

load helpers

LANDING=$ROOT/tests/samples/landing.ini

# land [SETTING]...: makes run.csv, and checks that no step gains over 0.1% of the energy that the run loses.
land() {
    couple "$LANDING" "${@/#/--set=}" | post series >run.csv
    holds 'gain < 1e-3 * loss' "gain=$(over max 'c("energy") - before("energy")' <run.csv)" \
        "loss=$(over max 'first("energy") - c("energy")' <run.csv)"
}

@test "a heavy disc comes to rest on the floor, a quarter of a face above it" {
    land
    near "$(final disc.y <run.csv)" "$(calc '0.1 + 2 * pi * 0.1 / 24 / 4')" 2e-4
    near "$(final disc.v <run.csv)" 0 1e-6
}

@test "contact does nothing beyond twice the gap" {
    land disc.gap=0.02 time.end=0.5
    mv run.csv wide.csv
    land disc.gap=0.005 time.end=0.5
    paste -d, <(derive 'wide=c("disc.y")' <wide.csv) run.csv >both.csv
    near "$(over max '(c("disc.y") > 0.14) * abs(c("wide") - c("disc.y"))' <both.csv)" 0 1e-9
    holds 'apart > 1e-3' "apart=$(over max 'c("wide") - c("disc.y")' <both.csv)"
}

@test "a tilted block lands on a corner, and falls flat" {
    land 'disc.shape=rectangle(0.3, 0.1)' disc.angle=0.4 disc.centre=0.5,0.15 disc.gap=0.01 time.step=0.02 time.end=3
    near "$(final disc.angle <run.csv)" 0 0.005
    near "$(final disc.y <run.csv)" 0.06 0.001
}

@test "a massless disc rests under the lid" {
    land disc.density=0 disc.centre=0.45,0.8 disc.gap=0.01
    near "$(final disc.y <run.csv)" 0.89 0.001
}

@test "a sphere on the axis rests on another, which rests on the floor" {
    land mesh.axis=y 'mesh.box=0, 0.5, 0, 1' disc.centre=0,0.15 disc.gap=0.01 'body upper.shape=circle(0.1)' \
        upper.centre=0,0.4 upper.density=3 upper.cells=24
    near "$(final disc.y <run.csv)" 0.11 0.001
    near "$(final upper.y <run.csv)" 0.32 0.002
}

# bats test_tags=slow
@test "the paper's pebble with J = 1, read literally, gets through the corner" {
    couple "$ROOT/papers/cases/pebble.ini" --set J=1 --set fluid.viscosity=40 --set time.end=4 | post series >run.csv
    near "$(final t <run.csv)" 4 1e-9
    holds 'x > 0.1 && y > 0.9' "x=$(final pebble.x <run.csv)" "y=$(final pebble.y <run.csv)"
}
