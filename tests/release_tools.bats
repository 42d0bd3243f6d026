#!/usr/bin/env bats
# The commands, flags and case keys of release 0.1.0 still work. More may be added.
# bats file_tags=slow
load helpers
load release/transcripts

setup() {
    common_setup
    unpack_runs
}

# listed FILE: its lines, without the comments and the blank ones.
listed() {
    grep -Ev '^(#|$)' "$RELEASE/$1"
}

# takes_flags < LINES OF flags.txt: a flag that takes a value swallows the --help after it, and a switch does not.
takes_flags() {
    local name long short kind command flag words
    while IFS=, read -r name long short kind; do
        read -ra command <<<"$name"
        echo "$name $long"
        for flag in "$long" $short; do
            if [[ $kind == value ]]; then words=("$flag" --help --version); else words=("$flag" --version); fi
            [[ $("${command[@]}" "${words[@]}" </dev/null) == "${command[0]} (flotsam) "* ]]
        done
        # An abbreviation is accepted too, so the help must show the whole name, beside its letter.
        [[ $("${command[@]}" --help) == *" ${short:+$short, }$long "* ]]
    done
}

@test "every command gives its help, its man page and its version" {
    while read -ra command; do
        [[ $("${command[@]}" --help) == "Usage: ${command[*]} "* ]]
        [[ $("${command[@]}" -h) == "Usage: ${command[*]} "* ]]
        [[ $("${command[@]}" --man) == *.TH* ]]
        [[ $("${command[@]}" --version) == "${command[0]} (flotsam) "* ]]
    done < <(echo post && listed flags.txt | cut -d, -f1 | grep -v petsc | uniq)
}

@test "every command takes its flags, long and short" {
    listed flags.txt | grep -v petsc | takes_flags
    refuses 2 'unknown option' couple --no-such-flag --version
}

@test "fluidstep-petsc takes its flags" {
    [[ -x $FLOTSAM_BIN/fluidstep-petsc ]] || skip 'make petsc builds it'
    listed flags.txt | grep petsc | takes_flags
}

@test "plot draws every field, in every format" {
    for field in speed u v p dynamic vorticity stream none; do
        post plot axisymmetric.flo --field "$field" --format gp | md5sum
    done >pictures
    post plot solid.flo --field w --slice z=-0.2 --format gp | md5sum >>pictures
    [[ $(sort -u pictures | wc -l) == 9 ]]
    for pair in svg:'<svg' png:PNG pdf:%PDF gif:GIF8; do
        post plot axisymmetric.flo --mesh --width 300 --format "${pair%:*}" >picture
        grep -aqm 1 "${pair#*:}" picture
    done
}

@test "a script of the user's can load the style" {
    post style -o style.gp
    gnuplot -e "load 'style.gp'; eval canvas('svg', 320, 200); eval colours(DIVERGING); plot x" | grep '</svg>'
}

@test "converge reads tables as it did" {
    prints_as_released converge
}

@test "every section, key and choice of a case is accepted" {
    # shellcheck disable=SC2162  # a backslash keeps a space within a setting
    while read -a words; do
        echo "${words[*]}"
        settings=("${words[@]:1}")
        couple "${words[0]}" "${settings[@]/#/--set=}" --predict </dev/null >frame.flo
        [[ -s frame.flo ]]
    done < <(listed settings.txt)
    refuses 2 'no such key' couple box.ini --set fluid.no_such_key=1 --predict
    refuses 2 'is not one of' couple box.ini --set method.time=no_such_choice --predict
}

# With a finished mesh, the shape is read but not meshed, which takes seconds in 3D.
@test "every solid shape is accepted" {
    for shape in 'sphere(0.15)' 'ellipsoid(0.15, 0.15, 0.125)' 'cuboid(0.3, 0.3, 0.25)' 'implicit(x^2 + y^2 + z^2 - 0.02)'; do
        couple solid.ini --mesh solid.msh --set "block.shape=$shape" --set block.centre=0,0,-0.425 \
            --set block.angle=0,0,0 --predict | array case | grep -F "shape = $shape"
    done
}

# The fluid is at rest, so its energy is in proportion to the formula that gives gravity.
@test "every function and operator of a formula has the value that it had" {
    prints_as_released formulas
}
