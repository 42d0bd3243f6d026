#!/usr/bin/env bash
# Validates circular Couette flow and channel flow with Navier slip, against exact solutions.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Couette flow and Navier slip

A cylinder of radius a = 0.5 rotates in a container of radius b = 1.5. With slip lengths α on the cylinder and β on the
container, the exact torque is 4πμΩ / (1/a² − 1/b² + 2α/a³ + 2β/b³). When the cylinder is driven by a unit torque
instead, it must reach the angular velocity that this formula gives. In a periodic channel of unit width with a slip
length λ, a unit body force drives the flow u = (y − y² + λ) / 2, which the Q2 element represents exactly.
END
}

# torque SLIP_ON_ROTOR SLIP_ON_WALL: the exact torque at unit angular velocity and viscosity.
torque() {
    calc '4 * pi / (1 / a^2 - 1 / b^2 + 2 * inner / a^3 + 2 * outer / b^3)' a=0.5 b=1.5 "inner=$1" "outer=$2"
}

run() {
    local ring=(tests/validation/cases/couette.ini "mesh.size=$(pick 0.3 0.15 0.075)" "rotor.cells=$(pick 24 48 96)")
    solve stuck "${ring[@]}"
    solve slipping "${ring[@]}" rotor.slip=0.1 'boundary wall.slip=0.2'
    solve driven "${ring[@]}" rotor.slip=0.1 rotor.free=angle rotor.density=1 rotor.spin= rotor.torque=1
    solve channel tests/validation/cases/slip.ini
    check Torque "$(final rotor.torque <stuck.csv)" "$(calc "-$(torque 0 0)")"
    check 'Torque with slip' "$(final rotor.torque <slipping.csv)" "$(calc "-$(torque 0.1 0.2)")"
    check 'Spin under a torque' "$(final rotor.spin <driven.csv)" "$(calc "1 / $(torque 0.1 0)")"
    check 'Error of velocity in the channel' "$(scatter channel 0 1 0 1 | over max 'abs(c("u") - (c("y") - c("y")^2 + 0.1) / 2)')" \
        limit
}

draw() {
    chart_errors Torque 'Torque with slip' 'Spin under a torque'
    post plot 0/slipping.flo --field speed --mesh --width 420 -o flow.png
}

main "$@"
