#!/usr/bin/env bats
# The figures' rules, in a copy of the sources, with the tools as they are built.
# bats file_tags=slow
load helpers

setup() {
    common_setup
    cp -r "$ROOT"/{Makefile,pipelines,papers,data} .
    mkdir -p lib/base && cp "$ROOT/lib/base/options.h" lib/base
}

draw() {
    make BUILD=build BIN="$FLOTSAM_BIN" TOOLS= "$@"
}

@test "a second make does nothing, and an edit remakes only what depends on it" {
    draw fig04 fig07
    draw --question fig04 fig07
    sed -i 's/^reynolds = 1$/reynolds = 2/' papers/cases/cavity.ini
    draw --question fig04
    run -1 draw --question fig07
    cp build/study/fig07-cavity.numbers before
    draw fig04 fig07 >log
    [[ $(grep -c '^couple' log) == 1 ]]
    run -1 cmp before build/study/fig07-cavity.numbers
    echo '# A remark.' >>papers/figures/fig07-cavity.gp
    [[ $(draw fig04 fig07 | grep -Ec '^(couple|post|gnuplot)') == 1 ]]
}

@test "a swapped stage remakes a figure, and so does a change to that stage" {
    draw fig07
    printf '#!/bin/sh\necho ran >>mine.log\nexec surfstep\n' >mine && chmod +x mine
    draw fig07 SURFSTEP=./mine
    draw --question fig07 SURFSTEP=./mine
    echo '# A remark.' >>mine
    draw fig07 SURFSTEP=./mine
    [[ $(wc -l <mine.log) == 2 ]]
    run -1 draw --question fig07
}

@test "a failed stage or a faulty script fails the rule, and leaves no figure" {
    run -2 draw fig07 FLUIDSTEP=false
    [[ ! -e build/runs/cavity/steady.flo && ! -e build/figures/fig07-cavity.svg ]]
    sed -i "s/column('u')/column('none')/" papers/figures/fig07-cavity.gp
    run -2 draw fig07
    [[ ! -e build/figures/fig07-cavity.svg && ! -e build/study/fig07-cavity.numbers ]]
}

@test "an attempt with the paper's methods excuses no other failure" {
    run -1 pipelines/figures/attempt.sh papers/cases/pebble.ini --loop 'remap | false'
}

@test "the commands under a figure make that figure" {
    draw build/study/fig07-cavity.commands
    mv build made
    mkdir -p build/{runs,study}/cavity build/figures
    bash -e made/study/fig07-cavity.commands
    cmp {made,build}/figures/fig07-cavity.svg
}
