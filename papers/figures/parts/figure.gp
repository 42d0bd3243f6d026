# What every figure starts with. Places are in pixels from the top left corner.
load '< post style'
WIDTH = 900
GREY = "#8a8f94"

# eval page(400) sets the terminal, for a figure of that height.
page(height) = sprintf("HEIGHT = %f; eval canvas('svg', WIDTH, HEIGHT); set multiplot", height)

# eval panel(left, top, width, height) puts the next plot's axes there.
panel(left, top, width, height) = sprintf("set margins at screen %f, at screen %f, at screen %f, at screen %f", \
    1. * left / WIDTH, 1. * (left + width) / WIDTH, 1 - (top + height) / HEIGHT, 1 - top / HEIGHT)

# eval bar(left, top, height) puts its colour bar there.
bar(left, top, height) = sprintf("set colorbox vertical user origin screen %f,%f size screen %f,%f", \
    1. * left / WIDTH, 1 - (top + height) / HEIGHT, 12. / WIDTH, height / HEIGHT)

# eval heading("a", "Mesh") names it.
heading(letter, text) = sprintf("set label 98 '{/:Bold %s}' at graph 0,1 offset 0,0.7 textcolor rgb INK; ", letter) . \
    sprintf("set label 99 '%s' at graph 0,1 offset 1.8,0.7 textcolor rgb INK", text)

# eval chart("x", "y") clears what an earlier panel set, and labels the axes.
chart(across, up) = "unset label; unset arrow; unset object; unset colorbox; unset logscale; set size noratio; " . \
    "set autoscale; set xtics autofreq; set ytics autofreq; set format '%h'; set border 3; set grid; " . \
    "set key default enhanced Left reverse samplen 2 textcolor rgb INK; " . \
    sprintf("set xlabel '%s' enhanced textcolor rgb INK; set ylabel '%s' enhanced textcolor rgb INK", across, up)

# The same for a drawing with no axes.
SKETCH = chart("", "") . "; unset border; unset tics; unset grid; unset key"
set style arrow 1 head filled size screen 0.011,18 fixed linewidth 1.2 linecolor rgb INK front
set style arrow 2 heads filled size screen 0.009,18 fixed linewidth 0.8 linecolor rgb INK front
set style arrow 3 nohead linewidth 0.8 linecolor rgb INK front

# print number("name", value) gives the report and the tests a measurement.
number(name, value) = sprintf("%s %.10g", name, value)

# eval measure("x", file, "column('h')") sets x_min, x_max, x_sum and x_last over the file's rows.
measure(name, file, value) = "set datafile separator comma; set datafile columnheaders; " . \
    sprintf("stats [*:*][*:*] '%s' using (latest = %s) name '%s' nooutput; ", file, value, name) . \
    sprintf("%s_last = latest; set datafile nocolumnheaders", name)

# eval ARRAYS comes before a plot of an array, which gnuplot cannot read if commas part the columns.
ARRAYS = "set datafile separator whitespace"

# eval take("U", file, "column('u')") makes an array of that value in each row.
take(name, file, value) = measure("rows", file, value) . sprintf("; array %s[rows_records]; row = 0; ", name) . \
    measure("rows", file, sprintf("(row = row + 1, %s[row] = %s)", name, value))
