# Random shapes for the soak's bodies, and their hydrostatics. Each function that makes a shape returns its formula, and
# leaves its outline, anticlockwise, in corner_x and corner_y. The shape fits in the circle of radius r about its centre.

function add_corner(x, y) {
    corner_x[++corners] = x
    corner_y[corners] = y
}

# The curve |x/a|^power + |y/b|^power = 1.
function outline_oval(a, b, power,    i, c, s, scale) {
    for (i = 0; i < 96; i++) {
        c = cos(i * PI / 48)
        s = sin(i * PI / 48)
        scale = (c ^ power + s ^ power) ^ (-1 / power)
        add_corner(a * c * scale, b * s * scale)
    }
}

function circle(r) {
    outline_oval(r, r, 2)
    return sprintf("circle(%.4g)", r)
}

function ellipse(r, aspect) {
    outline_oval(r, r * aspect, 2)
    return sprintf("ellipse(%.4g, %.4g)", r, r * aspect)
}

function rectangle(r, aspect,    a, b) {
    a = r / sqrt(1 + aspect ^ 2)
    b = a * aspect
    add_corner(a, -b); add_corner(a, b); add_corner(-a, b); add_corner(-a, -b)
    return sprintf("rectangle(%.4g, %.4g)", 2 * a, 2 * b)
}

function rounded_box(r, aspect,    a) {
    a = r / (1 + aspect ^ 4) ^ 0.25
    outline_oval(a, a * aspect, 4)
    return sprintf("implicit((x/%.4g)^4 + (y/%.4g)^4 - 1)", a, a * aspect)
}

# The lobes are symmetric about the y axis, so this shape also serves as a solid of revolution.
function lobed(r,    lobes, ripple, mean, i, angle, radius) {
    lobes = whole(2, 5)
    ripple = uniform(0.05, 0.15)
    mean = r / (1 + ripple)
    for (i = 0; i < 96; i++) {
        angle = -i * PI / 48
        radius = mean * (1 + ripple * cos(lobes * angle))
        add_corner(radius * sin(angle), radius * cos(angle))
    }
    return sprintf("implicit(hypot(x, y) - %.4g*(1 + %.3g*cos(%d*atan2(x, y))))", mean, ripple, lobes)
}

function polygon_formula(    i, text) {
    for (i = 1; i <= corners; i++) text = text sprintf(", %.4g, %.4g", corner_x[i], corner_y[i])
    return "polygon(" substr(text, 3) ")"
}

function polygon(r, aspect,    count, i, angle, radius) {
    count = whole(3, 7)
    for (i = 0; i < count; i++) {
        angle = 2 * PI * (i + uniform(-0.12, 0.12)) / count
        radius = r * uniform(0.8, 1)
        add_corner(radius * cos(angle), radius * sin(angle) * (1 + aspect) / 2)
    }
    return polygon_formula()
}

# The section of a cylinder with a conical bottom.
function spar(r, aspect,    a, b) {
    a = 0.75 * r
    b = 0.6 * r * aspect
    add_corner(0, -b - 0.4 * r); add_corner(a, -b); add_corner(a, b); add_corner(-a, b); add_corner(-a, -b)
    return polygon_formula()
}

function random_shape(r, aspect,    name) {
    corners = 0
    name = one_of("circle ellipse rectangle rectangle polygon polygon implicit")
    if (name == "circle") return circle(r)
    if (name == "ellipse") return ellipse(r, aspect)
    if (name == "rectangle") return rectangle(r, aspect)
    if (name == "polygon") return has_axis ? spar(r, aspect) : polygon(r, aspect)
    return chance(0.5) ? rounded_box(r, aspect) : lobed(r)
}

function turn_outline(angle,    i, x) {
    for (i = 1; i <= corners; i++) {
        x = corner_x[i]
        corner_x[i] = x * cos(angle) - corner_y[i] * sin(angle)
        corner_y[i] = x * sin(angle) + corner_y[i] * cos(angle)
    }
}

# The volume of the shape below a height: the integral of x dy round its outline or, about an axis, of pi x |x| / 2 dy.
function volume_below(height,    i, j, y0, y1, x0, x1, slope, sum) {
    for (i = 1; i <= corners; i++) {
        j = i % corners + 1
        y0 = min(corner_y[i], height)
        y1 = min(corner_y[j], height)
        if (y0 == y1) continue
        slope = (corner_x[j] - corner_x[i]) / (corner_y[j] - corner_y[i])
        x0 = corner_x[i] + slope * (y0 - corner_y[i])
        x1 = corner_x[i] + slope * (y1 - corner_y[i])
        sum += (y1 - y0) * (has_axis ? (x0 + x1 < 0 ? -PI : PI) * (x0 ^ 2 + x0 * x1 + x1 ^ 2) / 6 : (x0 + x1) / 2)
    }
    return sum
}

# The height above the shape's centre below which that fraction of its volume lies.
function waterline(r, fraction,    low, high, i) {
    low = -r
    high = r
    for (i = 0; i < 30; i++)
        if (volume_below((low + high) / 2) < fraction * volume_below(r)) low = (low + high) / 2
        else high = (low + high) / 2
    return low
}
