#!/usr/bin/env bats
# The Make rules for a run and for a sweep, as they are used outside the source tree.
# bats file_tags=slow
load helpers

setup() {
    common_setup
    small_tank
    sed -i 's/^end = .*/end = 0.03/' tank.ini
    unset RUNS
}

make_run() {
    make --file "$ROOT/pipelines/run.mk" "$@"
}

make_sweep() {
    make --file "$ROOT/pipelines/sweep.mk" CASE=tank.ini "$@"
}

@test "make run gives a run, its series and a picture, and then has nothing to do" {
    make_run CASE=tank.ini
    couple tank.ini | post diff runs/tank.flo - --tolerance 1e-8
    post series runs/tank.flo | cmp - runs/tank.csv
    grep -q '</svg>' runs/tank.svg
    make_run CASE=tank.ini --question
}

@test "a changed case, setting, mesh or stage makes the run again" {
    meshgen tank.ini >tank.msh
    sed -i 's/^box = .*/file = tank.msh/; /^size/d' tank.ini
    printf '#!/bin/sh\ntouch swapped\nexec surfstep\n' >mine
    chmod +x mine
    make_run CASE=tank.ini SURFSTEP=./mine
    [[ -e swapped ]]
    make_run CASE=tank.ini SURFSTEP=./mine --question
    run -1 make_run CASE=tank.ini --question
    run -1 make_run CASE=tank.ini SURFSTEP=./mine SET=stiffness=5 --question
    for file in tank.ini tank.msh mine; do
        run -1 make_run CASE=tank.ini SURFSTEP=./mine --question --what-if "$file" --what-if "./$file"
    done
}

@test "a failed stage fails the rule and leaves no target" {
    run ! make_run CASE=tank.ini BODYSTEP=false
    [[ ! -e runs/tank.flo && ! -e runs/tank.csv ]]
    run ! make_run
    [[ $output == *'name a case'* ]]
}

@test "COUPLEFLAGS=--resume finishes a stopped run, and makes no finished one again" {
    mkdir runs
    couple tank.ini --set time.end=0.02 -o runs/tank.flo.unfinished
    cp runs/tank.flo.unfinished stopped.flo
    make_run CASE=tank.ini LOOP=none COUPLEFLAGS=--resume
    near "$(final t <runs/tank.csv)" 0.03 1e-12
    make_run CASE=tank.ini LOOP=none --question
    make_run CASE=tank.ini LOOP=none COUPLEFLAGS=--resume --question
    mv stopped.flo runs/tank.flo.unfinished
    refuses 2 stiffness make_run CASE=tank.ini LOOP=none COUPLEFLAGS=--resume SET=stiffness=5
    near "$(last t <runs/tank.flo)" 0.03 1e-12
}

@test "a case's path may hold spaces, quotes and accents" {
    mkdir "Zoë's cases"
    cp tank.ini "Zoë's cases/my tank.ini"
    make_run CASE="Zoë's cases/my tank.ini" SET="'disc.centre=0, 0.01'"
    near "$(column disc.y <runs/my-tank.csv | head -n 1)" 0.01 1e-15
    make_run CASE="Zoë's cases/my tank.ini" SET="'disc.centre=0, 0.01'" --question
}

@test "a sweep runs under -j and a launcher, and adding a value runs only that" {
    printf '#!/bin/sh\necho >> launches\nexec "$@"\n' >launch
    chmod +x launch
    make_sweep -j2 VARY=stiffness VALUES='2 8' COLUMN=disc.y LAUNCHER=./launch
    make_sweep -j2 VARY=stiffness VALUES='2 4 8' COLUMN=disc.y LAUNCHER=./launch
    [[ $(wc -l <launches) == 3 ]]
    [[ $(column stiffness <runs/tank-stiffness.csv | xargs) == '2 4 8' ]]
    [[ $(final disc.y <runs/tank-stiffness.csv) == "$(couple tank.ini --set stiffness=8 | last disc.y)" ]]
    grep -q '>disc.y<' runs/tank-stiffness.svg
    make_sweep VARY=stiffness VALUES='2 4 8' COLUMN=disc.y --question
}

@test "a sweep plots a column whose name has a comma and quotes" {
    printf '%s\n' 't,"a,""é"".y",z' 1,2,3 >measured.csv
    make_sweep VARY=stiffness VALUES=2 MEASURE='cat measured.csv' COLUMN='a,"é".y'
    grep -qF '>a,"é".y<' runs/tank-stiffness.svg
}

@test "a sweep takes choices and formulas, and any table as its measure" {
    make_sweep VARY=method.time VALUES='bdf2 euler' MEASURE='post surface --at 0'
    grep -q '>euler<' runs/tank-method.time.svg
    [[ $(column h <runs/tank-method.time.csv | sort -u | wc -l) == 2 ]]
    make_sweep VARY=stiffness VALUES='4/2 4*2'
    [[ $(column disc.y <runs/tank-stiffness.csv | sort -u | wc -l) == 2 ]]
    run ! make_sweep VARY=stiffness VALUES='4/2 4*2' COLUMN=disc.why
    [[ $output == *"no column 'disc.why'"* ]]
}
