#!/usr/bin/env bats
# The soak: a few of its random cases, and its judge and tally on made-up results.
# bats file_tags=slow
load helpers

SOAK=$ROOT/tests/soak
export SOAK_SECONDS=unlimited

# series [STATEMENT] [STEPS]: a second of smooth, decaying motion. The awk statement may spoil the row i.
series() {
    awk -v steps="${2:-100}" 'BEGIN {
        print "t,volume,energy,a.fx,a.fy,a.torque"
        for (i = 0; i <= steps; i++) {
            t = i / steps; volume = 0.5; energy = -900 - t; fx = 0; fy = 100 + 20 * sin(12 * t); torque = 0
            '"${1:-}"'
            printf "%.12g,%.12g,%.12g,%s,%.12g,%.12g\n", t, volume, energy, fx, fy, torque
        }
    }'
}

# verdict KIND STATEMENT [STATEMENT_AT_HALF_THE_STEP]: the judge's verdict on that series.
verdict() {
    printf '#: %s\n' "kind $1" "forced ${FORCED:-no}" 'step 0.01' 'end 1' 'ripple 0.001' 'speed 3' \
        'body a radius 0.1 weight 200 mass 40' >case.ini
    series "$2" >run.csv
    series "${3:-}" 200 >half.csv
    awk -f "$SOAK/judge.awk" case.ini run.csv ${3:+half.csv} | cut -f 1
}

@test "the judge passes a smooth run, and fails one that stops or holds no number" {
    [[ $(verdict gentle '' ';') == ok && $(verdict violent '') == ok ]]
    [[ $(verdict gentle 'if (i == 100) break') == stopped ]]
    [[ $(verdict gentle 'break') == stopped ]]
    [[ $(verdict gentle '' 'if (i == 150) break') == stopped ]]
    [[ $(verdict violent 'if (i == 50) fx = "nan"') == broken ]]
}

@test "the judge holds the volume to 0.1% in a gentle case, and to 1% in a violent one" {
    [[ $(verdict gentle 'if (i == 50) volume *= 0.998') == volume ]]
    [[ $(verdict violent 'if (i == 50) volume *= 0.998') == ok ]]
    [[ $(verdict violent 'if (i == 50) volume *= 1.02') == volume ]]
}

@test "the judge fails a rise of energy, unless it is rounding or the case is forced" {
    [[ $(verdict gentle 'if (i == 50) energy = -899.98') == energy ]]
    [[ $(verdict gentle 'if (i == 50) energy = -899.995') == ok ]]
    [[ $(verdict gentle 'energy = -900 + 1e-7 * t') == ok ]]
    [[ $(verdict gentle 'energy = -900 + 1e-4 * t') == energy ]]
    [[ $(FORCED=yes verdict gentle 'energy = t') == ok ]]
}

@test "the judge finds a spike in a gentle load: alone, doubled, as a sawtooth, at either end, or in the torque" {
    local spoiled
    for spoiled in 'if (i == 50) fy += 20' 'if (i == 50 || i == 51) fx = -15' 'fx = i % 2 * 15' 'if (i == 1) fx = 15' \
        'if (i == 100) fx = 15' 'if (i == 50) torque = 1.5'; do
        [[ $(verdict gentle "$spoiled") == spike ]]
    done
    [[ $(verdict gentle 'fx = 1000 * t') == ok ]]
}

@test "the judge allows a violent impact no more impulse than the momentum at hand" {
    [[ $(verdict violent 'if (i == 50) fy = 8000') == ok ]]
    [[ $(verdict violent 'if (i == 50) fy = 16000') == spike ]]
    [[ $(verdict violent 'if (i == 50) { t = 0.49 + 1e-9; fy = 6e6 }') == spike ]]
}

@test "the judge fails a load that is noisier at half the step" {
    [[ $(verdict gentle 'if (i == 50) fx = 3' 'if (i == 100) fx = 6') == noisier ]]
    [[ $(verdict gentle 'if (i == 50) fx = 6' 'if (i == 100) fx = 3') == ok ]]
}

# tally KIND PASSED FAILED: the tally of 200 cases.
tally() {
    awk -v kind="$1" -v passed="$2" -v failed="$3" \
        'BEGIN { for (i = 1; i <= passed + failed; i++) print kind "\t" i "\t" (i <= passed ? "ok" : "energy") "\t1" }' |
        awk -v kinds="$1" -v count=200 -f "$SOAK/tally.awk"
}

@test "the tally needs every gentle case and 99% of the violent ones, and counts a missing one as failed" {
    tally gentle 200 0
    run -1 tally gentle 199 1
    [[ $output == *'energy: 200'* ]]
    run -1 tally gentle 199 0
    tally violent 198 2
    run -1 tally violent 197 3
}

@test "a seed gives the same case on any machine, and the cases have every shape and feature" {
    local seed word
    [[ $("$SOAK/case.sh" violent 3) == *'fill = (x < 0.591 && y < 0.166) || y < -0.5212'* ]]
    for seed in {1..40}; do
        "$SOAK/case.sh" gentle "$seed"
        "$SOAK/case.sh" violent "$seed"
    done >cases
    for word in circle ellipse rectangle polygon implicit fill height axis tension contact_angle tolerance spin 'type = slip'; do
        grep -Eq "^(shape = )?$word" cases
    done
    run -1 grep -F '[method]' cases
    refuses 2 usage "$SOAK/case.sh" rough 1
}

@test "a case whose solver fails is reported with the solver's message, and its files are kept" {
    mkdir bin
    printf '#!/bin/sh\necho "couple: out of order" >&2\nexit 1\n' >bin/couple
    chmod +x bin/couple
    FLOTSAM_BIN=bin run -1 "$SOAK/run.sh" gentle 2 kept
    [[ $output == $'gentle\t2\tstopped\t'*'out of order' && -s kept/gentle-2/case.ini ]]
}

@test "make soak passes a few gentle cases, and keeps only their verdicts" {
    run -0 project_make soak SOAK="$PWD/soak" SOAK_KINDS=gentle SOAK_SEED=2 SOAK_COUNT=6 SOAK_JOBS=1 SOAK_SECONDS=unlimited
    [[ $output == *'gentle: 6 of 6 passed'* && $(ls soak) == results.tsv ]]
}

@test "the energy of nearly neutral bodies has none of the passes' error" {
    "$SOAK/run.sh" gentle 144 kept
}

# bats test_tags=slow
@test "a corner keeps its condition as the faces beside it are stretched" {
    "$SOAK/run.sh" gentle 50 kept
}

@test "a front that strikes a wall and throws up a jet gains no energy" {
    "$SOAK/run.sh" violent 24 kept
}

# bats test_tags=slow
@test "a mud case passes" {
    "$SOAK/run.sh" mud 7 kept
}

# bats test_tags=slow
@test "a few violent cases pass" {
    local seed
    for seed in 1 2 3 179; do
        "$SOAK/run.sh" violent "$seed" kept
    done
}
