# Reads each level's checks (quantity, value, wanted, tolerance) and then the least orders, and prints, by `format`:
#   tap       a test for each tolerance
#   verdicts  a line for each tolerance and order: ok or MISSED, the problem, and the figures
#   table     Markdown
function abs(a) { return a < 0 ? -a : a }
function is_number(text) { return text ~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/ }
function is_bound(name) { return wanted[name] == "error" || wanted[name] == "limit" }
function error_of(name, level) { return abs(value[name, level] - (is_bound(name) ? 0 : wanted[name])) }

function error_text(name, level) {
    if (!is_number(value[name, level])) return "'" value[name, level] "' is no number"
    if (name in relative) return sprintf("%.2g%%", 100 * error_of(name, level) / abs(wanted[name]))
    return sprintf("%.3g", error_of(name, level))
}

function met(name, level,    most) {
    most = tolerance[name, level] ~ /%$/ ? tolerance[name, level] / 100 * abs(wanted[name]) : tolerance[name, level] + 0
    return is_number(value[name, level]) && (is_bound(name) || is_number(wanted[name])) && error_of(name, level) <= most
}

# Of an error, from the two finest levels. Of a value, Richardson's from all three, which needs no reference.
function order_of(name,    coarse, fine) {
    if (wanted[name] == "limit" || !((name, 1) in value) || !((name, 2) in value)) return ""
    if (wanted[name] != "error" && !((name, 0) in value)) return ""
    coarse = wanted[name] == "error" ? value[name, 1] : value[name, 1] - value[name, 0]
    fine = wanted[name] == "error" ? value[name, 2] : value[name, 2] - value[name, 1]
    if (wanted[name] != "error" && abs(fine) <= 1e-10 * abs(value[name, 2])) return ""  # round-off
    return coarse * fine > 0 && coarse / fine > 1 ? sprintf("%.2f", log(coarse / fine) / log(ratio)) : ""
}

function order_met(name) { return order_of(name) != "" && order_of(name) + 0 >= least[name] }

function verdict(good, text) {
    if (format == "tap") print (good ? "ok " : "not ok ") ++tests " - " problem ": " text
    else print (good ? "ok" : "MISSED") "\t" problem "\t" text
}

function print_verdicts(name,    level, figures) {
    for (level = 0; level < levels; level++) {
        if (!((name, level) in tolerance)) continue
        figures = is_bound(name) ? "" : sprintf("%.8g for %.8g, off by ", value[name, level], wanted[name])
        verdict(met(name, level), name (levels > 1 ? ", level " level : "") ": " figures error_text(name, level) \
                " (at most " tolerance[name, level] ")")
    }
    if (name in least) verdict(order_met(name), name ": order " order_of(name) " (at least " least[name] ")")
}

function mark(good, text) { return " [" text "]{." (good ? "met" : "missed") "}" }

function print_row(name,    level, row) {
    row = "| " name " | " (is_bound(name) ? "" : sprintf("%.8g", wanted[name])) " |"
    for (level = 0; level < levels; level++) {
        if ((name, level) in value)
            row = row " " (is_bound(name) ? "" : sprintf("%.7g", value[name, level]) "<br>off by ") error_text(name, level)
        if ((name, level) in tolerance)
            row = row mark(met(name, level), (met(name, level) ? "≤ " : "MISSES ") tolerance[name, level])
        row = row " |"
    }
    row = row " " (order_of(name) == "" ? "–" : order_of(name))
    print row (name in least ? mark(order_met(name), (order_met(name) ? "≥ " : "MISSES ") least[name]) : "") " |"
}

FILENAME ~ /orders$/ { least[$1] = $2 + 0; if (!($1 in wanted)) names[++count] = $1; next }
FNR == 1 { levels++ }
{
    if (!($1 in wanted)) names[++count] = $1
    wanted[$1] = $3
    value[$1, levels - 1] = $2
    if ($4 != "-") tolerance[$1, levels - 1] = $4
    if ($4 ~ /%$/) relative[$1] = 1
}

END {
    if (format == "table") print "| Quantity | Right answer | Level 0 | Level 1 | Level 2 | Order |\n|---|---|---|---|---|---|"
    for (i = 1; i <= count; i++)
        if (format == "table") print_row(names[i])
        else print_verdicts(names[i])
    if (format == "tap" && !tests) verdict(0, "no check has a tolerance")
    if (format == "tap") print "1.." tests
}
