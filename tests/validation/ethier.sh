#!/usr/bin/env bash
# Validates the orders of convergence in 3D on a moving mesh, against Ethier and Steinman's exact flow.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## Orders in 3D, on a moving mesh

Ethier and Steinman's exact flow is followed to t = 0.2 on 4³, 6³ and 9³ cells, whose inner nodes keep moving. The
errors are root mean squares over 2000 points, with the pressure's mean subtracted. The element's theoretical orders are
3 for velocity and 2 for pressure.
END
}

# flow X Y Z: an expression for `derive` of the exact velocity along X. Rotating the names gives the other components.
flow() {
    echo "(-pi / 4 * exp(-0.1 * pi^2 / 4 * c(\"t\")) * (exp(pi / 4 * c(\"$1\")) * sin(pi / 4 * c(\"$2\") + pi / 2 * c(\"$3\"))" \
        "+ exp(pi / 4 * c(\"$3\")) * cos(pi / 4 * c(\"$1\") + pi / 2 * c(\"$2\"))))"
}

run() {
    solve run tests/validation/cases/ethier.ini "n=$(pick 4 6 9)"
    local points mean
    mapfile -t points < <(awk 'BEGIN { for (i = 0.5; i < 2000; i++)
        printf "--at\n%.9f,%.9f,%.9f\n", i / 1000 - 1, 2 * (i * 0.7548776662 % 1) - 1, 2 * (i * 0.5698402910 % 1) - 1 }')
    post probe run.flo "${points[@]}" |
        derive "u=c(\"u\") - $(flow x y z)" "v=c(\"v\") - $(flow y z x)" "w=c(\"w\") - $(flow z x y)" \
            "p=c(\"p\") + ($(flow x y z)^2 + $(flow y z x)^2 + $(flow z x y)^2) / 2" >errors.csv
    mean=$(over mean 'c("p")' <errors.csv)
    check Velocity "$(over rms 'sqrt(c("u")^2 + c("v")^2 + c("w")^2)' <errors.csv)" error
    check Pressure "$(over rms "c(\"p\") - ($mean)" <errors.csv)" error
}

draw() {
    chart_errors Velocity Pressure
    post plot 1/run.flo --field speed --mesh --width 420 -o mesh.png
}

main "$@"
