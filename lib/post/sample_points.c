#include "post/sample_points.h"

#include "base/list.h"
#include "mesh/geometry.h"
#include "post/numbers.h"

#include <math.h>
#include <string.h>

enum { LINE_POINTS = 101, MOST_LINE_POINTS = 1000000 };

static bool add_line(SamplePoints *survey, const char *text, int count, Error *error)
{
    double from[3], to[3];
    const int dim = numbers_parse(text, ':', from, 3);
    if (!dim || numbers_parse(strchr(text, ':') + 1, 0, to, 3) != dim)
        return fail_input(error, "--line takes two points, such as 0,0.5:1,0.5, not '%s'", text);
    for (int k = 0; k < count; k++) {
        SamplePoint station = {.dim = dim, .on_line = true};
        for (int i = 0; i < dim; i++)
            station.x[i] = k == count - 1 ? to[i] : from[i] + (to[i] - from[i]) * k / (count - 1);
        APPEND(survey->stations, survey->count, station);
    }
    return true;
}

bool sample_points_parse(SamplePoints *survey, const Arguments *arguments, Error *error)
{
    survey->all = arguments_count(arguments, "all") > 0;
    survey->extra = arguments_count(arguments, "extra") > 0;
    for (int i = 0; i < arguments_count(arguments, "at"); i++) {
        const char *text = arguments_nth(arguments, "at", i);
        SamplePoint station = {0};
        if (!(station.dim = numbers_parse(text, 0, station.x, 3)))
            return fail_input(error, "--at takes a point's coordinates, parted by commas, not '%s'", text);
        APPEND(survey->stations, survey->count, station);
    }
    int count = LINE_POINTS;
    bool ok = option_count(arguments, "count", 2, MOST_LINE_POINTS, &count, error);
    for (int i = 0; ok && i < arguments_count(arguments, "line"); i++)
        ok = add_line(survey, arguments_nth(arguments, "line", i), count, error);
    return ok;
}

bool sample_points_check_dimension(const SamplePoints *survey, int dim, Error *error)
{
    for (int i = 0; i < survey->count; i++)
        if (survey->stations[i].dim != dim)
            return fail_input(error, "a point has %d coordinate%s, but here it needs %d: %.*s",
                              survey->stations[i].dim, survey->stations[i].dim == 1 ? "" : "s", dim,
                              2 * dim - 1, "X,Y,Z");
    return true;
}

bool sample_points_finish(void *context, Error *error)
{
    const SamplePoints *survey = context;
    bool any = !survey->count;
    for (int i = 0; i < survey->count; i++) {
        const SamplePoint *station = &survey->stations[i];
        any |= station->found;
        if (station->found || station->on_line)
            continue;
        const char *when = survey->all ? " in every stored frame" : "";
        return station->dim == 1
                   ? fail_input(error, "x = %g is %s%s", station->x[0], survey->missing, when)
                   : fail_input(error, "the point %s is %s%s", place_name(station->dim, station->x).text,
                                survey->missing, when);
    }
    return any || fail_input(error, "the whole line is %s", survey->missing);
}

bool sample_points_rows(SamplePoints *survey, double time, const char *const *names, int width,
                        const double *values, Table *table, Error *error)
{
    for (int i = 0; i < survey->count; i++)
        survey->stations[i].found |= !isnan(values[(long)i * width]);
    bool ok = survey->all || sample_points_finish(survey, error);
    for (int i = 0; ok && i < survey->count; i++) {
        table_number(table, "t", time);
        table_vector(table, "xyz", survey->stations[i].dim, survey->stations[i].x);
        for (int k = 0; k < width; k++)
            if (names[k])
                table_optional(table, names[k], values[(long)i * width + k]);
        ok = table_end_row(table, error);
    }
    return ok;
}
