# The Stokes wave of papers/cases/wave.ini: its convergence, how it fails, and how it is kept.
load 'figure.gp'
eval page(785)
H = 0.03; depth = 0.3; steps = 100; k = 2 * pi; a = H / 2
omega = sqrt(9.81 * k * tanh(k * depth)); period = 2 * pi / omega
a2 = k * a**2 / 4 * cosh(k * depth) * (2 + cosh(2 * k * depth)) / sinh(k * depth)**3
stokes(x, t) = a * cos(k * x - omega * t) + a2 * cos(2 * (k * x - omega * t))
# Third-order theory's speed, over the first two orders', for a wave with no mean current below its troughs.
third = 1 + (k * a)**2 * (8 + cosh(4 * k * depth)) / (16 * sinh(k * depth)**4)
THEORY = 'title "theory" linewidth 3.5 linecolor rgb "#c4c8cc"'
place(i) = panel(80 + 450 * (i % 2), 30 + 260 * (i / 2), 350, 180)
set samples 200

GUESSES = "flat slope ripples"
NODES = 25
eval chart("x", "h"); eval place(0)
eval heading("a", "First guesses, and the surface that they reach")
set xrange [0:1]; set yrange [-0.11:0.11]; set ytics 0.05; unset key
plot stokes(x, period / steps) @THEORY, \
    for [i = 1:3] "wave/" . word(GUESSES, i) . ".guesses.csv" using "x":($0 < NODES ? column("h") : NaN) \
        smooth csplines linetype i dashtype 2, \
    "wave/ripples.profile.csv" using "x":"h" with points linetype 7 pointtype 7 pointsize 0.4

# MISS[30 (i - 1) + n] is how far the nth pass's guess is from the last surface.
array MISS[90]
do for [i = 1:3] {
    name = word(GUESSES, i)
    eval take("LAST", "wave/" . name . ".profile.csv", "column('h')")
    eval take("GUESS", "wave/" . name . ".guesses.csv", "column('h')")
    do for [n = 1:30] { MISS[30 * (i - 1) + n] = n * NODES <= |GUESS| ? 0 : NaN }
    do for [row = 0:(|GUESS| < 30 * NODES ? |GUESS| : 30 * NODES) - 1] {
        at = 30 * (i - 1) + row / NODES + 1; miss = abs(GUESS[row + 1] - LAST[row % NODES + 1]) / H
        MISS[at] = miss > MISS[at] ? miss : MISS[at]
    }
    eval measure("miss", "wave/" . name . ".profile.csv", "abs(column('h') - stokes(column('x'), column('t'))) / H")
    print number(name . "_passes", |GUESS| / NODES); print number(name . "_first", MISS[30 * i - 29])
    print number(name . "_miss", miss_max)
}
eval chart("pass", "distance / wave height"); eval place(1)
eval heading("b", "How far each pass starts from that surface")
set logscale y; set format y '10^{%T}'; set ytics 1000; unset mytics; set xtics 2; set xrange [1:10]; set yrange [1e-10:100]
eval ARRAYS
plot for [i = 1:3] MISS every ::30 * i - 30::30 * i - 1 using ($0 + 1):2 title word(GUESSES, i) with linespoints linetype i

# Each stored frame has POINTS even samples. Their first Fourier coefficient gives the amplitude and the phase.
POINTS = 80; FRAMES = 41
RUNS = "driven euler bdf2 coarse fine"
array AMPLITUDE[5 * FRAMES]
do for [r = 1:5] {
    name = word(RUNS, r)
    eval take("SAMPLE", "wave/" . name . ".heights.csv", "column('h')")
    turned = 0; worst = 0
    do for [f = 0:FRAMES - 1] {
        c = sum [j = 1:POINTS] SAMPLE[POINTS * f + j] * exp({0, 1} * k * (j - 1) / POINTS) * 2 / POINTS
        turned = f ? turned + arg(c / before) : 0; before = c
        AMPLITUDE[FRAMES * (r - 1) + f + 1] = abs(c) / a
        low = 1; high = -1
        do for [j = POINTS * f + 1:POINTS * (f + 1)] {
            low = SAMPLE[j] < low ? SAMPLE[j] : low; high = SAMPLE[j] > high ? SAMPLE[j] : high
        }
        worst = abs((high - low) / H - 1) > worst ? abs((high - low) / H - 1) : worst
    }
    print number(name . "_amplitude", abs(c) / a); print number(name . "_height_error", worst)
    print number(name . "_speed", turned / (20 * pi))
}
print number("euler_theory", exp(-20 * pi**2 / steps)); print number("third_order_speed", third)

after(name, periods) = sprintf("'wave/%s.heights.csv' using 'x':(abs(column('t') / period - %d) < 0.01 ? column('h') : NaN)", \
    name, periods)
set datafile separator comma
eval chart("x", "h"); eval place(2)
eval heading("c", "The paper’s set-up: ends driven, 12 × 3 cells")
set xrange [0:1]; set yrange [-0.02:0.03]; set ytics 0.01; set key top center maxrows 2
eval "plot stokes(x, 0) " . THEORY . ", " . after("driven", 1) . " title '1 period' with lines linetype 1, " . \
    after("driven", 4) . " title '4 periods' with lines linetype 3, " . after("driven", 10) . " title '10 periods' with lines linetype 2"

eval chart("periods", "amplitude / first amplitude"); eval place(3)
eval heading("d", "The wave running free")
set xrange [0:10]; set yrange [0:1.4]; set ytics 0.25; unset key
array NAMES[5] = ["", "paper’s methods, 12 × 3", "paper’s, but BDF2", "default, 12 × 3", "default, 30 × 10"]
array PLACES[5] = [0, 0.08, 1.3, 0.48, 0.88]
do for [r = 2:5] { set label NAMES[r] at r == 2 ? 5.6 : 9.9,PLACES[r] right textcolor linetype word("0 2 4 3 1", r) + 0 }
eval ARRAYS
plot exp(-2 * pi**2 * x / steps) @THEORY, \
    for [r = 2:5] AMPLITUDE every ::FRAMES * (r - 1)::FRAMES * r - 1 using ($0 / 4):2 with lines linetype word("0 2 4 3 1", r) + 0

set datafile separator comma
eval chart("x", "h"); eval place(4)
eval heading("e", "Default methods, 30 × 10 cells, after ten periods")
set xrange [0:1]; set yrange [-0.02:0.03]; set ytics 0.01; set key top center maxrows 2
eval "plot stokes(x, 0) " . THEORY . ", stokes(x, 10 * period * third) title 'third order' linetype 7 dashtype 2 linewidth 1, " . \
    after("fine", 10) . " title 'computed' with lines linetype 1"

eval chart("", ""); eval panel(530, 590, 280, 280 * 0.328); eval bar(818, 590, 280 * 0.328)
eval heading("f", "Its mesh and flow")
load 'wave/fine.water.gp'
unset multiplot
