#!/usr/bin/env bash
# Validates that a jet pinches into drops, which then become spheres.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## A jet pinches into drops

A jet at an Ohnesorge number of 0.1 has a ripple of 1%, near the wavelength that grows fastest. It must part, and the run
must carry on until the main drop has become a sphere. That drop's radius is compared with that of a sphere that holds a
whole wavelength of the jet. It is a little less, since the satellite drops keep some of the liquid.
END
}

run() {
    local radius
    solve run tests/validation/cases/pinch.ini "n=$(pick 16 32 64)" "time.tolerance=$(pick 4e-3 1e-3 2.5e-4)" output.every=10
    outline run --all | each_time 'piece=c("piece")' >pieces.csv
    check 'The jet parts' "$(over max 'c("piece") > 0' <pieces.csv)" 1
    # The main drop is centred on the origin, and is the piece that reaches furthest from the axis.
    outline run >outline.csv
    awk -F, -v piece="$(sed 1d outline.csv | sort -t, -g -k 4 | tail -n 1 | cut -d, -f 2)" 'NR == 1 || $2 == piece' outline.csv |
        derive 'r=sqrt(c("x") ^ 2 + c("y") ^ 2)' >radii.csv
    radius=$(over mean 'c("r")' <radii.csv)
    check "The main drop's radius" "$radius" "$(calc '(1.5 * pi / 0.7) ^ (1 / 3)')"
    check "Its departure from a sphere" "$(over max "abs(c(\"r\") / $radius - 1)" <radii.csv)" limit
    check_balance run
}

draw() {
    chart drops x radius <<'END'
set size ratio -1; set key above
plot for [i = 0:2] at(i, 'outline.csv') using 'x':'y' with points title level(i)
END
}

main "$@"
