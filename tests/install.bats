#!/usr/bin/env bats
# make install, and what it installs. pipelines/install/check.sh tries the tarball, the package and a clone.
# bats file_tags=slow
load helpers

install_make() {
    project_make "$@" prefix='/opt/my tools' DESTDIR="$BATS_FILE_TMPDIR/staged"
}

setup_file() {
    install_make install
    export PREFIX=$BATS_FILE_TMPDIR/moved
    cp -a "$BATS_FILE_TMPDIR/staged/opt/my tools" "$PREFIX"
}

setup() {
    common_setup
    PATH=$PREFIX/bin:$PATH
}

# completions WORD...: what bash offers for the last word.
completions() {
    # shellcheck source=pipelines/install/completion.bash
    source "$PREFIX/share/bash-completion/completions/$1"
    COMP_WORDS=("$@")
    COMP_CWORD=$(($# - 1))
    _flotsam "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}

@test "the installed pipeline runs an installed example, after the tree has been moved" {
    make -f "$PREFIX/share/flotsam/pipelines/run.mk" CASE="$PREFIX/share/flotsam/examples/tank.ini" \
        SET='time.end=0.02 mesh.size=0.1 disc.cells=16'
    near "$(final t <runs/tank.csv)" 0.02 1e-12
    grep -q '</svg>' runs/tank.svg
}

@test "each tool's man page has all of its options" {
    for tool in "${TOOLS[@]}"; do
        sed 's/\\-/-/g' "$PREFIX/share/man/man1/$tool.1" >page
        "$tool" --help | sed -En '/^Options:/,/^$/s/^ +(-., )?(--[a-z-]+).*/\2/p' >options
        grep -qx -- --version options
        while read -r option; do grep -q -- "$option" page; done <options
    done
}

@test "the case file and the stream have man pages" {
    grep -q contact_angle "$PREFIX/share/man/man5/flotsam-case.5"
    grep -qE 'CRC\\?-32' "$PREFIX/share/man/man5/flotsam-stream.5"
    # Outside a UTF-8 locale man drops raised and lowered signs, so that 10⁹ would read as 10.
    run -1 grep -E '\\\[u(20[789]|1D|2C)' "$PREFIX"/share/man/man5/*
}

@test "the manual is installed as web pages, with its equations" {
    grep -q 'href="weak-form.html"' "$PREFIX/share/doc/flotsam/html/index.html"
    grep -q '<math' "$PREFIX/share/doc/flotsam/html/weak-form.html"
}

@test "bash completes commands, options and settings" {
    [[ $(completions post pr) == probe ]]
    [[ $(completions post diff --tol) == --tolerance ]]
    [[ $(completions couple --resu) == --resume ]]
    [[ $(completions couple "$CASES/tank.ini" --set st) == stiffness= ]]
    [[ $(completions couple "$CASES/tank.ini" --set disc.d) == disc.density= ]]
}

@test "the completion is given to every program, built or optional" {
    # shellcheck source=pipelines/install/completion.bash
    source "$PREFIX/share/bash-completion/completions/couple"
    for main in "$ROOT"/tools/*.c; do complete -p "$(basename "$main" .c)"; done
}

@test "a stage in C builds with pkg-config's flags alone, and runs in the loop" {
    read -ra flags < <(PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig pkg-config --cflags --libs flotsam)
    cc -Wall -Werror "$PREFIX/share/flotsam/pipelines/stages/crest.c" "${flags[@]}" -o crest
    couple "$CASES/slosh.ini" --set time.end=0.05 --loop "$STAGES | ./crest" >slosh.flo
    near "$(array crest <slosh.flo | tail -n 1)" "$(post surface slosh.flo | column h | sort -g | tail -n 1)" 1e-7
}

@test "each installed header compiles by itself" {
    for header in "$PREFIX"/include/flotsam/*/*.h; do
        cc -fsyntax-only -Wall -Werror -I "$PREFIX/include/flotsam" -x c "$header"
    done
}

@test "uninstall removes every file of ours, and no other" {
    touch "$BATS_FILE_TMPDIR/staged/opt/my tools/bin/theirs"
    install_make uninstall
    [[ $(find "$BATS_FILE_TMPDIR/staged" ! -type d -printf %f) == theirs ]]
    [[ -z $(find "$BATS_FILE_TMPDIR/staged" -name '*flotsam*') ]]
}
