#!/usr/bin/env bats
# What is done for speed changes no answer.
load helpers

# bats test_tags=slow
@test "one thread and three give the same bytes on a mesh large enough to use threads" {
    for threads in 1 3; do
        OMP_NUM_THREADS=$threads couple -q "$CASES/slosh.ini" --set n=92 --set time.end=0.03 -o "$threads.flo"
    done
    cmp 1.flo 3.flo
}

# bats test_tags=slow
@test "the portable kernels, at any width, give the same bytes as the processor's own" {
    small_tank
    mapfile -t kernels < <(grep -El '^MULTIVERSIONED|LANES_(PICK|OWN)' "$ROOT"/lib/*/*.c)
    [[ ${#kernels[@]} -gt 7 ]]
    printf '[mesh]\nbox = 0, 1, 0, 1, 0, 1\ncells = 5, 5, 3\n[fluid]\ndensity = 1\nviscosity = 1e-4\nforce = z, x, 0\n' >cube.ini
    printf '[time]\nstep = 0.1\nend = 0.3\n' >>cube.ini
    for lanes in 2 8; do
        cc -std=c11 -D_GNU_SOURCE -DLANES="$lanes" -O0 -fopenmp -I"$ROOT/lib" -isystem /usr/include/suitesparse \
            "${kernels[@]}" "$ROOT/tools/couple.c" \
            "$FLOTSAM_BIN/../libflotsam.a" -lumfpack -lcholmod -lgsl -lopenblas -linih -lmuparser -ldeflate -lgeos_c -larpack -lm -o portable
        for name in tank cube; do
            couple -q "$name.ini" >own.flo
            ./portable -q "$name.ini" | cmp own.flo
        done
    done
}

@test "a penalty too stiff for factors in single precision costs no more solves than a mild one" {
    solves() {
        couple "$CASES/slosh.ini" --set time.end=0.25 --set method.incompressibility=penalty --set method.penalty="$1" \
            --profile 2>&1 >run.flo | awk '/^solving with factors/ { print $7 }'
    }
    holds 'stiff > 100 && stiff < 1.2 * mild' "stiff=$(solves 1e-10)" "mild=$(solves 1e-6)"
}

@test "--profile says where the time went, and leaves the run alone" {
    small_tank
    couple tank.ini --profile -o profiled.flo 2>table
    cmp profiled.flo <(couple -q tank.ini)
    for part in remap assemble factoring 'solving with factors' surfstep bodystep; do grep -q "^$part " table; done
    near "$(grep -Eo '[0-9.]+%' table | awk '{ sum += $1 } END { print sum }')" 100 1
}

# bats test_tags=slow
@test "factors that cannot fit in memory are refused beforehand, with the cure" {
    printf '[mesh]\nbox = 0, 1, 0, 1, 0, 1\ncells = 19, 19, 19\n[fluid]\ndensity = 0\nviscosity = 1\nforce = z, 0, 0\n' >big.ini
    limited() (ulimit -v 3000000 && OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 couple big.ini --predict | remap | assemble | fluidstep)
    run -2 limited
    [[ $output == *'need about'*'GB of memory'*fluidstep-petsc* ]]
}

@test "BDF3 is of third order in time, with a surface and a body" {
    small_tank
    for steps in 20 40 80; do
        couple -q tank.ini --set method.time=bdf3 --set time.end=0.4 --set time.step=0.4/$steps --set fluid.viscosity=0.1 \
            --set method.coupling_tolerance=1e-6 --set 'disc.force=0, 5*t^3' --set lift=0 | last disc.y
    done >ends
    mapfile -t y <ends
    holds 'log((a - b) / (b - c)) / log(2) > 2.7' "a=${y[0]}" "b=${y[1]}" "c=${y[2]}"
}

# bats test_tags=slow
@test "a coarse fitted mesh carries the pebble to its reference place" {
    couple -q "$CASES/pebble.ini" --set method.mesh=fitted --set mesh.size=0.125 --set pebble.cells=16 -o run.flo
    near "$(last pebble.x <run.flo)" 0.25223 0.002
    near "$(last pebble.y <run.flo)" 0.76309 0.002
    near "$(last pebble.angle <run.flo)" -1.2676 0.01
}
