#!/usr/bin/env bats
# The numbers of each of the paper's figures and claims. The study is that of `make`, which is run if need be.
# bats file_tags=slow

load helpers

setup_file() {
    project_make paper
    BUILT=$(dirname "$FLOTSAM_BIN")
    export BUILT
}

# number NAME: what a figure measured.
number() {
    cat "$BUILT"/study/*.numbers "$BUILT"/study/claims/*.numbers | awk -v name="$1" '$1 == name { print $2; exit }' || true
}

# measured NAME WANTED TOLERANCE
measured() {
    near "$(number "$1")" "$2" "$3"
}

# true_that CONDITION: an awk condition, in the names of measurements.
true_that() {
    local name values=()
    while read -r name; do
        values+=("$name=$(number "$name")")
    done < <(grep -oE '\b[a-z][a-z0-9]*_[a-z0-9_]+' <<<"$1" | sort -u)
    holds "$1" "${values[@]}"
}

@test "there are 19 figures, each a well-formed SVG, and the page holds them all" {
    local figures=("$BUILT"/figures/*.svg)
    [[ $(printf '%s\n' "${figures[@]##*/}" | cut -c 4-5 | xargs) == "$(seq -w 19 | xargs)" ]]
    /usr/bin/python3 -c 'import sys, xml.etree.ElementTree as tree; [tree.parse(f) for f in sys.argv[1:]]' "${figures[@]}"
    [[ $(grep -o ' src="data:image/svg' "$BUILT/paper.html" | wc -l) == 23 ]]
    [[ $(grep -o '<strong>Figure [0-9]*' "$BUILT/paper.html" | tr -dc '0-9\n' | xargs) == "$(seq 19 | xargs)" ]]
    run -1 grep -E '(src|href)="(https?:|[a-z]+[./])|<code>= ' "$BUILT/paper.html"
}

@test "in a browser, each claim leads to its figure, and the figures can be read on a phone" {
    cp "$BUILT/paper.html" .
    in_browser Paper
}

@test "a second make has nothing to do" {
    project_make --question figures paper
}

@test "the page's numbers are the measurements" {
    grep -qF ">$(printf %.4f "$(number planar_4)")<" "$BUILT/paper.html"
    grep -qF "Round the diamond: $(printf %.1f "$(number diamond_skew_most)")°" "$BUILT/paper.html"
}

@test "the pebble on a bed holds longer with more friction, until it overturns" {
    measured bed_shields1 0.0525 0.006
    true_that 'bed_shields2 > 1.4 * bed_shields1 && bed_shields3 > bed_shields2 && bed_shields3 < 0.145'
}

@test "figures 4 to 6: the wedge mesh has no inverted cell, and keeps the body's area" {
    measured wedge_cells_marks 16 0
    measured wedge_cells_mapped 128 0
    measured ellipse_skew_most 45 0.01
    true_that 'diamond_skew_least > 45 && diamond_skew_most < 80 && diamond_jacobian > 0.2'
    # pi a b, and 2 a b less the corners that the mesh cuts off.
    measured ellipse_area_least 0.0190066 1e-5
    measured diamond_area_least 0.0165 1e-4
    measured diamond_area_most 0.0165 1e-4
}

@test "figure 7: the fixed cavity has a separate solver's velocities" {
    measured cavity_u1 -0.18772 2e-5
    measured cavity_v1 0.00066 2e-5
    measured cavity_u2 -0.11809 2e-5
    measured cavity_v2 0.16763 2e-5
    measured cavity_u3 -0.00493 2e-5
    measured cavity_v3 0.00150 2e-5
}

@test "figures 8 to 13: the squeeze's error is mostly the mesh's shape, and is larger in the pressure" {
    true_that 'velocity_squeezed5 < 0.02 && velocity_restored5 < 0.003'
    true_that 'velocity_squeezed25 < 0.12 && velocity_restored25 < 0.05'
    true_that 'velocity_held5 > 2 * velocity_moving5 && velocity_held25 > 2 * velocity_moving25'
    true_that 'velocity_squeezed5 < pressure_squeezed5 && pressure_squeezed5 < pressure_squeezed25'
    true_that 'velocity_restored5 < pressure_restored5 && pressure_restored5 < pressure_restored25'
    true_that 'pressure_squeezed25 < 0.5 && pressure_restored25 < 0.3'
}

