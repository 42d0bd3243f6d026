#!/usr/bin/env bash
# Validates the linear response of a floating disc, against potential flow and the identities that it must satisfy.
# shellcheck source=tests/validation/harness/problem.bash
source "$(dirname "$0")/harness/problem.bash"
RATIO=1.5
TAG=slow

about() {
    cat <<'END'
## The response of a floating disc

The disc of `heave.ini` is set free in heave, and the left side makes waves. Level 1 has that case's mesh. The references
at ω = 6, 8, 10 and 12 are computed for potential flow, and each error is the largest of the four, as a fraction.
Haskind's relation gives the damping from the exciting load. The symmetry is that of a tilted ellipse that is free in all
three directions, as a fraction of the geometric mean of the two diagonal entries. The quick test has only the first two
frequencies.
END
}

# worst COLUMN VALUES: the largest relative error of a column of disc.csv.
worst() {
    tr ' ' '\n' <<<"exact $2" | paste -d, disc.csv - | grep -v '^,' | over max "abs(c(\"$1\") / c(\"exact\") - 1)"
}

# asymmetry KIND FIRST SECOND
asymmetry() {
    over max "abs(c(\"disc.$1.$2$3\") - c(\"disc.$1.$3$2\")) / sqrt(c(\"disc.$1.$2$2\") * c(\"disc.$1.$3$3\"))" <ellipse.csv
}

run() {
    local tank=("mesh.size=$(pick 0.09 0.06 0.04 0.15)" left.type=wave left.wave_height=0.01 left.period=1) kind pair
    solve disc data/cases/heave.ini "${tank[@]}" disc.free=y "--response=$(pick 6:12:4 6:12:4 6:12:4 6,8)"
    post response disc.flo >disc.csv
    check 'Error of added mass' "$(worst disc.added_mass.yy '10.757 9.408 9.522 10.443')" limit
    check 'Error of damping' "$(worst disc.damping.yy '89.61 80.15 61.03 41.93')" limit
    check 'Error of heave' "$(worst disc.rao.y '1.0873 1.3437 0.9246 0.3097')" limit
    check "Error of Haskind's relation" "$(derive 'w=c("omega")' 'f=c("disc.excitation.y")' 'b=c("disc.damping.yy")' <disc.csv |
        awk -F, 'NR > 1 { k = $1^2 / 9.81; for (i = 0; i < 50; i++) { e = exp(-1.2 * k); k = $1^2 / 9.81 * (1 + e) / (1 - e) }
            speed = $1 / k / 2 * (1 + 2.4 * k * e / (1 - e^2)); $0 = $2^2 / (2 * 9810 * speed * $3) - 1 }
            NR == 1 { $0 = "error" } 1' | over max 'abs(c("error"))')" limit

    solve ellipse data/cases/heave.ini "${tank[@]}" 'disc.shape=ellipse(0.15, 0.08)' disc.free=x,y,angle disc.velocity= \
        disc.mass_centre=0.01,-0.02 --response=8
    post response ellipse.flo >ellipse.csv
    for kind in added_mass damping; do
        check "Asymmetry of $kind" "$(for pair in 'x y' 'x angle' 'y angle'; do
            asymmetry $kind "${pair% *}" "${pair#* }"
        done | sort -g | tail -n 1)" limit
    done
}

draw() {
    post response 1/disc.flo --plot curves.svg >/dev/null
    post plot 1/disc.flo --time 2 --zoom -1,1,-0.6,0.1 --width 560 -o flow.png
}

main "$@"
