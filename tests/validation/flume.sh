#!/usr/bin/env bash
# Validates the wave maker and the absorbing zone, in shallow and in deep water.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A wave flume

One side makes Stokes waves for 50 periods, and a zone 1.5 wavelengths long absorbs them, in shallow water (kh = 0.5)
and in deep water (kh = 3). There are 8, 12 and 18 cells to a wavelength. In the last period, the surface along the
second wavelength is decomposed into the incident and reflected waves, and the reflection is the ratio of their
amplitudes. The change of level is that of the volume's mean over the same period, and includes the
set-up in the zone.

The height is also measured three wavelengths from the maker, on square cells, at kh = 0.5, 2 and 4. Level 1 has the 12
cells and 60 steps that the manual advises.
END
}

# amplitude KH FREQUENCY DIRECTION < HEIGHTS: the amplitude of the Fourier component cos(k x - DIRECTION FREQUENCY t),
# from heights that cover one period and one wavelength.
amplitude() {
    derive "real=c(\"h\") * cos($1 * c(\"x\") - ($3) * $2 * c(\"t\"))" \
        "imaginary=c(\"h\") * sin($1 * c(\"x\") - ($3) * $2 * c(\"t\"))" >parts.csv
    calc "2 * sqrt(($(over mean 'c("real")' <parts.csv))^2 + ($(over mean 'c("imaginary")' <parts.csv))^2)"
}

# check_flume KH
check_flume() {
    local n periods frequency length height start incident
    n=$(pick 8 12 18) periods=$(pick 50 50 50 16)
    frequency=$(exact "print sqrt(9.81 * $1 * tanh($1))") length=$(calc "2 * pi / $1")
    height=$(exact "print 0.02 * $length * tanh($1)**3")
    start=$(calc "($periods - 0.999) * 2 * pi / $frequency")
    solve "run-$1" tests/validation/cases/flume.ini "kh=$1" "n=$n" "periods=$periods" "output.every=$n"
    post surface "run-$1.flo" --all --line "$length:$(calc "$length * 31 / 16")" --count 16 | since "$start" >heights.csv
    post surface "run-$1.flo" | derive "x=c(\"x\") / $length" "h=c(\"h\") / $height" >"profile-$1.csv"
    incident=$(amplitude "$1" "$frequency" 1 <heights.csv)
    check "Reflection at kh = $1" "$(calc "$(amplitude "$1" "$frequency" -1 <heights.csv) / $incident")" limit
    check "Wave height / requested height at kh = $1" "$(calc "2 * $incident / $height")" 1
    check "Change of level / wave height at kh = $1" \
        "$(calc "abs($(since "$start" <"run-$1.csv" | over mean 'c("volume")') / (4 * $length) - 1) / $height")" \
        limit
    check "Drift of level without the volume correction / wave height at kh = $1" \
        "$(calc "$(uncorrected_drift "run-$1.flo") / $height")" limit
    rm "run-$1.flo"
}

# check_reach KH
check_reach() {
    local n frequency length start
    n=$(pick 8 12 18) frequency=$(exact "print sqrt(9.81 * $1 * tanh($1))") length=$(calc "2 * pi / $1")
    start=$(calc "17.001 * 2 * pi / $frequency")
    solve "far-$1" tests/validation/cases/flume.ini "kh=$1" "n=$n" periods=18 "output.every=$n" \
        'mesh.box=0,5*wavelength,-1,0' mesh.cells= mesh.map= mesh.size=wavelength/n
    post surface "far-$1.flo" --all --line "$(calc "$length * 2.5"):$(calc "$length * 55 / 16")" --count 16 |
        since "$start" >heights.csv
    check "Height after three wavelengths / requested height at kh = $1" \
        "$(calc "2 * $(amplitude "$1" "$frequency" 1 <heights.csv) / $(exact "print 0.02 * $length * tanh($1)**3")")" 1
    rm "far-$1.flo"
}

run() {
    check_flume 0.5
    check_flume 3
    for kh in $(pick '0.5 2 4' '0.5 2 4' '0.5 2 4' 4); do
        check_reach "$kh"
    done
}

draw() {
    chart profile 'x / wavelength' 'height / wave height' <<'END'
set key above
plot for [kh in '0.5 3'] at(2, 'profile-'.kh.'.csv') using 'x':'h' with lines title 'kh = '.kh
END
}

main "$@"
