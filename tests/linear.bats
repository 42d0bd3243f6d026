#!/usr/bin/env bats
# Newton's steady solver, and couple's options --eigen, --response, --follow and --from.
# bats file_tags=slow
load helpers

INPUTS=$ROOT/tests/linear
POOL=("$CASES/slosh.ini" --set n=6)
# A log of square section and density ratio r, which floats level below r = 1/2 - sqrt(3)/6.
LOG=(--set 'disc.shape=rectangle(0.2, 0.2)' --set 'disc.free=y,angle' --set disc.cells=16 --set mesh.size=0.2
    --set top.height= --set 'disc.centre=0,0.05' --set disc.density=250 --set fluid.viscosity=10 --set time=)

@test "Newton's method floats a barge that the passes cannot, and keeps the water's volume" {
    couple "$INPUTS/barge.ini" -o run.flo 2>log
    grep -q "by Newton's method" log
    near "$(last volume <run.flo)" 1920 1e-6
    post hydrostatics "$INPUTS/barge.ini" --heel "$(last barge.angle <run.flo)" | final gz >lever
    near "$(<lever)" 0 1e-6
    near "$(last barge.angle <run.flo)" -0.0348 1e-4
}

@test "a film over a step gets its capillary ridge, which time steps leave as it is" {
    couple -q "$INPUTS/step.ini" -o steady.flo
    near "$(post surface steady.flo | over max 'c("h")')" 1.125 0.003
    couple -q "$INPUTS/barge.ini" -o barge.flo
    couple -q "$INPUTS/barge.ini" --from barge.flo --set time.step=0.5 --set time.end=3 -o stepped.flo
    near "$(last barge.angle <stepped.flo)" "$(last barge.angle <barge.flo)" 1e-7
    couple -q "$INPUTS/step.ini" --from steady.flo --set time.step=0.5 --set time.end=2 -o stepped.flo
    near "$(post surface stepped.flo --at -3 | final h)" "$(post surface steady.flo --at -3 | final h)" 1e-3
}

@test "a drop that overhangs has a steady state, but not through --loop" {
    couple -q "$CASES/sessile.ini" --set time= --set mesh.size=0.16 -o run.flo
    near "$(post surface run.flo --at 0 | final h)" 1.20083 1e-3
    refuses 2 'leave out --loop' couple "$CASES/sessile.ini" --set time= --set mesh.size=0.16 --loop "$STAGES"
}

@test "a log that floats level is found although it is unstable, and has one growing mode" {
    couple -q "$CASES/float.ini" "${LOG[@]}" --eigen 8 -o run.flo
    near "$(post series run.flo | over max 'abs(c("disc.angle"))')" 0 1e-5
    holds 'growth > 0.01' "growth=$(post eigen run.flo | over max 'c("growth")')"
    [[ $(post eigen run.flo | grep -c '^[0-9]') == 1 ]]
}

@test "the volume and the pressure have no eigenvalues, and a mode's frames can be drawn and exported" {
    couple -q "${POOL[@]}" --eigen 4 -o run.flo
    post eigen run.flo --plot spectrum.svg >values.csv
    [[ $(head -n 1 values.csv) == growth,omega,residual && $(wc -l <values.csv) == 5 ]]
    # The slowest eddy between slip walls decays at nu (pi^2 + (2 pi)^2), and the surface lets it decay a little faster.
    holds 'slowest < -0.1 && residual < 1e-7' "slowest=$(over max 'c("growth")' <values.csv)" \
        "residual=$(over max 'c("residual")' <values.csv)"
    couple -q "${POOL[@]}" --eigen 4 | cmp - run.flo
    couple -q "${POOL[@]}" --eigen 1 --near 5 | post eigen --mode 1 >period.flo
    post surface period.flo --at 0 --all | over max 'c("h")' >crest
    near "$(post surface period.flo --at 0 --all | over max '-c("h")')" "$(<crest)" 1e-9
    holds 'crest > 0.005' "crest=$(<crest)"
    post plot run.flo --time 2 -o mode.svg
    grep -q 'omega' mode.svg
    post export run.flo -o modes.pvd
    refuses 2 'has 4 such modes' post eigen run.flo --mode 5
}