@test "the paper's own squeeze of 25% inverts the top cells" {
    run -1 couple "$ROOT/papers/cases/cavity.ini" --set time.end=0.05 \
        --set 'mesh.motion=x, y < 0.99 && t > 0 ? 0.75*y : y' -o folded.flo
    [[ $output == *inverted* ]]
}

@test "figure 14: the literal pebbles end where a separate Stokes solver has them" {
    measured literal1_x 0.068 0.01
    measured literal1_y 0.939 0.01
    measured literal1_angle -0.009 0.01
    measured literal3_x 0.075 0.01
    measured literal3_y 0.912 0.01
    measured literal3_angle -1.25 0.05
    measured literal2_t 4 1e-9
    true_that 'both4_t == 2 && both4_angle < 0 && both4_x < 0.3 && both4_y > 0.7'
}

@test "figure 14: inertia does not turn the physical pebble, and the paper's methods stop as the text says" {
    measured physical3_angle "$(number physical1_angle)" 0.005
    measured physical3_x "$(number physical1_x)" 0.001
    true_that 'physical1_angle < -3 && physical2_t == 4'
    for i in 1 2 3; do
        true_that "physical${i}_paper_stop == 2 && literal${i}_paper_stop == 1 && literal${i}_paper_t > 2"
    done
}

@test "figures 16 to 18: the swell ratios are a separate solver's, and depend on Re alone" {
    for pair in 0:1.1868 1:1.1842 4:1.1057 10:0.9848 18:0.9246; do
        local re=${pair%:*}
        measured "planar_$re" "${pair#*:}" 0.002
        true_that "planar_passes_$re <= 30"
        ((re > 0)) || continue
        measured "swell1_$re" "${pair#*:}" 0.01
        measured "swell10_$re" "$(number "swell1_$re")" 1e-4
        measured "swell20_$re" "$(number "swell1_$re")" 1e-4
    done
    measured round_0 1.1268 0.002
    measured round_2 1.1026 0.002
    measured round_10 0.9687 0.002
}

@test "figure 19: absurd guesses converge to Stokes's surface" {
    true_that 'flat_first > 0.5 && slope_first > 3 && ripples_first > 2'
    for guess in flat slope ripples; do
        true_that "${guess}_passes <= 10 && ${guess}_miss < 0.01"
    done
}

@test "figure 19: the paper's methods lose the wave as backward Euler predicts, and the defaults keep it" {
    true_that 'driven_amplitude < 0.2 && bdf2_amplitude > 1.1'
    measured coarse_amplitude 1 0.03
    measured euler_amplitude "$(number euler_theory)" 0.02
    true_that 'fine_height_error < 0.02'
    measured fine_speed 1 0.01
}

@test "Theorem 1: the orders are 2 and 1, and backward Euler reduces both to 1" {
    for factor in '' _gradient; do
        for scheme in own bdf2; do
            measured "${scheme}_extrapolated$factor" 2 0.1
            measured "${scheme}_lagged$factor" 1 0.1
        done
        measured "euler_extrapolated$factor" 1 0.1
    done
}

@test "Theorem 2: the bound holds, and is far from tight" {
    true_that 'contraction_over_bound > 0.001 && contraction_over_bound < 0.1'
    true_that 'bound_3 < 1 && bound_10 > 1 && contraction_300 < 1'
}

@test "the penalty's error is in proportion to it, and the augmented Lagrangian has none" {
    true_that 'penalty4_velocity > 90 * penalty6_velocity && penalty4_velocity < 110 * penalty6_velocity'
    true_that 'penalty6_velocity < 1e-5 && penalty6_pressure < 1e-4'
    true_that 'augmented2_velocity < 1e-7 && augmented6_velocity < 1e-9'
    true_that 'penalty8_pressure > 90 * penalty10_pressure && penalty12_pressure > penalty10_pressure'
    true_that 'augmented12_pressure > 10 * augmented10_pressure'
}
