#!/usr/bin/env bats
# The README and the tutorial, typed in as they stand.
load helpers

# A folder that looks like the top of the source, with the tools built.
setup() {
    common_setup
    use_numpy
    mkdir build
    ln -s "$ROOT"/{Makefile,data,lib,papers,pipelines,tests,tools} .
    ln -s "$FLOTSAM_BIN"/../{bin,obj,libflotsam.a,packages} build
}

# follow PAGE: saves each block that comes after "`NAME`:" under that name, and runs the blocks marked sh.
# Of Make's targets only run and sweep are made: the others take minutes, or are this test, and are only planned.
follow() {
    cat >typed.sh <<'END'
make() {
    local built=(--old-file=build/obj/flags --old-file=build/libflotsam.a BUILD=build)
    case " $* " in
    *' run '* | *' sweep '*) command make "${built[@]}" "$@" ;;
    *) command make "${built[@]}" --dry-run "$@" >/dev/null ;;
    esac
}
END
    awk '/^```/ && inside { inside = 0; name = ""; next }
        /^```/ { inside = 1; to = $0 == "```sh" ? "typed.sh" : name; next }
        inside { if (to) print >> to; next }
        NF { name = match($0, /`[a-z-]+\.[a-z]+`:$/) ? substr($0, RSTART + 1, RLENGTH - 3) : "" }' "$1"
    grep -q couple typed.sh
    bash -eu -o pipefail -x typed.sh >printed
}

# anchors PAGE: the names by which links reach its headings.
anchors() {
    sed -En 's/^#+ (.*)/\L\1/p' "$1" | tr -dc 'a-z0-9_ \n-' | tr ' ' -
}

# bats test_tags=slow
@test "the tutorial's commands work" {
    follow "$ROOT/papers/manual/tutorial.md"
    for picture in tank plate wedge; do head -c 4 "$picture.png" | grep -aq PNG; done
    grep -q ',converging$' printed
    holds 'y < 0.15' "y=$(last plate.y <plate.flo)"
    holds 'pulled > free + 1e-3' "pulled=$(last plate.x <magnet.flo)" "free=$(last plate.x <step1.flo)"
    [[ $(wc -l <build/runs/plate-tilt.csv) == 5 ]]
}

# bats test_tags=slow
@test "the README's commands work" {
    follow "$ROOT/README.md"
    near "$(final t <bob.csv)" 2 1e-12
    holds 'y > -0.02 && y < 0.01' "y=$(final log.y <bob.csv)"
    grep -q '</html>' bob.html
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
    sed -En 's/.*\{KEY\([A-Za-z]+, ([a-z_]+),.*/\1/p' "$ROOT/lib/case/keys.c" >keys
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
        "$ROOT"/README.md "$ROOT"/papers/{paper,manual/*}.md | grep -Ev 'NAME|pkgconfig' | sort -u >paths
    grep -qx data/cases/tank.ini paths
    (cd "$ROOT" && xargs ls -d) <paths
}

@test "every validation problem has its figures in the manual" {
    for script in "$ROOT"/tests/validation/*.sh; do
        grep "^| \`$(basename "$script" .sh)\` |" "$ROOT"/papers/manual/{validation,floating,solid}.md
    done
}
