#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## Couette flow, and Navier's slip

A cylinder of radius a = 0.5 turns in a container of radius b = 1.5. With slip lengths α on it and β on the container,
the exact torque is 4πμΩ / (1/a² − 1/b² + 2α/a³ + 2β/b³). Driven by a unit torque instead, it must find the spin that
goes with that. A force drives a periodic channel of unit width with a slip length λ at (y − y² + λ) / 2, which the
element holds exactly.
END
}

# torque SLIP_ON_ROTOR SLIP_ON_WALL
torque() {
    calc '4 * pi / (1 / a^2 - 1 / b^2 + 2 * inner / a^3 + 2 * outer / b^3)' a=0.5 b=1.5 "inner=$1" "outer=$2"
}

run() {
    local ring=(tests/validation/cases/couette.ini "mesh.size=$(pick 0.3 0.15 0.075)" "rotor.cells=$(pick 24 48 96)")
    solve stuck "${ring[@]}"
    solve slipping "${ring[@]}" rotor.slip=0.1 'boundary wall.slip=0.2'
    solve driven "${ring[@]}" rotor.slip=0.1 rotor.free=angle rotor.density=1 rotor.spin= rotor.torque=1
    solve channel tests/validation/cases/slip.ini
    check Torque "$(final rotor.torque <stuck.csv)" "$(calc "-$(torque 0 0)")" 0.05% 0.05% 0.05%
    check 'Torque with slip' "$(final rotor.torque <slipping.csv)" "$(calc "-$(torque 0.1 0.2)")" 0.05% 0.05% 0.05%
    check 'Spin under a torque' "$(final rotor.spin <driven.csv)" "$(calc "1 / $(torque 0.1 0)")" 0.05% 0.05% 0.05%
    check 'Channel with slip' "$(scatter channel 0 1 0 1 | over max 'abs(c("u") - (c("y") - c("y")^2 + 0.1) / 2)')" \
        limit 1e-9 - -
}

draw() {
    chart_errors Torque 'Torque with slip' 'Spin under a torque'
    post plot 0/slipping.flo --field speed --mesh --width 420 -o flow.png
}

main "$@"
