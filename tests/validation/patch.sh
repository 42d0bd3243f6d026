#!/usr/bin/env bash
# Validates the stretching of an inviscid elliptical patch, against its exact solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"

about() {
    cat <<'END'
## An elliptical patch

A unit circle of inviscid liquid starts with the velocity (−x, y). It stays an ellipse with the semi-axes 1/b and b, and
the velocity A (−x, y). The pressure is zero on the ellipse if b′ = Ab and A′ = A² (1 − b⁴) / (1 + b⁴). By the end b has
nearly doubled. The outline's error is the largest of any node's, as a fraction of its distance from the centre.
END
}

run() {
    local b
    solve run tests/validation/cases/patch.ini "mesh.size=$(pick 0.28 0.14 0.07)" "time.step=$(pick 0.02 0.01 0.005)"
    b=$(integrate 0.76 760 'b=1:A * b' 'A=1:A ^ 2 * (1 - b ^ 4) / (1 + b ^ 4)' | final b)
    outline run | derive 'x=c("x")' 'y=c("y")' "ratio=sqrt((c(\"x\") * $b) ^ 2 + (c(\"y\") / $b) ^ 2)" >outline.csv
    check 'Major semi-axis' "$(over max 'c("y")' <outline.csv)" "$b"
    check 'Error of the outline' "$(over max 'abs(c("ratio") - 1)' <outline.csv)" error
    check 'Change of volume' "$(over max 'abs(c("volume") / first("volume") - 1)' <run.csv)" limit
}

draw() {
    chart outline y x <<'END'
set size ratio -1; set key above
plot at(2, 'outline.csv') using (column('y') / column('ratio')):(column('x') / column('ratio')) with lines lt 7 \
    title 'exact', at(0, 'outline.csv') using 'y':'x' with points lt 1 title level(0)
END
}

main "$@"
