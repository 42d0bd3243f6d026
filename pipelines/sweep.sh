#!/usr/bin/env bash
# sweep.sh NAME MEASURE VALUE... RUN...: a table with a row for each value of the setting NAME. The rest of the
# row is the last line that the shell command MEASURE prints for that value's run.
set -euo pipefail

name=$1
measure=$2
shift 2
count=$(($# / 2))
values=("${@:1:count}")
runs=("${@:count+1}")

# csv_field TEXT: quotes any text but a number or a plain name. Text that a spreadsheet would take for a formula is
# given a leading apostrophe.
csv_field() {
    local text=$1
    if ! [[ $text =~ ^([-+]?[0-9.]+([eE][-+]?[0-9]+)?|[[:alpha:]_][[:alnum:]_.]*)$ ]]; then
        [[ $text != [-+=@]* ]] || text="'$text"
        text=\"${text//\"/\"\"}\"
    fi
    printf '%s' "$text"
}

for i in "${!runs[@]}"; do
    table=$(bash -o pipefail -c "$measure" <"${runs[i]}")
    if [[ $table != *$'\n'* ]]; then
        echo "sweep: '$measure' must print a header and at least one row, but for ${runs[i]} did not" >&2
        exit 2
    elif ((i == 0)); then
        header=${table%%$'\n'*}
        echo "$(csv_field "$name"),$header"
    elif [[ ${table%%$'\n'*} != "$header" ]]; then
        echo "sweep: ${runs[i]} has other columns than ${runs[0]}; choose some with MEASURE" >&2
        exit 2
    fi
    echo "$(csv_field "${values[i]}"),${table##*$'\n'}"
done
