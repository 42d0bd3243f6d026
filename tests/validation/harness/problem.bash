# The functions that every validation problem loads. A problem is a script that defines three functions and calls `main`:
#
#   about   prints Markdown: a "## Title", the set-up, and the source of the reference
#   run     solves at one level in an empty folder, and calls `check`
#   draw    makes pictures in the folder above the levels' folders 0, 1 and 2
#
# Each level is RATIO times finer than the last. `make validate` calls `NAME.sh run LEVEL`, then `NAME.sh report`.
# With no arguments a problem is a test: it runs the level `quick`, and prints TAP. TAG=slow tags that test.
# The tolerances are not in the scripts but in ../tolerances.txt, so changing one needs only `report` again.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C.UTF-8

HERE=$(cd "$(dirname "$0")" && pwd)
ROOT=$(cd "$HERE/../.." && pwd)
NAME=$(basename "$0" .sh)
RATIO=2
PATH=${FLOTSAM_BIN:-$ROOT/build/bin}:$PATH
export GNUPLOT_LIB=$HERE/harness
# shellcheck source=tests/numbers.bash
source "$ROOT/tests/numbers.bash"

# pick AT_0 AT_1 AT_2 [QUICK]: this level's value. The quick test takes level 0's unless it has its own.
pick() {
    local values=("$1" "$2" "$3" "${4-$1}")
    printf '%s\n' "${values[${LEVEL/quick/3}]}"
}

# solve RUN CASE [SETTING]...: makes RUN.flo, and its series RUN.csv. CASE is a path from the top of the source.
# Only the first and last fields are stored, unless output.every is set. A SETTING may be an option, as --eigen=3.
solve() {
    local setting options=()
    for setting in "${@:3}"; do
        if [[ $setting == --* ]]; then options+=("$setting"); else options+=(--set "$setting"); fi
    done
    echo "couple $2 ${options[*]@Q}" | sed -E "s/'([-[:alnum:]_.=,/]*)'/\1/g" >>commands
    echo "$2" >>cases
    couple "$ROOT/$2" --set output.every=1000000 "${options[@]}" -o "$1.flo" 2>"$1.log" ||
        { cat "$1.log" >&2 && return 1; }
    post series "$1.flo" >"$1.csv"
}

# check QUANTITY VALUE REFERENCE: records a measurement, which is judged by that quantity's row in tolerances.txt.
# REFERENCE is the right value, or one of two words. With `error`, VALUE is itself an error, which should fall as the
# level rises. With `limit`, VALUE must only stay under the tolerance.
check() {
    [[ -n $2 && -n $3 ]] || { echo "$NAME: nothing was measured for '$1'" >&2 && return 1; }
    printf '%s\t%s\t%s\n' "$1" "$2" "$3" >>checks
}

# eigenvalue_error RUN GROWTH OMEGA: the distance from that value to the run's nearest eigenvalue, over its size.
eigenvalue_error() {
    post eigen "$1.flo" | over max "-sqrt(((c(\"growth\") - ($2))^2 + (c(\"omega\") - $3)^2) / (($2)^2 + $3^2))" | sed 's/^-//'
}

# exact COMMANDS: what these gnuplot commands print, for formulas that awk cannot evaluate.
exact() {
    gnuplot --default-settings -e "set print '-'; $1"
}

# with_inverse TRANSFORM RATE END < CSV: adds a column `exact`, the inverse Laplace transform at each row's t.
# exact.gp defines the transforms, and explains RATE and END.
with_inverse() {
    local table
    table=$(cat)
    {
        echo "load 'exact.gp'; set print '-'; eval invert('$1', $2, $3); print 'exact'"
        column t <<<"$table" | sed 's/.*/print f(&)/'
    } | gnuplot --default-settings | paste -d, <(echo "$table") -
}

