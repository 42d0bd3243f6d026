# Prints a random case of the kind `gentle`, `violent`, `mud` or `grains`, in SI units. case.sh runs it.
#
# The floor is at y = -depth, and a tank's still level is y = 0. Each body has a strip of the tank's width to itself, so
# none starts in another or in a wall. The comments that start with "#:" give judge.awk the case's scales.

function min(a, b) { return a < b ? a : b }
function max(a, b) { return a > b ? a : b }
function key(section, name, value) { keys[section] = keys[section] name " = " value "\n" }
function number(value) { return sprintf("%.4g", value) }
function pair(a, b) { return number(a) ", " number(b) }

# Water or oil, in a tank that is only a few centimetres wide in half of the cases that have tension.
function choose_tank(    is_oil) {
    is_oil = chance(0.2)
    density = is_oil ? 900 : 1000
    viscosity = is_oil ? 0.1 : 0.001
    tension = chance(0.25) ? (is_oil ? 0.03 : 0.072) : 0
    is_small = tension && chance(0.5)
    width = number(is_small ? uniform(0.06, 0.2) : log_uniform(0.6, 3)) + 0
    depth = number(width * uniform(0.3, 0.5)) + 0
    size = width / uniform(12, 18)
    has_slip = chance(0.6)
    has_axis = chance(0.15)
}

# Turns the liquid into a Bingham or Herschel-Bulkley mud, or a power-law one with no yield stress. The yield stress is
# from 0.3% to 15% of the pressure at the floor, so the mud may flow almost freely or hardly at all.
function choose_mud(    exponent) {
    density = whole(1100, 1900)
    exponent = chance(0.4) ? 1 : number(uniform(0.3, 0.9)) + 0
    viscosity = number(log_uniform(0.05, 10)) (exponent < 1 ? "*rate^(" exponent " - 1)" : "")
    if (exponent == 1 || chance(0.8)) yield_stress = number(density * G * depth * log_uniform(0.003, 0.15))
}

# A standing wave of one to three half wavelengths. About an axis it is a Bessel function that is level at the wall.
function start_wave(steepness,    mode) {
    mode = whole(1, 3)
    wavenumber = (has_axis ? (mode == 1 ? 3.8317 : 7.0156) : mode * PI) / width
    amplitude = min(steepness / wavenumber, 0.7 * depth)
    key("surface", "height", sprintf("%.4g*%s(%.6g*x)", amplitude, has_axis ? "j0" : "cos", wavenumber))
    highest = amplitude
}

# The tank is shaken sideways near its lowest natural frequency, with that fraction of g as its greatest acceleration.
function shake(fraction,    frequency) {
    frequency = sqrt(G * PI / width * (1 - 2 / (exp(2 * PI * depth / width) + 1))) * uniform(0.85, 1.15)
    sideways = sprintf("%.4g*sin(%.4g*t)", fraction * G, frequency)
    highest = 2 * fraction * width
}

# Chooses the next body's size, shape, tilt and place across the tank. It keeps `clearance` radii inside its strip.
function begin_body(from, to, largest, greatest_tilt, clearance,    aspect, tilt, margin) {
    body = "body " substr("abc", ++bodies, 1)
    radius = min(width * uniform(0.07, 0.13), min(largest, (to - from) / 2 / (1 + clearance)))
    aspect = uniform(0.25, 1)
    key(body, "shape", random_shape(radius, aspect))
    margin = radius * (1 + clearance)
    body_x = has_axis ? 0 : uniform(from + margin, to - margin)
    if (!has_axis) {
        tilt = number(uniform(-greatest_tilt, greatest_tilt)) + 0
        turn_outline(tilt)
        key(body, "angle", tilt)
    }
    if (chance(has_slip ? 0.7 : 0.1)) key(body, "slip", "free")
    if (chance(0.5)) key(body, "cells", one_of("24 32"))
}

function end_body(y, ratio,    volume) {
    key(body, "centre", pair(body_x, y))
    key(body, "density", sprintf("%.5g", ratio * density))
    highest = max(highest, y + radius)
    volume = volume_below(radius)
    # The added mass is at most about that of the liquid in the circle, or the sphere, round the body.
    scales = scales sprintf("#: %s radius %.4g weight %.4g mass %.4g\n", body, radius, max(ratio, 1) * density * volume * G,
        density * (ratio * volume + PI * radius ^ 2 * (has_axis ? 4 / 3 * radius : 1)))
}

