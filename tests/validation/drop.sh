#!/usr/bin/env bash
# Validates the oscillation of a viscous drop, against Prosperetti's exact solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.4

about() {
    cat <<'END'
## An oscillating drop

A drop is stretched by 0.5% along its axis and let go. Its amplitude is the coefficient of the Legendre polynomial P₂ in a
least-squares fit to its radius, as a fraction of the initial one. The reference is the inverse of the Laplace transform
of the linear initial-value problem (Prosperetti 1980). The error is the largest at 30 times. Level 1 is `drop.ini` as
written.
END
}

# amplitudes < OUTLINES: the table t,amplitude.
amplitudes() {
    derive 't=c("t")' 'r=sqrt(c("x") ^ 2 + c("y") ^ 2)' 'P=1.5 * c("y") ^ 2 / (c("x") ^ 2 + c("y") ^ 2) - 0.5' | awk -F, '
        function fit() {
            printf "%s,%.17g\n", time, (n * rP - r * P) / (n * PP - P * P) / 0.005
            n = r = P = rP = PP = 0
        }
        NR == 1 { print "t,amplitude"; next }
        n && $1 != time { fit() }
        { time = $1; n++; r += $2; P += $3; rP += $2 * $3; PP += $3 * $3 }
        END { if (n) fit() }'
}

run() {
    solve run data/cases/drop.ini "mesh.size=$(pick 0.14 0.1 0.07 0.2)" "time.step=0.1/$(pick 7 10 14 5)" \
        "output.every=$(pick 7 10 14 5)"
    outline run --all | amplitudes | with_inverse 'drop(s, 0.05)' 3 3 >amplitude.csv
    check 'Error of the amplitude' "$(over max 'abs(c("amplitude") - c("exact"))' <amplitude.csv)" error
    check_balance run
}

draw() {
    chart amplitude t amplitude <<'END'
plot at(1, 'amplitude.csv') using 't':'exact' with lines lt 7 title 'exact', \
    at(1, 'amplitude.csv') using 't':'amplitude' with points lt 1 title level(1)
END
}

main "$@"
