#!/usr/bin/env bats
# A viscosity that is a formula, and a yield stress. tests/validation/mud.sh has the channel, the pipe and the cylinder.
load helpers

setup() {
    common_setup
    printf '%s\n' '[parameters]' 'n = 0.5' '[mesh]' 'box = 0, 0.25, -1, 1' 'cells = 2, 20' '[fluid]' 'density = 1' \
        'viscosity = rate^(n - 1)' 'yield_stress = 0.3' 'force = 1, 0' '[boundary left, right]' 'type = periodic' >mud.ini
    printf '%s\n' '[mesh]' 'box = -0.15, 0.15, -0.2, 0.1' 'size = 0.06' '[fluid]' 'density = 1400' 'viscosity = 0.2' \
        'yield_stress = 20' 'gravity = 0, -9.81' '[body stone]' 'shape = circle(0.025)' 'density = 2650' 'cells = 16' \
        '[time]' 'step = 0.02' 'end = 0.08' >stone.ini
}

# at POINT COLUMN: of run.flo.
at() {
    post probe run.flo --extra --at "$1" | final "$2"
}

@test "a viscosity may depend on the place and the time" {
    # Couette flow has one stress, so u is the integral of 1 / viscosity.
    solve mud.ini fluid.yield_stress= fluid.force= 'fluid.viscosity=(2 + y)*(1 + t)' fluid.density=0 top.velocity=1,0 \
        time.step=1 time.end=2
    near "$(at 0.1,0 u)" "$(calc 'log(2) / log(3)')" 1e-5
    near "$(at 0.1,0.05 viscosity)" 6.15 1e-9
    near "$(post force run.flo --on bottom | final fx)" "$(calc '0.25 * 3 / log(3)')" 1e-5
}

@test "a parameter named rate keeps its meaning, and a constant formula changes nothing" {
    sed -i 's/^n = 0.5/n = 2\nrate = 4/; s/^yield_stress.*/yield_stress = 0/' mud.ini
    solve mud.ini
    near "$(post probe run.flo --at 0.1,0 | final u)" 0.125 1e-9
    couple -q mud.ini --set fluid.viscosity=4 --set fluid.yield_stress= | post diff run.flo - --tolerance 0
}

@test "a formula that happens to be constant gives the Newtonian flow, with stabilisation, slip and an outflow" {
    flow=(mesh.box='0,2,-1,1' mesh.cells='6,6' fluid.yield_stress= fluid.force= 'left.velocity=1 - y^2, 0.2'
        left.type=velocity right.type=outflow top.slip=0.1)
    solve mud.ini "${flow[@]}" fluid.viscosity=0.005
    mv run.flo constant.flo
    solve mud.ini "${flow[@]}" 'fluid.viscosity=0.005 + 0*rate'
    near "$(at 1.9,0.5 v)" "$(post probe constant.flo --at 1.9,0.5 | final v)" 1e-6
}

@test "a fluid that thickens, slip, and an outflow have their exact speeds" {
    solve mud.ini n=2 fluid.yield_stress=0
    near "$(at 0.1,0 u)" 0.66667 1e-3
    solve mud.ini top.slip=0.2 bottom.slip=0.2
    near "$(at 0.1,0 u)" "$(calc '0.7^3 / 3 + 0.2 * 0.7^2')" 5e-4
    solve mud.ini fluid.density=0 left.type=outflow right.type=outflow
    near "$(at 0.25,0 u)" 0.114333 2e-4
    near "$(at 0.25,0.5 v)" 0 1e-6
}

@test "a power law is right at a rate ten orders below the first guess" {
    solve mud.ini n=0.3 fluid.yield_stress=0 fluid.force=1e-3,0
    near "$(calc "$(at 0.1,0 u) / (0.3 / 1.3 * 1e-10)")" 1 1e-3
}

@test "a channel in 3D flows as in 2D, whichever way it lies" {
    solve mud.ini mesh.box=0,0.25,0,0.25,-1,1 mesh.cells=1,1,10 fluid.force=0.6,0.8,0 front.type=periodic back.type=periodic
    near "$(at 0.1,0.1,0 v)" "$(calc '0.8 * 0.114333')" 5e-4
    near "$(at 0.1,0.1,0.7 stress)" 0.7 0.01
}

