# The pebble of papers/cases/bed.ini: the flow round it, and the Shields number at which it first leaves its place.
load 'figure.gp'
eval page(310)
FRICTIONS = "0.2 0.3 1"; RATE = 0.01; THICKNESS = 0.05
# The pebble has overturned once it has tilted by this angle.
OVERTURNED = 0.6
file(i) = "bed/friction" . i . ".series.csv"

eval chart("", ""); eval panel(55, 50, 350, 175); eval bar(413, 50, 175)
eval heading("a", "Tilted but held, with friction 1")
load 'bed/friction3.bed@12.gp'

do for [i = 1:3] {
    friction = word(FRICTIONS, i) + 0
    eval measure("held", file(i), "-column('pebble.contact_fx') < 0.9999 * friction * column('pebble.contact_fy') && " . \
        "column('pebble.angle') > -OVERTURNED ? column('t') : 0")
    print number("bed_shields" . i, RATE * held_max)
}
eval chart("Shields number", "travel / thickness"); eval panel(560, 30, 320, 220)
eval heading("b", "Its centre’s travel as the flow rises")
set datafile separator comma; set datafile columnheaders
set xrange [0:0.15]; set yrange [0:0.6]; set ytics 0.2; set xtics 0.05; set key top left
plot for [i = 1:3] file(i) using (RATE * column("t")):(column("pebble.x") / THICKNESS) \
    title "friction " . word(FRICTIONS, i) with lines linetype i
unset multiplot