# wave_error RUN CREST TROUGH TRANSFORM RATE END: the largest error in a standing wave's amplitude, as a fraction of
# its initial value of 0.001. The amplitude is half the difference of the heights at the points CREST and TROUGH. The
# function also writes the table RUN-amplitude.csv.
wave_error() {
    post surface "$1.flo" --all --at "$2" --at "$3" | derive 't=c("t")' 'amplitude=(before("h") - c("h")) / 0.002' |
        sed '2~2d' | with_inverse "${@:4}" >"$1-amplitude.csv"
    over max 'abs(c("amplitude") - c("exact"))' <"$1-amplitude.csv"
}

# scatter RUN X0 X1 Y0 Y1: the final fields at 2000 points of a rectangle. The points are a golden-ratio lattice,
# which covers the rectangle evenly and is not aligned with any mesh.
scatter() {
    local points
    mapfile -t points < <(awk -v x0="$2" -v x1="$3" -v y0="$4" -v y1="$5" 'BEGIN { for (i = 0.5; i < 2000; i++)
        printf "--at\n%.9f,%.9f\n", x0 + (x1 - x0) * i / 2000, y0 + (y1 - y0) * (i * (sqrt(5) - 1) / 2 % 1) }')
    post probe "$1.flo" "${points[@]}"
}

# mean_passes RUN: the mean number of coupling passes in a time step.
mean_passes() {
    sed 2d "$1.csv" | over mean 'c("passes")'
}

# check_volume RUN [SUFFIX]: checks the largest change of the volume, both as it is and as it would have been without
# the volume correction. Each is a fraction of the initial volume. SUFFIX ends the two quantities' names.
check_volume() {
    check "Change of volume${2:-}" "$(over max 'abs(c("volume") / first("volume") - 1)' <"$1.csv")" limit
    check "Drift of volume without the correction${2:-}" "$(uncorrected_drift "$1.flo")" limit
}

# check_balance RUN [SUFFIX]: for an unforced run, checks the largest change of the volume, as a fraction of the first, and
# the energy's greatest rise above its start, as a fraction of its range.
check_balance() {
    check "Change of volume${2:-}" "$(over max 'abs(c("volume") / first("volume") - 1)' <"$1.csv")" limit
    check "Rise of energy / its range${2:-}" "$(calc 'rise / (rise + fall)' \
        "rise=$(over max 'c("energy") - first("energy")' <"$1.csv")" \
        "fall=$(over max 'first("energy") - c("energy")' <"$1.csv")")" limit
}

# outline RUN [OPTION]...: the table t,piece,x,y of the free surface, in the last frame unless an option chooses others.
outline() {
    post surface "$1.flo" --outline "${@:2}"
}

# each_time NAME=EXPRESSION < CSV: a table t,NAME of the expression's greatest value among the rows of each time.
each_time() {
    derive 't=c("t")' "$1" | awk -F, '
        NR > 2 && $1 != time { print row }
        NR == 1 { print }
        NR == 2 || $1 != time || $2 > most { time = $1; most = $2; row = $0 }
        END { if (NR > 1) print row }'
}

