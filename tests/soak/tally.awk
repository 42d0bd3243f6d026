# Counts the lines of run.sh by their verdicts, and fails unless every gentle case and 99% of each other kind passed.
# A case that printed no line has not passed.
#
#   awk -v kinds='gentle violent' -v count=N -f tally.awk LINES
BEGIN {
    FS = "\t"
    PERCENT["gentle"] = 100
    PERCENT["violent"] = PERCENT["mud"] = PERCENT["grains"] = 99
}

{
    if ($3 == "ok") passed[$1]++
    else {
        if (!(($1, $3) in seeds)) verdicts[$1] = verdicts[$1] " " $3
        seeds[$1, $3] = seeds[$1, $3] " " $2
    }
    if ($4 + 0 > longest[$1]) longest[$1] = $4 + 0
}

END {
    kind_count = split(kinds, kind_list, " ")
    for (i = 1; i <= kind_count; i++) {
        kind = kind_list[i]
        needed = int((count * PERCENT[kind] + 99) / 100)
        printf "%s: %d of %d passed, and %d must. The longest took %.1f s\n", kind, passed[kind], count, needed, longest[kind]
        verdict_count = split(verdicts[kind], verdict_list, " ")
        for (j = 1; j <= verdict_count; j++) print "  " verdict_list[j] ":" seeds[kind, verdict_list[j]]
        if (!passed[kind] || passed[kind] < needed) failed = 1
    }
    exit failed || !kind_count
}
