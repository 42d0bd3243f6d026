# The problem: a rigid body in a fluid under a free surface.
load 'figure.gp'
eval page(400)
eval SKETCH
eval panel(50, 0, 800, 400)
set xrange [-1.2:10.8]; set yrange [-0.8:5.2]
set parametric; set trange [0:1]; set samples 241

h(x) = 3.9 + 0.3 * sin(0.95 * x + 0.2) + 0.07 * cos(1.9 * x)
reach(a) = 0.85 + 0.25 * cos(2 * (a - 0.45)) + 0.06 * sin(3 * a)

set arrow from 0,4.8 to 0,0 arrowstyle 3 linewidth 2
set arrow from 0,0 to 10,0 arrowstyle 3 linewidth 2
set arrow from 10,0 to 10,4.8 arrowstyle 3 linewidth 2
set arrow from -0.9,-0.5 to -0.2,-0.5 arrowstyle 1; set label 'x' at -0.1,-0.5
set arrow from -0.9,-0.5 to -0.9,0.2 arrowstyle 1; set label 'y' at -0.9,0.4 center
set arrow from 1.6,0 to 1.6,h(1.6) arrowstyle 2; set label 'h(x, t)' at 1.72,2 front
set arrow from 9.2,2.6 to 9.2,1.6 arrowstyle 1; set label '{/:Bold g}' at 9.33,2.1 front
set arrow from 5,1.9 to 6.9,2.35 arrowstyle 1; set label '{/:Bold v}_{rb}' at 7,2.4 front
set object circle at 5,1.9 size 0.04 fillstyle solid fillcolor rgb INK front
set arrow from 5+0.42*cos(4.3),1.9+0.42*sin(4.3) to 5+0.43*cos(4.6),1.9+0.43*sin(4.6) arrowstyle 1
set label '{/:Bold ω}' at 4.35,1.7 center front
set label 'Rigid body' at 5,0.85 center front
set label 'Newtonian fluid: ρ, μ' at 9.7,0.45 right front
set label 'Free surface: no traction, and it moves with the fluid' at 5,4.75 center textcolor rgb SURFACE
set label 'Wall: no slip' at 5,-0.35 center
plot '+' using (10 * $1):(h(10 * $1)):(0) with filledcurves fillstyle solid noborder fillcolor rgb FLUID, \
    10 * t, h(10 * t) linewidth 2.2 linecolor rgb SURFACE, \
    5 + reach(2*pi*t) * cos(2*pi*t), 1.9 + reach(2*pi*t) * sin(2*pi*t) with filledcurves closed \
        fillstyle solid border rgb INK fillcolor rgb BODY, \
    5 + 0.42 * cos(1.2 + 3.1*t), 1.9 + 0.42 * sin(1.2 + 3.1*t) linewidth 1.2 linecolor rgb INK
unset multiplot