function floating_body(from, to,    ratio, level) {
    begin_body(from, to, depth / 2.5, 0.3, 0.7)
    ratio = uniform(0.25, 0.75)
    level = has_axis ? amplitude : amplitude * cos(wavenumber * body_x)
    end_body(level - waterline(radius, ratio + uniform(-0.08, 0.08)), ratio)
}

# A body at half depth, so nearly neutral that even with no added mass it would reach neither the floor nor the surface.
function drifting_body(from, to,    room) {
    begin_body(from, to, depth / 4.5, PI, 0.7)
    room = depth / 2 - 1.3 * radius
    end_body(-depth / 2, 1 + uniform(-0.5, 1) * 2 * room / (G * (steps * step) ^ 2))
}

# A body of any density and tilt, in the air, in the surface or under it, and often thrown.
function wild_body(from, to,    y, u, v, spin) {
    begin_body(from, to, depth / 2.5, PI, 0.2)
    y = chance(0.6) ? radius * uniform(1, 4) : uniform(1.3 * radius - depth, radius)
    if (chance(0.5)) {
        u = has_axis ? 0 : sqrt(G * depth) * uniform(-0.7, 0.7)
        v = sqrt(G * depth) * uniform(-1, 0.5)
        spin = has_axis ? 0 : sqrt(G * depth) / radius * uniform(-0.4, 0.4)
        key(body, "velocity", pair(u, v))
        if (spin) key(body, "spin", number(spin))
        thrown = max(thrown, u ^ 2 + v ^ 2 + (spin * radius) ^ 2)
    }
    end_body(y, chance(0.6) ? uniform(0.05, 1) : log_uniform(1, 8))
}

function add_bodies(manner, count,    i, from, to) {
    if (has_axis) count = 1
    for (i = 0; i < count; i++) {
        from = width * i / count
        to = width * (i + 1) / count
        if (manner == "wild") wild_body(from, to)
        else if (manner == "drifting" || (manner == "mixed" && chance(0.2))) drifting_body(from, to)
        else floating_body(from, to)
    }
}

# A column of liquid collapses on a dry or a wet floor, and in some cases meets a body.
function break_dam(    reach, bed) {
    reach = width * uniform(0.2, 0.4)
    highest = depth * uniform(0, 0.4)
    fill = sprintf("x < %.4g && y < %.4g", reach, highest)
    bed = chance(0.4) ? depth * uniform(0.1, 0.3) : 0
    if (bed) fill = sprintf("(%s) || y < %.4g", fill, bed - depth)
    if (has_axis || chance(0.6)) return
    begin_body(reach, width, depth / 3, PI, 0.2)
    end_body(radius * uniform(1.2, 2) - depth, log_uniform(0.3, 3))
}

# A ball of liquid, or in a plane a cylinder, falls into a pool.
function drop_liquid(    r, x, y) {
    r = width * uniform(0.08, 0.14)
    x = has_axis ? 0 : width * uniform(0.25, 0.75)
    y = r * uniform(1.3, 3)
    fill = sprintf("y < 0 || hypot(x - %.4g, y - %.4g) < %.4g", x, y, r)
    highest = y + r
}

function choose_gentle(    draw) {
    step = sqrt(width / G) * uniform(0.02, 0.04)
    draw = uniform(0, 1)
    if (draw < 0.7) {
        title = "Bodies start near their floating levels"
        if (chance(0.25)) start_wave(uniform(0.01, 0.04))
        add_bodies("mixed", whole(1, 3))
    } else if (draw < 0.8) {
        title = "Bodies sink or rise slowly"
        add_bodies("drifting", whole(1, 3))
    } else if (draw < 0.92 || has_axis) {
        title = "A small wave sloshes"
        start_wave(uniform(0.02, 0.15))
    } else {
        title = "A tank is shaken lightly"
        shake(uniform(0.003, 0.015))
        if (chance(0.5)) add_bodies("floating", 1)
    }
}

function choose_violent(    draw) {
    step = sqrt(width / G) * uniform(0.012, 0.025)
    draw = uniform(0, 1)
    if (draw < 0.55) {
        title = "Bodies are dropped, thrown or let go under the surface"
        add_bodies("wild", whole(1, 3))
    } else if (draw < 0.75) {
        title = "A dam breaks"
        break_dam()
    } else if (draw < 0.8) {
        title = "Liquid falls into a pool"
        drop_liquid()
    } else if (draw < 0.9 || has_axis) {
        title = "A steep wave sloshes"
        start_wave(uniform(0.5, 1.1))
    } else {
        title = "A tank is shaken hard"
        step *= 1.6
        depth = number(depth * uniform(0.4, 1)) + 0
        shake(uniform(0.15, 0.4))
        if (chance(0.5)) add_bodies("floating", 1)
    }
}

