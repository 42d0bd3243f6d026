# Theorem 2: its bound, and the true ratio of one change in the velocity to the last, in Picard's iteration.
load 'figure.gp'
eval page(310)
set datafile separator whitespace
REYNOLDS = "1 3 10 30 100 300"
# Below this, a change is the linear solver's noise.
NOISE = 1e-8
array BOUND[6]; array RATIO[6]
file(i) = "theorem2/re" . word(REYNOLDS, i) . ".passes.txt"
ratio(change) = (before = now, now = change, before > 0 && now > NOISE ? now / before : NaN)

tightest = 0
do for [i = 1:6] {
    stats [*:*][*:*] file(i) skip 2 using 3 nooutput; BOUND[i] = STATS_max
    now = 0; stats [*:*][*:*] file(i) skip 2 using (ratio($2)) nooutput; RATIO[i] = STATS_max
    now = 0; bound = 1
    stats [*:*][*:*] file(i) skip 2 using (share = ratio($2) / bound, bound = $3, share) nooutput
    tightest = STATS_max > tightest ? STATS_max : tightest
    print number("contraction_" . word(REYNOLDS, i), RATIO[i]); print number("bound_" . word(REYNOLDS, i), BOUND[i])
}
print number("contraction_over_bound", tightest)

eval chart("Re", "largest in any pass")
eval panel(80, 30, 355, 220)
eval heading("a", "Against the Reynolds number")
set logscale xy; set xrange [0.8:400]; set key top left
plot 1 notitle dashtype 2 linecolor rgb GREY, \
    BOUND using (word(REYNOLDS, int($1)) + 0):2 title "the bound ‖D‖_1" with linespoints linetype 2, \
    RATIO using (word(REYNOLDS, int($1)) + 0):2 title "the true contraction" with linespoints linetype 1

eval chart("pass", "in that pass")
eval panel(525, 30, 355, 220)
eval heading("b", "Pass by pass, at Re 300")
set logscale y; unset key; set xrange [1:*]; set yrange [0.01:100]
now = 0
plot 1 dashtype 2 linecolor rgb GREY, file(6) skip 2 using ($0 + 1):($3 > 0 ? $3 : NaN) with linespoints linetype 2, \
    file(6) skip 2 using ($0 + 1):(ratio($2)) with linespoints linetype 1
unset multiplot
