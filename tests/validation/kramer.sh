#!/usr/bin/env bash
# Validates the heave of a sphere that is let go just clear of the water, against measurements.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

# The measured height over the lift, every 0.08 s from the release.
MEASURED='1.000 0.800 0.335 -0.207 -0.643 -0.849 -0.784 -0.477 -0.017 0.439 0.663 0.596 0.324 -0.028 -0.329
    -0.481 -0.444 -0.241 0.043 0.279 0.369'

about() {
    cat <<'END'
## Kramer's sphere, lifted clear

The sphere of `buoy.ini` is lifted by its radius, 150 mm, so that it only touches the water, and is released. The
references are the mean heights measured by Kramer et al. (Energies 14, 269, 2021; CC BY 4.0), read in another project's
copy of their table. The error of the heave is the largest over two periods. The first period is twice the time between the
first two passages through the equilibrium height.
END
}

run() {
    local heave time=0 down up
    solve run data/examples/buoy.ini lift=0.15 "mesh.size=$(pick 0.1 0.07 0.05 0.14)" "buoy.cells=$(pick 48 64 88 32)" \
        "time.step=$(pick 0.008 0.005 0.004 0.01)" time.end=1.6
    derive 't=c("t")' 'heave=c("buoy.y") / 0.15' 'depth=-c("buoy.y") / 0.15' <run.csv >heave.csv
    echo t,measured,computed >compared.csv
    for heave in $MEASURED; do
        echo "$time,$heave,$(value_at "$time" heave <heave.csv)" >>compared.csv
        time=$(calc "$time + 0.08")
    done
    check 'Error of heave / lift' "$(over max 'abs(c("computed") - c("measured"))' <compared.csv)" limit
    check 'First trough / lift' "$(over max 'c("depth")' <heave.csv)" 0.858
    down=$(rises depth 0 <heave.csv | sed -n 2p)
    up=$(rises heave 0 <heave.csv | sed -n 2p)
    check 'First period' "$(calc "2 * ($up - $down)")" 0.867
    check_balance run
}

draw() {
    chart heave 't (s)' 'heave / lift' <<'END'
plot for [i = 0:2] at(i, 'heave.csv') using 't':'heave' with lines title level(i), \
    at(2, 'compared.csv') using 't':'measured' with points lt 7 title 'measured'
END
}

main "$@"
