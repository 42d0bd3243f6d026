#!/usr/bin/env bash
# Validates the added mass, damping and response in waves of floating sections, against potential flow.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## Added mass, damping and response

`heave.ini` heaves a half-sunk disc by a millimetre, and level 1 is that case as it stands. The references are from a separate
finite element solution of the linear potential flow, which agrees with Ursell's in deep water. Each error is the largest over
the frequencies 6, 8, 10 and 12, or over three other pairs of radius and depth.

The free disc rides waves 2 mm high, and its reference follows from those coefficients by Haskind's relation. The rectangle's
beam b is twice its draft, and ω²b/2g = 0.5 in deep water.
END
}

# section OMEGA [SETTING]...: solves heave.ini at this level's resolution.
section() {
    solve run data/cases/heave.ini "omega=$1" "mesh.size=$(pick 0.084 0.06 0.043 0.15)" "disc.cells=$(pick 24 32 44 32)" \
        "time.step=2*pi/omega/$(pick 43 60 84 30)" "${@:2}"
}

# forced OMEGA ADDED_MASS DAMPING [SETTING]...: prints a row of the two coefficients and their references.
forced() {
    section "$1" "${@:4}"
    post harmonic run.flo --body disc --period "2*pi/($1)" >fit.csv
    echo "$1,$(final added_mass <fit.csv),$2,$(final damping <fit.csv),$3"
}

# check_rows NAME < ROWS
check_rows() {
    sed '1i omega,added_mass,exact_added_mass,damping,exact_damping' >"$1.csv"
    check "Error of added mass, $1" "$(over max 'abs(c("added_mass") / c("exact_added_mass") - 1)' <"$1.csv")" limit
    check "Error of damping, $1" "$(over max 'abs(c("damping") / c("exact_damping") - 1)' <"$1.csv")" limit
}

# free OMEGA RESPONSE: prints a row of the heave over the wave's amplitude, and its reference.
free() {
    section "$1" left.type=wave left.wave_height=0.002 left.period=2*pi/omega left.absorb= mesh.box=-1,4,-0.6,0 disc.free=y \
        disc.velocity= time.end=24*2*pi/omega
    echo "$1,$(post harmonic run.flo --column disc.y --period "2*pi/$1" --from "$(calc "19.9 * 2 * pi / $1")" |
        final amplitude),$2"
}

run() {
    local rectangle=('disc.shape=rectangle(0.2,0.2)' 'mesh.box=-4,4,-1,0')
    {
        forced 7.0036 16.04 54.91 "${rectangle[@]}"
        forced 7.0036 17.94 187.1 "${rectangle[@]}" 'disc.velocity=0.001*omega*sin(omega*t),0'
    } | check_rows rectangle
    [[ $LEVEL != quick ]] || return 0
    {
        forced 6 10.757 89.61
        forced 8 9.408 80.15
        forced 10 9.522 61.03
        forced 12 10.443 41.93
    } | check_rows disc
    {
        forced 8 3.042 33.42 r=0.05
        forced 8 8.560 89.63 mesh.box=-4,4,-0.25,0
        forced 6 19.52 195.0 r=0.15 mesh.box=-4,4,-0.3,0
    } | check_rows others
    {
        echo omega,amplitude,exact
        free 6 1.0873
        free 8 1.3437
        free 10 0.9246
        free 12 0.3097
    } >free.csv
    check 'Error of the free response' "$(over max 'abs(c("amplitude") / 0.001 / c("exact") - 1)' <free.csv)" limit
}

draw() {
    chart response 'angular frequency' 'heave / wave amplitude' <<'END'
set key above
plot for [i = 0:2] at(i, 'free.csv') using 'omega':(column('amplitude') / 0.001) with points title level(i), \
    at(2, 'free.csv') using 'omega':'exact' with linespoints lt 7 title 'potential flow'
END
}

main "$@"
