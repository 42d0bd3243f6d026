#!/usr/bin/env bash
# Validates the coalescence of two cylinders in creeping flow, against Hopper's exact solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Two cylinders coalesce

Tension draws two cylinders into one of unit radius, in creeping flow. Hopper (1990) showed that the outline stays an
inverted ellipse, with a neck of (1 − m) / √(1 + m²) and a half-length of (1 + m) / √(1 + m²). Its parameter obeys
dm/dt = −2m √(1 + m²) K(m²) / π, where K is the complete elliptic integral. Level 0 is `coalesce.ini` as written.
END
}

run() {
    local time
    solve run data/cases/coalesce.ini "mesh.size=$(pick 0.08 0.056 0.04)" "time.step=$(pick 0.01 0.00625 0.005)" \
        "output.every=$(pick 5 8 10)"
    integrate 1 200 'm=0.7:-2 * m * sqrt(1 + m ^ 2) * elliptic_k(m ^ 2) / pi' |
        derive 't=c("t")' 'neck=(1 - c("m")) / sqrt(1 + c("m") ^ 2)' 'length=(1 + c("m")) / sqrt(1 + c("m") ^ 2)' >exact.csv
    outline run --all | each_time 'neck=c("y") < 1e-9 ? c("x") : 0' >neck.csv
    outline run --all | each_time 'length=c("y")' >length.csv
    for time in 0.25 0.5 1; do
        check "Neck at t = $time" "$(value_at $time neck <neck.csv)" "$(value_at $time neck <exact.csv)"
        check "Half-length at t = $time" "$(value_at $time length <length.csv)" "$(value_at $time length <exact.csv)"
    done
    check_balance run
}

draw() {
    chart sizes t size <<'END'
set key center right
plot for [size in 'neck length'] at(1, size.'.csv') using 't':size with points title size, \
    for [size in 'neck length'] at(1, 'exact.csv') using 't':size with lines lt 7 title size eq 'neck' ? 'exact' : ''
END
}

main "$@"
