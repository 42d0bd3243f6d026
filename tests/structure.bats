#!/usr/bin/env bats
# The rules of papers/manual/code.md that keep the library readable.
# bats file_tags=slow
load helpers

sources() {
    (cd "$ROOT" && find lib tools -name '*.[ch]' | sort)
}

# A module is NAME.c with NAME.h. Each line is "USER USED", for an include or for a symbol that one takes from the other.
dependencies() {
    local objects=$FLOTSAM_BIN/../obj source
    (cd "$ROOT" && grep -rE '^#include "' lib --include='*.[ch]') | sed -E 's|^lib/(.*)\.[ch]:#include "(.*)\.h".*|\1 \2|'
    for source in $(sources | grep '^lib/.*\.c$'); do
        [[ ! -e $objects/${source%.c}.o ]] || nm -gP "$objects/${source%.c}.o" | sed "s|^|${source:4:-2} |"
    done | awk '$3 == "U" { used[++count] = $1 " " $2; next } { owner[$2] = $1 }
        END { for (k = 1; k <= count; k++) { split(used[k], pair); if (pair[2] in owner) print pair[1], owner[pair[2]] } }'
}

@test "no modules depend on each other in a cycle, by an include or by a call" {
    dependencies >edges
    grep -qx 'couple/pass couple/anderson' edges # a call that no include shows
    tsort edges >/dev/null
}

@test "every source file opens with a comment that says what it is for" {
    local source
    for source in $(sources); do
        [[ $(head -c 3 "$ROOT/$source") == '/* ' ]] || echo "$source"
    done | diff /dev/null -
}

@test "no two types have one name" {
    sources | (cd "$ROOT" && xargs sed -En 's/^(\}|typedef [^(]*) ([A-Z][A-Za-z0-9]+)(\[.*\])?;.*/\2/p') | sort >types
    grep -qx Frame types
    uniq -d types | diff /dev/null -
}

@test "the library names the frame's arrays only by the table's symbols" {
    local names
    names=$(sed -En 's/^ROW\(\w+, *"([^"]+)".*/\1/p' "$ROOT/lib/frame/array_table.h" | paste -sd'|')
    [[ $names == *'|body.pose|'* ]]
    run -1 grep -rEz "\b(frame|domain|clock)_[a-z_]+\([^;\"]*\"($names)(\.past)?\"" "$ROOT"/{lib,tools} -l
}
