# The four pebbles' paths over the empty cavity's streamlines, with their outlines every 0.4 in time.
load 'figure.gp'
eval page(890)
array TITLES[4] = ["m = 251.3, J = 314.2, to t = 3.6", "m = 251.3, J = 1, to t = 4", \
    "m = 251.3, J = 0.1, to t = 3.6", "m = 1, J = 0.1, to t = 2"]
X = "column('pebble.x')"; Y = "column('pebble.y')"; ANGLE = "column('pebble.angle')"
beat(t) = abs(t / 0.4 - floor(t / 0.4 + 0.5)) < 1e-6 ? 1 : NaN

do for [i = 1:4] {
    readings = i < 4 ? "physical literal" : "both"
    file(reading) = "pebble/" . reading . i . ".series.csv"
    colour(reading) = reading eq "physical" ? 1 : reading eq "literal" ? 2 : 3
    eval panel(70 + 440 * ((i - 1) % 2), 30 + 445 * ((i - 1) / 2), 360, 360)
    eval heading(word("a b c d", i), TITLES[i])
    load 'pebble/none.backdrop.gp'

    # A veil makes the streamlines a backdrop.
    set object rectangle from 0.003,0.003 to 0.997,0.997 fillstyle transparent solid 0.72 noborder fillcolor rgb "white"
    set xlabel ""; set ylabel ""; set format ""
    set key at graph 0.98,0.03 bottom right enhanced
    plot for [r in readings] file(r) using (@X):(@Y) title r eq "both" ? "either reading" : r with lines linetype colour(r), \
        for [r in readings] file(r) using (beat(column("t")) * @X):(@Y):(0.1):(0.05):(@ANGLE * 180 / pi) notitle \
            with ellipses linetype colour(r) linewidth 1.2, \
        for [r in readings] file(r) using (beat(column("t")) * @X):(@Y):(0.05 * cos(@ANGLE)):(0.05 * sin(@ANGLE)) notitle \
            with vectors nohead linetype colour(r) linewidth 0.8
    unset object

    do for [r in readings] {
        do for [name in "t pebble.x pebble.y pebble.angle"] {
            eval measure("end", file(r), "column(name)")
            print number(r . i . "_" . name[strstrt(name, ".") + 1:], end_last)
        }
        do for [name in i < 4 ? "t stop" : ""] {
            eval measure("end", "pebble/" . r . i . ".attempt.csv", "column(name)")
            print number(r . i . "_paper_" . name, end_last)
        }
    }
}

unset multiplot
