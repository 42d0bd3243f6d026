#!/usr/bin/env bash
# page.sh FOLDER NAME...: prints one self-contained web page, from each problem's section in FOLDER/NAME.
set -euo pipefail
introduction=$(realpath "$(dirname "$0")/page.md")
cd "$1"
shift

summary() {
    printf '| Problem | Checks | Verdict |\n|---|---|---|\n'
    for name; do
        title=$(sed -En '1s/^## (.*) \{#.*/\1/p' "$name/section.md")
        verdict='[met]{.met}'
        ! grep -q '^MISSED' "$name/verdicts.tsv" || verdict='[MISSED]{.missed}'
        echo "| [$title](#$name) | $(wc -l <"$name/verdicts.tsv") | $verdict |"
    done
    echo
}

embed=--self-contained
[[ $(pandoc --help) != *--embed-resources* ]] || embed=--embed-resources
summary "$@" | cat "$introduction" - "${@/%//section.md}" |
    pandoc --standalone "$embed" --from markdown-tex_math_dollars-subscript-superscript-citations \
        --columns 1000 --metadata document-css=false
