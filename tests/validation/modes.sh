#!/usr/bin/env bash
# Validates the eigenvalues of standing waves, in a box and in a round canal.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5

about() {
    cat <<'END'
## The modes of a tank and of a canal

These are the first three waves of `slosh.ini`, and its first wave at ten times the viscosity. Level 1 is the case as
written. The references are the roots of the exact dispersion relation. The canal is a half-full circle of water, and its
reference is a computed potential flow. An eigenvalue's error is its distance from the reference, over its size.
END
}

# root K VISCOSITY: the growth and omega of that wave, by Newton's method from the inviscid one.
root() {
    exact "load 'exact.gp'; k = $1; f(s) = s * wave_impedance(s, k, sqrt(k**2 + s / $2), 0.5, $2) + 9.81; \
        s = I * sqrt(9.81 * k * tanh(k / 2.)); do for [i = 1:30] { s = s - f(s) * 2e-6 / (f(s + 1e-6) - f(s - 1e-6)) }; \
        print sprintf('%.12g %.12g', real(s), imag(s))"
}

run() {
    local n wave exact squares=(0 1.35573 3.03310 4.65106)
    n=n=$(pick 10 16 24)
    solve box data/cases/slosh.ini "$n" --eigen=3 --near=7.5
    solve thick data/cases/slosh.ini "$n" fluid.viscosity=0.05 --eigen=1 --near=5
    solve canal tests/validation/cases/canal.ini "mesh.size=$(pick 0.2 0.133 0.089)" --eigen=3 --near=5.3
    for wave in 1 2 3; do
        read -ra exact < <(root "$wave * pi" 0.005)
        check "Wave $wave" "$(eigenvalue_error box "${exact[@]}")" error
        check "Canal: wave $wave" "$(eigenvalue_error canal 0 "$(calc "sqrt(9.81 * ${squares[wave]})")")" limit
    done
    read -ra exact < <(root pi 0.05)
    check 'Wave 1, at ten times the viscosity' "$(eigenvalue_error thick "${exact[@]}")" error
}

draw() {
    chart_errors 'Wave 1' 'Wave 2' 'Wave 3'
    post plot 1/canal.flo --time 1 --width 420 -o canal.png
}

main "$@"
