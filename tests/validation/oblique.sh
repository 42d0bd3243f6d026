#!/usr/bin/env bash
# shellcheck source=tests/validation/frame/problem.bash
source "$(dirname "$0")/frame/problem.bash"
RATIO=1.5

about() {
    cat <<'END'
## An oblique standing wave

The surface starts as a cos πx cos πy in a square tank with slip sides, on 4³, 6³ and 9³ cells. Its amplitude is that of
the plane standing wave with k = π√2. The capillary wave has no gravity, and a tension of 0.25. The error is the worst at
every 0.03 up to t = 1.2, as a share of a; the quick test stops at 0.45.
END
}

# wave RUN RESTORING SETTING...: the worst error in the amplitude.
wave() {
    local times
    times=$(pick 40 40 40 15)
    solve "$1" tests/validation/cases/oblique.ini "n=$(pick 4 6 9)" "output.every=$(pick 4 6 9)" "time.end=0.03*$times" "${@:3}"
    exact "eval invert('wave(s, pi * sqrt(2), 0.5, 0.005, $2)', 7, 1.2); print 'exact'; do for [j = 0:$times] { print f(0.03 * j) }" |
        paste -d, <(post surface "$1.flo" --all --at 0,0) <(post surface "$1.flo" --all --at 1,0 | sed '1s/h/far/') - |
        derive 't=c("t")' 'amplitude=(c("h") - c("far")) / 0.002' 'exact=c("exact")' >"$1-amplitude.csv"
    over max 'abs(c("amplitude") - c("exact"))' <"$1-amplitude.csv"
}

run() {
    check 'Gravity wave' "$(wave gravity 9.81)" error 0.02 0.005 0.005
    check 'Capillary wave' "$(wave capillary '0.25 * 2 * pi**2' fluid.gravity=0 top.tension=0.25)" error 0.02 0.005 0.005
}

draw() {
    chart_errors 'Gravity wave' 'Capillary wave'
    post plot 1/gravity.flo --surface --width 420 -o surface.png
}

TAG=slow
main "$@"
