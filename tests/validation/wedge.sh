#!/usr/bin/env bash
# Validates the load on a wedge that enters water, against Dobrovol'skaya's similarity solution.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
TAG=slow

about() {
    cat <<'END'
## A wedge enters water

A wedge is driven into still water at unit speed, without gravity. The flow is self-similar, so the load divided by the
time since the wedge touched is constant: 14.02 at a deadrise of 30° and 3.448 at 45°, by a separate computation of
Dobrovol'skaya's solution. The errors are relative, and are taken over the second half of the run. The levels differ only
in `finest`, which is 0.008, 0.004 and 0.002 and sets where the jets are cut. Their tank is four times as wide
and deep as that of `wedge.ini`, whose walls add about 0.5% to the load. Level 1 also runs that case as written.
END
}

# check_load RUN DEGREES EXACT LABEL [SETTING]...
check_load() {
    solve "$1" data/cases/wedge.ini "deadrise=$2*pi/180" "${@:5}"
    since 0.02 <"$1.csv" | derive 't=c("t")' "ratio=c(\"wedge.fy\") / (c(\"t\") - 0.01) / $3" >"$1-load.csv"
    check "Largest error at $2°$4" "$(since 0.11 <"$1-load.csv" | over max 'abs(c("ratio") - 1)')" limit
}

run() {
    local pair degrees
    if [[ $LEVEL == quick ]]; then
        check_load at45 45 3.448 '' wedge.cells=200 time.step=0.002
        return
    fi
    for pair in 30:14.02 45:3.448; do
        degrees=${pair%:*}
        check_load "at$degrees" "$degrees" "${pair#*:}" '' "mesh.finest=$(pick 0.008 0.004 0.002)" \
            mesh.box=-24,24,-24,0 mesh.size=2.4
        check "RMS error at $degrees°" "$(since 0.11 <"at$degrees-load.csv" | over rms 'c("ratio") - 1')" error
        [[ $LEVEL != 1 ]] || check_load "default$degrees" "$degrees" "${pair#*:}" ', as written'
    done
}

draw() {
    local degrees
    for degrees in 30 45; do
        chart "load$degrees" t "load / similarity solution, at $degrees°" <<END
set key above
plot [] [0.7:1.3] for [i = 0:2] at(i, 'at$degrees-load.csv') using 't':'ratio' with lines title level(i)
END
    done
}

main "$@"
