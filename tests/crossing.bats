#!/usr/bin/env bats
# Bodies that cross periodic sides, over walls that the mesh cannot slide along.
load helpers

setup() {
    common_setup
    printf '%s\n' '[mesh]' 'box = 0, 2, 0, 2' 'cells = 12, 4' 'map = x, y + 0.05*(1 - y/2)*cos(2*pi*x)' '[fluid]' \
        'density = 1' 'viscosity = 1' 'velocity = 2*y, 0' '[boundary left, right]' 'type = periodic' '[boundary top]' \
        'velocity = 4, 0' '[body grain]' 'shape = circle(0.3)' 'centre = 1.5, 0.8' 'density = 2' 'cells = 12' \
        '[gauge fixed]' 'at = 0.1, 1.8' '[time]' 'step = 0.05' 'end = 1' >bumps.ini
}

# bats test_tags=slow
@test "a towed grain meets the same load on each lap, and its position never jumps" {
    solve bumps.ini grain.free=none grain.velocity=2,0 time.end=3
    post series run.flo >series.csv
    near "$(derive 'off=abs(c("grain.x") - 1.5 - 2*c("t"))' <series.csv | over max 'c("off")')" 0 1e-9
    near "$(last volume <run.flo)" "$(calc '4 - pi * 0.09')" 1e-3
    # The gauge and the drag, over the last lap of 20 steps and the one before it.
    for name in grain.fx fixed.u; do
        column $name <series.csv | awk '{ value[NR] = $1 } END { for (k = NR - 19; k <= NR; k++)
            bad += (value[k] / value[k - 20] - 1)^2 > 0.02^2; exit bad }'
    done
    near "$(post probe run.flo --at 4.1,1.8 | final u)" "$(last fixed.u <run.flo)" 1e-9
    holds "$(array body.travel <run.flo | xargs | cut -d' ' -f1) > 5.9"
}

@test "a free grain crosses in the same way through --loop and --resume" {
    solve bumps.ini
    holds "$(last grain.x <run.flo) > 2.8"
    couple -q bumps.ini --loop "$STAGES" | post diff run.flo - --only grain.x,grain.y --tolerance 1e-6
    couple -q bumps.ini --set time.end=0.8 -o part.flo
    couple -q bumps.ini --resume -o part.flo
    cmp <(post series run.flo) <(post series part.flo)
}

@test "a spring and gravity act on the position in the endless strip" {
    solve bumps.ini grain.free=x grain.fluid_load=no grain.velocity=2,0 grain.density= grain.mass=1 'grain.force=1.5 - x, 0'
    near "$(last grain.x <run.flo)" "$(calc '1.5 + 2 * sin(1)')" 5e-3
    # A jump of one period in the grain's potential energy would be 5.7.
    solve bumps.ini fluid.gravity=5,0
    near "$(post budget run.flo | final numerical)" 0 1
}

@test "under a free surface, the answer does not depend on where the periodic sides are drawn" {
    stream=(top.type=surface 'fluid.gravity=0,-30' grain.density=1 'grain.centre=1.5,1.1' 'fluid.force=1.5,0'
        'rock.shape=circle(0.15)' rock.free=none rock.cells=8 fixed.at=0.1 time.step=0.025 time.end=0.6)
    solve bumps.ini "${stream[@]}" rock.centre=0.5,0.35
    near "$(last rock.x <run.flo)" 0.5 1e-9
    near "$(last volume <run.flo)" "$(post series run.flo | sed -n 1,2p | final volume)" 1e-4
    holds "$(last grain.x <run.flo) > 2.5"
    mv run.flo first.flo
    solve bumps.ini "${stream[@]}" rock.centre=2.5,0.35 mesh.box=1,3,0,2
    post diff first.flo run.flo --only grain.x,grain.y,fixed.h --tolerance 3e-3
}
