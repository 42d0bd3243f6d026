#!/usr/bin/env bash
# Validates the times at which sloshing water strikes a wall, against SPHERIC's test 10.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## SPHERIC's rolling tank

Water 93 mm deep breaks against the walls of a tank that is 0.9 m wide and rolls by 4°. The references are the times of
four peaks of pressure on the left wall at the still level, in one run of Souto-Iglesias and Botia-Vera's SPHERIC test 10,
read in another project's copy. The peaks' heights do not repeat between runs, and are not compared. A computed impact is
the first time in each period at which the pressure there rises through 300 Pa. The measured pressure does that within
0.02 s of its peak.

The roll is a formula that was fitted to their record, and is within 0.1° of it. The run is in the tank's axes, with the
turning gravity and the Euler and centrifugal forces. The Coriolis force is left out. In a plane incompressible flow it is
the gradient of 2ρΩψ, where ψ is the stream function, so it acts only through the free surface's condition.
END
}

run() {
    local impact=0 measured=(2.375 4.067 5.672 7.303) time
    [[ $LEVEL != quick ]] || measured=("${measured[0]}")
    solve run tests/validation/cases/spheric.ini "mesh.size=$(pick 0.035 0.025 0.018)" \
        "time.step=$(pick 0.01 0.00625 0.005)" "output.every=$(pick 1 2 2)" "time.end=$(pick 7.5 7.5 7.5 2.6)"
    # The probe is empty while it is dry, which counts as zero.
    post probe run.flo --all --at -0.4499,0.093 | derive 't=c("t")' 'p=c("p")' >pressure.csv
    for time in "${measured[@]}"; do
        # Each period is taken to start when the left wall begins to go down.
        check "Time of impact $((impact + 1))" "$(since "$(calc "0.1702 + 2 * pi / 3.8393 * ($impact + 0.75)")" <pressure.csv |
            rises p 300 | sed -n 2p)" "$time"
        impact=$((impact + 1))
    done
    check 'Change of volume' "$(over max 'abs(c("volume") / first("volume") - 1)' <run.csv)" limit
}

draw() {
    chart pressure 't (s)' 'pressure (Pa)' <<'END'
set key above; set xtics (2.375, 4.067, 5.672, 7.303)
plot [2:] [-500:4000] for [i = 1:2] at(i, 'pressure.csv') using 't':'p' with lines title level(i)
END
}

main "$@"
