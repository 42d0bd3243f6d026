#!/usr/bin/env bats
# Nothing is lost: --resume, signals, full disks and failed starts.
# bats file_tags=slow
load helpers

setup() {
    common_setup
    small_tank
}

teardown() {
    [[ -z ${running:-} ]] || kill -KILL "$running" 2>/dev/null || true
}

same_run() {
    post diff "$1" "$2" --relative --tolerance 1e-6 --only "t,${3:-disc.y,disc.v,disc.fy},velocity,pressure"
}

has_steps() {
    [[ $(post series "$1" 2>/dev/null | wc -l) -gt $2 ]]
}

# start OPTION...: a run that would go on for long, once it has some steps. Bash has a job ignore SIGINT.
start() {
    env --default-signal=INT couple tank.ini --set time.end=1000 -o tank.flo "$@" 2>messages 3>&- &
    running=$!
    soon has_steps tank.flo 4
}

# finish: waits for that run, and sets $status.
finish() {
    status=0
    wait "$running" || status=$?
    running=
}

# Each stage leaves its process ID in the file `stages`.
traced_loop() {
    # shellcheck disable=SC2016  # $$ is the stage's
    printf '#!/bin/sh\necho $$ >> stages\nexec "$@"\n' >traced
    chmod +x traced
    sed -E 's,[a-z]+,./traced &,g' <<<"$STAGES"
}

no_stage_runs() {
    [[ $(wc -l <stages) == 5 ]] || return
    while read -r process; do
        ! grep -qs '^State:\s[^Z]' "/proc/$process/status" || return
    done <stages
}

@test "--resume carries on from a file cut at any byte" {
    couple tank.ini --set time.end=0.25 >whole.flo
    size=$(stat -c %s whole.flo)
    mapfile -t starts < <(grep -abo 'flotsam 1$' whole.flo | cut -d : -f 1)
    RANDOM=1
    for bytes in 0 5 100 "${starts[1]}" $((starts[11] - 1)) "${starts[11]}" $((starts[11] + 3)) $((size - 1)) "$size" \
        $((size * RANDOM / 32768)) $((size * RANDOM / 32768)); do
        echo "cut at $bytes"
        head -c "$bytes" whole.flo >cut.flo
        couple tank.ini --set time.end=0.25 -o cut.flo --resume
        same_run whole.flo cut.flo
    done
}

@test "--resume extends end, also with thinned fields, through --loop and with adaptive steps" {
    couple tank.ini --set time.end=0.2 >whole.flo
    couple tank.ini -o longer.flo
    couple tank.ini --set time.end=0.2 -o longer.flo --resume --loop "$STAGES"
    same_run whole.flo longer.flo
    for setting in output.every=5 time.tolerance=1e-3; do
        couple tank.ini --set time.end=0.3 --set "$setting" >whole.flo
        head -c $(($(stat -c %s whole.flo) * 3 / 4)) whole.flo >cut.flo
        couple tank.ini --set time.end=0.3 --set "$setting" -o cut.flo --resume
        same_run whole.flo cut.flo
    done
}

@test "--resume takes up a checkpoint in the middle of a run, and gives the same bytes" {
    slosh=(couple "$CASES/slosh.ini" --set n=4 --set a=0.05 --set output.every=7 --set time.end=1.1)
    "${slosh[@]}" >whole.flo
    head -c $(($(stat -c %s whole.flo) * 3 / 4)) whole.flo >cut.flo
    "${slosh[@]}" -o cut.flo --resume 2>summary
    holds 'steps < 400' "steps=$(grep -oP '\d+(?= steps)' summary)"
    cmp whole.flo cut.flo
}

# bats test_tags=slow
@test "--resume matches the unbroken run across a rebuilt mesh" {
    pebble=(couple "$CASES/pebble.ini" --set mesh.size=0.12 --set pebble.cells=16 --set time.step=0.008 --set time.end=2.4)
    "${pebble[@]}" >whole.flo
    head -c $(($(stat -c %s whole.flo) * 3 / 4)) whole.flo >cut.flo
    holds '0 < before && before < after' "after=$(array mesh.generation <whole.flo)" \
        "before=$(array mesh.generation --time "$(last t <cut.flo)" <whole.flo)"
    "${pebble[@]}" -o cut.flo --resume 2>summary
    holds 'steps < 300' "steps=$(grep -oP '\d+(?= steps)' summary)"
    same_run whole.flo cut.flo pebble.x,pebble.y,pebble.angle
}

@test "--resume refuses another case's run, says what differs, and leaves it alone" {
    couple tank.ini -o tank.flo
    cp tank.flo kept.flo
    refuses 2 stiffness couple tank.ini --set stiffness=5 -o tank.flo --resume
    refuses 2 viscosity couple tank.ini --set fluid.viscosity=0.02 -o tank.flo --resume
    meshgen tank.ini --set mesh.size=0.08 >other.msh
    refuses 2 mesh couple tank.ini --mesh other.msh -o tank.flo --resume
    cmp tank.flo kept.flo
    cp tank.ini notes.txt
    refuses 2 notes.txt couple tank.ini -o notes.txt --resume
    cmp tank.ini notes.txt
    refuses 2 -o couple tank.ini --resume
}

