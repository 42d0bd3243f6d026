# Bash completion for flotsam's tools. Commands and options come from each tool's own --help.

# The names that --set can take in the cases on the command line.
_flotsam_settings() {
    local word
    for word in "${COMP_WORDS[@]}"; do
        [[ $word == *.ini && -r $word ]] || continue
        awk '/^[ \t]*\[/ {
                sub(/^[ \t]*\[[ \t]*((body|boundary)[ \t]+)?/, ""); sub(/[ \t]*\].*/, "")
                count = split($0, names, /[ \t]*,[ \t]*/)
            }
            /^[ \t]*[A-Za-z_0-9]+[ \t]*=/ {
                sub(/[ \t]*=.*/, "")
                for (i = 1; i <= count; i++) print (names[i] == "parameters" ? "" : names[i] ".") $1 "="
            }' "$word"
    done
}

# Fills COMPREPLY with settings, options or commands. If it stays empty, bash completes file names instead.
_flotsam() {
    local tool=("$1") current=$2 previous=$3 word
    COMPREPLY=()
    if ((COMP_CWORD > 1)) && [[ ${1##*/} == post ]]; then
        tool+=("${COMP_WORDS[1]}")
    fi
    while IFS= read -r word; do
        if [[ $word == "$current"* ]]; then
            COMPREPLY+=("$word")
        fi
    done < <(
        if [[ $previous == --set ]]; then
            _flotsam_settings
        elif [[ $current == -* ]]; then
            "${tool[@]}" --help 2>/dev/null | sed -En '/^Options:/,/^$/s/^ +(-., )?(--[a-z-]+).*/\2/p'
        elif ((COMP_CWORD == 1)); then
            "$1" --help 2>/dev/null | sed -En '/^Commands/,/^$/s/^  ([a-z]+) .*/\1/p'
        fi
    )
    if [[ $previous == --set ]]; then
        compopt -o nospace 2>/dev/null || true
    fi
}

complete -o default -F _flotsam meshgen remap assemble fluidstep fluidstep-petsc surfstep bodystep couple post
