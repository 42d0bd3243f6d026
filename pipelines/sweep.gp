# gnuplot -c sweep.gp TABLE COLUMN WORDS: that column, or with '' the last, against the table's first, of which
# WORDS rows are not numbers.
load '< post style'
table = ARG1

stats table using 0 skip 1 nooutput
names = ''
wanted = 0
set table $scratch
do for [i = 1:STATS_columns] {
    plot table using (name = strcol(i)) every ::0::0 with table
    names = names . ' ' . name
    if (i == 1) { across = name }
    if (name eq ARG2 || (ARG2 eq '' && i == STATS_columns)) { wanted = i; up = name }
}
unset table
if (!wanted) { exit error "the table has no column '" . ARG2 . "'; it has" . names }

eval canvas('svg', 640, 400)
set xlabel across noenhanced
set ylabel up noenhanced
set offsets graph 0.04, graph 0.04, graph 0.04, graph 0.04
unset key
if (ARG3 eq '0') {
    plot table using 1:wanted skip 1 with linespoints
} else {
    set xtics noenhanced
    plot table using 0:wanted:xticlabels(1) skip 1 with points
}
