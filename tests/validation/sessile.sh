#!/usr/bin/env bash
# Validates the shape of a drop on a floor that it does not wet, against the Young-Laplace equation.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4

about() {
    cat <<'END'
## A sessile drop

A hemisphere draws in to a contact angle of 150°, at a Bond number of 1, so that it overhangs. The reference is the
Young–Laplace equation, integrated in the slope from the apex, whose curvature is found by bisection to give the
hemisphere's volume. Level 1 is `sessile.ini` as written.
END
}

# profile CURVATURE_AT_THE_APEX: the radius r, the depth z below the apex and the volume V, against the slope t.
profile() {
    local curvature="(2 * $1 + z - (r > 0 ? sin(t) / r : $1))"
    integrate '150 * pi / 180' 600 "r=0:cos(t) / $curvature" "z=0:sin(t) / $curvature" "V=0:pi * r ^ 2 * sin(t) / $curvature"
}

exact_profile() {
    local low=0.5 high=2 middle
    for _ in {1..24}; do
        middle=$(calc "($low + $high) / 2")
        if (($(calc "$(profile "$middle" | final V) > 2 * pi / 3"))); then low=$middle; else high=$middle; fi
    done
    profile "$middle"
}

run() {
    solve run data/cases/sessile.ini "mesh.size=$(pick 0.11 0.08 0.056 0.16)" "time.step=$(pick 0.08 0.05 0.04 0.1)"
    exact_profile >exact.csv
    outline run >outline.csv
    check 'Height of the apex' "$(over max 'c("y")' <outline.csv)" "$(final z <exact.csv)"
    check 'Radius of the base' "$(over max 'c("y") < 1e-9 ? c("x") : 0' <outline.csv)" "$(final r <exact.csv)"
    check 'Greatest radius' "$(derive 't=c("y")' 'x=c("x")' <outline.csv | peaks x | over max 'c("x")')" \
        "$(over max 'c("r")' <exact.csv)"
    check_balance run
}

draw() {
    chart outline radius height <<END
set size ratio -1; set key outside
plot at(1, 'exact.csv') using 'r':($(final z <1/exact.csv) - column('z')) with lines lt 7 title 'exact', \
    at(1, 'outline.csv') using 'x':'y' with points lt 1 title level(1)
END
}

main "$@"
