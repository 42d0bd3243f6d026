#!/usr/bin/env bash
# Validates the ringing of a gas bubble in a ball of liquid, against the Rayleigh-Plesset equation.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4

about() {
    cat <<'END'
## A bubble in a ball of liquid

A bubble of radius R starts at three times the outer pressure, in a shell of liquid whose outer radius is S. The gas
keeps p V^1.4. With q = R / S and a unit density, the excess pressure is (R R″ + 2R′²) (1 − q) − R′² (1 − q⁴) / 2 +
4ν (1 − q³) R′ / R. The computed radius is the mean over the bubble's nodes. Level 1 is `bubble.ini` as written.
END
}

run() {
    local time q='(R / (R ^ 3 + 1 - 0.3 ^ 3) ^ (1 / 3))' push
    solve run data/cases/bubble.ini "mesh.size=$(pick 0.11 0.08 0.056)" "time.step=$(pick 0.008 0.005 0.004)" \
        "output.every=$(pick 5 8 10)"
    push="3 * (0.3 / R) ^ (3 * 1.4) - 1 + U ^ 2 * (1 - $q ^ 4) / 2 - 4 * 0.002 * (1 - $q ^ 3) * U / R"
    integrate 1 1000 R=0.3:U "U=0:(($push) / (1 - $q) - 2 * U ^ 2) / R" >exact.csv
    echo t,R >radius.csv
    for time in 0.2 0.4 0.6 1; do
        echo "$time,$(outline run --time $time | derive 'R=sqrt(c("x") ^ 2 + c("y") ^ 2)' |
            awk 'NR == 1 || $1 < 0.75' | over mean 'c("R")')" >>radius.csv
        check "Radius at t = $time" "$(final R <radius.csv)" "$(value_at $time R <exact.csv)"
    done
    check 'Change of volume' "$(over max 'abs(c("volume") / first("volume") - 1)' <run.csv)" limit
}

draw() {
    chart radius t "radius of the bubble" <<'END'
set key bottom center
plot at(1, 'exact.csv') using 't':'R' with lines lt 7 title 'exact', \
    for [i = 0:2] at(i, 'radius.csv') using 't':'R' with points lt i + 1 title level(i)
END
}

main "$@"
