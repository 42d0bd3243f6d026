#!/usr/bin/env bash
# Validates the free heave decay of a floating sphere, against measurements.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

# The measured height over the lift, every 0.08 s from the release.
MEASURED_30='1.000 0.789 0.279 -0.308 -0.735 -0.848 -0.629 -0.186 0.281 0.580 0.607 0.392 0.050 -0.266 -0.440
    -0.418 -0.231 0.028 0.242 0.332 0.275 0.114 -0.071 -0.205 -0.243 -0.179 -0.051 0.082 0.165 0.170
    0.106 0.008 -0.081 -0.125 -0.113 -0.058 0.013 0.070'
MEASURED_90='1.000 0.794 0.298 -0.270 -0.697 -0.848 -0.688 -0.281 0.206 0.555 0.633 0.457 0.134 -0.196 -0.413
    -0.448 -0.302 -0.049 0.197 0.330 0.313 0.173 -0.016 -0.175 -0.248 -0.214 -0.097 0.046 0.153 0.185
    0.138 0.042 -0.058 -0.123 -0.132 -0.087 -0.012 0.059'

about() {
    cat <<'END'
## Kramer's floating sphere

A half-submerged sphere, 0.3 m across, is lifted by 30 or 90 mm and released. Level 1 is the example `buoy.ini`. The
references are the mean heights measured by Kramer et al. (Energies 14, 269, 2021; CC BY 4.0), read in another project's
copy of their table and accurate to 0.003 of the lift. The error of the heave is the largest over four periods. The
first period is twice the time between the first two passages through the equilibrium height.
END
}

# check_drop LIFT_IN_MILLIMETRES MEASURED_HEIGHTS MEASURED_PERIOD
check_drop() {
    local heave time=0 down up
    solve "run-$1" data/examples/buoy.ini "lift=$1/1000" "mesh.size=$(pick 0.1 0.07 0.05)" \
        "buoy.cells=$(pick 48 64 88)" "time.step=$(pick 0.01 0.005 0.004)"
    echo t,measured,computed >"heave-$1.csv"
    for heave in $2; do
        echo "$time,$heave,$(calc "$(value_at "$time" buoy.y <"run-$1.csv") * 1000 / $1")" >>"heave-$1.csv"
        time=$(calc "$time + 0.08")
    done
    check "Error of heave / lift, $1 mm" "$(over max 'abs(c("computed") - c("measured"))' <"heave-$1.csv")" limit
    down=$(derive 't=c("t")' 'y=-c("buoy.y")' <"run-$1.csv" | rises y 0 | sed -n 2p)
    up=$(rises buoy.y 0 <"run-$1.csv" | sed -n 2p)
    check "First period, $1 mm" "$(calc "2 * ($up - $down)")" "$3"
}

run() {
    check_drop 30 "$MEASURED_30" 0.787
    [[ $LEVEL == quick ]] || check_drop 90 "$MEASURED_90" 0.809
}

draw() {
    chart heave 't (s)' 'heave / lift' <<'END'
set key above
plot for [mm in '30 90'] at(2, 'run-'.mm.'.csv') using 't':(column('buoy.y') * 1000 / mm) with lines title mm.' mm', \
    for [mm in '30 90'] at(2, 'heave-'.mm.'.csv') using 't':'measured' with points lt 7 title mm eq '30' ? 'measured' : ''
END
}

main "$@"
