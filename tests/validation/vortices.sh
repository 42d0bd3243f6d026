#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## A smooth flow at a huge cell Reynolds number

Taylor and Green's vortices ride a uniform stream through a box that is periodic both ways, on 12², 24² and 48² moving
cells. The viscosity is 10⁻⁶, so a cell's Reynolds number is over 10⁵ and the damping of convection is fully on. The
exact flow is the first one, shifted with the stream. The error is the root mean square of the velocity's at t = 0.5.
With no viscosity to help, the element's own order is 2, as `convection = skew` shows, and the damping must keep it.
END
}

# miss RUN SETTING...
miss() {
    solve "$1" tests/validation/cases/vortices.ini "n=$(pick 12 24 48)" "${@:2}"
    scatter "$1" 0 6.28 0 6.28 |
        derive 'x=c("x") - c("t")' 'y=c("y") - c("t") / 2' 'u=c("u") - 1' 'v=c("v") - 0.5' 'size=exp(-2e-6 * c("t"))' |
        derive 'u=c("u") - c("size") * sin(c("x")) * cos(c("y"))' 'v=c("v") + c("size") * cos(c("x")) * sin(c("y"))' |
        over rms 'sqrt(c("u")^2 + c("v")^2)'
}

run() {
    check Damped "$(miss run)" error 0.01 - -
    check Undamped "$(miss skew method.convection=skew)" error 0.01 - -
    order Damped 1.9
    check 'Largest gain of energy in a step' "$(over max 'c("energy") / before("energy") - 1' <run.csv)" \
        limit 1e-6 1e-6 1e-6
}

draw() {
    chart_errors Damped Undamped
    post plot 0/run.flo --field vorticity --mesh --width 420 -o flow.png
}

main "$@"
