#!/usr/bin/env bash
# Validates 3D viscous standing waves under gravity and under surface tension, against the exact solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## An oblique standing wave

The surface starts as h = a cos πx cos πy in a square tank with slip sides, on 4³, 6³ and 9³ cells. Its exact amplitude
is that of the plane standing wave with k = π√2. The capillary wave has no gravity, and a surface tension of 0.25. The
error is the largest at intervals of 0.03 up to t = 1.2, as a fraction of a. The quick test stops at t = 0.45.
END
}

# wave RUN RESTORING SETTING...: the largest error in the amplitude. RESTORING is g + sigma k^2 / rho.
wave() {
    solve "$1" tests/validation/cases/oblique.ini "n=$(pick 4 6 9)" "output.every=$(pick 4 6 9)" \
        "time.end=$(pick 1.2 1.2 1.2 0.45)" "${@:3}"
    wave_error "$1" 0,0 1,0 "wave(s, pi * sqrt(2), 0.5, 0.005, $2)" 7 1.2
}

run() {
    check 'Gravity wave' "$(wave gravity 9.81)" error
    check 'Capillary wave' "$(wave capillary '0.25 * 2 * pi**2' fluid.gravity=0 top.tension=0.25)" error
}

draw() {
    chart_errors 'Gravity wave' 'Capillary wave'
    post plot 1/gravity.flo --surface --width 420 -o surface.png
}

main "$@"
