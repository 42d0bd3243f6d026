/* post response: the rows that couple --response stored, and charts of them against the frequency. */
#include "analysis/analysis.h"
#include "analysis/mode_frames.h"
#include "base/memory.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "plot/figure.h"
#include "post/run.h"
#include "post/table.h"

#include <string.h>

typedef struct {
    Words names, wanted;
    int count;
    double *values; /* [count][names.count], in order of frequency */
} ResponseRows;

static bool write_frame(const Frame *frame, const Arguments *arguments, ResponseRows *rows, Table *table,
                        Error *error)
{
    const char *names = frame_text(frame, FRAME_FREQUENCY_NAMES, NULL);
    if (!names)
        return true;
    if (!rows->names.count) {
        words_split(&rows->names, names, "\n");
        words_read_option(&rows->wanted, arguments, "column", &rows->names);
    }
    const long width = rows->names.count;
    const double *values = frame_reals(frame, FRAME_FREQUENCY_VALUES, EXTENT(width), NULL);
    if (!values || !width)
        return fail_input(error, COLUMNS_CHANGE);
    rows->values = RESIZE(double, rows->values, ++rows->count *width);
    double *row = rows->values + (rows->count - 1) * width;
    for (; row > rows->values && row[-width] > values[0]; row -= width)
        vector_copy(width, row - width, row);
    vector_copy(width, values, row);
    const Words *shown = rows->wanted.count ? &rows->wanted : &rows->names;
    for (int i = 0; i < shown->count; i++) {
        const int column = words_require(&rows->names, shown->items[i], "column", error);
        if (column < 0)
            return false;
        table_number(table, shown->items[i], values[column]);
    }
    return table_end_row(table, error);
}

static void add_chart(Figure *figure, const ResponseRows *rows, int column)
{
    if (column == 0 || figure->count == MOST_CHARTS)
        return;
    double *x = NEW(double, 2L * rows->count), *y = x + rows->count;
    for (long k = 0; k < rows->count; k++) {
        x[k] = rows->values[k * rows->names.count];
        y[k] = rows->values[k * rows->names.count + column];
    }
    figure_add_chart(figure, "omega", rows->names.items[column]);
    figure_add_trace(figure, TRACE_DATA, "", rows->count, x, y);
    figure_add_trace(figure, TRACE_POINTS, "", rows->count, x, y);
    free(x);
}

/* Whether the name holds `kind`, followed for a matrix by one direction twice. */
static bool is_main_column(const char *name, const char *kind, bool is_matrix)
{
    const char *found = strstr(name, kind), *pair = found ? found + strlen(kind) : "";
    const size_t half = strlen(pair) / 2;
    return found && (!is_matrix || (strlen(pair) == 2 * half && strncmp(pair, pair + half, half) == 0));
}

/* Without --column, the charts are the motions, the matrices' diagonals and the exciting loads, as far as
 * they fit. */
static bool draw(const ResponseRows *rows, const char *path, Error *error)
{
    static const char *const kinds[] = {".rao.", ".added_mass.", ".damping.", ".excitation."};
    Figure figure = {0};
    for (int i = 0; i < rows->wanted.count; i++)
        add_chart(&figure, rows, words_find(&rows->names, rows->wanted.items[i]));
    for (int k = 0; !rows->wanted.count && k < COUNT_OF(kinds); k++)
        for (int column = 0; column < rows->names.count; column++)
            if (is_main_column(rows->names.items[column], kinds[k], k == 1 || k == 2))
                add_chart(&figure, rows, column);
    const bool ok =
        (!path || figure.count || fail_input(error, "--plot has no column to draw against omega")) &&
        figure_write(&figure, path, error);
    figure_clear(&figure);
    return ok;
}

bool post_response(const Arguments *arguments, Error *error)
{
    if (arguments_value(arguments, "mode"))
        return mode_frames_write(arguments, FRAME_FREQUENCY_VALUES, error);
    Run run = {0};
    Table table = {0};
    ResponseRows rows = {0};
    bool ok = run_open(&run, arguments_operand(arguments, 0), error) && table_open(&table, arguments, error);
    while (ok && run_next(&run))
        ok = write_frame(&run.frame, arguments, &rows, &table, error);
    ok = ok &&
         (rows.count ||
          fail_input(error, "%s has no response; make the run with couple --response", run.reader.name)) &&
         draw(&rows, arguments_value(arguments, "plot"), error);
    words_clear(&rows.names);
    words_clear(&rows.wanted);
    free(rows.values);
    return run_close(&run, table_close(&table, ok, error), error);
}
