# The cavity on the fixed mesh: the flow, the mesh and the pressure.
load 'figure.gp'
eval page(290)
eval panel(58, 42, 190, 190)
eval heading("a", "Mesh and walls")
set arrow from 0.3,0.96 to 0.7,0.96 arrowstyle 1 linewidth 2 linecolor rgb TRAIL
set label 'u = 1' at 0.5,0.88 center front boxed
set label 'no slip' at 0.5,0.08 center front boxed
set style textbox opaque noborder
load 'cavity/steady.mesh.gp'

eval panel(308, 42, 190, 190); eval bar(506, 42, 190)
eval heading("b", "Speed and streamlines")
load 'cavity/steady.stream.gp'

eval panel(628, 42, 190, 190); eval bar(826, 42, 190)
eval heading("c", "Pressure")
load 'cavity/steady.pressure.gp'

eval take("U", "cavity/steady.points.csv", "column('u')")
eval take("V", "cavity/steady.points.csv", "column('v')")
do for [i = 1:3] { print number("cavity_u" . i, U[i]); print number("cavity_v" . i, V[i]) }
unset multiplot