@test "a pendulum on a hinge has the frequency that its added mass implies" {
    printf '%s\n' '[mesh]' 'box = -1, 1, -1, 1' 'size = 0.3' '[fluid]' 'density = 1000' 'viscosity = 1e-3' \
        'gravity = 0, -9.81' '[body bob]' 'shape = circle(0.1)' 'density = 3000' 'cells = 32' 'slip = free' \
        '[joint pin]' 'bodies = bob' 'type = hinge' 'at = 0, 0.5' >bob.ini
    couple -q bob.ini --eigen 1 --near 3 --response 3 -o run.flo
    near "$(post eigen run.flo | final omega)" "$(calc 'sqrt(2 * m * 9.81 * 0.5 / ((3 * m + a) * 0.25 + 1.5 * m * 0.01))' \
        "m=$(calc 'pi * 10')" "a=$(post response run.flo | final bob.added_mass.xx)")" 2e-3
    near "$(post response run.flo | final bob.added_mass.xx)" "$(calc 'pi * 10 * 1.02')" 0.3
}

@test "in a long wave a float follows the water, and a zone that is too short is warned of" {
    local tank=("$CASES/heave.ini" --set mesh.size=0.3 --set disc.cells=12 --set 'disc.free=x,y' --set disc.velocity=
        --set left.type=wave --set left.elevation=0.01*t)
    couple "${tank[@]}" --response 2,4 -o run.flo 2>log
    grep -q 'will reflect' log
    post response run.flo --plot curves.svg >table.csv
    near "$(final disc.rao.y <table.csv)" 1 0.03
    near "$(final disc.phase.y <table.csv)" 0 0.03
    near "$(final disc.phase.x <table.csv)" 1.571 0.03
    refuses 2 'find the response' couple "${tank[@]}" --set time=
}

@test "--follow finds where a film turns unstable, and lands on the last value" {
    couple "$CASES/film.ini" --set mesh.cells=6,3 --follow fluid.viscosity=0.6:0.45 --eigen 1 --near 0.5 -o run.flo 2>log
    grep -q 'the stability changes at fluid.viscosity' log
    post series run.flo >series.csv
    near "$(final fluid.viscosity <series.csv)" 0.45 1e-12
    couple -q "$CASES/film.ini" --set mesh.cells=6,3 --eigen 1 --near 0.5 -o there.flo \
        --set "fluid.viscosity=$(over max 'c("eigen.change") * c("fluid.viscosity")' <series.csv)"
    near "$(post eigen there.flo | final growth)" 0 1e-7
    post eigen run.flo --plot growth.svg | head -n 1 | grep -qx growth,omega,residual,fluid.viscosity
}

@test "--follow takes a parameter that stretches the mesh, or that changes its cells" {
    local drag
    couple -q "$CASES/film.ini" --set mesh.cells=2,2 --follow k=0.2:0.4 -o run.flo
    near "$(last volume <run.flo)" "$(calc '2 * pi / 0.4')" 1e-9
    printf '%s\n' '[parameters]' 'r = 0.1' '[mesh]' 'box = -1, 1, -1, 1' 'size = 0.7' '[fluid]' 'density = 0' \
        'viscosity = 1' '[body disc]' 'shape = circle(r)' 'free = none' 'velocity = 1, 0' 'cells = 8' >disc.ini
    drag=$(couple -q disc.ini --set r=0.4 | last disc.fx)
    near "$(couple -q disc.ini --follow r=0.1:0.4 | last disc.fx)" "$drag" 1e-5
}

@test "a branch that cannot be followed keeps its points" {
    refuses 2 'points so far are kept' couple "$CASES/film.ini" --set mesh.cells=2,2 --follow top.tension=1:-1 -o run.flo
    holds 'least < 0.01' "least=$(last top.tension <run.flo)"
}

