#!/usr/bin/env bash
# Validates a small floating box in a long wave, against the motion of the water.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## A box in a long wave

A free box floats in a wave 30 times as long as the box is wide, so it should rise and fall with the water. Its heave is
compared with the height of the wave maker's Stokes wave at the box's position, over the last two of seven periods, as a
fraction of that wave's amplitude.
END
}

run() {
    local k frequency harmonic phase
    k=$(calc '2 * pi / 30')
    frequency=$(exact "print sqrt(9.81 * $k * tanh(5 * $k))")
    harmonic=$(exact "s = tanh(5 * $k); print 0.1 * $k * (3 - s**2) / (4 * s**3)")
    phase="($k * (c(\"box.x\") + 15) - $frequency * c(\"t\"))"
    solve run tests/validation/cases/swell.ini "n=$(pick 24 36 54)"
    derive 't=c("t")' 'heave=c("box.y") / 0.1' "wave=cos$phase + $harmonic * cos(2 * $phase)" <run.csv >heave.csv
    since "$(calc "10 * pi / $frequency")" <heave.csv >late.csv
    check 'Amplitude' "$(calc "($(over max 'c("heave")' <late.csv) + $(over max '-c("heave")' <late.csv)) / 2")" 1
    check 'Largest difference' "$(over max 'abs(c("heave") - c("wave"))' <late.csv)" limit
}

draw() {
    chart heave t 'height / amplitude' <<'END'
set key above
plot at(2, 'heave.csv') using 't':'heave' with lines title 'box', '' using 't':'wave' with lines dt 2 title 'wave'
END
}

main "$@"
