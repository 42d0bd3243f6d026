#!/usr/bin/env bats
# The default mesh round a body in 3D: it moves, wears out, and is rebuilt.
load helpers

# bats test_tags=slow
@test "a spheroid that is turned and towed keeps its load across a rebuilt mesh" {
    cat >towed.ini <<'END'
[mesh]
box = -2, 2, -2, 2, -2, 2
size = 4
[fluid]
density = 1
viscosity = 10
[body egg]
shape = ellipsoid(1, 0.8, 0.8)
free = none
spin = 1, 0, 0
velocity = 0.01, 0, 0
cells = 8
[time]
step = 0.15
end = 0.75
END
    couple -q towed.ini -o run.flo
    holds 'rebuilds >= 1' "rebuilds=$(post quality run.flo | final generation)"
    post series run.flo | since 0.4 >series.csv
    for load in egg.fx egg.torque_x; do
        holds 'change < 0.02' "change=$(over max "abs(c(\"$load\") / first(\"$load\") - 1)" <series.csv)"
    done
}
