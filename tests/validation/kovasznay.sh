#!/usr/bin/env bash
# Validates the orders of convergence in 2D on a curved, moving mesh, against Kovasznay's exact flow.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Orders in space, on a curved and moving mesh

Kovasznay's exact steady flow at Re 40 is followed to t = 0.25 on 8², 16² and 32² curved cells, whose inner nodes keep
moving. The errors are root mean squares over 2000 points, with the pressure's mean subtracted. The element's
theoretical orders are 3 for velocity and 2 for pressure.
END
}

run() {
    solve run tests/validation/cases/kovasznay.ini "n=$(pick 8 16 32)"
    local k mean
    k=$(calc '20 - sqrt(400 + 4 * pi^2)')
    scatter run 0 1 0 1 |
        derive "u=c(\"u\") - 1 + exp($k * c(\"x\")) * cos(2 * pi * c(\"y\"))" \
            "v=c(\"v\") - ($k) / (2 * pi) * exp($k * c(\"x\")) * sin(2 * pi * c(\"y\"))" \
            "p=c(\"p\") + exp(2 * $k * c(\"x\")) / 2" >errors.csv
    mean=$(over mean 'c("p")' <errors.csv)
    check Velocity "$(over rms 'sqrt(c("u")^2 + c("v")^2)' <errors.csv)" error
    check Pressure "$(over rms "c(\"p\") - ($mean)" <errors.csv)" error
}

draw() {
    chart_errors Velocity Pressure
    post plot 0/run.flo --field speed --mesh --width 420 -o mesh.png
}

main "$@"