# integrate END STEPS NAME=START:RATE...: a table of t and the unknowns, by the classical Runge-Kutta method. Each RATE
# is an awk expression of t and the unknowns, and may use pi and elliptic_k(parameter).
integrate() {
    local unknown i=0 names='' start='' unpack='' rates=''
    for unknown in "${@:3}"; do
        [[ $unknown =~ ^([^=]+)=([^:]+):(.+)$ ]]
        i=$((i + 1))
        names+=,${BASH_REMATCH[1]} unpack+="${BASH_REMATCH[1]} = state[$i] + part * dt * rate[$i]; "
        start+="state[$i] = ${BASH_REMATCH[2]}; " rates+="rate[$i] = ${BASH_REMATCH[3]}; "
    done
    awk -v steps="$2" -v count="$i" "
        function elliptic_k(parameter,    mean, root, last) {
            for (root = sqrt(1 - parameter) * (mean = 1); mean - root > 1e-14; root = sqrt(last * root))
                mean = ((last = mean) + root) / 2
            return pi / 2 / mean
        }
        function stage(part, weight,    i) {
            t = (step + part) * dt; $unpack $rates
            for (i = 1; i <= count; i++) change[i] += weight * dt * rate[i]
        }
        BEGIN {
            pi = atan2(0, -1); dt = ($1) / steps; $start
            print \"t$names\"
            for (step = 0; step <= steps; step++) {
                printf \"%.15g\", step * dt
                for (i = 1; i <= count; i++) { printf \",%.15g\", state[i] += change[i]; change[i] = 0 }
                print \"\"
                stage(0, 1 / 6); stage(0.5, 1 / 3); stage(0.5, 1 / 3); stage(1, 1 / 6)
            }
        }"
}

# chart NAME X_LABEL Y_LABEL < SCRIPT: draws NAME.svg. In the script, at(i, 'run.csv') is level i's file and
# level(i) its title. A warning is a failure.
chart() {
    local warnings
    warnings=$({
        post style
        echo "eval canvas('svg', 560, 340); set datafile columnheaders; set border 3; set grid"
        echo "set xlabel '$2'; set ylabel '$3'; level(i) = sprintf('level %d', i)"
        echo "at(i, file) = sprintf('%d/%s', i, file)"
        cat
    } | gnuplot --default-settings 2>&1 >"$1.svg") && [[ -z $warnings ]] && return
    echo "$NAME: $1.svg: $warnings" >&2
    return 1
}

# chart_errors QUANTITY...: draws errors.svg, of those quantities' errors against the level.
chart_errors() {
    local quantity block=0 curves=''
    for quantity; do
        curves+="\$errors index $((block++)) using 1:2 with linespoints title '$quantity', "
    done
    chart errors level error <<END
\$errors << ROWS
$(for quantity; do
        awk -F '\t' -v name="$quantity" 'BEGIN { print "level,error" } END { print "\n" }
            $1 == name { print FILENAME + 0 "," sqrt(($2 - $3) ^ 2) }' {0,1,2}/checks
    done)
ROWS
set logscale y; set format y '10^{%T}'; set xtics 1; set key above
plot [-0.1:2.1] ${curves%, }
END
}

# judge FORMAT CHECKS...: see judge.awk.
judge() {
    awk -v problem="$NAME" -v ratio="$RATIO" -v format="$1" -f "$HERE/harness/judge.awk" "$HERE/tolerances.txt" "${@:2}"
}

# Judges the three levels, and writes verdicts.tsv, the pictures and section.md, which is this problem's part of the page.
report() {
    local file
    rm -f ./*.svg ./*.png
    draw
    judge verdicts {0,1,2}/checks >verdicts.tsv
    {
        about | sed "1s/\$/ {#$NAME}/"
        echo
        judge table {0,1,2}/checks
        echo
        find . -maxdepth 1 \( -name '*.svg' -o -name '*.png' \) -printf "![]($NAME/%f)\n" | sort | sed 's/$/\\ /'
        printf '\n<details><summary>Commands and cases</summary>\n\n~~~\n'
        tail -n +1 {0,1,2}/commands | sed -E 's,^==> (.)/.*,# level \1,'
        sort -u {0,1,2}/cases | while read -r file; do
            printf '~~~\n\n~~~\n# %s\n' "$file"
            cat "$ROOT/$file"
        done
        printf '~~~\n\n</details>\n\n'
    } >section.md
}

quick_test() {
    if [[ -n ${SKIPPED_TAG:-} && $SKIPPED_TAG == "${TAG:-}" ]]; then
        echo '1..0'
        return
    fi
    SCRATCH=$(mktemp -d)
    trap 'rm -r "$SCRATCH"' EXIT
    cd "$SCRATCH"
    LEVEL=quick
    run
    judge tap checks
}

main() {
    case ${1:-} in
    '') quick_test ;;
    run)
        LEVEL=$2
        run
        ;;
    report) report ;;
    *) echo "usage: $0 [run LEVEL | report]" >&2 && return 2 ;;
    esac
}
