#!/usr/bin/env bats
# Seas, given elevations, solitary waves and currents in whole runs. tests/unit/wave_train.c tests their components, and
# tests/validation/sea.sh a sea's height and period.
# bats file_tags=slow

load helpers

SEA=$CASES/sea.ini
NO_SEA=(left.spectrum= left.seed= left.period= left.wave_height=)

@test "a given elevation is the height at the side, and travels at its phase speed" {
    # With a period of 1.2 in a depth of 0.6, the wavenumber is 2.9597.
    solve "$SEA" "${NO_SEA[@]}" 'left.elevation=0.005*sin(2*pi*t/1.2)' left.ramp=1.2 mesh.box=-3,2.5,-0.6,0 mesh.size=0.2 far.at=-3 \
        time.step=0.03 time.end=6
    post series run.flo | since 4.8 >run.csv
    near "$(over max 'abs(c("far.h") - 0.005 * sin(2 * pi * c("t") / 1.2))' <run.csv)" 0 1.5e-4
    near "$(over max 'abs(c("near.h") - 0.005 * sin(2 * pi * c("t") / 1.2 - 2.9597))' <run.csv)" 0 3e-4
}

@test "a solitary wave has its height and speed, and leaves through the maker when the far wall sends it back" {
    solve "$SEA" "${NO_SEA[@]}" left.theory=solitary left.wave_height=0.02 left.ramp=2.5 right.absorb= mesh.box=-3,3,-0.2,0 \
        mesh.size=0.2 time.step=0.04 time.end=14
    post series run.flo >run.csv
    peaks far.h <run.csv | awk -F, 'NR == 1 || $2 > 0.01' | head -n 2 >crest.csv
    near "$(final far.h <crest.csv)" 0.02 6e-4
    near "$(final t <crest.csv)" "$(calc '2.5 + 5 / sqrt(9.81 * 0.22)')" 0.05
    near "$(since 13 <run.csv | over max 'abs(c("near.h")) + abs(c("far.h"))')" 0 2e-3
}

@test "a sea is the same when it is resumed, and differs with the seed" {
    local short=(mesh.size=0.3 time.step=0.05 time.end=1) whole
    solve "$SEA" "${short[@]}"
    whole=$(last near.h <run.flo)
    solve "$SEA" "${short[@]}" time.end=0.5
    couple -q "$SEA" "${short[@]/#/--set=}" -o run.flo --resume
    near "$(calc "$(last near.h <run.flo) / $whole")" 1 1e-3
    solve "$SEA" "${short[@]}" left.seed=2
    holds '(a / b - 1)^2 > 0.01' "a=$(last near.h <run.flo)" "b=$whole"
}

@test "keys of different kinds of wave, and waves that would break, are refused" {
    refuses 2 'add spectrum = jonswap' couple "$SEA" --set left.spectrum=
    refuses 2 'it gives the whole wave' couple "$SEA" --set left.elevation=t
    refuses 2 "Airy's linear waves" couple "$SEA" --set left.theory=stokes
    refuses 2 'breaks at a height of 0.285' couple "$SEA" --set left.wave_height=0.4
    refuses 2 'has no period' couple "$SEA" --set left.spectrum= --set left.seed= --set left.theory=solitary
    refuses 2 'breaks at a height of 0.468' couple "$SEA" "${NO_SEA[@]/#/--set=}" --set left.theory=solitary --set left.wave_height=0.5
}

@test "a current alone passes through a tank whose far end is a wall with a zone, and leaves it level" {
    solve "$SEA" "${NO_SEA[@]}" left.current=-0.5 right.type= mesh.size=0.3 time.step=0.1 time.end=1 far.at=2,-0.3
    post series run.flo >run.csv
    near "$(over max 'abs(c("far.u") + 0.5)' <run.csv)" 0 1e-6
    near "$(over max 'abs(c("near.h"))' <run.csv)" 0 1e-6
}

@test "a fast current brings in no short waves, under a surface of heights or a tracked one" {
    local fast=(left.spectrum= left.seed= left.current=0.7 left.wave_height=0.02 mesh.size=0.15 time.step=0.04 time.end=3.6 near.at=-2.7)
    solve "$SEA" "${fast[@]}" mesh.box=-3,2.1,-0.6,0
    near "$(post series run.flo | over max 'abs(c("near.h"))')" 0.01 5e-4
    solve "$SEA" "${fast[@]}" mesh.box=-3,2.1,-0.6,0.3 'fluid.fill=y<0' top.type=wall
    near "$(post series run.flo | over max 'abs(c("near.h"))')" 0.01 5e-4
}

@test "a current that cannot pass, or that stops the waves, is refused" {
    refuses 2 'no way through the tank' couple "$SEA" --set left.current=0.1 --set right.absorb=
    refuses 2 'cannot travel against a current of 0.6' couple "$SEA" --set left.current=-0.6
    refuses 2 'faster than any wave' couple "$SEA" --set left.current=2.5
    refuses 2 'gives the current already' couple "$SEA" --set left.current=0.1 --set right.type=wave --set right.current=-0.1
    refuses 2 "did you mean 'wave_height'? That is twice" couple "$SEA" --set left.amplitude=0.1
}
