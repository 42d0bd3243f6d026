#!/usr/bin/env bats
# Each kind of failure has a code, which crosses pipes, and by which couple chooses what to try next.
# bats file_tags=slow
load helpers

SLOSH=("$CASES/slosh.ini" --set n=4 --set time.step=0.01 --set time.end=0.01)

# ends_with CODE STATUS OPTION...: the run has that code and exit status, in one process and through --loop.
ends_with() {
    run "-$2" --separate-stderr couple "${@:3}" -o run.flo --status-fd 1
    [[ $output == "$1" ]]
    run "-$2" --separate-stderr couple "${@:3}" -o run.flo --status-fd 1 --loop "$STAGES"
    [[ $output == "$1" ]]
}

# attempts CODE COUNT: the end of each attempt at a step, when a stage fails the first COUNT passes with that code.
attempts() {
    use_numpy
    cat >failing.py <<END
import sys, flo, numpy
for count, frame in enumerate(flo.read(sys.stdin.buffer)):
    if count < $2:
        frame["failure"] = numpy.frombuffer(b"failing: on purpose", numpy.uint8)
        if "$1":
            frame["failure.code"] = numpy.frombuffer(b"$1", numpy.uint8)
    if frame["pass"] == 1:
        print("%g" % frame["time"], file=open("times", "a"))
    flo.write(sys.stdout.buffer, frame)
END
    rm -f times
    PYTHONPATH=$ROOT/pipelines/stages couple -q "${SLOSH[@]}" --set method.time=bdf2 -o run.flo \
        --loop "python3 -B failing.py | $STAGES" --status-fd 3 3>code 2>messages || true
    paste -sd' ' times code | xargs
}

@test "a run that ends well says ok, and bad input says so with status 2" {
    ends_with ok 0 "${SLOSH[@]}"
    ends_with bad-input 2 "${SLOSH[@]}" --set fluid.viscosity=-1
}

@test "an inverted cell, a stalled solver and a change of topology have codes of their own" {
    ends_with inverted-cell 1 "${SLOSH[@]}" --set 'mesh.motion=x + 1e4*t*sin(2*pi*x), y'
    ends_with linear-solver 1 "${SLOSH[@]}" --set method.incompressibility=augmented --set method.penalty=1e3
    ends_with topology-change 1 "${SLOSH[@]}" --set time.end=1 --set top.height=0 --set 'bottom.type=velocity' \
        --set 'bottom.velocity=0, -2'
}

@test "passes that do not converge, the plain iteration and the wedges have codes of their own" {
    local pebble=("$ROOT/papers/cases/pebble.ini" --set method.preset=paper)
    ends_with coupling 1 "$CASES/cavity.ini" --set n=6 --set method.passes=2
    ends_with plain-coupling 1 "${pebble[@]}" --set X=0.025 --set m=1e-7
    ends_with wedge-limit 1 "${pebble[@]}" --set pebble.free=none --set 'pebble.velocity=10, 0'
}

@test "a stage that dies, and a full disk, have codes of their own" {
    run -1 --separate-stderr couple "${SLOSH[@]}" -o run.flo --status-fd 1 --loop 'remap | false'
    [[ $output == stage ]]
    run -1 --separate-stderr couple "${SLOSH[@]}" -o /dev/full --status-fd 1
    [[ $output == system ]]
}

@test "a stage's code chooses the remedy" {
    [[ $(attempts inverted-cell 1) == '0.01 0.005 0.01 ok' ]]
    [[ $(attempts linear-solver 1) == '0.01 0.01 ok' ]]
    [[ $(attempts linear-solver 2) == '0.01 0.01 0.0025 '*' 0.01 ok' ]]
    [[ $(attempts singular 1) == '0.01 singular' ]]
    [[ $(attempts system 1) == '0.01 system' ]]
}

@test "a failure with no code, or an unknown one, has its step halved" {
    [[ $(attempts '' 1) == '0.01 0.005 0.01 ok' ]]
    [[ $(attempts sunspots 1) == '0.01 0.005 0.01 ok' ]]
    [[ $(attempts '' 99) == *' 3.90625e-05 other' ]]
}

@test "--status-fd refuses a descriptor that is not open for writing" {
    refuses 2 'not open for writing' couple "${SLOSH[@]}" -o run.flo --status-fd 77
    refuses 2 'not open for writing' couple "${SLOSH[@]}" -o run.flo --status-fd 0 </dev/null
    [[ ! -e run.flo ]]
}
