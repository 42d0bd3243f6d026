# Reading and comparing numbers, for the tests and the validation problems.

# holds CONDITION NAME=NUMBER...: each value is one finite number, and the awk condition is true of them.
holds() {
    local condition=$1 pair variables=()
    shift
    for pair; do
        if ! [[ ${pair#*=} =~ ^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$ ]]; then
            echo "$pair is not a number" >&2
            return 1
        fi
        variables+=(-v "$pair")
    done
    LC_ALL=C awk "${variables[@]}" "BEGIN { exit !($condition) }" && return
    echo "$condition is false for $*" >&2
    return 1
}

# near GOT WANTED TOLERANCE
near() {
    holds 'got - wanted <= tolerance && wanted - got <= tolerance' "got=$1" "wanted=$2" "tolerance=$3"
}

# column NAME < CSV: the column's values, one a line.
column() {
    awk -F, -v name="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i; next }
        at { print $at }
        END { if (!at) { print "no column " name > "/dev/stderr"; exit 1 } }'
}

# value_at TIME NAME < CSV: the column at that t, interpolated linearly between rows.
value_at() {
    LC_ALL=C awk -F, -v time="$1" -v name="$2" '
        NR == 1 { for (i = 1; i <= NF; i++) { if ($i == name) at = i; if ($i == "t") t = i }; next }
        found || !at || !t { next }
        ($t - time) ^ 2 <= 1e-18 * time ^ 2 { print $at; found = 1; next }
        NR > 2 && before < time && time < $t {
            printf "%.17g\n", value + ($at - value) * (time - before) / ($t - before)
            found = 1
        }
        { before = $t + 0; value = $at }
        END { if (!found) { print "no " name " at t = " time > "/dev/stderr"; exit 1 } }'
}

# calc EXPRESSION [NAME=NUMBER]...: its value, by awk, which here knows pi, abs and max too.
calc() {
    local pair variables=()
    for pair in "${@:2}"; do
        variables+=(-v "$pair")
    done
    LC_ALL=C awk "${variables[@]}" "function abs(a) { return a < 0 ? -a : a }
        function max(a, b) { return a > b ? a : b }
        BEGIN { pi = atan2(0, -1); printf \"%.17g\\n\", ($1) }"
}

# final NAME < CSV: the column's last value.
final() {
    column "$1" | tail -n 1
}

# derive NAME=EXPRESSION... < CSV: a table of new columns. In the awk expressions, c("NAME") is a column's value,
# first("NAME") that in the first row, and before("NAME") that in the row before.
derive() {
    local pair names='' formats='' values=''
    for pair; do
        names+=,${pair%%=*} formats+=,%.17g values+=", (${pair#*=})"
    done
    LC_ALL=C awk -F, "function abs(a) { return a < 0 ? -a : a }
        function at(name) {
            if (name in place) return place[name]
            print \"no column \" name > \"/dev/stderr\"; exit 1
        }
        function c(name) { return \$(at(name)) + 0 }
        function first(name) { return top[at(name)] + 0 }
        function before(name) { return above[at(name)] + 0 }
        NR == 1 { pi = atan2(0, -1); for (i = 1; i <= NF; i++) place[\$i] = i; print \"${names#,}\"; next }
        NR == 2 { split(\$0, top); split(\$0, above) }
        { printf \"${formats#,}\\n\"$values; split(\$0, above) }"
}

# over max|mean|rms EXPRESSION < CSV: that statistic over the rows, of an expression as in derive. Any NaN gives NaN.
over() {
    derive "value=$2" | LC_ALL=C awk -v kind="$1" '
        NR == 1 { next }
        /n/ { broken = 1 }
        { most = NR == 2 || $1 > most ? $1 : most; sum += $1; squares += $1 * $1 }
        END {
            if (broken || NR < 2) print "nan"
            else printf "%.17g\n", kind == "max" ? most : kind == "mean" ? sum / (NR - 1) : sqrt(squares / (NR - 1))
        }'
}

# since TIME < CSV: the rows from that t on. The first column must be t.
since() {
    LC_ALL=C awk -F, -v time="$1" 'NR == 1 || $1 >= time'
}

# peaks NAME < CSV: a table t,NAME of the column's local maxima, each from the parabola through three rows.
peaks() {
    derive 't=c("t")' "$1=c(\"$1\")" | LC_ALL=C awk -F, '
        NR == 1 { print }
        NR > 3 && y1 > y0 && y1 >= $2 {
            slope = (y1 - y0) / (t1 - t0)
            bend = (($2 - y1) / ($1 - t1) - slope) / ($1 - t0)
            t = (t0 + t1 - slope / bend) / 2
            printf "%.17g,%.17g\n", t, y0 + (t - t0) * (slope + bend * (t - t1))
        }
        { t0 = t1; y0 = y1; t1 = $1; y1 = $2 }'
}

# rises NAME LEVEL < CSV: a table of each t at which the column rises through the level.
rises() {
    derive 't=c("t")' "y=c(\"$1\") - ($2)" | LC_ALL=C awk -F, '
        NR == 1 { print "t" }
        NR > 2 && y < 0 && $2 >= 0 { printf "%.17g\n", t + ($1 - t) * y / (y - $2) }
        { t = $1; y = $2 }'
}

# uncorrected_drift RUN: how far the volume would have drifted without the volume correction, as a fraction of the
# initial volume. It is the largest, over the stored frames, of the total volume that the correction has added.
uncorrected_drift() {
    local initial
    initial=$(post series "$1" | column volume | sed -n 1p)
    post dump "$1" --all --array volume.corrected | sed -n '1s/.*/added/p; s/^  //p' | over max "abs(c(\"added\")) / $initial"
}
