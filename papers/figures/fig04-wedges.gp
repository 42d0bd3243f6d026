# The wedge mesh's construction, drawn from the nodes of two real meshes. With eight cells round the body, each
# wedge is 2 x 2 cells, whose corners are the nine points that demarcate it.
load 'figure.gp'
eval page(320)
HALF = 0.22
TINTS = "#cfe3f2 #f8d9c4 #c8e9de #f1dbe8"
# A cell's nodes in order round it, and the point at s, from -1 to 1, of the parabola that is one of its edges.
RIM = "1 2 3 6 9 8 7 4 1"
rim(k) = X[at(word(RIM, k) + 0)] + {0, 1} * Y[at(word(RIM, k) + 0)]
curve(edge, s) = s * (s - 1) / 2 * rim(2 * edge + 1) + (1 - s**2) * rim(2 * edge + 2) + s * (s + 1) / 2 * rim(2 * edge + 3)

# eval read("X", file, 1) makes an array of a column that post dump gave.
read(name, file, column) = sprintf("stats [*:*][*:*] '%s' skip 2 using %d name 'rows' nooutput; ", file, column) . \
    sprintf("array %s[rows_records]; row = 0; ", name) . \
    sprintf("stats [*:*][*:*] '%s' skip 2 using (row = row + 1, %s[row] = $%d) name 'rows' nooutput", file, name, column)
set datafile separator whitespace

eval SKETCH
eval panel(30, 70, 190, 190)
eval heading("a", "A uniform chunk")
set xrange [-1:1]; set yrange [-1:1]
set object rectangle from -1,-1 to 1,1 fillstyle solid border rgb INK fillcolor rgb word(TINTS, 1) noclip
do for [i = 1:7] { set arrow from -1+i/4.,-1 to -1+i/4.,1 arrowstyle 3 linewidth 0.5 }
do for [i = 1:3] { set arrow from -1,-1+i/2. to 1,-1+i/2. arrowstyle 3 linewidth 0.5 }
do for [i = 0:8] { set label at i%3-1,i/3-1 point pointtype 7 pointsize 0.7 linecolor rgb INK front }
set label 'ξ_1' at 0,-1.2 center; set label 'ξ_2' at -1.17,0 center
set for [i = 98:99] label i at graph 0,1.184
set arrow from 1.12,0 to 1.6,0 arrowstyle 1; set label 'T_e' at 1.35,0.14 center
plot -2

do for [stage = 1:2] {
    run = "wedges/" . word("marks mapped", stage)
    eval read("X", run . ".nodes.txt", 1)
    eval read("Y", run . ".nodes.txt", 2)
    eval read("C", run . ".cells.txt", 1)
    count = |C|
    array C[9 * count]
    do for [k = 1:9] {
        row = 0
        stats [*:*][*:*] run . ".cells.txt" skip 2 using (row = row + 1, C[9 * row - 9 + k] = int(column(k)) + 1) nooutput
    }
    eval SKETCH
    eval panel(stage == 1 ? 300 : 605, 35, 270, 270)
    eval heading(word("b c", stage), stage == 1 ? "The wedges demarcated" : "Mapped, and adjusted to the hull")
    set xrange [0.5 - HALF : 0.5 + HALF]; set yrange [0.5 - HALF : 0.5 + HALF]
    set object rectangle from graph 0,0 to graph 1,1 fillstyle solid border rgb INK fillcolor rgb BODY behind
    framed = 0
    do for [cell = 0:count - 1] {
        at(k) = C[9 * cell + k]
        dx = X[at(5)] - 0.5; dy = Y[at(5)] - 0.5
        if (abs(dx) < HALF && abs(dy) < HALF) {
            framed = framed + 1
            path = ""
            do for [k = 0:24] {
                point = curve(k / 6 % 4, k % 6 / 3. - 1)
                path = path . sprintf(" %s %f,%f", k ? "to" : "from", real(point), imag(point))
            }
            wedge = abs(dy) > abs(dx) ? (dy > 0 ? 1 : 3) : (dx > 0 ? 2 : 4)
            eval sprintf("set object polygon %s fillstyle solid border rgb INK linewidth 0.5 fillcolor rgb '%s'", \
                path, word(TINTS, wedge))
            do for [k in stage == 1 ? "1 3 7 9" : ""] {
                set label at X[at(k + 0)],Y[at(k + 0)] point pointtype 7 pointsize 0.7 linecolor rgb INK front
            }
        }
    }
    do for [i = 0:stage == 1 ? 3 : -1] {
        set arrow from graph i < 3 ? i / 2. : 0, i < 3 ? 0 : 0.5 to graph i < 3 ? 1 - i / 2. : 1, i < 3 ? 1 : 0.5 \
            arrowstyle 3 dashtype 3
    }
    print number("wedge_cells_" . word("marks mapped", stage), framed)
    plot -2
}
unset multiplot
