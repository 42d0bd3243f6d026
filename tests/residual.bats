#!/usr/bin/env bats
# couple --print-residual: what the passes leave of the discrete equations. tests/unit/residual.c tests the equations themselves.
# bats file_tags=slow
load helpers

setup() {
    common_setup
    small_tank
}

# largest GROUP OPTION...: that group's largest residual in a run of tank.ini.
largest() {
    couple -q tank.ini --print-residual "${@:2}" -o run.flo 2>&1 | sed -nE "s/.*$1 ([^,]*).*/\1/p"
}

@test "a step's passes drive every group of the residual toward zero" {
    local group tight=(--set method.coupling_tolerance=1e-9 --set method.solver_tolerance=1e-12)
    for group in momentum continuity kinematic 'body load'; do
        holds 'tight < 1e-3 * loose' "tight=$(largest "$group" "${tight[@]}")" \
            "loose=$(largest "$group" --set method.coupling_tolerance=1e-2)"
    done
    near "$(largest 'body pose')" 0 1e-12
}

@test "the residual shows a stage that solves other equations" {
    use_numpy
    cat >sluggish.py <<'END'
import sys, flo
for frame in flo.read(sys.stdin.buffer):
    frame["velocity"] *= 0.9
    flo.write(sys.stdout.buffer, frame)
END
    holds 'wrong > 100 * right' "right=$(largest momentum --loop "$STAGES")" \
        "wrong=$(PYTHONPATH=$ROOT/pipelines/stages largest momentum --loop "$STAGES | python3 -B sluggish.py")"
}

@test "a body that rests on the floor has its contact force in the residual" {
    couple -q "$ROOT/tests/samples/landing.ini" --print-residual -o run.flo 2>messages
    holds 'left < 1e-2 * load' "left=$(sed -E 's/.*body load ([^,]*).*/\1/' messages)" \
        "load=$(post series run.flo | over max 'abs(c("disc.fy"))')"
}

@test "--print-residual changes no byte of the run, and refuses the methods that solve other equations" {
    couple -q tank.ini -o plain.flo
    couple -q tank.ini --print-residual -o run.flo
    cmp plain.flo run.flo
    refuses 2 'leave out --print-residual' couple tank.ini --print-residual --set method.surface=hermite
}
