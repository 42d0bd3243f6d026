#!/usr/bin/env bats
# The README and the tutorial, typed in as they stand.
# bats file_tags=slow
load helpers

# Each test starts in a folder that looks like the top of the source before any program has been linked.
setup() {
    common_setup
    use_numpy
    mkdir -p build/bin
    ln -s "$ROOT"/{Makefile,data,lib,papers,pipelines,tests,tools} .
    ln -s "$FLOTSAM_BIN"/../{obj,libflotsam.a,packages} build
}

# planned_programs [ARGUMENT]...: the programs that this make command would link in a tree with nothing built.
# shellcheck disable=SC2120  # the typed commands pass arguments
planned_programs() {
    command make --dry-run BUILD=unbuilt "$@" | sed -n 's|^echo "link unbuilt/bin/\(.*\)"$|\1|p'
}

# follow PAGE: saves the page's files and runs its commands, with the tools under test taken off the PATH.
# `make run` and `make sweep` really run. Any other make would take minutes, so it is only planned, and the programs
# that it would link are then put in build/bin. pipelines/install/readme.sh does the same with a real build.
follow() {
    declare -f planned_programs >typed.sh
    cat >>typed.sh <<'END'
make() {
    case " $* " in
    *' run '* | *' sweep '*) command make --old-file=build/obj/flags --old-file=build/libflotsam.a BUILD=build "$@" ;;
    ' test ') planned_programs test >/dev/null ;;
    *) planned_programs "$@" | while read -r name; do ln -sf "$FLOTSAM_BIN/$name" build/bin; done ;;
    esac
}
END
    awk -v script=typed.sh -f "$ROOT/pipelines/install/commands.awk" "$1"
    grep -q couple typed.sh
    PATH=${PATH//"$FLOTSAM_BIN:"/} bash -eu -o pipefail -x typed.sh >printed
}

# anchors PAGE: the names by which links reach its headings.
anchors() {
    sed -En 's/^#+ (.*)/\L\1/p' "$1" | tr -dc 'a-z0-9_ \n-' | tr ' ' -
}

@test "plain make builds all eight tools" {
    diff <(planned_programs | sort) <(printf '%s\n' "${TOOLS[@]}" | sort)
}

@test "the tutorial's commands work" {
    follow "$ROOT/papers/manual/tutorial.md"
    for picture in tank plate wedge; do head -c 4 "$picture.png" | grep -aq PNG; done
    grep -q ',converging$' printed
    holds 'y < 0.15' "y=$(last plate.y <plate.flo)"
    holds 'pulled > free + 1e-3' "pulled=$(last plate.x <magnet.flo)" "free=$(last plate.x <step1.flo)"
    [[ $(wc -l <build/runs/plate-tilt.csv) == 5 ]]
}

@test "the README's commands work after plain make" {
    follow "$ROOT/README.md"
    near "$(final t <bob.csv)" 2 1e-12
    holds 'y > -0.02 && y < 0.01' "y=$(final log.y <bob.csv)"
    grep -q '</html>' bob.html
    for tool in "${TOOLS[@]}"; do "build/bin/$tool" --version; done
}

@test "the map of the code has every folder of the library, and each includes only those above it" {
    # shellcheck disable=SC2016  # the backticks are Markdown's
    sed -n '/^## The library/,/^## The path/s/^| `\([a-z]*\)` |.*/\1/p' "$ROOT/papers/manual/code.md" >layers
    diff <(sort layers) <(ls "$ROOT/lib")
    while read -r layer; do
        echo "#include \"$layer/" >>allowed
        run -1 grep -vFf allowed < <(grep -r '^#include "' "$ROOT/lib/$layer")
    done <layers
}

@test "the case reference has every key" {
    sed -En 's/.*\{KEY\([A-Za-z]+, ([a-z_]+),.*/\1/p; s/.*\{\.name = "([a-z_]+)".*/\1/p' "$ROOT/lib/case/keys.c" >keys
    grep -qx viscosity keys
    while read -r key; do
        grep -qF "\`$key\`" "$ROOT/papers/manual/case.md" || echo "$key"
    done <keys | diff /dev/null -
}

@test "every link in the README and the manual leads somewhere, and the index has every page" {
    for page in "$ROOT"/README.md "$ROOT"/papers/manual/*.md; do
        while IFS='#' read -r file heading; do
            file=${page%/*}/${file:-${page##*/}}
            ls -d "$file"
            [[ -z $heading ]] || anchors "$file" | grep -x -- "$heading"
        done < <(grep -oP '\]\(\K(?!https?:)[^)]+' "$page")
        [[ $page == */README.md ]] || grep -F "(${page##*/})" "$ROOT/papers/manual/README.md"
    done
}

@test "every path in the source that the documents name is there" {
    grep -ohP '(?<![\w/.-])(data|lib|papers|pipelines|tests|tools)/[\w/.-]*\w(?![\w/.-]*[*%])' \
        "$ROOT"/README.md "$ROOT"/papers/{paper.md,manual/*.{md,svg}} | grep -Ev 'NAME|pkgconfig' | sort -u >paths
    grep -qx data/cases/tank.ini paths
    (cd "$ROOT" && xargs ls -d) <paths
}

@test "every validation problem has its figures in the manual" {
    for script in "$ROOT"/tests/validation/*.sh; do
        grep "^| \`$(basename "$script" .sh)\` |" "$ROOT"/papers/manual/{validation,floating,solid}.md
    done
}
