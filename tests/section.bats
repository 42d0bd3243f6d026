#!/usr/bin/env bats
# The Make rules that take a section to its coefficients, on a coarse mesh.
# bats file_tags=slow
load helpers

make_section() {
    make --file "$ROOT/pipelines/section.mk" RUNS=runs CASE="$ROOT/data/examples/section.ini" COUPLEFLAGS=-q AMPLITUDES='0.2 0.6' \
        SET='mesh.size=wavelength/7 hull.cells=16 time.step=period/24' "$@"
}

@test "a section's response agrees with its added mass and damping, and its drag with the rise of its damping" {
    make_section PERIODS=7
    local a b
    a=$(final added_mass <runs/section-heave-coefficients.csv) b=$(final damping <runs/section-heave-coefficients.csv)
    # By Haskind's relation a wave of unit amplitude exerts the force sqrt(2 rho g b c_g), and here c_g is 6.43.
    near "$(final response <runs/section-heave-response.csv)" \
        "$(calc 'sqrt(2 * 1025 * 9.81 * b * 6.43 / ((100552 - w^2 * (30750 + a))^2 + (w * b)^2))' "a=$a" "b=$b" w=0.8976)" 0.04
    near "$(over max 'abs(c("damping") + c("drag") * 8 * 0.8976 * c("amplitude") / (3 * pi) - c("equivalent_damping"))' \
        <runs/section-heave-drag.csv)" 0 1
    grep -q 'heave / wave amplitude' runs/section-heave.svg
    make_section PERIODS=7 --question
    [ "$(make_section PERIODS='7 9' --dry-run | grep -c '^couple')" = 2 ]
    run ! make_section PERIODS=7 MOTION=yaw
    [[ $output == *'heave, sway or roll'* ]]
}