@test "mud stops in a finite time when its force is removed, and the budget accounts for its energy" {
    solve mud.ini time.step=0.02 time.end=1 'fluid.force=max(0, 1 - 2*t^2), 0'
    near "$(at 0.1,0 u)" 0 1e-9
    post budget run.flo >budget.csv
    holds "$(final work <budget.csv) > 1e-3"
    near "$(calc "$(final dissipated <budget.csv) / $(final work <budget.csv)")" 1 0.01
}

@test "mud holds a stone if its yield stress is above the limit, and lets it sink if not" {
    # The limit is the stone's buoyant weight over 11.94 diameters, which is 40 Pa.
    solve stone.ini fluid.yield_stress=48
    near "$(last stone.v <run.flo)" 0 1e-6
    solve stone.ini fluid.yield_stress=34
    holds "$(last stone.v <run.flo) < -0.005"
}

@test "mud runs the same through --loop and --resume" {
    solve stone.ini
    couple -q stone.ini --loop "$STAGES" | post diff run.flo - --tolerance 1e-6
    couple -q stone.ini --set time.end=0.04 -o part.flo
    couple -q stone.ini --resume -o part.flo
    cmp <(post series run.flo) <(post series part.flo)
}

@test "a column of mud slumps, and comes to rest with a slope" {
    printf '%s\n' '[mesh]' 'box = 0, 0.6, 0, 0.25' 'size = 0.04' '[fluid]' 'density = 1500' 'viscosity = 0.5' \
        'yield_stress = 200' 'gravity = 0, -9.81' 'fill = x < 0.15 && y < 0.2' '[boundary left]' 'type = slip' \
        '[time]' 'step = 0.02' 'end = 0.7' >slump.ini
    solve slump.ini
    near "$(at 0.1,0.05 u)" 0 1e-6
    near "$(last volume <run.flo)" 0.03 1e-4
    # A thin layer of this area that spreads slowly stops at the height (3 Y area / (density g))^(1/3) = 0.107, and inertia
    # carries it further. Water would lie level at 0.05.
    height=$(post surface run.flo --at 0.01 | final h)
    holds "$height > 0.08 && $height < 0.107"
}

@test "exports and plots show the viscosity and the unyielded zones" {
    solve mud.ini
    near "$(at 0.1,0.75 rate)" 0.2025 1e-3
    near "$(at 0.1,0.75 stress)" 0.75 1e-3
    # The plug is 0.3 of the channel, so that fraction of the nodes has not yielded.
    post export run.flo | awk '/^"yielded"/ { row = 1 } row && NF == 2 { nodes++; still += $2 < 0.5 }
        END { exit !(still > 0.25 * nodes && still < 0.35 * nodes) }'
    post plot run.flo --field viscosity -o viscosity.gp
    grep -q 'log10 of the viscosity' viscosity.gp
    post plot run.flo --field yielded -o yielded.svg
}

@test "a viscosity that is negative or not finite is refused, with the place and the rate" {
    refuses 2 'and rate = ' couple mud.ini --set 'fluid.viscosity=y'
    refuses 2 'viscosity is not finite at (' couple mud.ini --set 'fluid.viscosity=sqrt(0.5 - y)'
    refuses 2 'cannot be negative' couple mud.ini --set 'fluid.viscosity=2 - rate' --set fluid.force=5,0
    refuses 2 'must be positive' couple mud.ini --set 'fluid.viscosity=y > 0' --set fluid.yield_stress=
    refuses 2 'yield_stress is -' couple mud.ini --set 'fluid.yield_stress=y'
    refuses 2 'cannot be negative' couple mud.ini --set fluid.yield_stress=-1
    refuses 2 "did you mean 'rate'" couple mud.ini --set 'fluid.viscosity=rat^2'
    refuses 2 "'rate' is not known" couple mud.ini --set 'fluid.force=rate,0'
}
