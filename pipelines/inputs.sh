#!/usr/bin/env bash
# inputs.sh TARGET CASE [OPTION]...: a Make rule that gives the target, as prerequisites, the files that
# `couple CASE OPTION...` reads: the case, its mesh, what a .geo includes, and the programs of --loop.
set -euo pipefail
export LC_ALL=C

target=$1
case_file=$2
shift 2
declare -A seen

# depend FILE: prints the prerequisite, and an empty rule that lets Make carry on if the file is later deleted.
# If the name has a character that a makefile cannot express, the target is remade every time.
depend() {
    [[ -f $1 && ! -v seen[$1] ]] || return 0
    seen[$1]=yes
    if [[ $1 == *[\;=\|%\\\(*?\[$'\t\n']* ]]; then
        echo "$target: FORCE"
        return
    fi
    local name
    name=$(sed 's/[ #:]/\\&/g; s/\$/$$/g' <<<"$1")
    printf '%s: %s\n%s:\n' "$target" "$name" "$name"
}

# depend_on_mesh NAME FILE: depends on the mesh NAME, a path relative to FILE, and on the files that a .geo includes.
depend_on_mesh() {
    local path=${1//\\//} included
    [[ $path == /* ]] || path=$(dirname -- "$2")/$path
    [[ -f $path && ! -v seen[$path] ]] || return 0
    depend "$path"
    [[ ${path,,} == *.geo ]] || return 0
    while IFS= read -r included; do
        depend_on_mesh "$included" "$path"
    done < <(sed -En 's/.*(Include|Merge|ShapeFromFile)[ (]*"([^"]+)".*/\2/p' "$path")
}

# The case file as UTF-8 with Unix line ends.
case_text() {
    case $(od -An -tx1 -N2 -- "$case_file") in
    ' ff fe' | ' fe ff') iconv -f UTF-16 -t UTF-8 -- "$case_file" ;;
    *) cat -- "$case_file" ;;
    esac | tr -d '\0' | tr '\r' '\n'
}

depend "$case_file"
depend "$(command -v couple)"
mesh=$(case_text | sed -En 's/^\s*file\s*[=:]\s*//Ip' |
    sed -E "s/^(\"|'|\xe2\x80\x9c)(.*)(\"|'|\xe2\x80\x9d)\s*([#;].*)?$/\2/; t; s/\s+([#;].*)?$//")
while (($# > 1)); do
    if [[ $1 == --loop ]]; then
        while IFS= read -r word; do
            depend "$word"
            depend "$(type -P -- "$word" || true)"
        done < <(sed -E 's/(^|\|)\s*tee\s[^|]*//g; s/>+\s*[^ |]+//g' <<<"$2" | tr '|' ' ' | xargs printf '%s\n')
    elif [[ $1 == --mesh || ($1 == --set && ${2,,} == mesh.file=*) ]]; then
        mesh=${2#[Mm]*.[Ff]*=}
        depend_on_mesh "$mesh" .
    fi
    shift
done
depend_on_mesh "$mesh" "$case_file"
