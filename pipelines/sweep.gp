# gnuplot -c sweep.gp TABLE COLUMN WORDS: plots a sweep's column COLUMN, or its last if that is '', against its first.
# WORDS is how many values in the first column are not numbers. If there are any, the values label the axis.
load '< post style'
table = ARG1

stats table using 0 skip 1 nooutput
names = ''
wanted = 0
set table $scratch
do for [i = 1:STATS_columns] {
    plot table using (name = strcol(i)) every ::0::0 with table
    names = names . ' ' . name
    if (i == 1) { x_name = name }
    if (name eq ARG2 || (ARG2 eq '' && i == STATS_columns)) { wanted = i; y_name = name }
}
unset table
if (!wanted) { exit error "the table has no column '" . ARG2 . "'; it has" . names }

eval canvas('svg', 640, 400)
set xlabel x_name noenhanced
set ylabel y_name noenhanced
set offsets graph 0.04, graph 0.04, graph 0.04, graph 0.04
unset key
if (ARG3 eq '0') {
    plot table using 1:wanted skip 1 with linespoints
} else {
    set xtics noenhanced
    plot table using 0:wanted:xticlabels(1) skip 1 with points
}
