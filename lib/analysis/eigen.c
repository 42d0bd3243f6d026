/* post eigen: the eigenvalues that couple --eigen stored, and a chart of them. */
#include "analysis/analysis.h"
#include "analysis/mode_frames.h"
#include "base/list.h"
#include "frame/arrays.h"
#include "plot/figure.h"
#include "post/run.h"
#include "post/table.h"

#include <math.h>

/* The rows so far. `parameter` has the name of the one that --follow changed, or is empty. */
typedef struct {
    Words parameter;
    int count;
    double *growths, *omegas, *values;
} EigenRows;

static void keep(EigenRows *rows, const double *row, double value)
{
    rows->growths = list_grow(rows->growths, rows->count, sizeof(double));
    rows->omegas = list_grow(rows->omegas, rows->count, sizeof(double));
    rows->growths[rows->count] = row[0];
    rows->omegas[rows->count] = row[1];
    APPEND(rows->values, rows->count, value);
}

static bool write_frame(const Frame *frame, EigenRows *rows, Table *table, Error *error)
{
    const double *row = frame_reals(frame, FRAME_EIGEN_VALUES, EXTENT(ANY_SIZE, 3), NULL),
                 *branch = frame_reals(frame, FRAME_BRANCH_VALUES, EXTENT(ANY_SIZE), NULL);
    const char *names = frame_text(frame, FRAME_BRANCH_NAMES, NULL);
    if (names && !rows->parameter.count)
        words_split(&rows->parameter, names, "\n");
    const bool followed = branch && rows->parameter.count && frame_size(frame, FRAME_BRANCH_VALUES, 0);
    for (long k = 0; row && k < frame_size(frame, FRAME_EIGEN_VALUES, 0); k++, row += 3) {
        table_number(table, "growth", row[0]);
        table_number(table, "omega", row[1]);
        table_number(table, "residual", row[2]);
        if (followed)
            table_number(table, rows->parameter.items[0], branch[0]);
        keep(rows, row, followed ? branch[0] : 0);
        if (!table_end_row(table, error))
            return false;
    }
    return true;
}

/* A chart of the growth against x. The line of neutral stability reaches a little beyond the points, and
 * those above it have a colour of their own. */
static void add_chart(Figure *figure, const EigenRows *rows, const char *across, const double *x)
{
    double *shown = NEW(double, rows->count), low = INFINITY, high = -INFINITY;
    for (int k = 0; k < rows->count; k++) {
        low = fmin(low, x[k]);
        high = fmax(high, x[k]);
    }
    const double margin = 0.05 * (high > low ? high - low : high != 0 ? fabs(high) : 1);
    figure_add_chart(figure, across, "growth");
    figure_add_trace(figure, TRACE_UNUSED, "", 2, (const double[]){low - margin, high + margin},
                     (const double[2]){0});
    for (int unstable = 0; unstable < 2; unstable++) {
        int count = 0;
        for (int k = 0; k < rows->count; k++) {
            shown[k] = (rows->growths[k] > 0) == unstable ? rows->growths[k] : NAN;
            count += !isnan(shown[k]);
        }
        if (count)
            figure_add_trace(figure, unstable ? TRACE_MARKED_POINTS : TRACE_POINTS,
                             unstable ? "unstable" : "stable", rows->count, x, shown);
    }
    free(shown);
}

static bool draw(const EigenRows *rows, const char *path, Error *error)
{
    Figure figure = {0};
    add_chart(&figure, rows, "omega", rows->omegas);
    if (rows->parameter.count)
        add_chart(&figure, rows, rows->parameter.items[0], rows->values);
    const bool ok = figure_write(&figure, path, error);
    figure_clear(&figure);
    return ok;
}

bool post_eigen(const Arguments *arguments, Error *error)
{
    if (arguments_value(arguments, "mode") || arguments_value(arguments, "add"))
        return mode_frames_write(arguments, FRAME_EIGEN_VALUES, error);
    Run run = {0};
    Table table = {0};
    EigenRows rows = {0};
    bool ok = run_open(&run, arguments_operand(arguments, 0), error) && table_open(&table, arguments, error);
    while (ok && run_next(&run))
        ok = write_frame(&run.frame, &rows, &table, error);
    ok = ok &&
         (rows.count ||
          fail_input(error, "%s has no eigenvalues; make the run with couple --eigen N", run.reader.name)) &&
         draw(&rows, arguments_value(arguments, "plot"), error);
    words_clear(&rows.parameter);
    free(rows.growths);
    free(rows.omegas);
    free(rows.values);
    return run_close(&run, table_close(&table, ok, error), error);
}
