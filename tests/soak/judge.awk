# Judges a run of a soak's case by its time series.
#
#   awk -f judge.awk CASE SERIES [SERIES_AT_HALF_THE_STEP]
#
# It prints, separated by tabs: `ok` or the first check that failed, the three figures below, and a message. The case's
# "#:" comments give the scales.
#
#   volume  The largest change of the volume, as a fraction of the first.
#   energy  The energy's greatest rise above its start, as a fraction of its range over the run. In a case that hardly
#           moves the range is only rounding, so it counts as no less than the energy of the case's `ripple`.
#   spike   The largest outlier in any load, where an outlier is a load less the median of the rows round it. In a gentle
#           case it is a fraction of the body's weight or its full buoyancy, whichever is greater. A violent case has
#           real impacts, whose force has no bound as the step shrinks. There the outlier's impulse is taken, as a
#           fraction of the momentum of the body and its added mass at the greatest speed that the case can give it.
BEGIN {
    VOLUME_LIMIT["gentle"] = 0.001
    VOLUME_LIMIT["violent"] = 0.01
    ENERGY_LIMIT = 0.01
    SPIKE_LIMIT["gentle"] = 0.05
    SPIKE_LIMIT["violent"] = 1
    # Outliers this small are as large as those at the peaks of a smooth load, so they are not compared between steps.
    QUIET = 0.005
    FS = ","
}

function abs(a) { return a < 0 ? -a : a }
function min(a, b) { return a < b ? a : b }
function max(a, b) { return a > b ? a : b }

function fail(check, text) {
    if (verdict == "") verdict = check
    message = message (message == "" ? "" : "; ") text
}

# The median of the 2 half + 1 rows that are nearest to a row.
function median(run, name, row, half,    first, i, j, sorted) {
    first = max(2, min(row - half, rows[run] - 2 * half))
    for (i = 0; i <= 2 * half; i++) {
        for (j = i; j > 0 && sorted[j - 1] > table[run, name, first + i]; j--) sorted[j] = sorted[j - 1]
        sorted[j] = table[run, name, first + i]
    }
    return sorted[half]
}

# How far a row is from the line through the next two rows in that direction.
function off_line(run, name, row, direction,    near, far, slope) {
    near = row + direction
    far = near + direction
    slope = (table[run, name, far] - table[run, name, near]) / (table[run, "t", far] - table[run, "t", near])
    return abs(table[run, name, row] - table[run, name, near] - slope * (table[run, "t", row] - table[run, "t", near]))
}

# The median of three shows a sawtooth, and that of five shows a spike that lasts two steps. Neither counts a load that
# only rises or only falls, except at the ends of the run, where a row that continues a line is therefore excused.
function outlier(run, name, row,    load, size) {
    load = table[run, name, row]
    size = max(abs(load - median(run, name, row, 1)), abs(load - median(run, name, row, 2)))
    if (row <= 3) return min(size, off_line(run, name, row, 1))
    if (row >= rows[run] - 1) return min(size, off_line(run, name, row, -1))
    return size
}

# A step counts as at least a hundredth of the case's, so that a collapse of adaptive steps cannot hide a spike.
function duration(run, row) {
    return max(table[run, "t", row] - table[run, "t", row - 1], scale["step"] / 100)
}

# Returns the run's largest spike, and describes it in spike_place. The load at t = 0 is left out, since it does not
# yet include the liquid's acceleration.
function largest_spike(run,    body, loads, i, name, row, size, largest) {
    split("fx fy torque", loads, " ")
    largest = 0
    for (body in weight)
        for (i = 1; i <= 3; i++) {
            name = body "." loads[i]
            if (!has_column(run, name)) continue
            for (row = 2; row <= rows[run]; row++) {
                size = outlier(run, name, row) / (i == 3 ? radius[body] : 1)
                size *= scale["kind"] == "gentle" ? 1 / weight[body] : duration(run, row) / (mass[body] * scale["speed"])
                if (size <= largest) continue
                largest = size
                spike_place = sprintf("%s is %.4g at t = %.4g", name, table[run, name, row], table[run, "t", row])
            }
        }
    return largest
}

function has_column(run, name) {
    if ((run, name, 1) in table) return 1
    fail("broken", "the series has no column " name)
    return 0
}

function is_finished(run,    reached) {
    reached = table[run, "t", rows[run]]
    if (reached >= scale["end"] * (1 - 1e-6)) return 1
    fail("stopped", sprintf("%sthe series ends at t = %.4g of %s", run == 2 ? "at half the step, " : "", reached, scale["end"]))
    return 0
}

function judge_volume(    row, error) {
    for (row = 1; row <= rows[1]; row++) error = max(error, abs(table[1, "volume", row] / table[1, "volume", 1] - 1))
    if (error > VOLUME_LIMIT[scale["kind"]]) fail("volume", sprintf("the volume changes by %.2g%%", 100 * error))
    return sprintf("%.1e", error)
}

function judge_energy(    row, top, least, rise, fraction) {
    top = 1
    least = table[1, "energy", 1]
    for (row = 2; row <= rows[1]; row++) {
        if (table[1, "energy", row] > table[1, "energy", top]) top = row
        least = min(least, table[1, "energy", row])
    }
    rise = table[1, "energy", top] - table[1, "energy", 1]
    fraction = rise / max(table[1, "energy", top] - least, scale["ripple"])
    if (fraction > ENERGY_LIMIT) fail("energy", sprintf("the energy is %.3g above its start at t = %.4g", rise, table[1, "t", top]))
    return sprintf("%.4f", fraction)
}

function judge_loads(    spike, halved) {
    spike = largest_spike(1)
    if (spike > SPIKE_LIMIT[scale["kind"]]) fail("spike", spike_place)
    if (ARGC > 3 && is_finished(2) && (halved = largest_spike(2)) > max(spike, QUIET))
        fail("noisier", sprintf("at half the step the spike is %.4f: %s", halved, spike_place))
    return sprintf("%.4f", spike)
}

FILENAME == ARGV[1] {
    split($0, words, " ")
    if (words[1] != "#:") next
    if (words[2] != "body") scale[words[2]] = words[3]
    else {
        bodies++
        radius[words[3]] = words[5]
        weight[words[3]] = words[7]
        mass[words[3]] = words[9]
    }
    next
}

FNR == 1 {
    current = FILENAME == ARGV[2] ? 1 : 2
    columns = split($0, names)
    next
}

{
    rows[current]++
    for (field = 1; field <= columns; field++) {
        table[current, names[field], rows[current]] = $field + 0
        if ($field !~ /^-?[0-9]/ && verdict == "") fail("broken", names[field] " is '" $field "' at t = " $1)
    }
}

END {
    volume = energy = spike = "-"
    if (!(scale["kind"] in VOLUME_LIMIT)) fail("broken", "the case has no line '#: kind'")
    is_finished(1)
    if (rows[1] < 6) fail("broken", "the series has fewer than five steps")
    else if (verdict != "broken" && has_column(1, "volume") && has_column(1, "energy")) {
        volume = judge_volume()
        if (scale["forced"] != "yes") energy = judge_energy()
        if (bodies) spike = judge_loads()
    }
    print (verdict == "" ? "ok" : verdict) "\t" volume "\t" energy "\t" spike "\t" message
}