@test "--resume notices that the case's mesh file has changed" {
    meshgen tank.ini >tank.msh
    couple tank.ini --set mesh.file=tank.msh --set mesh.size= -o tank.flo
    meshgen tank.ini --set mesh.size=0.08 >tank.msh
    refuses 2 mesh couple tank.ini --set mesh.file=tank.msh --set mesh.size= --set time.end=1 -o tank.flo --resume
}

@test "--resume with an earlier end, or after damage in the middle, destroys nothing" {
    couple tank.ini --set time.end=0.25 -o tank.flo
    cp tank.flo kept.flo
    run couple tank.ini --set time.end=0.05 -o tank.flo --resume
    cmp tank.flo kept.flo
    printf 'damage' | dd of=tank.flo bs=1 seek=$(($(stat -c %s tank.flo) / 3)) conv=notrunc status=none
    cp tank.flo kept.flo
    refuses 2 corrupt couple tank.ini --set time.end=0.3 -o tank.flo --resume
    cmp tank.flo kept.flo
}

@test "a run can be read while it is written, and resumed after kill -9, which leaves no stage running" {
    start --loop "$(traced_loop)"
    post probe tank.flo --at 0.3,0
    kill -KILL "$running"
    finish
    soon no_stage_runs
    end=$(awk -v t="$(last t <tank.flo)" 'BEGIN { print t + 0.05 }')
    couple tank.ini --set time.end="$end" -o tank.flo --resume
    couple tank.ini --set time.end="$end" >whole.flo
    same_run whole.flo tank.flo
}

@test "a second couple does not write to a run that is going on" {
    start
    refuses 2 tank.flo couple tank.ini --set time.end=1000 -o tank.flo --resume
    refuses 2 tank.flo couple tank.ini -o tank.flo
}

@test "SIGINT and SIGTERM end at a whole frame, and leave no stage running" {
    for signal in INT TERM; do
        rm -f stages tank.flo
        start --loop "$(traced_loop)" --set output.every=3
        kill "-$signal" "$running"
        finish
        [[ $status != 0 ]]
        no_stage_runs
        post dump --all --brief tank.flo >/dev/null
        near "$(post probe tank.flo --at 0.3,0 | column t)" "$(last t <tank.flo)" 0
        grep -q -- --resume messages
    done
}

@test "SIGTERM ends a run whose stage hangs" {
    couple tank.ini -o tank.flo --loop "sh -c 'echo \$\$ > hung; exec sleep 600' | $STAGES" 3>&- &
    running=$!
    soon test -s hung
    kill -TERM "$running"
    finish
    [[ $status != 0 ]]
    run ! grep -s '^State:\s[^Z]' "/proc/$(<hung)/status"
}

@test "SIGTERM ends a tool that is busy or waiting, and leaves no file behind" {
    mkfifo never
    exec 9<>never
    for command in 'couple tank.ini --mesh never' 'remap never' "couple $CASES/cavity.ini --set n=250"; do
        $command -o out.flo 3>&- &
        running=$!
        soon compgen -G 'out.flo*'
        kill -TERM "$running"
        finish
        [[ $status == 143 && $(ls -A) == $'never\ntank.ini' ]]
    done
}

@test "a full disk or a closed pipe is an error" {
    refuses 1 'No space left' couple tank.ini -o /dev/full
    couple tank.ini >tank.flo
    couple tank.ini --predict >first.flo
    for command in 'couple tank.ini' 'meshgen tank.ini' 'remap first.flo' 'post series tank.flo' 'post plot tank.flo'; do
        refuses 1 'cannot write' bash -c "$command > /dev/full"
    done
    refuses 1 'Broken pipe' bash -o pipefail -c 'couple tank.ini | head -c 10'
}

@test "a file that fills up is not taken for complete, and can be resumed" {
    couple tank.ini >whole.flo
    refuses 1 'cannot write' prlimit --fsize=$(($(stat -c %s whole.flo) / 2)) couple tank.ini -o tank.flo
    run --separate-stderr post series tank.flo
    [[ -n ${stderr:?} ]]
    couple tank.ini -o tank.flo --resume
    same_run whole.flo tank.flo
}

@test "a failed start leaves an earlier output as it was" {
    couple tank.ini -o tank.flo
    cp tank.flo kept.flo
    run ! couple missing.ini -o tank.flo
    run ! couple tank.ini --set fluid.viscosity=-1 -o tank.flo
    run ! couple tank.ini --set disc.centre=5,5 -o tank.flo
    run ! couple tank.ini --loop no-such-stage -o tank.flo
    run ! remap tank.ini -o tank.flo
    run ! meshgen missing.ini -o tank.flo
    run ! post series tank.ini -o tank.flo
    cmp tank.flo kept.flo
    ln -s tank.flo link.flo
    run ! couple tank.ini --loop no-such-stage -o link.flo
    cmp tank.flo kept.flo
    [[ $(echo ./*) == './kept.flo ./link.flo ./tank.flo ./tank.ini' ]]
}

@test "an output is never written over its own input" {
    couple tank.ini >tank.flo
    refuses 2 'replace the input' post series tank.flo -o tank.flo
    cp tank.ini kept.ini
    refuses 2 tank.ini couple tank.ini -o tank.ini
    refuses 2 tank.ini meshgen tank.ini -o ./tank.ini
    cmp tank.ini kept.ini
}