# Grains of sand, plastic or steel settle in a tank that is six to nine of their lengths wide, under a surface or a lid.
# The step is a small part of the time in which one falls its own radius.
function choose_grains(    count, ratio, volume, speed, i) {
    title = "Rough grains settle"
    has_axis = is_small = tension = 0
    has_lid = chance(0.6)
    radius = number(log_uniform(0.0005, 0.01)) + 0
    width = number(radius * uniform(12, 18)) + 0
    depth = number(radius * uniform(8, 11)) + 0
    size = 2 * radius
    count = whole(3, 12)
    ratio = one_of("1.4 2.65 2.65 7.8")
    body = "body " substr("abc", ++bodies, 1)
    key(body, "shape", chance(0.5) ? "circle(" radius ")" : random_shape(radius, uniform(0.5, 1)))
    key(body, "count", count)
    key(body, "seed", seed)
    key(body, "within", pair(0, width) ", " pair(-depth, -radius))
    key(body, "density", ratio * density)
    key(body, "friction", number(uniform(0, 1)))
    if (chance(0.5)) key(body, "restitution", number(uniform(0, 0.95)))
    key(body, "cells", one_of("16 16 24"))
    speed = min(sqrt((ratio - 1) * G * radius), (ratio - 1) * density * G * radius ^ 2 / viscosity / 8)
    step = radius / speed * uniform(0.08, 0.14)
    volume = PI * radius ^ 2
    for (i = 1; i <= count; i++)
        scales = scales sprintf("#: body a%d radius %.4g weight %.4g mass %.4g\n", i, radius, ratio * density * volume * G,
            (ratio + 1) * density * volume)
}

# A ripple whose amplitude is a thousandth of the depth has the least energy that counts as motion. The speed is that of
# a fall to the floor from the highest point, added in energy to the fastest throw.
function print_scales() {
    printf "# %s. This is the soak's %s case %d, in SI units.\n", title, kind, seed
    printf "#: kind %s\n#: forced %s\n#: step %.4g\n#: end %.4g\n", kind == "gentle" ? kind : "violent",
        sideways == "0" ? "no" : "yes", step, steps * step
    printf "#: ripple %.4g\n", density * G * (has_axis ? PI * width ^ 2 : width) * (depth / 1000) ^ 2 / 4
    printf "#: speed %.4g\n%s", sqrt(thrown + 2 * G * (highest + depth)), scales
}

function print_section(heading, text) { if (text != "") printf "\n[%s]\n%s", heading, text }

function print_case(    i) {
    key("mesh", "box", pair(0, width) ", " pair(-depth, fill == "" ? 0 : width))
    key("mesh", "size", number(size))
    if (has_axis) key("mesh", "axis", "y")
    key("fluid", "density", density)
    key("fluid", "viscosity", viscosity)
    if (yield_stress) key("fluid", "yield_stress", yield_stress)
    key("fluid", "gravity", sideways ", " (-G))
    if (fill != "") key("fluid", "fill", fill)
    if (tension) key("surface", "tension", tension)
    if (is_small && chance(0.5))
        key("surface", "contact_angle", (kind == "gentle" ? whole(75, 105) : whole(40, 140)) "*pi/180")
    key("time", "step", number(step))
    key("time", "end", number(steps * step))
    if (chance(0.3)) key("time", "tolerance", one_of("1e-2 1e-3"))

    print_section("mesh", keys["mesh"])
    print_section("fluid", keys["fluid"])
    if (has_slip) print_section("boundary " (has_axis ? "" : "left, ") "right, bottom" (fill == "" ? "" : ", top"), "type = slip\n")
    if (fill == "") print_section("boundary top", has_lid ? "" : "type = surface\n" keys["surface"])
    else print_section("boundary surface", keys["surface"])
    for (i = 1; i <= bodies; i++) print_section("body " substr("abc", i, 1), keys["body " substr("abc", i, 1)])
    print_section("time", keys["time"])
    print_section("output", "every = 10\n")
}

BEGIN {
    PI = atan2(0, -1)
    G = 9.81
    sideways = "0"
    start_random(2 * seed + (kind == "violent") + 2e7 * (kind == "mud") + 4e7 * (kind == "grains"))
    choose_tank()
    if (kind == "mud") choose_mud()
    steps = 10 * whole(10, 20)
    if (kind == "gentle") choose_gentle()
    else if (kind == "grains") choose_grains()
    else choose_violent()
    # With two digits in the step, the end is printed as an exact multiple of it.
    step = sprintf("%.2g", step) + 0
    print_scales()
    print_case()
}
