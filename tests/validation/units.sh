#!/usr/bin/env bash
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## One answer in any units, and under any weight

A disc on a spring bobs under a surface with tension. Stated in millimetres and grams, it must move as it does in metres
and kilograms. And `pebble.ini` must move the same under a gravity whose hydrostatic pressure is 10⁶ times the dynamic.
Each difference is the largest in the body's place over the run, as a share of its motion.
END
}

# difference RUN OTHER COLUMN OTHER'S_SCALE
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
    check 'Millimetres' "$(difference metres millimetres disc.y 1000)" limit 1e-6 1e-6 1e-6
    check 'Great weight' "$(difference light heavy pebble.x 1)" limit 1e-6 1e-6 1e-6
}

draw() {
    chart units 't (s)' 'y (mm)' <<'END'
plot at(1, 'metres.csv') using 't':(1e3 * column('disc.y')) with lines title 'in metres', \
    at(1, 'millimetres.csv') using 't':'disc.y' with points title 'in millimetres'
END
}

main "$@"
