/* post converge: the observed order of convergence and Richardson's extrapolation of a column, over runs that
 * are refined by a constant ratio. */
#include "base/memory.h"
#include "post/post.h"
#include "post/row.h"
#include "post/table.h"

#include <math.h>
#include <string.h>

enum { STENCIL_ROWS = 6 };            /* how many rows are used to interpolate in time */
static const double SAME_TIME = 1e-9; /* the relative difference below which two times are equal */
/* A change smaller than this fraction of the value is put down to the linear solver's rounding. */
static const double ROUND_OFF = 1e-12;

/* The rows nearest to the wanted time, oldest first. */
typedef struct {
    double time[STENCIL_ROWS];
    double *values[STENCIL_ROWS];
    int count;
} TimeStencil;

/* Takes the input's rows in order, sliding the stencil forward until it is centred on the wanted time. A row
 * with the same time as the last replaces it. */
static void stencil_offer(TimeStencil *stencil, const Row *row, double wanted)
{
    const double time = row_value(row, "t");
    if (stencil->count && time == stencil->time[stencil->count - 1])
        free(stencil->values[--stencil->count]);
    if (stencil->count == STENCIL_ROWS) {
        if (stencil->time[STENCIL_ROWS / 2] > wanted)
            return;
        free(stencil->values[0]);
        stencil->count--;
        memmove(stencil->time, stencil->time + 1, (STENCIL_ROWS - 1) * sizeof(double));
        memmove(stencil->values, stencil->values + 1, (STENCIL_ROWS - 1) * sizeof(double *));
    }
    stencil->time[stencil->count] = time;
    stencil->values[stencil->count++] = COPY(double, row->values, row->names.count);
}

static bool same_time(double a, double b)
{
    return !(fabs(a - b) > SAME_TIME * fmax(fabs(a), fabs(b)));
}

/* Sets the row's values to those at the wanted time: from a row at that time if there is one, and otherwise
 * by Lagrange interpolation. */
static bool stencil_evaluate(const TimeStencil *stencil, double wanted, Row *row, Error *error)
{
    const size_t bytes = (size_t)row->names.count * sizeof(double);
    for (int k = 0; k < stencil->count; k++)
        if (same_time(stencil->time[k], wanted)) {
            memcpy(row->values, stencil->values[k], bytes);
            return true;
        }
    if (!stencil->count || wanted < stencil->time[0] || wanted > stencil->time[stencil->count - 1])
        return fail_input(error, "it does not cover t = %g; its last row is at t = %g", wanted,
                          row_value(row, "t"));
    memset(row->values, 0, bytes);
    for (int k = 0; k < stencil->count; k++) {
        double weight = 1;
        for (int j = 0; j < stencil->count; j++)
            weight *= j == k ? 1 : (wanted - stencil->time[j]) / (stencil->time[k] - stencil->time[j]);
        for (int i = 0; i < row->names.count; i++)
            row->values[i] += weight * stencil->values[k][i];
    }
    return true;
}

/* Checks that the row which was just read has a time, which is not before the `earlier` row's. */
static bool check_time(const Run *run, const Row *row, double earlier, Error *error)
{
    const double time = row_value(row, "t");
    if (time >= earlier)
        return true;
    if (isnan(time))
        note_input(error, "--time needs a number in a column t");
    else
        note_input(error, "t goes back from %g to %g; --time needs one run's rows, in order of time", earlier,
                   time);
    if (run->kind == INPUT_TABLE && words_find(&row->names, "t") >= 0)
        error_prefix(error, "line %d", run->table.rows[run->reader.frames - 1].line);
    return fail_within(error, "%s", run->reader.name);
}

/* Reads one input's values at a time, or its last row if the time is INFINITY. */
static bool read_level(const char *path, double time, Row *row, Error *error)
{
    Run run = {0};
    TimeStencil stencil = {0};
    bool ok = run_open(&run, path, error);
    double earlier = -INFINITY;
    while (ok && run_next_row(&run, row)) {
        if (isfinite(time) && (ok = check_time(&run, row, earlier, error)))
            stencil_offer(&stencil, row, time);
        earlier = row_value(row, "t");
    }
    if (ok && !run.damage.status && words_find(&row->names, "t") >= 0 && isnan(row_value(row, "t")))
        ok = fail_input(
            error,
            "%s: the last row has no number in the column t; remove totals and notes from below the table",
            run.reader.name);
    if (ok && !run.damage.status && isfinite(time))
        ok = stencil_evaluate(&stencil, time, row, error) || fail_within(error, "%s", run.reader.name);
    for (int k = 0; k < stencil.count; k++)
        free(stencil.values[k]);
    return run_close(&run, ok, error);
}

typedef struct {
    double order, extrapolated, error; /* NaN where no estimate is possible */
    const char *verdict;
} RichardsonEstimate;

/* f holds the values on three levels, coarsest first. If f = F + C h^p, each change is smaller than the one
 * before by the factor ratio^p, and F = f[2] + (f[2] - f[1]) / (ratio^p - 1). If the changes alternate in
 * sign, the range of the three values is the only measure of the error. */
