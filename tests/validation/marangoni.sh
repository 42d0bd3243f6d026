#!/usr/bin/env bash
# Validates the flow driven by a gradient of surface tension, against the exact solution for a long pool.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Marangoni flow

The surface tension rises at the rate σ′ along a long pool of depth H. It drags the surface along at the speed Hσ′ / 4μ,
and the fluid returns below. Strong gravity keeps the surface flat. In the unsteady run the gradient is proportional to
sin t and the fluid has little inertia, so the speed must be proportional to sin t too.
END
}

run() {
    local pool=(tests/validation/cases/marangoni.ini "n=$(pick 10 20 40)")
    solve steady "${pool[@]}"
    solve varying "${pool[@]}" 'top.tension=1 + 0.1*x*sin(t)' fluid.density=1e-3 fluid.gravity=0,-1e8 time.step=0.1 time.end=1
    check 'Surface speed' "$(post probe steady.flo --at 0,0 | final u)" 0.025
    check 'Surface speed at t = 1, unsteady' "$(post probe varying.flo --at 0,0 | final u)" "$(calc '0.025 * sin(1)')"
    post probe steady.flo --line 0,-1:0,0 --count 21 >profile.csv
}

draw() {
    chart profile y 'u(0, y)' <<'END'
set key top left
plot at(1, 'profile.csv') using 'y':'u' with points title level(1), 0.025 * (x + 1) * (3 * x + 1) lt 7 lw 0.7 title 'exact'
END
    post plot 2/steady.flo --field u --streamlines --width 560 -o flow.png
}

main "$@"
