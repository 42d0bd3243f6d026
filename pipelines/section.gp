# gnuplot -c section.gp STEM MOTION: draws the three tables of section.mk, whose names start with STEM.
load '< post style'
eval canvas('svg', 860, 600)
set datafile columnheaders
set offsets graph 0.04, graph 0.04, graph 0.04, graph 0.04
unset key
set multiplot layout 2, 2

set xlabel 'period'
set ylabel 'added mass in ' . ARG2
plot ARG1 . '-coefficients.csv' using 'period':'added_mass' smooth unique with linespoints
set ylabel 'damping in ' . ARG2
plot ARG1 . '-coefficients.csv' using 'period':'damping' smooth unique with linespoints

set xlabel "8 / 3π times the velocity's amplitude"
set ylabel 'equivalent damping'
plot ARG1 . '-drag.csv' using 'speed':'equivalent_damping' with points lt 1, \
    '' using 'speed':(column('damping') + column('drag') * column('speed')) with lines lt 2

set xlabel 'period'
set ylabel ARG2 . ' / wave amplitude'
plot ARG1 . '-response.csv' using 'period':'response' smooth unique with linespoints
unset multiplot
