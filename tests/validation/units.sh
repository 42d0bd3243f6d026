#!/usr/bin/env bash
# Validates invariance under a change of units and under a large hydrostatic pressure.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## The same answer in any units, and under any gravity

A disc on a spring oscillates under a surface with tension. Stated in millimetres and grams, it must move as it does in
metres and kilograms. The pebble of `pebble.ini` must move as before under a gravity whose hydrostatic pressure is 10⁶
times the dynamic pressure. Each figure is the largest difference in the body's position over the run, as a fraction of
its displacement.
END
}

# difference RUN OTHER COLUMN SCALE: the largest difference of a column between RUN and OTHER / SCALE, as a fraction of
# the column's largest change in RUN.
difference() {
    paste -d, <(column "$3" <"$1.csv") <(column "$3" <"$2.csv") | sed 1ia,b >pair.csv
    calc "$(over max "abs(c(\"a\") - c(\"b\") / $4)" <pair.csv) / $(over max 'abs(c("a") - first("a"))' <pair.csv)"
}

run() {
    local level=("mesh.refine=$(pick 0 1 2)") pebble=(data/cases/pebble.ini mesh.size=0.2 pebble.cells=12 time.end=0.2)
    solve metres tests/validation/cases/units.ini "${level[@]}"
    solve millimetres tests/validation/cases/units.ini "${level[@]}" m=1000 kg=1000
    solve light "${pebble[@]}" "${level[@]}"
    solve heavy "${pebble[@]}" "${level[@]}" fluid.gravity=0,-1e10
    check 'Millimetres' "$(difference metres millimetres disc.y 1000)" limit
    check 'Strong gravity' "$(difference light heavy pebble.x 1)" limit
}

draw() {
    chart units 't (s)' 'y (mm)' <<'END'
plot at(1, 'metres.csv') using 't':(1e3 * column('disc.y')) with lines title 'in metres', \
    at(1, 'millimetres.csv') using 't':'disc.y' with points title 'in millimetres'
END
}

main "$@"
