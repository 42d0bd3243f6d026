# call 'pressures.gp' PERCENT TIME STATE: the mesh, the pressure, and that along a line beside the fixed mesh's.
load 'figure.gp'
eval page(290)
run = "cavity/moved" . ARG1
eval panel(58, 42, 190, 190)
eval heading("a", ARG3 eq "squeezed" ? "Squeezed " . ARG1 . "%" : "Restored")
load run . ".mesh@" . ARG2 . ".gp"

eval panel(308, 42, 190, 190); eval bar(506, 42, 190)
eval heading("b", "Pressure")
set arrow from 0,0.8 to 1,0.8 arrowstyle 3 dashtype 2
load run . ".pressure@" . ARG2 . ".gp"

moved = run . ".high@" . ARG2 . ".csv"
eval chart("x", "pressure")
eval panel(660, 42, 225, 190)
eval heading("c", "Along y = 0.8")
set xrange [0:1]; set yrange [-15:15]; set key top left
plot "cavity/steady.high.csv" using "x":"p" title "fixed" with lines linewidth 3 linecolor rgb GREY, \
    moved using "x":"p" title ARG3 with lines linetype ARG3 eq "squeezed" ? 2 : 1

eval take("P", "cavity/steady.high.csv", "column('p')")
eval measure("size", "cavity/steady.high.csv", "abs(column('p'))")
row = 0
eval measure("gap", moved, "(row = row + 1, abs(column('p') - P[row]))")
print number("pressure_" . ARG3 . ARG1, gap_max / size_max)
unset multiplot
