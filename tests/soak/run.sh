#!/usr/bin/env bash
# run.sh gentle|violent|mud|grains SEED [FOLDER]: runs and judges one of the soak's cases, and fails if the case does. It prints one
# line, with tabs between the kind, the seed, the verdict, the processor's seconds, judge.awk's three figures and a message.
# A failing case leaves its files in FOLDER/KIND-SEED, where FOLDER is build/soak by default.
#
#   SOAK_SECONDS  A run that takes longer is `slow`, and one that takes twice as long is stopped. The default is 40, and
#                 `unlimited` turns the check off.
#   SOAK_KEEP     With `yes`, a passing case's files are kept too.
set -euo pipefail
export LC_ALL=C.UTF-8 OMP_NUM_THREADS=1
here=$(cd "$(dirname "$0")" && pwd)
PATH=$(realpath -m "${FLOTSAM_BIN:-$here/../../build/bin}"):$PATH
limit=${SOAK_SECONDS:-40}

# solve RUN FACTOR [OPTION]...: makes RUN.flo, .log, .csv and .seconds, in at most FACTOR times the limit.
solve() {
    local status=0 TIMEFORMAT='%U %S'
    (
        [[ $limit == unlimited ]] || ulimit -S -c 0 -t $(($2 * limit))
        time couple case.ini "${@:3}" -o "$1.flo" 2>"$1.log"
    ) 2>"$1.seconds" || status=$?
    post series "$1.flo" >"$1.csv" 2>/dev/null || ((status)) || status=1
    ((status == 0)) || complaint="status $status: $(tail -n 1 "$1.log" | tr '\t' ' ')"
    return "$status"
}

# One gentle seed in four is run again at half its step, if it has a body and fixed steps.
is_halved() {
    [[ $kind == gentle ]] && ((10#$seed % 4 == 0)) && grep -q '^\[body' case.ini && ! grep -q '^tolerance' case.ini
}

text=$("$here/case.sh" "${@:1:2}")
kind=$1 seed=$2 complaint='' series=(run.csv)
folder=$(realpath -m "${3:-$here/../../build/soak}/$kind-$seed")
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"
echo "$text" >case.ini

if solve run 2 && is_halved; then
    solve half 4 --set "time.step=$(sed -n 's/^step = //p' case.ini)/2" || true
    series+=(half.csv)
fi
seconds=$(awk 'END { printf "%.1f", $1 + $2 }' run.seconds)
judgement=$(awk -f "$here/judge.awk" case.ini "${series[@]}")
IFS=$'\t' read -r verdict volume energy spike message <<<"$judgement"
[[ -z $complaint ]] || verdict=stopped message+="${message:+; }$complaint"
if [[ $limit != unlimited && ($verdict == ok || $complaint == 'status 152:'*) ]] &&
    awk -v seconds="$seconds" -v limit="$limit" 'BEGIN { exit seconds <= limit }'; then
    verdict=slow message="over $limit s${message:+; }$message"
fi

printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\n' "$kind" "$seed" "$verdict" "$seconds" "$volume" "$energy" "$spike" "$message"
[[ $verdict == ok ]] || exit 1
[[ ${SOAK_KEEP:-} == yes ]] || rm -r "$folder"
