#!/usr/bin/env bash
# Makes the tables of section.mk, with a row for each run of the body `hull`. Each run has its own period.
#
#   section.sh forced PERIOD... RUN...                added mass and damping
#   section.sh drag PERIOD... RUN...                  damping against amplitude, and the straight line through it
#   section.sh free HEIGHT COLUMN PERIOD... RUN...    the amplitude of that column, over that of waves of that height
set -euo pipefail

# rows MEASURE PERIOD... RUN...
rows() {
    local values=("${@:2}") count=$((($# - 1) / 2)) i
    for ((i = 0; i < count; i++)); do
        "$1" "${values[i]}" "${values[count + i]}"
    done
}

# Prints the period, the amplitude, the added mass and the equivalent damping.
measure_forced() {
    post harmonic "$2" --body hull --period "$1" | awk -F, -v OFS=, -v period="$1" 'NR == 2 { print period, $6 + 0, $1 + 0, $4 + 0 }'
}

# The last quarter of the run is used, since a resonance grows slowly.
measure_free() {
    local end
    end=$(post series "$2" -c t | tail -n 1)
    post harmonic "$2" --column "$column" --period "$1" --from "$(awk "BEGIN { print 0.749 * $end }")" |
        awk -F, -v OFS=, -v period="$1" -v height="$height" 'NR == 2 { print period, 2 * $3 / height }'
}

# A load -b v - d v |v| takes as much energy as the linear damping b + d s, where s = 8 V / 3 pi for the velocity's amplitude V.
fit_drag() {
    awk -F, -v OFS=, '
        { s = 16 * $2 / (3 * $1); row[NR] = $0 OFS s; x += s; y += $4; xx += s * s; xy += s * $4 }
        END {
            drag = (NR * xy - x * y) / (NR * xx - x * x)
            for (i = 1; i <= NR; i++) print row[i], (y - drag * x) / NR, drag
        }'
}

case $1 in
forced)
    echo period,amplitude,added_mass,damping
    rows measure_forced "${@:2}"
    ;;
drag)
    echo period,amplitude,added_mass,equivalent_damping,speed,damping,drag
    rows measure_forced "${@:2}" | fit_drag
    ;;
free)
    height=$2 column=$3
    echo period,response
    rows measure_free "${@:4}"
    ;;
esac