@test "--from carries a run on, on another mesh too, and --resume works on what it starts" {
    small_tank
    couple -q tank.ini --set time.end=0.2 -o whole.flo
    couple -q tank.ini -o first.flo
    couple -q tank.ini --from first.flo -o second.flo
    couple -q tank.ini --from first.flo --set mesh.size=0.09 -o finer.flo
    near "$(last disc.y <second.flo)" "$(last disc.y <whole.flo)" 2e-5
    near "$(last disc.y <finer.flo)" "$(last disc.y <whole.flo)" 1e-4
    couple -q tank.ini --from first.flo --set time.end=0.05 -o resumed.flo
    couple -q tank.ini --from first.flo --resume -o resumed.flo
    post diff second.flo resumed.flo
}

@test "--from reads the release's runs, and a surface of any shape" {
    zcat "$ROOT/tests/release/runs/steady.flo.gz" >released.flo
    couple -q "$ROOT/tests/release/runs/steady.ini" --from released.flo -o run.flo
    holds 'passes <= 3' "passes=$(last passes <run.flo)"
    couple -q "$CASES/drop.ini" --set mesh.size=0.3 --set e=0.2 --set time.end=0.1 -o drop.flo
    couple -q "$CASES/drop.ini" --set mesh.size=0.3 --set time.end=0.01 --from drop.flo -o run.flo
    near "$(post surface run.flo --at 0 --time 0 | final h)" "$(post surface drop.flo --at 0 | final h)" 1e-3
    refuses 2 'its dimension or its axis' couple "${POOL[@]}" --from drop.flo
    refuses 2 '--from missing.flo' couple "${POOL[@]}" --from missing.flo
}

@test "a study refuses what it cannot do, and says why" {
    refuses 2 'leave out --loop' couple "${POOL[@]}" --eigen 1 --loop "$STAGES"
    refuses 2 'depends on time' couple "${POOL[@]}" --eigen 1 --set 'fluid.gravity=sin(t),-9.81'
    refuses 2 'disc.free=y' couple "$CASES/heave.ini" --set mesh.size=0.5 --response 8
    refuses 2 'needs a body that is free' couple "${POOL[@]}" --response 8
    refuses 2 'no eigenvalues' couple "$CASES/cavity.ini" --set n=3 --set fluid.density=0 --set fluid.viscosity=1 --eigen 1
    refuses 2 'whole number' couple "${POOL[@]}" --eigen 1.5
    refuses 2 '--resume needs' couple "${POOL[@]}" --res
    refuses 2 'add --eigen' couple "${POOL[@]}" --near 1
    refuses 2 'positive angular frequencies' couple "${POOL[@]}" --response 1,,2
    refuses 2 'two different numbers' couple "${POOL[@]}" --follow a=1
    refuses 2 "no parameter 'b'" couple "${POOL[@]}" --follow b=1:2
}

# A square log floats level only while its density ratio r has 6 r (1 - r) < 1.
# bats test_tags=slow
@test "a log that would topple in water is found unstable, though slow eddies are the nearest eigenvalues" {
    printf '%s\n' '[mesh]' 'box = -0.4, 0.4, -0.3, 0' 'size = 0.15' '[fluid]' 'density = 1000' 'viscosity = 1e-3' \
        'gravity = 0, -9.81' '[boundary top]' 'type = surface' '[body log]' 'shape = rectangle(0.2, 0.2)' 'centre = 0, 0.06' \
        'density = 200' 'free = y, angle' 'cells = 16' >log.ini
    couple log.ini --eigen 1 -o run.flo 2>messages
    run -1 grep -q 'is unstable' messages
    couple log.ini --set log.density=250 --eigen 1 -o run.flo 2>messages
    grep -q 'is unstable' messages
    couple log.ini --follow log.density=180:260 --eigen 1 -o run.flo
    near "$(post series run.flo | over max 'c("eigen.change") * c("log.density")')" "$(calc '500 - 500 / sqrt(3)')" 0.2
}
