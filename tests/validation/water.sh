#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## Water on a coarse mesh makes no energy

Two flows have far too little viscosity to hide a fault. A standing wave a fifth as high as the tank is deep sloshes for
four periods at Re 10⁶. And flat water in a small tank springs up its walls, to a contact angle of 60°. With gravity's,
tension's and Young's parts, the energy must never pass its first value. The wave's gain and loss are shares of its
own energy.
END
}

run() {
    solve wave data/cases/slosh.ini "n=$(pick 12 18 28)" a=0.1 fluid.viscosity=1e-6 "time.step=$(pick 0.015 0.01 0.01/1.5)" \
        "time.end=$(pick 5 5 5 2)"
    solve meniscus tests/validation/cases/meniscus.ini "n=$(pick 16 24 36)" "time.step=$(pick 0.003 0.002 0.002/1.5)" time.end=0.15
    derive 't=c("t")' 'gain=(c("energy") - first("energy")) / (9.81 * 0.1^2 / 4)' <wave.csv >wave-gain.csv
    derive 't=c("t")' 'gain=c("energy") - first("energy")' <meniscus.csv >meniscus-gain.csv
    check 'Wave: largest gain' "$(over max 'c("gain")' <wave-gain.csv)" limit 1e-9 1e-9 1e-9
    check 'Wave: loss' "$(over max '-c("gain")' <wave-gain.csv)" error 0.08 - -
    check 'Meniscus: largest gain in a step (J/m)' "$(over max 'c("gain") - before("gain")' <meniscus-gain.csv)" limit 1e-12 1e-12 1e-12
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
