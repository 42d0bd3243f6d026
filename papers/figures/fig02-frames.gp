# The inertial frame, and the one that is fixed in the body along its principal axes.
load 'figure.gp'
eval page(400)
eval SKETCH
eval panel(50, 0, 800, 400)
set xrange [-2:10]; set yrange [-1.2:4.8]
set parametric; set trange [0:2*pi]; set samples 241

centre = {5.8, 2.1}
turn = exp({0, 1} * 0.42)
hull(a) = centre + turn * (2.3 * cos(a) + {0, 1} * (1.3 * sin(a) + 0.12 * sin(2 * a)))
point = centre + turn * {-1.05, 0.75}
vector(from, to, colour) = sprintf("set arrow from %f,%f to %f,%f arrowstyle %d", \
    real(from), imag(from), real(to), imag(to), colour)
name(text, at) = sprintf("set label '%s' at %f,%f center front", text, real(at), imag(at))
set style arrow 4 head filled size screen 0.013,18 fixed linewidth 1.8 linecolor rgb SURFACE front
set style arrow 5 head filled size screen 0.013,18 fixed linewidth 1.8 linecolor rgb TRAIL front

do for [i = 1:3] {
    fixed = i == 1 ? {1.6, 0} : i == 2 ? {0, 1.6} : {-0.8, -0.7}
    moving = turn * (i == 1 ? {2.9, 0} : i == 2 ? {0, 2} : {-0.1, -1.9} * exp({0, -0.35}))
    eval vector(0, fixed, 1)
    eval name(sprintf("{/:Bold i}_%d", i), fixed * (1 + 0.25 / abs(fixed)))
    eval vector(centre, centre + moving, 4)
    eval name(sprintf("{/:Bold e}_%d", i), centre + moving * (1 + 0.25 / abs(moving)))
}
eval vector(0, centre, 5); eval name("{/:Bold x}", 0.45 * centre - {0, 0.25})
eval vector(centre, point, 5); eval name("{/:Bold r}", (centre + point) / 2 + {0, 0.2})
eval vector(0, point, 1); eval name("{/:Bold x} + {/:Bold r}", 0.5 * point + {-0.2, 0.3})
eval name("O", {-0.25, 0.15}); eval name("o", centre + {0.2, -0.15}); eval name("Ω_{rb}", centre + {1.1, -0.3})
set label 'Inertial frame' at 0.3,-0.6
set label "Body's frame: the mass centre\nand the principal axes" at 6.6,0.2 textcolor rgb SURFACE
plot real(hull(t)), imag(hull(t)) with filledcurves closed fillstyle solid border rgb INK fillcolor rgb BODY, \
    real(point) + 0.05 * cos(t), imag(point) + 0.05 * sin(t) with filledcurves closed fillstyle solid fillcolor rgb INK
unset multiplot
