# The predictor-corrector loop, with the tool that does each part.
load 'figure.gp'
eval page(330)
eval SKETCH
eval panel(0, 0, 900, 330)
set xrange [0:900]; set yrange [330:0]

LOOP = "#f0f0f0"
box(x, y, tool, first, second, colour) = \
    sprintf("set object rectangle center %d,%d size 146,74 fillstyle solid border rgb INK fillcolor rgb '%s'; ", \
        x, y, colour) . \
    sprintf("set label '{/:Bold %s}' at %d,%d center front; ", tool, x, y - 20) . \
    sprintf("set label '%s' at %d,%d center front; set label '%s' at %d,%d center front", \
        first, x, y + 2, second, x, y + 19)
link(x0, y0, x1, y1, style) = sprintf("set arrow from %d,%d to %d,%d arrowstyle %d", x0, y0, x1, y1, style)

eval box(98, 55, "couple", "Predict the state", "at t + Δt", LOOP)
eval box(450, 55, "couple", "Store the step;", "t becomes t + Δt", LOOP)
eval box(450, 160, "couple", "Correct the guess", "for the next pass", LOOP)
eval box(98, 275, "remap", "Fit the mesh to", "body and surface", FLUID)
eval box(274, 275, "assemble", "Linearise the", "flow equations", FLUID)
eval box(450, 275, "fluidstep", "Velocity, pressure", "and loads", FLUID)
eval box(626, 275, "surfstep", "Advance the", "surface height", FLUID)
eval box(802, 275, "bodystep", "Advance the", "rigid body", FLUID)
do for [x = 171:699:176] { eval link(x, 275, x + 30, 275, 1) }

set object polygon from 802,120 to 875,160 to 802,200 to 729,160 to 802,120 \
    fillstyle solid border rgb INK fillcolor rgb LOOP
set label 'Converged?' at 802,160 center front
eval link(802, 238, 802, 200, 1)
eval link(729, 160, 523, 160, 1); set label 'no' at 705,148 center
eval link(802, 120, 802, 55, 3); eval link(802, 55, 523, 55, 1); set label 'yes' at 810,100
eval link(377, 55, 171, 55, 1)
eval link(377, 160, 98, 160, 1)
eval link(98, 92, 98, 238, 1)
plot -1
unset multiplot
