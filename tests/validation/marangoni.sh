#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Marangoni flow

A tension that rises along a long pool of depth H, at the rate σ′, drags the surface at Hσ′ / 4μ, and the fluid
returns below. Strong gravity keeps the surface flat. In the second run the gradient grows as sin t in a fluid of
little inertia, so the speed must follow it.
END
}

run() {
    local pool=(tests/validation/cases/marangoni.ini "n=$(pick 10 20 40)")
    solve steady "${pool[@]}"
    solve varying "${pool[@]}" 'top.tension=1 + 0.1*x*sin(t)' fluid.density=1e-3 fluid.gravity=0,-1e8 time.step=0.1 time.end=1
    check 'Surface speed' "$(post probe steady.flo --at 0,0 | final u)" 0.025 1% 1% 1%
    check 'Varying, at t = 1' "$(post probe varying.flo --at 0,0 | final u)" "$(calc '0.025 * sin(1)')" 1% 1% 1%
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
