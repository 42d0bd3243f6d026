#!/usr/bin/env bash
# Validates the harmonics that a submerged bar releases from a regular wave, against measurements.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## Waves over a submerged bar

Waves 20 mm high, of period 2.02 s, cross a bar on which the depth falls from 0.4 m to 0.1 m. They steepen, and leave it as free
harmonics. The references are the amplitudes of the first three, fitted to digitised records of the experiments of Beji and
Battjes (1993) and Luth and others (1994). Each error is the largest at the eight gauges, as a fraction of the first harmonic's
measured amplitude at that gauge. The quick test stops when the waves have reached the first two gauges.
END
}

# The gauges' places in metres, and the measured amplitudes in millimetres.
MEASURED=('10.5,12.6,1.7,0.4' '12.5,11.3,5.4,3.3' '13.5,9.2,6.1,6.0' '14.5,6.9,7.8,5.9' '15.7,5.9,9.0,4.4'
    '17.3,5.4,8.4,5.1' '19,5.9,7.6,5.3' '21,5.5,8.5,5.0')

run() {
    local rows=("${MEASURED[@]:0:$(pick 8 8 8 2)}") gauges=() periods k
    periods=$(pick 20 20 20 9)
    for k in "${!rows[@]}"; do
        gauges+=("gauge g$k.at=${rows[k]%%,*}")
    done
    solve run tests/validation/cases/bar.ini "n=$(pick 10 15 20 5)" "time.end=$periods*2.02" "${gauges[@]}"
    for k in "${!rows[@]}"; do
        echo "${rows[k]},$(post harmonic run.csv --column "g$k.h" --period 2.02 --harmonics 3 --from "$(calc "($periods - 2.01) * 2.02")" |
            derive 'a1=1000 * c("amplitude")' 'a2=1000 * c("amplitude2")' 'a3=1000 * c("amplitude3")' | sed 1d)"
    done | sed '1i x,measured1,measured2,measured3,a1,a2,a3' >harmonics.csv
    for k in 1 2 3; do
        check "Error of harmonic $k" "$(over max "abs(c(\"a$k\") - c(\"measured$k\")) / c(\"measured1\")" <harmonics.csv)" limit
    done
}

draw() {
    chart harmonics 'x / m' 'amplitude / mm' <<'END'
set key above
plot for [k = 1:3] at(2, 'harmonics.csv') using 'x':'a'.k with lines lt k title 'harmonic '.k, \
    for [k = 1:3] at(2, 'harmonics.csv') using 'x':'measured'.k with points lt k title 'measured'
END
}

main "$@"
