#!/usr/bin/env bats
# The rules that build the library: each input is a true prerequisite, and no rule names a file that is gone.
load helpers

@test "a change to a file that the library embeds recompiles the object that holds it" {
    grep -r '^EMBED(' "$ROOT/lib" --include '*.c' | sed -E "s|^$ROOT/([^:]*):.*\"(.*)\".*|\1 \2|" >embedded
    grep -q style.gp embedded
    while read -r source file; do
        project_make tools --dry-run --what-if "$file" >plan
        grep -F "echo compile $source" plan
    done <embedded
}

@test "every source path that the makefiles name exists" {
    grep -ohP '(?<![\w/.-]|/obj/|/share/)(data|lib|papers|pipelines|tests|tools)/[\w/.-]*\w(?![\w/.-]*[*%$])' \
        "$ROOT"/Makefile "$ROOT"/pipelines/{,figures/}*.mk | grep -Ev 'NAME|pkgconfig' | sort -u >paths
    grep -qx lib/base/options.h paths
    (cd "$ROOT" && while read -r path; do ls -d "$path"*; done) <paths
}
