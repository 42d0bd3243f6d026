#!/usr/bin/env bash
# Validates 2D viscous standing waves under gravity and under surface tension, against the exact solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## Standing waves, by gravity and by surface tension

A viscous standing wave starts from rest in a tank with slip sides. Level 1 is `slosh.ini` as written, and cells and
steps are halved together. The capillary wave has no gravity, and a surface tension of 0.5. The amplitude,
(h(0) − h(1)) / 2a, has the Laplace transform 1 / (s + (g + σk²/ρ) / Z), where
Z = ((s + 2νk²)² coth kH − 4ν²k³m coth mH) / ks and m² = k² + s/ν. The transform is inverted numerically. The error is
the largest at 60 times up to t = 3.

The long steps are 20 times the stability limit of an explicit scheme, √(ρΔx³ / 2πσ), on 32, 64 and 128 cells, so their
error should fall as Δx³. The volume is followed for 50 periods of a wave 50 times as high, with a tenth of the
viscosity.
END
}

# wave RUN RESTORING SETTING...: the largest error in the amplitude. RESTORING is g + sigma k^2 / rho.
wave() {
    solve "$1" data/cases/slosh.ini "n=$(pick 8 16 32)" "time.step=$(pick 0.005 0.0025 0.00125)" \
        "output.every=$(pick 10 20 40)" "${@:3}"
    wave_error "$1" 0 1 "wave(s, pi, 0.5, 0.005, $2)" 6 3
}

run() {
    local capillary=('0.5 * pi**2' fluid.gravity=0 top.tension=0.5)
    local long=("n=$(pick 32 64 128)" 'mesh.cells=n,8' 'time.step=20*sqrt(1/n^3/(2*pi*0.5))' output.every=1)
    check 'Gravity wave' "$(wave gravity 9.81)" error
    check 'Capillary wave' "$(wave capillary "${capillary[@]}")" error
    check 'Capillary wave, long steps' "$(wave long "${capillary[@]}" "${long[@]}")" error
    solve steep data/cases/slosh.ini "${capillary[@]:1}" "${long[@]}" a=0.1
    check 'Passes a long step, at a = 0.1' "$(mean_passes steep)" limit
    solve lasting data/cases/slosh.ini "n=$(pick 8 16 16)" a=0.05 fluid.viscosity=5e-4 \
        "time.step=$(pick 0.04 0.02 0.01)" time.end=60 "output.every=$(pick 25 50 100)"
    check_volume lasting ' in 50 periods'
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