static RichardsonEstimate richardson_estimate(const double f[3], double ratio)
{
    const double coarse_change = f[1] - f[0], fine_change = f[2] - f[1],
                 reduction = coarse_change / fine_change;
    const double range = fmax(f[0], fmax(f[1], f[2])) - fmin(f[0], fmin(f[1], f[2]));
    const double noise = ROUND_OFF * fmax(fabs(f[0]), fabs(f[2]));
    if (fabs(fine_change) <= noise)
        return (RichardsonEstimate){NAN, NAN, fabs(fine_change), "round-off"};
    if (reduction < 0)
        return (RichardsonEstimate){NAN, NAN, range, "not monotone"};
    if (fabs(coarse_change) <= fabs(fine_change) + noise)
        return (RichardsonEstimate){NAN, NAN, NAN, "not converging"};
    const double remainder = fine_change / (reduction - 1);
    return (RichardsonEstimate){log(reduction) / log(ratio), f[2] + remainder, fabs(remainder), "converging"};
}

static bool write_column_rows(const Arguments *arguments, const Row *levels, const char *name, double ratio,
                              Table *table, Error *error)
{
    double f[3] = {NAN, NAN, NAN};
    RichardsonEstimate found = {NAN, NAN, NAN, ""};
    const char *path = NULL;
    for (int k = 0; (path = arguments_operand(arguments, k)); k++) {
        const int column = words_require(&levels[k].names, name, "column", error);
        if (column < 0)
            return fail_within(error, "%s", path);
        if (!isfinite(levels[k].values[column]))
            return fail_input(error,
                              "%s: column '%s' has no finite number in the row that is compared; a cell must "
                              "hold only a number, without a unit",
                              path, name);
        for (int other = column + 1; other < levels[k].names.count; other++)
            if (strcmp(levels[k].names.items[other], name) == 0 &&
                levels[k].values[other] != levels[k].values[column])
                return fail_input(error, "%s: two columns are named '%s'; rename one", path, name);
        memmove(f, f + 1, 2 * sizeof(double));
        f[2] = levels[k].values[column];
        if (k >= 2)
            found = richardson_estimate(f, ratio);
        table_text(table, "column", name);
        table_number(table, "level", k);
        table_number(table, "value", f[2]);
        table_optional(table, "change", f[2] - f[1]);
        table_optional(table, "order", found.order);
        table_optional(table, "extrapolated", found.extrapolated);
        table_optional(table, "error", found.error);
        table_text(table, "verdict", found.verdict);
        if (!table_end_row(table, error))
            return false;
    }
    return true;
}

static bool read_levels(const Arguments *arguments, Row *levels, int count, double time, Error *error)
{
    for (int k = 0; k < count; k++) {
        if (!read_level(arguments_operand(arguments, k), time, &levels[k], error))
            return false;
        const double first = row_value(&levels[0], "t"), own = row_value(&levels[k], "t");
        if (!isfinite(time) && !same_time(first, own))
            return fail_input(error, "%s ends at t = %.10g, but %s at %.10g; choose a time with --time",
                              arguments_operand(arguments, 0), first, arguments_operand(arguments, k), own);
    }
    return true;
}

/* The default columns: all that have a name and hold a finite number, except the time and the count of
 * passes. A note names those that hold none. */
static void add_default_columns(Words *columns, const Row *row, const char *path)
{
    for (int i = 0; i < row->names.count; i++) {
        const char *name = row->names.items[i];
        if (!*name || strcmp(name, "t") == 0 || strcmp(name, "passes") == 0)
            continue;
        if (isfinite(row->values[i]))
            words_add(columns, name, strlen(name));
        else
            fprintf(stderr,
                    "post converge: %s: column '%s' is left out, because its cell in the row that is "
                    "compared is not a plain number\n",
                    path, name);
    }
}

bool post_converge(const Arguments *arguments, Error *error)
{
    double ratio = 2, time = INFINITY;
    if (!arguments_number(arguments, "ratio", &ratio, error) ||
        !arguments_number(arguments, "time", &time, error))
        return false;
    if (ratio <= 1)
        return fail_input(
            error, "--ratio is how many times finer each run is than the one before, so it must be above 1");
    const int count = arguments_count(arguments, NULL);
    Row *levels = NEW(Row, count);
    Words columns = {0};
    Table table = {0};
    bool ok = read_levels(arguments, levels, count, time, error) && table_open(&table, arguments, error);
    words_read_option(&columns, arguments, "column", &levels[0].names);
    if (ok && !columns.count)
        add_default_columns(&columns, &levels[0], arguments_operand(arguments, 0));
    if (ok && !columns.count)
        ok = fail_input(error, "%s has no column of numbers", arguments_operand(arguments, 0));
    for (int i = 0; ok && i < columns.count; i++)
        ok = write_column_rows(arguments, levels, columns.items[i], ratio, &table, error);
    for (int k = 0; k < count; k++)
        row_clear(&levels[k]);
    free(levels);
    words_clear(&columns);
    return table_close(&table, ok, error);
}
