#!/usr/bin/env bash
# Validates the balance of power of two wave energy converters.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## The power of a wave energy converter

The hinged floats of `moored.ini` and the flap of `flap.ini` take power from regular waves through a damper. Level 1 has those
cases' own cells and steps. The floats drift up-wave, so their tank is longer.
Two gauges in front of the bodies separate the incident wave from the reflected one, and a third
measures the transmitted one. A wave of amplitude a carries the power ρ g a² c_g / 2. The reflected, transmitted and absorbed
powers should add up to the incident. What is missing goes into higher harmonics, vortices and the scheme's own damping.
END
}

# balance NAME CASE PERIOD DEPTH DENSITY POWER_COLUMN FIRST SECOND THIRD [SETTING]...: the last three are the gauges' places.
balance() {
    local periods gauge values
    periods=$(pick 14 14 14 10)
    solve "$1" "$2" "time.end=$periods*$3" "gauge first.at=$7" "gauge second.at=$8" "gauge third.at=$9" "${@:10}"
    read -ra values < <(exact "w = 2 * pi / $3; k = 1.; do for [i = 1:200] { k = (k + w**2 / (9.81 * tanh(k * $4))) / 2 }; \
        print sprintf('turn=%g flux=%g', k * ($8 - ($7)), $5 * 9.81 / 4 * w / k * (1 + 2 * k * $4 / sinh(2 * k * $4)))")
    for gauge in first.h second.h third.h "$6"; do
        post harmonic "$1.csv" --column "$gauge" --period "$3" --from "$(calc "($periods - 3.01) * $3")" >fit.csv 2>>"$1.log"
        values+=("${gauge%.*}=$(final amplitude <fit.csv)" "${gauge%.*}_phase=$(final phase <fit.csv)")
    done
    local wave='(first^2 + second^2 - 2 * first * second * cos(second_phase - first_phase + way * turn)) / (2 * sin(turn))^2'
    values+=("incident=$(calc "$wave" way=1 "${values[@]}")" "reflected=$(calc "$wave" way=-1 "${values[@]}")"
        "absorbed=$(final mean <fit.csv)")
    check "Sum of the powers / incident, $1" "$(calc '(reflected + third^2 + absorbed / flux) / incident' "${values[@]}")" 1
}

run() {
    local scale
    scale=$(pick 1.4 1 0.714)
    balance flap data/examples/flap.ini 8 10 1025 pto.power -30 -15 40 "mesh.size=4*$scale" "flap.cells=$(pick 24 32 44)" \
        "time.step=8/$(pick 28 40 56)"
    [[ $LEVEL == quick ]] || balance floats data/cases/moored.ini 1.2 0.6 1000 hinge.power -2.6 -2.2 1.8 mesh.box=-4.2,5,-0.6,0 \
        "mesh.size=0.12*$scale" \
        "fore.cells=$(pick 24 32 44)" "aft.cells=$(pick 24 32 44)" "time.step=1.2/$(pick 43 60 84)"
}

draw() {
    chart power t 'power of the flap' <<'END'
set key above
plot for [i = 0:2] at(i, 'flap.csv') using 't':'pto.power' with lines title level(i)
END
}

main "$@"
