#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A wave flume

One side makes Stokes waves for 50 periods, and a zone 1.5 wavelengths long absorbs them, in shallow water (kh = 0.5)
and in deep (kh = 3). There are 8, 12 and 18 cells to a wavelength. In the last period, the height along the second
wavelength is resolved into the waves that go each way. The mean level is the volume's mean over that period.
END
}

# amplitude KH FREQUENCY SENSE < HEIGHTS: of the wave cos(kx - SENSE frequency t), from one period and wavelength.
amplitude() {
    derive "real=c(\"h\") * cos($1 * c(\"x\") - ($3) * $2 * c(\"t\"))" \
        "imaginary=c(\"h\") * sin($1 * c(\"x\") - ($3) * $2 * c(\"t\"))" >parts.csv
    calc "2 * sqrt(($(over mean 'c("real")' <parts.csv))^2 + ($(over mean 'c("imaginary")' <parts.csv))^2)"
}

flume() {
    local n periods frequency length height start onward
    n=$(pick 8 12 18) periods=$(pick 50 50 50 16)
    frequency=$(exact "print sqrt(9.81 * $1 * tanh($1))") length=$(calc "2 * pi / $1")
    height=$(exact "print 0.02 * $length * tanh($1)**3")
    start=$(calc "($periods - 0.999) * 2 * pi / $frequency")
    solve "run-$1" tests/validation/cases/flume.ini "kh=$1" "n=$n" "periods=$periods" "output.every=$n"
    post surface "run-$1.flo" --all --line "$length:$(calc "$length * 31 / 16")" --count 16 | since "$start" >heights.csv
    post surface "run-$1.flo" | derive "x=c(\"x\") / $length" "h=c(\"h\") / $height" >"profile-$1.csv"
    onward=$(amplitude "$1" "$frequency" 1 <heights.csv)
    check "Reflection at kh = $1" "$(calc "$(amplitude "$1" "$frequency" -1 <heights.csv) / $onward")" limit 0.03 0.03 0.03
    check "Height made, over that asked, at kh = $1" "$(calc "2 * $onward / $height")" 1 20% 8% 3%
    check "Drift of the level, over the height, at kh = $1" \
        "$(calc "abs($(since "$start" <"run-$1.csv" | over mean 'c("volume")') / (4 * $length) - 1) / $height")" \
        limit 0.01 0.01 0.01
    rm "run-$1.flo"
}

run() {
    flume 0.5
    flume 3
}

draw() {
    chart profile 'x / wavelength' 'height / wave height' <<'END'
set key above
plot for [kh in '0.5 3'] at(2, 'profile-'.kh.'.csv') using 'x':'h' with lines title 'kh = '.kh
END
}

main "$@"
