#!/usr/bin/env bash
# Validates drafting, kissing and tumbling of two settling discs.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4
TAG=slow

about() {
    cat <<'END'
## Drafting, kissing and tumbling

Two discs sink, one above the other. Level 1 is the example `tumble.ini`. The upper disc catches up with the lower, they
come within a tenth of a radius, and they part with their order reversed. The tumbling grows from an instability, so
only this sequence is checked, and not its times.
END
}

run() {
    local cells
    cells=$(pick 16 24 32)
    solve run data/examples/tumble.ini "mesh.size=$(pick 0.3 0.2 0.14)" "upper.cells=$cells" "lower.cells=$cells" \
        "time.step=$(pick 0.02 0.01 0.007)" time.end=2.8
    derive 't=c("t")' 'lead=(c("lower.y") - c("upper.y")) / 0.1' \
        'gap=sqrt((c("upper.x") - c("lower.x"))^2 + (c("upper.y") - c("lower.y"))^2) / 0.1 - 2' <run.csv >pair.csv
    check 'Least gap / radius' "$(calc "-($(over max '-c("gap")' <pair.csv))")" limit
    check 'Order reversed, a radius apart (1 if so)' \
        "$(calc "$(final lead <pair.csv) > 2 && $(final gap <pair.csv) > 1")" 1
}

draw() {
    chart pair t radii <<'END'
set key above
plot for [i = 0:2] at(i, 'pair.csv') using 't':'gap' with lines title 'gap, '.level(i)
END
}

main "$@"
