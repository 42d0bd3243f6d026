# Judges one problem's measurements against its rows of tolerances.txt.
#
#   awk -v problem=NAME -v ratio=R -v format=FORMAT -f judge.awk tolerances.txt CHECKS...
#
# A file of checks has a line for each quantity: its name, its value and the reference, separated by tabs. The
# reference is a number, `error` or `limit`, as `check` in problem.bash explains. Each level is R times finer than the
# last. FORMAT is one of these:
#
#   tap       takes the quick level's checks, and prints a test for each quantity
#   verdicts  takes levels 0, 1 and 2, and prints a line for each tolerance and order: the verdict, the problem and the
#             figures. The verdict is ok, MISSED, or LOOSE for a tolerance that is met but too wide to show a regression
#   table     takes levels 0, 1 and 2, and prints a Markdown table
BEGIN {
    FS = "\t"
    LOOSE_FACTOR = 10
    level_count = split(format == "tap" ? "quick" : "0 1 2", levels, " ")
}

function abs(a) { return a < 0 ? -a : a }
function is_number(text) { return text ~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/ }
function has_no_reference(name) { return reference[name] == "error" || reference[name] == "limit" }
function error_of(name, level) { return abs(value[name, level] - (has_no_reference(name) ? 0 : reference[name])) }

# A tolerance or a floor as a number. A percentage is of the reference.
function absolute(name, amount) { return amount ~ /%$/ ? amount / 100 * abs(reference[name]) : amount + 0 }

function error_text(name, level) {
    if (!((name, level) in value)) return "not measured"
    if (!is_number(value[name, level])) return "'" value[name, level] "' is no number"
    if (name in is_relative) return sprintf("%.2g%%", 100 * error_of(name, level) / abs(reference[name]))
    return sprintf("%.3g", error_of(name, level))
}

# A quantity with no tolerance fails, and so does a tolerance whose quantity was not measured.
function is_met(name, level) {
    return (name, level) in tolerance && (name, level) in value && is_number(value[name, level]) &&
        (has_no_reference(name) || is_number(reference[name])) &&
        error_of(name, level) <= absolute(name, tolerance[name, level])
}

function is_loose(name, level,    allowed) {
    allowed = absolute(name, tolerance[name, level])
    return allowed > LOOSE_FACTOR * error_of(name, level) && allowed > absolute(name, floor_of[name])
}

# The observed order of convergence, or "" if there is none. That of an error is from the two finest levels. That of a
# value is Richardson's estimate from all three levels, which does not use the reference.
function order_of(name,    coarse, fine) {
    if (reference[name] == "limit" || !((name, 1) in value) || !((name, 2) in value)) return ""
    if (reference[name] != "error" && !((name, 0) in value)) return ""
    coarse = reference[name] == "error" ? value[name, 1] : value[name, 1] - value[name, 0]
    fine = reference[name] == "error" ? value[name, 2] : value[name, 2] - value[name, 1]
    if (reference[name] != "error" && abs(fine) <= 1e-10 * abs(value[name, 2])) return ""  # the change is rounding
    return coarse * fine > 0 && coarse / fine > 1 ? sprintf("%.2f", log(coarse / fine) / log(ratio)) : ""
}

function is_order_met(name) { return order_of(name) != "" && order_of(name) + 0 >= least_order[name] + 0 }

function verdict_of(name, level) { return !is_met(name, level) ? "MISSED" : is_loose(name, level) ? "LOOSE" : "ok" }

function print_verdict(verdict, text) {
    if (format != "tap") print verdict "\t" problem "\t" text
    else print (verdict == "MISSED" ? "not ok " : "ok ") ++tests " - " problem ": " text (verdict == "LOOSE" ? ", LOOSE" : "")
}

function print_verdicts(name,    i, level, figures) {
    for (i = 1; i <= level_count; i++) {
        level = levels[i]
        if (!((name, level) in tolerance) && !((name, level) in value)) continue
        figures = ""
        if ((name, level) in value && !has_no_reference(name))
            figures = sprintf("%.8g for %.8g, off by ", value[name, level], reference[name])
        figures = figures error_text(name, level)
        figures = figures ((name, level) in tolerance ? " (at most " tolerance[name, level] ")" : " (not in tolerances.txt)")
        print_verdict(verdict_of(name, level), name (level == "quick" ? "" : ", level " level) ": " figures)
    }
    if (format != "tap" && name in least_order)
        print_verdict(is_order_met(name) ? "ok" : "MISSED", name ": order " order_of(name) " (at least " least_order[name] ")")
}

# A bound as the page shows it, in the colour that page.md gives its verdict.
function coloured(verdict, relation, bound) {
    if (verdict == "MISSED") return " [MISSES " bound "]{.missed}"
    return " [" relation " " bound (verdict == "LOOSE" ? ", loose]{.loose}" : "]{.met}")
}

function print_row(name,    i, level, row) {
    row = "| " name (note[name] == "" ? "" : "<br>[" note[name] "]{.note}")
    row = row " | " (has_no_reference(name) ? "" : sprintf("%.8g", reference[name])) " |"
    for (i = 1; i <= level_count; i++) {
        level = levels[i]
        if ((name, level) in value)
            row = row " " (has_no_reference(name) ? "" : sprintf("%.7g", value[name, level]) "<br>off by ") error_text(name, level)
        if ((name, level) in tolerance) row = row coloured(verdict_of(name, level), "≤", tolerance[name, level])
        row = row " |"
    }
    row = row " " (order_of(name) == "" ? "–" : order_of(name))
    print row (name in least_order ? coloured(is_order_met(name) ? "ok" : "MISSED", "≥", least_order[name]) : "") " |"
}

function add_name(name) {
    if (!(name in is_listed)) names[++name_count] = name
    is_listed[name] = 1
}

function read_tolerances(line,    cells, columns, name, i) {
    split(line, cells, / *\| */)
    add_name(name = cells[1])
    split("quick 0 1 2", columns, " ")
    for (i = 1; i <= 4; i++) {
        if (cells[i + 1] != "") tolerance[name, columns[i]] = cells[i + 1]
        if (cells[i + 1] ~ /%$/) is_relative[name] = 1
    }
    if (cells[6] != "") least_order[name] = cells[6]
    floor_of[name] = cells[7]
    note[name] = cells[8]
}

FILENAME == ARGV[1] {
    if (/^\[/) in_section = $0 == "[" problem "]"
    else if (in_section && !/^(#|$)/) read_tolerances($0)
    next
}

{
    for (i = 1; ARGV[i + 1] != FILENAME; i++) continue
    add_name($1)
    value[$1, levels[i]] = $2
    reference[$1] = $3
}

END {
    if (format == "table") print "| Quantity | Reference | Level 0 | Level 1 | Level 2 | Order |\n|---|---|---|---|---|---|"
    for (i = 1; i <= name_count; i++)
        if (format == "table") print_row(names[i])
        else print_verdicts(names[i])
    if (format == "tap" && !tests) print_verdict("MISSED", "nothing was checked")
    if (format == "tap") print "1.." tests
}
