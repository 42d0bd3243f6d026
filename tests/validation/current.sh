#!/usr/bin/env bash
# Validates waves on a current, and a wave maker's absorption of the waves that come back to it.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## Waves on a current

Waves with kh = 1.5 ride on a following current of 0.3 √(gh), and on an opposing one of 0.1 √(gh). Their period is that which
linear theory gives for this wavenumber, ω = kU + √(gk tanh kh). The wavelength is measured by the difference of phase between two
gauges, two wavelengths apart, and the height at the second. There are 8, 12 and 18 cells to a wavelength.

Without a current or a zone, a wall two wavelengths from the maker sends the waves back. The tank would resonate if the maker
did not take them up. Since it does, the height at the wall is twice the incoming wave's.
END
}

# waves RUN FROUDE [SETTING]...: solves, and writes the gauges' harmonics to RUN-near.csv and RUN-far.csv.
waves() {
    local period periods gauge
    period=$(exact "print 2 * pi / (sqrt(9.81 * 1.5 * tanh(1.5)) + 1.5 * $2 * sqrt(9.81))") periods=$(pick 24 24 24 16)
    solve "$1" tests/validation/cases/flume.ini kh=1.5 "n=$(pick 8 12 18)" "period=$period" "periods=$periods" height=0.02 \
        "left.current=$2*sqrt(9.81)" 'gauge near.at=0.5*wavelength' "${@:3}"
    for gauge in near far; do
        post harmonic "$1.csv" --column $gauge.h --period "$period" --from "$(calc "($periods - 3.01) * $period")" >"$1-$gauge.csv"
    done
}

# check_current NAME FROUDE
check_current() {
    waves "$1" "$2" 'gauge far.at=2.5*wavelength'
    check "Wavelength / theory's, $1" "$(calc '4 * pi / (4 * pi + atan2(sin(far - near), cos(far - near)))' \
        "far=$(final phase <"$1-far.csv")" "near=$(final phase <"$1-near.csv")")" 1
    check "Wave height, $1" "$(calc "2 * $(final amplitude <"$1-far.csv")")" 0.02
}

run() {
    check_current following 0.3
    check_current opposing -0.1
    waves wall 0 'mesh.box=0,2*wavelength,-1,0' 'mesh.cells=2*n,n/2' right.absorb= 'gauge far.at=2*wavelength'
    check 'Wave height at a wall' "$(calc "2 * $(final amplitude <wall-far.csv)")" 0.04
}

draw() {
    chart gauges t 'height at the far gauge' <<'END'
set key above
plot for [name in 'following opposing wall'] at(2, name.'.csv') using 't':'far.h' with lines title name
END
}

main "$@"
