# call 'turning.gp' BODY: its mesh at four times, and the worst cell corner through half a turn.
load 'figure.gp'
eval page(455)
run = "wedges/" . ARG1
do for [i = 1:4] {
    eval panel(62 + 221 * (i - 1), 42, 163, 163)
    eval heading(word("a b c d", i), word("0° 45° 90° 157.5°", i))
    load run . ".mesh@" . word("0 0.25 0.5 0.875", i) . ".gp"
}

eval chart("angle turned (degrees)", "degrees")
eval panel(62, 285, 820, 115)
eval heading("e", "The largest departure of a cell’s corner from a right angle")
set xrange [0:180]; set yrange [30:90]; set xtics 30; set ytics 15
set label "the paper’s π/4" at 179,45 right offset 0,-0.6 textcolor rgb GREY
plot 45 notitle dashtype 2 linecolor rgb GREY, \
    run . ".quality.csv" using (180 * column("t")):"skew" notitle with linespoints linetype 1

eval measure("skew", run . ".quality.csv", "column('skew')")
eval measure("jacobian", run . ".quality.csv", "column('jacobian')")
eval measure("volume", run . ".quality.csv", "column('volume')")
print number(ARG1 . "_skew_most", skew_max)
print number(ARG1 . "_skew_least", skew_min)
print number(ARG1 . "_jacobian", jacobian_min)
print number(ARG1 . "_area_least", 1 - volume_max)
print number(ARG1 . "_area_most", 1 - volume_min)
unset multiplot
