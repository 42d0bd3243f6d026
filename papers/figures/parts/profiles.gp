# call 'profiles.gp' PERCENT: the velocity along the cavity's two centre lines, and its error.
load 'figure.gp'
eval page(545)
array TITLES[3] = ["squeezed", "restored", "squeezed, at rest"]
array WORST[4] = [0, 0, 0, 0]
do for [i = 1:2] {
    line = word("upright level", i); along = word("y x", i); field = word("u v", i)
    fixed = "cavity/steady." . line . ".csv"
    file(k) = k == 3 ? "cavity/held" . ARG1 . "." . line . ".csv" : \
        "cavity/moved" . ARG1 . "." . line . "@" . word("1.05 1.1", k) . ".csv"
    eval take("F", fixed, "column(field)")
    eval take("H", file(3), "column(field)")

    eval chart(along, field)
    eval panel(75 + 450 * (i - 1), 30, 355, 220)
    eval heading(word("a b", i), field . " along " . word("x y", i) . " = 0.5")
    set xrange [0:1]; set yrange [-0.22:i == 1 ? 1 : 0.22]; set ytics 0.2 / i
    if (i == 1) { set key top left } else { unset key }
    plot fixed using along:field title "fixed mesh" with lines linewidth 2.5 linecolor rgb GREY, \
        for [k = 1:2] file(k) every 6::3 * (k - 1) using along:field title TITLES[k] with points linetype 3 - k

    eval chart(along, "% of the lid’s speed")
    eval panel(75 + 450 * (i - 1), 335, 355, 130)
    eval heading(word("c d", i), "Error in " . field)
    set xrange [0:1]; set ytics word(ARG1 eq "5" ? "0.5 0.5" : "5 2", i) + 0
    set key at screen 0.5,0 bottom center maxrows 1
    if (i == 2) { unset key }
    plot for [k = 1:3] file(k) using along:(100 * (column(field) - F[int($0) + 1])) title TITLES[k] with lines \
        linetype word("2 1 7", k) + 0 dashtype k == 3 ? 2 : 1

    # The fourth is what the mesh's speed adds to the error of its shape.
    do for [k = 1:4] {
        row = 0
        eval measure("gap", file(k == 4 ? 1 : k), "(row = row + 1, abs(column(field) - (k == 4 ? H[row] : F[row])))")
        WORST[k] = gap_max > WORST[k] ? gap_max : WORST[k]
    }
}
do for [k = 1:4] { print number("velocity_" . word("squeezed restored held moving", k) . ARG1, WORST[k]) }
unset multiplot
