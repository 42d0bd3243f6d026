#!/usr/bin/env bash
# Validates the order of the stabilised convection at a very high cell Reynolds number, against an exact flow.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## A smooth flow at a very high cell Reynolds number

Taylor–Green vortices are carried by a uniform stream through a doubly periodic box, on 12², 24² and 48² moving cells.
The viscosity is 10⁻⁶, so the cell Reynolds number is over 10⁵ and the stabilisation of convection is fully on. The
exact flow is the initial one, translated with the stream. The error is the root mean square of the velocity's at
t = 0.5. Without viscosity the element's own order is 2, as the unstabilised run with `convection = skew` shows, and the
stabilisation must keep that order.
END
}

# velocity_error RUN SETTING...: the root mean square error of the final velocity.
velocity_error() {
    solve "$1" tests/validation/cases/vortices.ini "n=$(pick 12 24 48)" "${@:2}"
    scatter "$1" 0 6.28 0 6.28 |
        derive 'x=c("x") - c("t")' 'y=c("y") - c("t") / 2' 'u=c("u") - 1' 'v=c("v") - 0.5' 'size=exp(-2e-6 * c("t"))' |
        derive 'u=c("u") - c("size") * sin(c("x")) * cos(c("y"))' 'v=c("v") + c("size") * cos(c("x")) * sin(c("y"))' |
        over rms 'sqrt(c("u")^2 + c("v")^2)'
}

run() {
    check Stabilised "$(velocity_error run)" error
    check Unstabilised "$(velocity_error skew method.convection=skew)" error
    check 'Largest gain of energy in a step' "$(over max 'c("energy") / before("energy") - 1' <run.csv)" limit
}

draw() {
    chart_errors Stabilised Unstabilised
    post plot 0/run.flo --field vorticity --mesh --width 420 -o flow.png
}

main "$@"
