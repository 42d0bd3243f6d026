/* A figure is a Picture that has only charts. */
#include "plot/figure.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/vector.h"

#include <errno.h>

enum { FIGURE_WIDTH = 720 };

void figure_add_chart(Figure *figure, const char *across, const char *up)
{
    figure->charts[figure->count++] = (FigureChart){.across = across, .up = up};
}

void figure_add_trace(Figure *figure, TraceStyle style, const char *title, int count, const double *x,
                      const double *y)
{
    FigureChart *chart = &figure->charts[figure->count - 1];
    chart->titles[chart->curves.count] = title;
    Curve *curve = curves_start(&chart->curves, (int)style);
    for (int i = 0; i < count; i++)
        if (isfinite(x[i]) && isfinite(y[i]))
            curve_add(curve, (const double[]){x[i], y[i]});
}

static void draw_traces(const Picture *picture, PanelBox box, FigureChart *chart, GnuplotScript *script)
{
    static const char *const STYLES[] = {[TRACE_UNUSED] = "linewidth 1.2 linecolor rgb '#b4b4b4'",
                                         [TRACE_DATA] = "linetype 1 linewidth 2.2",
                                         [TRACE_FIT] = "linetype 2 linewidth 1.2",
                                         [TRACE_POINTS] = "linetype 1 pointtype 7 pointsize 0.9",
                                         [TRACE_MARKED_POINTS] = "linetype 2 pointtype 7 pointsize 0.9"};
    double pixel[2];
    picture_begin_chart(picture, box, &chart->curves, chart->across, chart->up, pixel, script->file);
    vector_scale(2, 0.05, pixel);
    for (int i = 0; i < chart->curves.count; i++) {
        Curve *curve = &chart->curves.items[i];
        if (curve->tag < TRACE_POINTS)
            curves_simplify(&(Curves){curve, 1}, pixel);
        char *title = gnuplot_quote(chart->titles[i]);
        gnuplot_add_curves(script, curve, 1, "title %s with %s %s", title,
                           curve->count == 1 || curve->tag >= TRACE_POINTS ? "points" : "lines",
                           STYLES[curve->tag]);
        free(title);
    }
    picture_end_panel(script);
}

static void write_charts(Figure *figure, const char *format, FILE *file)
{
    Picture picture = {.format = format, .chart_count = figure->count, .width = FIGURE_WIDTH};
    GnuplotScript script = {.file = file};
    picture_lay_out(&picture);
    picture_begin(&picture, &script);
    fputs(figure->count > 1 ? "set multiplot\n" : "", file);
    for (int i = 0; i < figure->count; i++)
        draw_traces(&picture, picture.chart_boxes[i], &figure->charts[i], &script);
    fputs(figure->count > 1 ? "unset multiplot\n" : "", file);
}

static bool render_charts(Figure *figure, const char *format, const Output *output, Error *error)
{
    if (strcmp(format, "gp") == 0) {
        write_charts(figure, format, output->file);
        return true;
    }
    FILE *script = tmpfile();
    if (!script)
        return fail_as(error, FAILURE_SYSTEM, "cannot make a temporary file: %s", strerror(errno));
    write_charts(figure, format, script);
    const bool ok = gnuplot_run(script, output, error);
    fclose(script);
    return ok;
}

bool figure_write(Figure *figure, const char *path, Error *error)
{
    static const char *const FORMATS[] = {"svg", "png", "pdf", "gp"};
    for (int i = 0; i < COUNT_OF(FORMATS); i++)
        if (path_has_extension(path, FORMATS[i])) {
            Output output = {0};
            const bool ok =
                output_open(&output, path, true, error) && render_charts(figure, FORMATS[i], &output, error);
            return output_close(&output, ok, error);
        }
    return !path ||
           fail_input(error, "--plot %s: the name must end in .svg, .png, .pdf, or .gp for gnuplot's script",
                      path);
}

void figure_clear(Figure *figure)
{
    for (int i = 0; i < figure->count; i++)
        curves_clear(&figure->charts[i].curves);
    figure->count = 0;
}
