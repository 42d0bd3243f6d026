#!/usr/bin/env bats
# The validation harness's judge, on made-up measurements: what it fails, and what it reports as loose.
load helpers

# verdicts ROW VALUE_0 VALUE_1 VALUE_2: the verdicts on a quantity Q, whose reference is 2, under that row of tolerances.
verdicts() {
    local level values=("${@:2}")
    printf '[other]\nQ | 9 | 9 | 9 | 9\n\n[mine]\n%s\n' "$1" >tolerances
    for level in 0 1 2; do
        printf 'Q\t%s\t2\n' "${values[level]}" >"checks$level"
    done
    awk -v problem=mine -v ratio=2 -v format=verdicts -f "$ROOT/tests/validation/harness/judge.awk" \
        tolerances checks{0,1,2} | cut -f 1 | xargs
}

@test "each level is judged by its own tolerance, absolute or relative" {
    [[ $(verdicts 'Q | | 0.5 | 5% | 0.02' 2.16 2.04 2.01) == 'ok ok ok' ]]
    [[ $(verdicts 'Q | | 0.1 | 1.9% | 0.02' 2.16 1.96 nan) == 'MISSED MISSED MISSED' ]]
}

@test "a figure with no tolerance fails, and so does a tolerance with no figure" {
    [[ $(verdicts 'Q | | 0.5 | | 0.02' 2.16 2.04 2.01) == 'ok MISSED ok' ]]
    [[ $(verdicts 'R | | 0.5' 2.16 2.04 2.01) == 'MISSED MISSED MISSED MISSED' ]]
}

@test "a tolerance is loose if it is over ten times its error and above its floor" {
    [[ $(verdicts 'Q | | 0.5 | 0.5 | 0.2' 2.16 2.04 2.01) == 'ok LOOSE LOOSE' ]]
    [[ $(verdicts 'Q | | 0.5 | 0.5 | 0.2 | | 0.2 | Rounding.' 2.16 2.04 2.01) == 'ok LOOSE ok' ]]
}

@test "an order of convergence below the least fails" {
    [[ $(verdicts 'Q | | 0.5 | 0.1 | 0.02 | 1.9' 2.16 2.04 2.01) == 'ok ok ok ok' ]]
    [[ $(verdicts 'Q | | 0.5 | 0.1 | 0.02 | 2.1' 2.16 2.04 2.01) == 'ok ok ok MISSED' ]]
}
