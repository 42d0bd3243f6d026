/* Expands the options into a list of points, and tracks which of them have been found in the fluid. */
#include "post/sample_points.h"

#include "base/list.h"
#include "mesh/geometry.h"
#include "post/numbers.h"

#include <math.h>
#include <string.h>

enum { LINE_POINTS = 101, MOST_LINE_POINTS = 1000000 };

static bool add_line(SamplePoints *samples, const char *text, int count, Error *error)
{
    double from[3], to[3];
    const int dim = numbers_parse(text, ':', from, 3);
    if (!dim || numbers_parse(strchr(text, ':') + 1, 0, to, 3) != dim)
        return fail_input(error, "--line takes two points, such as 0,0.5:1,0.5, not '%s'", text);
    for (int k = 0; k < count; k++) {
        SamplePoint point = {.dim = dim, .on_line = true};
        for (int i = 0; i < dim; i++)
            point.x[i] = k == count - 1 ? to[i] : from[i] + (to[i] - from[i]) * k / (count - 1);
        APPEND(samples->points, samples->count, point);
    }
    return true;
}

bool sample_points_parse(SamplePoints *samples, const Arguments *arguments, Error *error)
{
    samples->all = arguments_count(arguments, "all") > 0;
    samples->extra = arguments_count(arguments, "extra") > 0;
    for (int i = 0; i < arguments_count(arguments, "at"); i++) {
        const char *text = arguments_nth(arguments, "at", i);
        SamplePoint point = {0};
        if (!(point.dim = numbers_parse(text, 0, point.x, 3)))
            return fail_input(error, "--at takes a point's coordinates, separated by commas, not '%s'", text);
        APPEND(samples->points, samples->count, point);
    }
    int count = LINE_POINTS;
    bool ok = option_count(arguments, "count", 2, MOST_LINE_POINTS, &count, error);
    for (int i = 0; ok && i < arguments_count(arguments, "line"); i++)
        ok = add_line(samples, arguments_nth(arguments, "line", i), count, error);
    return ok;
}

bool sample_points_check_dimension(const SamplePoints *samples, int dim, Error *error)
{
    for (int i = 0; i < samples->count; i++)
        if (samples->points[i].dim != dim)
            return fail_input(error, "a point has %d coordinate%s, but here it needs %d: %.*s",
                              samples->points[i].dim, samples->points[i].dim == 1 ? "" : "s", dim,
                              2 * dim - 1, "X,Y,Z");
    return true;
}

bool sample_points_finish(void *context, Error *error)
{
    const SamplePoints *samples = context;
    bool any = !samples->count;
    for (int i = 0; i < samples->count; i++) {
        const SamplePoint *point = &samples->points[i];
        any |= point->found;
        if (point->found || point->on_line)
            continue;
        const char *when = samples->all ? " in every stored frame" : "";
        return point->dim == 1 ? fail_input(error, "x = %g is %s%s", point->x[0], samples->missing, when)
                               : fail_input(error, "the point %s is %s%s",
                                            place_name(point->dim, point->x).text, samples->missing, when);
    }
    return any || fail_input(error, "the whole line is %s", samples->missing);
}

bool sample_points_write_rows(SamplePoints *samples, double time, const char *const *names, int width,
                              const double *values, Table *table, Error *error)
{
    for (int i = 0; i < samples->count; i++)
        samples->points[i].found |= !isnan(values[(long)i * width]);
    bool ok = samples->all || sample_points_finish(samples, error);
    for (int i = 0; ok && i < samples->count; i++) {
        table_number(table, "t", time);
        table_vector(table, "xyz", samples->points[i].dim, samples->points[i].x);
        for (int k = 0; k < width; k++)
            if (names[k])
                table_optional(table, names[k], values[(long)i * width + k]);
        ok = table_end_row(table, error);
    }
    return ok;
}
