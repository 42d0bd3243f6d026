#!/usr/bin/env bash
# page.sh FOLDER NAME...: prints one self-contained web page, with a summary and each problem's
# FOLDER/NAME/section.md.
set -euo pipefail
here=$(realpath "$(dirname "$0")")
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

summary "$@" | cat "$here/page.md" - "${@/%//section.md}" |
    "$here/../../../pipelines/html.sh" --from markdown-tex_math_dollars-subscript-superscript-citations \
        --metadata document-css=false
