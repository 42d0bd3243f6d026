#!/usr/bin/env bash
# Validates a pile of rough grains: it comes to rest without overlap, and the box bears its weight.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## A pile of grains

Rough discs settle in a viscous liquid. The levels are not refinements: they have 8, 16 and 30 discs, and the last is
`pile.ini`, run on to t = 60. The box's load is the sum of contact's and the fluid's on its four sides, less the weight of
the liquid that would fill it. Its reference is the discs' buoyant weight.
END
}

# Prints the greatest final speed, and the greatest overlap at any time as a fraction of the radius.
speed_and_overlap() {
    awk -F, -v count="$1" -v width="$2" 'function at(i, name) { return $place["grain" i "." name] }
        function note(gap) { if (-2 * gap > overlap) overlap = -2 * gap }
        NR == 1 { for (k = 1; k <= NF; k++) place[$k] = k; next }
        {
            speed = 0
            for (i = 1; i <= count; i++) {
                if (at(i, "u") ^ 2 + at(i, "v") ^ 2 > speed ^ 2) speed = sqrt(at(i, "u") ^ 2 + at(i, "v") ^ 2)
                note(at(i, "x") - 0.5); note(width - at(i, "x") - 0.5); note(at(i, "y") - 0.5)
                for (j = 1; j < i; j++) note(sqrt((at(i, "x") - at(j, "x")) ^ 2 + (at(i, "y") - at(j, "y")) ^ 2) - 1)
            }
        }
        END { print speed + 0, overlap + 0 }' run.csv
}

run() {
    local count width height speed overlap load=0 side
    count=$(pick 8 16 30 3) width=$(pick 4.5 6.5 9.5 2.6) height=$(pick 5 8 12 2.4)
    solve run data/cases/pile.ini "grain.count=$count" "mesh.box=0,$width,0,$height" "time.end=$(pick 60 60 60 20)" \
        "time.step=$(pick 0.1 0.1 0.1 0.4)"
    read -r speed overlap < <(speed_and_overlap "$count" "$width")
    for side in left right bottom top; do
        load=$(calc "$load - ($(post force run.flo --on "$side" | over max 'c("fy") + c("contact_fy")'))")
    done
    check 'Greatest final speed' "$speed" limit
    check 'Greatest overlap / radius' "$overlap" limit
    check 'Load on the box / buoyant weight' "$(calc "($load - 10 * $width * $height) / ($count * 16.5 * pi / 4)")" 1
}

draw() {
    post plot 2/run.flo --field dynamic --zoom 0,9.5,0,5 -o pile.svg
}

main "$@"
