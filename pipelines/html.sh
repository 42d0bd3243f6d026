#!/usr/bin/env bash
# html.sh ARGUMENT...: runs pandoc to make one self-contained web page, with its pictures and style embedded.
set -euo pipefail

# pandoc 2.19 renamed the option, and warns of the old name.
embed=--self-contained
[[ $(pandoc --help) != *--embed-resources* ]] || embed=--embed-resources
# Lines as wide as this keep pandoc from fixing the widths of a table's columns.
exec pandoc --standalone "$embed" --columns 1000 "$@" --lua-filter "$(dirname "$0")/embed_svg.lua"
