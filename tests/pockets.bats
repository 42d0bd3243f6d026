#!/usr/bin/env bats
# Pockets of gas: a ringing bubble, rising bubbles, and a cup that floats on trapped air.
# bats file_tags=slow
load helpers

CUP=$ROOT/tests/samples/cup.ini
RISING=$ROOT/tests/samples/rising_bubble.ini

# radius_at TIME: the mean distance from the origin of the bubble's surface in run.flo.
radius_at() {
    post surface run.flo --outline --time "$1" | derive 'r=sqrt(c("x")^2 + c("y")^2)' |
        awk 'NR == 1 || $1 < 0.7' | over mean 'c("r")'
}

@test "a bubble rings as the Rayleigh-Plesset equation says, and its gas's energy is counted" {
    couple -q "$CASES/bubble.ini" >run.flo
    near "$(radius_at 0.2)" 0.40317 0.002
    near "$(radius_at 0.4)" 0.48141 0.002
    near "$(radius_at 0.6)" 0.46635 0.002
    near "$(radius_at 1)" 0.31848 0.002
    holds 'most <= 1 && least > 0.9' "most=$(post series run.flo | over max 'c("energy") / first("energy")')" \
        "least=$(post series run.flo | derive 'e=c("energy") / first("energy")' | final e)"
}

@test "a step much longer than a bubble's period brings it to rest at the pressure outside" {
    couple -q "$CASES/bubble.ini" --set gas.pressure=1e5 --set gas.enclosed=1.01e5 --set time.end=0.1 >run.flo
    near "$(calc '(3 * v / (4 * pi))^(1 / 3)' "v=$(array pocket.volume <run.flo)")" "$(calc '0.3 * 1.01^(1 / 4.2)')" 2e-5
    near "$(array pocket.pressure <run.flo)" 0 1
}

@test "a rising bubble keeps its volume" {
    couple -q "$RISING" >run.flo
    post surface run.flo --outline | awk -F, 'NR == 1 || $4 < 1.8' >bubble.csv
    holds 'height > 0.9' "height=$(over mean 'c("y")' <bubble.csv)"
    near "$(array pocket.volume <run.flo)" "$(calc '4 / 3 * pi * 0.25^3')" 1e-5
    # The volume of the frustums between the outline's points.
    near "$(derive 'v=pi / 3 * (c("x")^2 + c("x") * before("x") + before("x")^2) * (c("y") - before("y"))' <bubble.csv |
        awk 'NR > 1 { sum += $1 } END { print sum < 0 ? -sum : sum }')" "$(calc '4 / 3 * pi * 0.25^3')" 1e-3
}

# The cup weighs 0.0704 pi. With its inner level, it rests d below the outer level, where 0.16 d + 0.09 (d + 0.4) = 0.0704.
@test "an upturned cup floats on its trapped air, whether that is incompressible or very stiff" {
    local gas
    for gas in gas.gamma=1.4 gas=; do
        couple -q "$CUP" --set gas.pressure=1e7 --set "$gas" --set time.step=0.2 >run.flo
        near "$(last cup.y <run.flo)" -0.1032 1e-6
        near "$(array pocket.pressure <run.flo)" 0.1376 1e-6
    done
}

@test "a cup that falls on the liquid traps air, which the gas law then compresses" {
    couple -q "$CUP" --set cup.centre=0,0.5 --set gas.pressure=10 --set time.step=0.02 --set time.end=2 >run.flo
    holds 'p > 0.1 && ((1 + p / 10) * (volume / free)^1.4 - 1)^2 < 1e-12 && (free / 0.352 - 1)^2 < 0.05^2' \
        "p=$(array pocket.pressure <run.flo)" "volume=$(array pocket.volume <run.flo)" "free=$(array pocket.gas <run.flo)"
}

@test "bubbles in a sealed shell have the same difference of pressure, with a stiff gas or without" {
    local gas differences=()
    for gas in gas.gamma=1.4 gas=; do
        couple -q "$RISING" --set 'shell.shape=polygon(0,0.1, 0.8,0.1, 0.8,1.6, 0,1.6, 0,1.5, 0.7,1.5, 0.7,0.2, 0,0.2)' \
            --set shell.free=none --set 'fluid.fill=y < 2 && hypot(x, y - 0.55) > 0.2 && hypot(x, y - 1.1) > 0.12' \
            --set time.end=0.2 --set gas.pressure=1e5 --set "$gas" >run.flo
        differences+=("$(array pocket.pressure <run.flo | awk 'NR == 2 { print ($1 - p)^2 } { p = $1 }')")
    done
    holds 'stiff > 0.05 && (stiff / rigid - 1)^2 < 1e-6' "stiff=${differences[0]}" "rigid=${differences[1]}"
}

@test "pockets give the same run through --loop, and after --resume" {
    local case=("$CUP" --set 'cup.centre=0,0.45' --set gas.pressure=10 --set time.step=0.02)
    couple -q "${case[@]}" --set time.end=1 >whole.flo
    couple -q "${case[@]}" --set time.end=1 --loop "$STAGES" >piped.flo
    near "$(array pocket.pressure <piped.flo)" "$(array pocket.pressure <whole.flo)" 1e-9
    couple -q "${case[@]}" --set time.end=0.7 -o resumed.flo
    couple -q "${case[@]}" --set time.end=1 -o resumed.flo --resume
    cmp <(post series whole.flo) <(post series resumed.flo)
}
