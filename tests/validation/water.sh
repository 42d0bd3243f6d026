#!/usr/bin/env bash
# Validates energy stability of the free surface with the viscosity of water.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## Water on a coarse mesh gains no energy

These two flows have too little viscosity to hide an instability of the scheme. A standing wave, whose amplitude is a
fifth of the tank's depth, sloshes for four periods at Re 10⁶. Flat water in a small tank rises up the walls to a
contact angle of 60°. The total energy, which is the sum of the kinetic, gravitational, surface and wetting energies,
must never exceed its initial value. The wave's gain and loss are fractions of the wave's own energy.
END
}

run() {
    solve wave data/cases/slosh.ini "n=$(pick 12 18 28)" a=0.1 fluid.viscosity=1e-6 "time.step=$(pick 0.015 0.01 0.01/1.5)" \
        "time.end=$(pick 5 5 5 2)"
    solve meniscus tests/validation/cases/meniscus.ini "n=$(pick 16 24 36)" "time.step=$(pick 0.003 0.002 0.002/1.5)" time.end=0.15
    derive 't=c("t")' 'gain=(c("energy") - first("energy")) / (9.81 * 0.1^2 / 4)' <wave.csv >wave-gain.csv
    derive 't=c("t")' 'gain=c("energy") - first("energy")' <meniscus.csv >meniscus-gain.csv
    check 'Wave: largest gain' "$(over max 'c("gain")' <wave-gain.csv)" limit
    check 'Wave: loss' "$(over max '-c("gain")' <wave-gain.csv)" error
    check 'Meniscus: largest gain in a step (J/m)' "$(over max 'c("gain") - before("gain")' <meniscus-gain.csv)" limit
}

draw() {
    chart wave t 'gain of energy by the wave' <<'END'
set key bottom left
plot for [i = 0:2] at(i, 'wave-gain.csv') using 't':'gain' with lines title level(i)
END
    chart meniscus 't (s)' 'gain of energy by the meniscus (µJ/m)' <<'END'
plot for [i = 0:2] at(i, 'meniscus-gain.csv') using 't':(1e6 * column('gain')) with lines title level(i)
END
}

main "$@"
