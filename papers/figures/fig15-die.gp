# The die swell problem. The surface is a sketch, and the lengths are not to scale.
load 'figure.gp'
eval page(300)
eval SKETCH
eval panel(0, 0, 900, 300)
set xrange [-4.6:10.4]; set yrange [-1.5:3.5]
set parametric; set trange [0:1]; set samples 201

h(x) = x < 0 ? 2 : 2 + 0.38 * (1 - exp(-x / 1.1))
inlet(y) = 1.3 * (1 - (y / 2)**2)
set object rectangle from -3,2 to 0,2.25 fillstyle solid border rgb INK fillcolor rgb GREY front
set arrow from -3,0 to -3,2 arrowstyle 3
set arrow from 8,0 to 8,h(8) arrowstyle 3
set arrow from -3.4,0 to 8.4,0 nohead dashtype "_." linewidth 0.8 linecolor rgb INK front
do for [i = 1:5] { y = 0.36 * i - 0.18; set arrow from -3,y to -3+inlet(y),y arrowstyle 1 }
do for [i = 1:6] { y = 0.38 * i - 0.16; set arrow from 7.25,y to 8,y arrowstyle 1 }
set arrow from -3,-1 to 0,-1 arrowstyle 2; set label 'L₀ = 3.5' at -1.5,-1.25 center
set arrow from 0,-1 to 8,-1 arrowstyle 2; set label 'L = 20' at 4,-1.25 center
set arrow from 0,0 to 0,2 arrowstyle 2; set label 'X = 1' at 0.12,1 front
set arrow from 4.6,0 to 4.6,h(4.6) arrowstyle 2; set label 'h(x)' at 4.72,1.15 front
set label "Inlet Γ_i\nparabolic\nprofile" at -3.15,1.3 right
set label 'Die Γ_w: no slip' at -1.5,2.6 center
set label 'Free surface Γ: no traction, pinned at the lip' at 4,2.75 center textcolor rgb SURFACE
set label "Outlet Γ_o\nno normal stress\nno tangential flow" at 8.15,1.45
set label 'Symmetry Γ_s: no shear stress, no normal flow' at 2.5,-0.35 center
plot '+' using (11 * $1 - 3):(h(11 * $1 - 3)):(0) with filledcurves fillstyle solid noborder fillcolor rgb FLUID, \
    8 * t, h(8 * t) linewidth 2.2 linecolor rgb SURFACE, \
    inlet(2 * t) - 3, 2 * t linewidth 1.2 linecolor rgb INK
unset multiplot
