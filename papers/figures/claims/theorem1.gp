# Theorem 1: what each linearisation adds to the error, and the whole error under each time scheme. The first is
# against Picard's converged iteration at the same step, and the others against a run with far shorter steps.
load 'figure.gp'
eval page(295)
KINDS = "extrapolated extrapolated_gradient lagged lagged_gradient"
array TITLES[4] = ["extrapolated v", "extrapolated ∇v", "lagged v", "lagged ∇v"]
file(scheme, kind, steps) = sprintf("theorem1/%s-%s-%d.cross.csv", scheme, kind, steps)
array ERROR[12]

do for [i = 1:3] {
    do for [level = 0:2] {
        steps = 40 * 2**level
        control = i == 1 ? file("euler", "picard", steps) : file("bdf2", "reference", 1280)
        eval take("U", control, "column('u')")
        eval take("V", control, "column('v')")
        do for [k = 1:4] {
            row = 0
            eval measure("gap", file(i < 3 ? "euler" : "bdf2", word(KINDS, k), steps), \
                "(row = row + 1, sqrt((column('u') - U[row])**2 + (column('v') - V[row])**2))")
            ERROR[3 * k - 2 + level] = gap_max
        }
    }
    do for [k = 1:4] {
        name = word("own euler bdf2", i) . "_" . word(KINDS, k)
        print number(name, log(ERROR[3 * k - 1] / ERROR[3 * k]) / log(2)); print number(name . "_error", ERROR[3 * k])
    }
    eval chart("Δt", "error in the velocity")
    eval panel(75 + 298 * (i - 1), 30, 215, 215)
    eval heading(word("a b c", i), word("'The linearisation alone' 'With backward Euler' 'With BDF2'", i))
    set logscale xy; set format y '10^{%T}'; set xtics (0.01, 0.02, 0.04); set ytics 10
    set xrange [0.008:0.05]; set yrange [1e-5:2e-2]
    if (i == 2) { set key bottom left } else { unset key }
    eval ARRAYS
    plot for [k = 1:4] ERROR every ::3 * k - 3::3 * k - 1 using (0.04 / 2**$0):2 title TITLES[k] with linespoints linetype k
}
unset multiplot
