#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## Standing waves, by gravity and by tension

A viscous standing wave starts from rest in a tank with slip sides. Level 1 is `slosh.ini` as written; cells and
steps are halved together. The capillary wave is the same with no gravity and a tension of 0.5. The amplitude,
(h(0) − h(1)) / 2a, has the Laplace transform 1 / (s + (g + σk²/ρ) / Z), where
Z = ((s + 2νk²)² coth kH − 4ν²k³m coth mH) / ks and m² = k² + s/ν, which is inverted numerically here. The error is
the worst at 60 times up to t = 3.

The long steps are 20 times the explicit limit √(ρΔx³ / 2πσ) for 32, 64 and 128 cells, so their error should fall at
order 3. Volume is followed in a wave 50 times as high, with a tenth of the viscosity.
END
}

# wave RUN RESTORING SETTING...: the worst error in the amplitude.
wave() {
    solve "$1" data/cases/slosh.ini "n=$(pick 8 16 32)" "time.step=$(pick 0.005 0.0025 0.00125)" \
        "output.every=$(pick 10 20 40)" "${@:3}"
    wave_error "$1" 0 1 "wave(s, pi, 0.5, 0.005, $2)" 6 3
}

run() {
    local capillary=('0.5 * pi**2' fluid.gravity=0 top.tension=0.5)
    local long=("n=$(pick 32 64 128)" 'mesh.cells=n,8' 'time.step=20*sqrt(1/n^3/(2*pi*0.5))' output.every=1)
    check 'Gravity wave' "$(wave gravity 9.81)" error 0.005 0.002 0.002
    check 'Capillary wave' "$(wave capillary "${capillary[@]}")" error 0.002 0.002 0.002
    check 'Capillary wave, long steps' "$(wave long "${capillary[@]}" "${long[@]}")" error 0.2 - -
    order 'Capillary wave, long steps' 2.5
    solve steep data/cases/slosh.ini "${capillary[@]:1}" "${long[@]}" a=0.1
    check 'Passes a long step, at a = 0.1' "$(mean_passes steep)" limit 6 6 6
    solve lasting data/cases/slosh.ini "n=$(pick 8 16 16)" a=0.05 fluid.viscosity=5e-4 \
        "time.step=$(pick 0.04 0.02 0.01)" time.end=60
    check 'Change of volume in 50 periods' "$(volume_change lasting)" limit 1e-9 1e-9 1e-9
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
