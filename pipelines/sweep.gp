# gnuplot -c sweep.gp TABLE COLUMN WORDS HEADER: plots a sweep's column COLUMN, or its last if that is '', against its
# first. WORDS is how many values in the first column are not numbers. If there are any, the values label the axis.
# HEADER is the table's first line, which is split here because gnuplot cuts a quoted name at a comma.
load '< post style'
table = ARG1

header = ARG4 . ','
names = ''; name = ''
count = 0; wanted = 0; quoted = 0
do for [k = 1:strlen(header)] {
    letter = header[k:k]
    if (letter eq '"') {
        quoted = !quoted
        if (quoted && k > 1 && header[k - 1:k - 1] eq '"') { name = name . letter }
    } else { if (quoted || letter ne ',') {
        name = name . letter
    } else {
        count = count + 1
        names = names . ' ' . name
        if (count == 1) { x_name = name }
        if (name eq ARG2 || ARG2 eq '') { wanted = count; y_name = name }
        name = ''
    } }
}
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
