#!/usr/bin/env bash
# Validates static menisci with a contact angle, against exact solutions of the Young-Laplace equation.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Menisci

Water is at rest against walls that it meets at the contact angle θ. In a wide tank it rises at the wall by √(2σ
(1 − sin θ) / ρg), or sinks by that much if θ is over 90°. In a round tube of radius R with no gravity the surface is a
spherical cap. Its contact line is R (1 − sin θ) / cos θ above its middle, and the pressure under it is −2σ cos θ / R.
All are steady solves, and the velocity must be zero.
END
}

# rise RUN X OTHER_X: the height of the surface at X, less that at OTHER_X.
rise() {
    post surface "$1.flo" --at "$3" --at "$2" | derive 'rise=c("h") - before("h")' | final rise
}

run() {
    local pool=(tests/validation/cases/meniscus.ini "n=$(pick 16 32 64)") angle
    for angle in 30 60 120; do
        solve "at$angle" "${pool[@]}" "angle=$angle"
        check "Rise at $angle°" "$(rise "at$angle" 0 0.03)" \
            "$(calc '(a < 90 ? 1 : -1) * sqrt(2 * 0.072 * (1 - sin(a * pi / 180)) / 9810)' "a=$angle")"
        post surface "at$angle.flo" >"profile$angle.csv"
    done
    check 'Largest speed at 30° (m/s)' "$(scatter at30 0 0.06 -0.01 -0.001 | over max 'abs(c("u")) + abs(c("v"))')" \
        limit
    solve tube "${pool[@]}" mesh.axis=y mesh.box=0,0.01,-0.01,0 mesh.cells=n/4,n/4 mesh.map= fluid.gravity=0
    check 'Height of the cap in a tube' "$(rise tube 0.01 0)" "$(calc '0.01 * (1 - sin(pi / 3)) / cos(pi / 3)')"
    check 'Pressure under the cap' "$(post probe tube.flo --at 0.005,-0.005 | final p)" \
        "$(calc '-2 * 0.072 * cos(pi / 3) / 0.01')"
}

draw() {
    chart profiles 'x (mm)' 'h (mm)' <<'END'
plot [0:15] for [angle in '30 60 120'] at(1, 'profile'.angle.'.csv') using (1e3 * column('x')):(1e3 * column('h')) \
    with linespoints title angle.'°'
END
}

main "$@"
