# call 'swell.gp' SCALE REYNOLDS: one jet, every profile at that scale, and the swell ratio against Re.
load 'figure.gp'
eval page(470)
coarse(re) = "swell/scale" . ARG1 . "-" . re . ".profile.csv"
fine(kind, re) = "swell/" . kind . re . ".profile.csv"
REYNOLDS = "1 4 10 18"

eval panel(65, 32, 735, 735 * 1.3 / 11.5); eval bar(810, 32, 735 * 1.3 / 11.5)
eval heading("a", "Re " . ARG2 . ", viscosity " . (ARG1 eq "1" ? "1" : "1/" . ARG1) . ", on 50 × 3 cells")
load "swell/scale" . ARG1 . "-" . ARG2 . ".jet.gp"

eval chart("x", "surface height h")
eval panel(65, 200, 470, 215)
eval heading("b", "The planar jet’s surface")
set xrange [0:20]; set yrange [0.9:1.27]; set ytics 0.1
set key at graph 1,0.99 top right maxrows 1
do for [i = 1:4] {
    eval measure("h", coarse(word(REYNOLDS, i)), "column('h')")
    set label "Re " . word(REYNOLDS, i) at 19.8,h_last right offset 0,0.7 textcolor linetype i
    print number("swell" . ARG1 . "_" . word(REYNOLDS, i), h_last)
}
plot for [i = 1:4] coarse(word(REYNOLDS, i)) using "x":"h" notitle with lines linetype i, \
    for [i = 1:4] fine("planar", word(REYNOLDS, i)) using "x":"h" notitle with lines linetype i dashtype 2, \
    keyentry title "50 × 3 cells" with lines linetype 7, keyentry title "converged" with lines linetype 7 dashtype 2

array RE[12]; array H[12]
do for [i = 1:12] {
    kind = i <= 5 ? "planar" : i <= 8 ? "round" : "coarse"
    re = word("0 " . REYNOLDS . " 0 2 10 " . REYNOLDS, i)
    eval measure("h", kind eq "coarse" ? coarse(re) : fine(kind, re), "column('h')")
    RE[i] = re + 0; H[i] = h_last
    if (kind ne "coarse") {
        eval measure("passes", "swell/" . kind . re . ".series.csv", "column('passes')")
        print number(kind . "_" . re, h_last); print number(kind . "_passes_" . re, passes_last)
    }
}
eval chart("Re", "swell ratio h(20)")
eval panel(615, 200, 270, 215)
eval heading("c", "The swell ratio")
set xrange [-0.5:20]; set yrange [0.9:1.27]; set ytics 0.1; set key top right
eval ARRAYS
plot H every ::0::4 using (RE[$1]):2 title "planar, converged" with linespoints linetype 7 dashtype 2 pointtype 7, \
    H every ::5::7 using (RE[$1]):2 title "round, converged" with linespoints linetype 5 dashtype 2 pointtype 9, \
    H every ::8 using (RE[$1]):2 title "planar, 50 × 3" with points linetype 1 pointtype 4 pointsize 1.1
unset multiplot
