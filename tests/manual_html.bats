#!/usr/bin/env bats
# make manual: the manual as web pages, with its equations in MathML.
# bats file_tags=slow
load helpers

# typeset_manual [VARIABLE=VALUE]...: makes the pages in ./manual.
typeset_manual() {
    make --no-print-directory -C "$ROOT" manual BUILD="$PWD" INSTALL_PACKAGES=no "$@"
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" && typeset_manual
    export PAGES=$BATS_FILE_TMPDIR/manual
}

# typeset_text TEXT: makes ./manual/sample.html from a page with that text.
typeset_text() {
    mkdir -p source
    printf '# A sample\n\n%s\n' "$1" >source/sample.md
    rm -f manual/sample.html
    typeset_manual MANUAL_SOURCE="$PWD/source"
}

@test "every page of the manual becomes a web page, with a MathML element for each displayed equation" {
    for source in "$ROOT"/papers/manual/*.md; do
        name=$(basename "$source" .md)
        page=$PAGES/${name/README/index}.html
        grep -q '</html>' "$page"
        ((2 * $(grep -c '<math display="block"' "$page") == $(grep -cxF '$$' "$source")))
    done
    grep -q '<mfrac>' "$PAGES/stabilisation.html"
}

@test "the web pages have no scripts, and fetch nothing" {
    run -1 grep -ilE '<script|<iframe|@import|url\(' "$PAGES"/*.html
    run -1 grep -lP '(src|<link [^>]*href)="(?!data:)' "$PAGES"/*.html
}

@test "every link between the web pages leads to a page and a heading" {
    for page in "$PAGES"/*.html; do
        grep -oP '<a href="\K(?!https?:)[^"]+' "$page" | sed "s/^#/${page##*/}#/"
    done | sort -u >links
    grep -qx 'weak-form.html#linearisation' links
    while IFS='#' read -r file heading; do
        ls "$PAGES/$file"
        [[ -z $heading ]] || grep -F " id=\"$heading\"" "$PAGES/$file"
    done <links
}

# shellcheck disable=SC2016  # the dollar signs are Markdown's
@test "a formula that pandoc cannot convert fails the rule, and leaves no page" {
    typeset_text 'Half is $\frac{1}{2}$.'
    grep -q '<mfrac>' manual/sample.html
    for text in '$\fraction{1}{2}$' '$\frac{1}{2$' $'$$\n\\left( x\n$$'; do
        run -2 typeset_text "$text"
        [[ ! -e manual/sample.html ]]
    done
    refuses 2 'Could not convert TeX math' typeset_text '$\fraction{1}{2}$'
    refuses 2 'is not matched' typeset_text 'Half is $ \frac{1}{2}$.'
}

# shellcheck disable=SC2016  # the dollar signs are Markdown's
@test "a formula that GitHub would read as Markdown fails the rule, with the cure" {
    refuses 2 'a backslash before punctuation' typeset_text '$f \, dx$'
    refuses 2 'may start emphasis' typeset_text '$\mathbf{v}_a + x_{b}$'
    refuses 2 'use \ast' typeset_text '$a^* b^*$'
    refuses 2 'use \lt' typeset_text '$a <b$'
    refuses 2 'use \lvert' typeset_text '$|a|$'
}
