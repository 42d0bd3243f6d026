#!/usr/bin/env bats
# Contact between whole outlines, in runs with a free surface. tests/unit/dry_bodies.c drives it with no fluid.
# bats file_tags=slow

load helpers

DRY_FLOOR=$ROOT/tests/samples/dry-floor.ini
WALL=$ROOT/tests/samples/disc-meets-wall.ini

@test "a block lands level on a dry floor, and a disc on the block, with no gain of energy" {
    couple "$DRY_FLOOR" | post series >run.csv
    # The block's gap is a quarter of 1/32 of its perimeter.
    near "$(final block.y <run.csv)" 0.05625 1e-5
    near "$(final block.angle <run.csv)" 0 1e-4
    near "$(final disc.y <run.csv)" 0.1725 2e-5
    holds 'gain < 1e-4 * loss' "gain=$(over max 'c("energy") - before("energy")' <run.csv)" \
        "loss=$(over max 'first("energy") - c("energy")' <run.csv)"
}

@test "a body of density 0 falls through the air, and lands" {
    couple "$DRY_FLOOR" --set block.density=0 --set disc.density=0 | post series >run.csv
    near "$(final block.y <run.csv)" 0.05625 1e-5
    near "$(final disc.y <run.csv)" 0.1725 2e-5
}

@test "an impact is the same through a pipeline" {
    local direct
    direct=$(couple "$DRY_FLOOR" --set time.end=0.5 | post series | final block.angle)
    near "$(couple "$DRY_FLOOR" --set time.end=0.5 --loop 'remap | assemble | fluidstep | surfstep | bodystep' |
        post series | final block.angle)" "$direct" 1e-9
}

@test "a floating disc stops at its gap from a wall" {
    couple "$WALL" --set a.gap=0.005 --set time.end=0.6 | post series >run.csv
    holds 'x > 0.49 && x < 0.495 + 1e-6' "x=$(over max 'c("a.x")' <run.csv)"
}

@test "a hull that flares meets a wall above the water, while the surface is a graph" {
    couple "$WALL" --set 'a.shape=polygon(-0.1, -0.05, 0.1, -0.05, 0.1, 0.08, 0.2, 0.15, -0.1, 0.15)' \
        --set a.centre=0.38,0 --set a.velocity=0,0 --set a.free=x --set a.gap=0.005 --set a.force=3,0 \
        --set time.end=1.5 >run.flo
    near "$(post series run.flo | over max 'c("a.x")')" 0.395 1e-4
    [ "$(grep -ac 'surface\.direction' run.flo)" = 0 ]
}

@test "a sphere falls into a tank, and sinks to its gap from the floor" {
    couple "$ROOT/data/cases/entry.ini" --set mesh.axis=y --set mesh.box=0,0.5,-0.5,0 --set log.density=4000 \
        --set log.gap=0.005 --set time.end=1.5 | post series >run.csv
    near "$(final log.y <run.csv)" -0.395 1e-4
}
