#!/usr/bin/env bash
# Validates forced sloshing in a horizontally shaken tank, against linear theory.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## A shaken tank

This is the example `sloshing.ini`, with a stroke of 0.1 mm so that it is linear. In coordinates fixed to the tank there
is a sideways gravity A sin Ωt. By potential flow, the height at the right wall of a tank of unit length is the sum over
odd n of

    4A / (g k²) × (ω² sin Ωt − ωΩ sin ωt) / (ω² − Ω²),

where k = nπ and ω² = gk tanh kH. The error is the largest up to t = 4.8, as a fraction of the greatest height.
END
}

run() {
    local n
    n=$(pick 12 24 48)
    solve run data/examples/sloshing.ini stroke=1e-4 "mesh.cells=$n, $((n / 2))" "time.step=0.24/$n" time.end=4.8 \
        "output.every=$((n / 4))"
    exact "A = 1e-4 * 4.9**2; w(n) = sqrt(9.81 * n * pi * tanh(n * pi / 2)); \
        mode(n, t) = 4 * A / (9.81 * (n * pi)**2) * (w(n)**2 * sin(4.9 * t) - w(n) * 4.9 * sin(w(n) * t)) / (w(n)**2 - 4.9**2); \
        print 'exact'; do for [j = 0:80] { print sum [m = 0:400] mode(2 * m + 1, 0.06 * j) }" |
        paste -d, <(post surface run.flo --all --at 1) - >height.csv
    check 'Error of height' "$(calc "$(over max 'abs(c("h") - c("exact"))' <height.csv) / $(over max 'c("exact")' <height.csv)")" \
        error
}

draw() {
    chart height t 'height at the wall' <<'END'
set key above
plot at(1, 'height.csv') using 't':'h' with points title level(1), '' using 't':'exact' smooth csplines lt 7 title 'exact'
END
}

main "$@"
