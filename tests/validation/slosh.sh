#!/usr/bin/env bash
# shellcheck source=tests/validation/frame/problem.bash
source "$(dirname "$0")/frame/problem.bash"

about() {
    cat <<'END'
## Standing waves, by gravity and by tension

A viscous standing wave starts from rest in a tank with slip sides. Level 1 is `slosh.ini` as written; cells and
steps are halved together. The capillary wave is the same with no gravity and a tension of 0.5. The amplitude,
(h(0) − h(1)) / 2a, has the Laplace transform 1 / (s + (g + σk²/ρ) / Z), where
Z = ((s + 2νk²)² coth kH − 4ν²k³m coth mH) / ks and m² = k² + s/ν, which is inverted numerically here. The error is
the worst at 60 times up to t = 3.
END
}

# wave RUN RESTORING SETTING...: the worst error in the amplitude.
wave() {
    solve "$1" data/cases/slosh.ini "n=$(pick 8 16 32)" "time.step=$(pick 0.005 0.0025 0.00125)" \
        "output.every=$(pick 10 20 40)" "${@:3}"
    exact "eval invert('wave(s, pi, 0.5, 0.005, $2)', 6, 3); print 'exact'; do for [j = 0:60] { print f(j / 20.) }" |
        paste -d, <(post surface "$1.flo" --all --at 0) <(post surface "$1.flo" --all --at 1 | sed '1s/h/far/') - |
        derive 't=c("t")' 'amplitude=(c("h") - c("far")) / 0.002' 'exact=c("exact")' >"$1-amplitude.csv"
    over max 'abs(c("amplitude") - c("exact"))' <"$1-amplitude.csv"
}

run() {
    check 'Gravity wave' "$(wave gravity 9.81)" error 0.01 0.002 0.002
    check 'Capillary wave' "$(wave capillary '0.5 * pi**2' fluid.gravity=0 top.tension=0.5)" error 0.01 0.002 0.002
}

draw() {
    chart amplitude t amplitude <<'END'
set key above
plot for [wave in 'gravity capillary'] '1/'.wave.'-amplitude.csv' using 't':'amplitude' with points title wave, \
    for [wave in 'gravity capillary'] '1/'.wave.'-amplitude.csv' using 't':'exact' smooth csplines lt 7 lw 0.7 \
        title wave eq 'gravity' ? 'exact' : ''
END
    chart error t 'error of the gravity wave' <<'END'
set key above
plot for [i = 0:2] at(i, 'gravity-amplitude.csv') using 't':(column('amplitude') - column('exact')) with lines title level(i)
END
}

main "$@"
