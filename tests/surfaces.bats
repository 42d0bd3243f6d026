#!/usr/bin/env bats
# The four discretisations of the surface's height.
# bats file_tags=slow
load helpers

METHODS=(galerkin supg capturing hermite)
STEP='top.height=a*(abs(x - 0.4) < 0.2)'

# stream METHOD SETTING...
stream() {
    couple -q "$ROOT/tests/samples/stream.ini" --set "method.surface=$1" "${@:2}"
}

# wave_error METHOD CELLS: the error after a quarter of a lap of the channel, as a fraction of the amplitude.
wave_error() {
    stream "$1" --set "n=$2" | post surface | over max 'abs(c("h") / 0.01 + cos(2 * pi * c("x")))'
}

# overshoot METHOD HEIGHT: the overshoot at a step, as a fraction of its height.
overshoot() {
    stream "$1" --set "$STEP" --set "a=$2" | post surface | over max "abs(c(\"h\") / $2 - 0.5) - 0.5"
}

@test "each method converges on a smooth wave, and Hermite's at fourth order" {
    local method
    for method in galerkin supg capturing; do
        holds 'fine < 2e-3 && coarse / fine > 3.2' "coarse=$(wave_error $method 16)" "fine=$(wave_error $method 32)"
    done
    holds 'fine < 1e-4 && coarse / fine > 12' "coarse=$(wave_error hermite 8)" "fine=$(wave_error hermite 16)"
}

@test "discontinuity capturing leaves a resolved wave alone" {
    holds 'captured < 1.1 * supg' "supg=$(wave_error supg 32)" "captured=$(wave_error capturing 32)"
}

@test "discontinuity capturing takes most of the ripple from a step, whatever its height" {
    holds 'captured < supg / 4 && supg < galerkin && (captured - tiny)^2 < 1e-6' "galerkin=$(overshoot galerkin 0.01)" \
        "supg=$(overshoot supg 0.01)" "captured=$(overshoot capturing 0.01)" "tiny=$(overshoot capturing 1e-5)"
}

@test "discontinuity capturing in 3D gives the plane answer" {
    local short=(--set "$STEP" --set time.end=0.05 --set time.step=0.005)
    stream capturing "${short[@]}" | post surface --at 0.25 --at 0.6 --at 0.66 >plane.csv
    stream capturing "${short[@]}" --set mesh.box=0,1,0,0.1,-0.5,0 --set mesh.cells=n,1,1 --set fluid.velocity=1,0,0 \
        --set front.type=slip --set back.type=slip | post surface --at 0.25,0.03 --at 0.6,0.03 --at 0.66,0.03 >solid.csv
    paste -d, <(column h <plane.csv) <(column h <solid.csv) | sed '1i plane,solid' >both.csv
    near "$(over max 'abs(c("plane") - c("solid"))' <both.csv)" 0 1e-6
}

@test "Hermite's slopes converge at second order, and its middle nodes lie on the cubics" {
    local n
    for n in 8 16; do
        stream hermite --set n=$n >run.flo
        paste -d, <(array surface.height <run.flo) <(array surface.slope <run.flo) | sed '1i h,slope' >nodes.csv
        over max "abs(c(\"slope\") / (0.02 * pi) - sin(pi * (NR - 2) / $n))" <nodes.csv >"error$n"
    done
    holds 'fine < 0.01 && coarse / fine > 3.5' "coarse=$(<error8)" "fine=$(<error16)"
    near "$(awk -F, 'NR > 1 { h[NR] = $1; s[NR] = $2 } END {
        for (k = 3; k < NR; k += 2) sum += (h[k] - (h[k - 1] + h[k + 1]) / 2 - (s[k - 1] - s[k + 1]) / 128) ^ 2
        print sqrt(sum) }' nodes.csv)" 0 1e-12
}

# With the penalty method there is no volume correction.
@test "each method keeps volume by itself in a steep slosh" {
    local method
    for method in "${METHODS[@]}"; do
        couple -q "$CASES/slosh.ini" --set n=8 --set a=0.08 --set time.step=0.01 --set time.end=0.5 --set "method.surface=$method" \
            --set method.incompressibility=penalty --set method.penalty=1e-10 --set method.coupling_tolerance=1e-8 >run.flo
        near "$(last volume <run.flo)" 0.5 1e-8
    done
}

@test "each method gives the exact standing wave" {
    local method
    for method in "${METHODS[@]}"; do
        couple -q "$CASES/slosh.ini" --set n=12 --set time.end=0.6 --set time.step=0.005 --set "method.surface=$method" |
            post surface --at 0 --at 1 >ends.csv
        near "$(derive 'rise=(before("h") - c("h")) / 0.002' <ends.csv | final rise)" -0.94778 0.002
    done
}

@test "each method finds the swell of a plane and of a round jet on the paper's mesh" {
    local method swell=("$ROOT/papers/cases/swell.ini" -q --mesh die.msh --set Re=10)
    meshgen "$ROOT/papers/cases/swell.ini" >die.msh
    for method in "${METHODS[@]}"; do
        near "$(couple "${swell[@]}" --set "method.surface=$method" | post surface --at 20 | final h)" 0.9848 0.01
        near "$(couple "${swell[@]}" --set "method.surface=$method" --set mesh.axis=x --set 'inlet.velocity=20*(1 - y^2), 0' |
            post surface --at 20 | final h)" 0.9687 0.01
    done
}

@test "Hermite's state passes through --loop, and is carried to a rebuilt mesh" {
    small_tank
    local towed=(tank.ini -q --set disc.free=none --set 'disc.velocity=0.5, 0' --set time.step=0.02 --set time.end=0.5)
    couple "${towed[@]}" >supg.flo
    couple "${towed[@]}" --set method.surface=hermite >hermite.flo
    holds 'rebuilt > 0' "rebuilt=$(array mesh.generation <hermite.flo)"
    near "$(post surface hermite.flo --at 0 | final h)" "$(post surface supg.flo --at 0 | final h)" 1e-3
    couple "${towed[@]}" --set method.surface=hermite --loop "$STAGES" | post diff hermite.flo --only surface.height --tolerance 1e-8
}

@test "Hermite's elements are refused in 3D" {
    refuses 2 'surface = hermite' stream hermite --set mesh.box=0,1,0,0.1,-0.5,0 --set mesh.cells=2,1,1 --set fluid.velocity=0
}

@test "a tension of zero is the same as none" {
    local tank=(couple -q "$ROOT/data/cases/slosh.ini" --set n=8 --set a=0.1 --set left.type=wall --set time.end=0.2)
    "${tank[@]}" | post surface >without.csv
    "${tank[@]}" --set top.tension=0 | post surface >zero.csv
    cmp without.csv zero.csv
}
