# The penalty method and the augmented Lagrangian, against exact incompressibility, in the paper's cavity.
load 'figure.gp'
eval page(300)
POWERS = "2 4 6 8 10 12"
do for [i = 1:2] {
    field = word("velocity pressure", i)
    array GAP[12]
    do for [k = 1:12] {
        name = word("penalty augmented", (k + 5) / 6) . word(POWERS, (k - 1) % 6 + 1)
        eval measure("gap", "cavity/" . name . ".diff.csv", "strcol(1) eq field ? column('difference') / column('scale') : 0")
        GAP[k] = gap_max
        print number(name . "_" . field, gap_max)
    }
    eval chart("penalty ε", "relative difference")
    eval panel(85 + 445 * (i - 1), 30, 350, 210)
    eval heading(word("a b", i), word("Velocity Pressure", i))
    set logscale xy; set format '10^{%T}'; set xtics 100; set ytics 1000; unset mxtics; unset mytics
    set xrange [5e-13:2e-2]; set yrange [1e-17:1]; set key top left
    epsilon(k) = 10.**-word(POWERS, (int(k) - 1) % 6 + 1)
    eval ARRAYS
    plot for [m = 1:2] GAP every ::6 * m - 6::6 * m - 1 using (epsilon($1)):2 \
        title word("penalty 'augmented Lagrangian'", m) with linespoints linetype 3 - m
}
unset multiplot
