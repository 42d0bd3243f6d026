/* post report: writes a self-contained web page by filling in the {{placeholders}} of report.html. The scenes
 * and the series go into the page as JSON, whose layout is described in report.js, which draws them. */
#include "base/memory.h"
#include "base/output.h"
#include "base/path.h"
#include "base/text.h"
#include "couple/time_history.h"
#include "frame/arrays.h"
#include "plot/embedded.h"
#include "plot/gauge_curves.h"
#include "plot/plot.h"
#include "plot/scene.h"
#include "plot/surface_heights.h"
#include "plot/view_fit.h"
#include "post/escape.h"
#include "post/numbers.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_IMAGES = 80, MOST_IMAGES = 1000, DETAIL = 12000, REPORT_QUANTITIES = 3 };
/* Curves are simplified for a scene whose longer side has PIXELS pixels, and their coordinates are rounded to
 * integers in units of 1 / UNITS_PER_PIXEL of a pixel. */
enum { PIXELS = 500, UNITS_PER_PIXEL = 4 };
/* An image of a fine mesh is large, so images are left out to keep the page near this many bytes. */
static const double PAGE_BYTES = 8e6;

typedef struct {
    FrameSequence sequence;
    Snapshot snapshot;
    View view;
    int quantities[REPORT_QUANTITIES];
    double pixel[2];
    const char *title;
    bool limit_size; /* --frames was not given, so PAGE_BYTES applies */
} Report;

/* Writes a JSON string that is safe inside an HTML script element. */
static void write_string(FILE *file, const char *text, size_t length)
{
    char *substring = text_format("%.*s", (int)length, text), *clean = text_printable(substring);
    fputc('"', file);
    for (const char *at = clean; *at; at++)
        if (strchr("\"\\<>&\n", *at))
            fprintf(file, "\\u%04x", *at);
        else
            fputc(*at, file);
    fputc('"', file);
    free(clean);
    free(substring);
}

/* Writes a JSON member for each line of style.gp that has the form NAME = "colours". */
static void write_colours(FILE *file)
{
    const char *comma = "";
    for (const char *line = POST_STYLE; line; line = strchr(line + 1, '\n')) {
        const char *name = line + (*line == '\n');
        const size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
        if (!length || strncmp(name + length, " = \"", 4) != 0)
            continue;
        fprintf(file, "%s\"%.*s\":", comma, (int)length, name);
        write_string(file, name + length + 4, strcspn(name + length + 4, "\""));
        comma = ",";
    }
}

/* Writes `before`, and then each curve as a list of integers: its tag, its first point, and the differences
 * to each next point. Clears the curves. */
static void write_curves(FILE *file, const Report *report, const char *before, Curves curves)
{
    fprintf(file, "%s[", before);
    for (int c = 0; c < curves.count; c++) {
        double last[2] = {0, 0};
        fprintf(file, "%s[%d", c ? "," : "", curves.items[c].tag);
        for (int n = 0; n < curves.items[c].count; n++)
            for (int i = 0; i < 2; i++) {
                const double x =
                    (curves.items[c].points[n][i] - report->view.window.low[i]) / report->pixel[i];
                const double at = isfinite(x) ? round(UNITS_PER_PIXEL * x) : last[i];
                fprintf(file, ",%ld", lround(at - last[i]));
                last[i] = at;
            }
        fputc(']', file);
    }
    fputc(']', file);
    curves_clear(&curves);
}

static void write_image(FILE *file, Report *report)
{
    Scene scene = scene_make(&report->snapshot, &report->view);
    const double *pixel = report->pixel;
    fprintf(file, "{\"time\":%.8g,\"bands\":[", report->snapshot.time);
    for (int i = 0; i < REPORT_QUANTITIES; i++)
        write_curves(file, report, i ? "," : "", scene_bands(&scene, report->quantities[i], pixel));
    write_curves(file, report, "],\"mesh\":", scene_layer(&scene, LAYER_MESH, pixel));
    write_curves(
        file, report, ",\"flow\":",
        scene_layer(&scene, report->snapshot.mesh.dim == 2 ? LAYER_STREAMLINES : LAYER_ARROWS, pixel));
    write_curves(file, report, ",\"walls\":", scene_layer(&scene, LAYER_WALLS, pixel));
    write_curves(file, report, ",\"surface\":", scene_layer(&scene, LAYER_SURFACE, pixel));
    write_curves(file, report, ",\"bodies\":", scene_layer(&scene, LAYER_BODIES, pixel));
    write_curves(file, report, ",\"spokes\":", scene_layer(&scene, LAYER_SPOKES, pixel));
    write_curves(file, report, ",\"lines\":", scene_layer(&scene, LAYER_LINES, pixel));
    write_curves(file, report, ",\"joints\":", scene_layer(&scene, LAYER_JOINTS, pixel));
    write_curves(file, report, ",\"gauges\":", gauge_curves(&report->snapshot, report->view.plane, pixel));
    write_curves(file, report, ",\"paths\":", scene_paths(&scene, &report->sequence.series, pixel));
    fputs("}", file);
    scene_clear(&scene);
}

/* The last image is made first, in memory, because its size decides how many of the others fit in the
 * page. */
static bool write_images(FILE *file, Report *report, Error *error)
{
    char *last = NULL;
    size_t size = 0;
    const int end = report->sequence.count - 1;
    if (!frame_sequence_load(&report->sequence, end, &report->snapshot, error))
        return false;
    FILE *memory = open_memstream(&last, &size);
    if (!memory)
        return fail_as(error, FAILURE_SYSTEM, "out of memory");
    write_image(memory, report);
    bool ok = fclose(memory) == 0 || fail_as(error, FAILURE_SYSTEM, "out of memory");
    const int stride = report->limit_size ? 1 + (int)(end * (double)size / PAGE_BYTES) : 1;
    for (int index = 0; ok && index < end; index += stride)
        if ((ok = frame_sequence_load(&report->sequence, index, &report->snapshot, error))) {
            write_image(file, report);
            fputs(",\n", file);
        }
    if (ok)
        fputs(last, file);
    free(last);
    return ok;
}

/* Writes `before`, and then a list of the columns. Those in `highlights` are charted when the page opens.
 * Clears `highlights`. */
static void write_series(FILE *file, const char *before, const SeriesEnvelope *series, Words highlights)
{
    const char *comma = "";
    fprintf(file, "%s[", before);
    for (int column = 0; column < series->last.names.count; column++) {
        const char *name = series->last.names.items[column];
        if (strcmp(name, "t") == 0)
            continue;
        Curves curves = {0};
        series_envelope_curve(series, column, &curves);
        fprintf(file, "%s{\"shown\":%s,\"name\":", comma,
                words_find(&highlights, name) >= 0 ? "true" : "false");
        write_string(file, name, strlen(name));
        fputs(",\"points\":[", file);
        for (int i = 0; i < curves.items[0].count; i++)
            fprintf(file, "%s[%.8g,%.15g]", i ? "," : "", curves.items[0].points[i][0],
                    curves.items[0].points[i][1]);
        fputs("]}", file);
        comma = ",\n";
        curves_clear(&curves);
    }
    fputs("],\n", file);
    words_clear(&highlights);
}

/* The surface is charted from the start only if no body is there to show the motion. */
static Words surface_highlights(const Report *report)
{
    Words names = {0};
    if (!report->snapshot.domain.setup->body_count)
        words_split(&names, SURFACE_LEFT "\n" SURFACE_RIGHT, "\n");
    return names;
}

static bool write_data(FILE *file, Report *report, Error *error)
{
    const View *view = &report->view;
    fprintf(
        file,
        "{\"low\":[%.15g,%.15g],\"high\":[%.15g,%.15g],\"unit\":%.15g,\"axes\":[\"%c\",\"%c\"],\"colours\":{",
        view->window.low[0], view->window.low[1], view->window.high[0], view->window.high[1],
        report->pixel[0] / UNITS_PER_PIXEL, 'x' + plane_axis(view->plane, 0),
        'x' + plane_axis(view->plane, 1));
    write_colours(file);
    fputs("},\n\"fields\":[", file);
    for (int i = 0; i < REPORT_QUANTITIES; i++) {
        const ColourScale *scale = &view->scales[report->quantities[i]];
        char *label = view_label(view, report->quantities[i]);
        fprintf(file, "%s{\"label\":\"%s\",\"low\":%.15g,\"high\":%.15g,\"count\":%d,\"palette\":\"%s\"}",
                i ? "," : "", label, scale->range.low, scale->range.high, scale->count,
                view_palette(view, report->quantities[i]));
        free(label);
    }
    const FrameSequence *sequence = &report->sequence;
    write_series(file, "],\n\"series\":", &sequence->series, series_envelope_highlights(&sequence->series));
    write_series(file, "\"heights\":", &sequence->heights, surface_highlights(report));
    fputs("\"frames\":[", file);
    const bool ok = write_images(file, report, error);
    fputs("]}", file);
    return ok;
}

static void write_summary(FILE *file, const Report *report)
{
    const Snapshot *snapshot = &report->snapshot;
    const Mesh *mesh = &snapshot->mesh;
    fprintf(file, "%s, %d cells, ",
            mesh->dim == 3          ? "3D"
            : mesh->axis == NO_AXIS ? "2D"
                                    : "Axisymmetric",
            mesh->cell_count);
    if (snapshot->domain.setup->time.steady)
        fputs("steady.", file);
    else
        fprintf(file, "%d steps to t = %.6g.", frame_integer(snapshot->frame, FRAME_STEP, 0), snapshot->time);
    if (mesh->dim == 3)
        fprintf(file, " The picture is the slice %c = %.4g.", 'x' + report->view.plane.normal,
                report->view.plane.level);
    if (report->sequence.run.damage.status)
        fputs(" The run is damaged after that.", file);
}

/* Writes nothing for a run that reached its end. */
static void write_stop_notice(FILE *file, const Report *report)
{
    const TimeSection *time = &report->snapshot.domain.setup->time;
    const Frame *stop = &report->sequence.run.stop;
    const double reached = fmax(report->snapshot.time, row_value(&report->sequence.series.last, "t"));
    const char *message = frame_text(stop, FRAME_STOP_MESSAGE, NULL);
    if (message) {
        fprintf(file,
                "<strong>The run stopped early, at t = %.6g of %.6g.</strong> The cause (%s): ", reached,
                time->end, failure_code(failure_of_code(frame_text(stop, FRAME_STOP_CODE, NULL))));
        markup_write(file, message);
    } else if (!time->steady && !time_is_over(time, report->snapshot.time)) {
        fprintf(file,
                "<strong>The run has not reached its end: it is at t = %.6g of %.6g.</strong> It is still "
                "running, or it was stopped and did not record why.",
                reached, time->end);
    }
}

/* `placeholder` points just past the opening braces. */
static bool fill_placeholder(FILE *file, const char *placeholder, Report *report, Error *error)
{
    const Frame *selected = &report->sequence.selected;
    if (strncmp(placeholder, "data}", 5) == 0)
        return write_data(file, report, error);
    if (strncmp(placeholder, "summary}", 8) == 0)
        write_summary(file, report);
    else if (strncmp(placeholder, "stopped}", 8) == 0)
        write_stop_notice(file, report);
    else if (strncmp(placeholder, "css}", 4) == 0)
        fputs(REPORT_CSS, file);
    else if (strncmp(placeholder, "script}", 7) == 0)
        fputs(REPORT_SCRIPT, file);
    else if (strncmp(placeholder, "title}", 6) == 0)
        markup_write(file, report->title);
    else {
        const char *text =
            frame_text(selected, strncmp(placeholder, "case}", 5) == 0 ? FRAME_CASE : FRAME_PROVENANCE, NULL);
        markup_write(file, text ? text : "");
    }
    return true;
}

static bool write_page(FILE *file, Report *report, Error *error)
{
    const char *rest = REPORT_PAGE;
    for (const char *placeholder = NULL; (placeholder = strstr(rest, "{{"));
         rest = placeholder + strcspn(placeholder, "}") + 2) {
        fwrite(rest, 1, (size_t)(placeholder - rest), file);
        if (!fill_placeholder(file, placeholder + 2, report, error))
            return false;
    }
    fputs(rest, file);
    return true;
}

static bool prepare_view(Report *report, const Arguments *arguments, Error *error)
{
    FrameSequence *sequence = &report->sequence;
    Snapshot *snapshot = &report->snapshot;
    View *view = &report->view;
    if (!frame_sequence_load(sequence, sequence->count - 1, snapshot, error) ||
        !snapshot_require_fields(snapshot, error) || !snapshot_require_case(snapshot, error) ||
        !view_parse(view, arguments, snapshot, error))
        return false;
    report->quantities[0] = FIELD_SPEED;
    report->quantities[1] = snapshot->domain.setup->fluid.gravity ? FIELD_DYNAMIC : FIELD_PRESSURE;
    const FluidSection *fluid = &snapshot->domain.setup->fluid;
    report->quantities[2] = fluid->yield_stress    ? FIELD_YIELDED
                            : fluid->viscosity_law ? FIELD_VISCOSITY
                                                   : FIELD_VORTICITY;
    for (int i = 0; i < REPORT_QUANTITIES; i++)
        view->wanted[report->quantities[i]] = true;
    view->wanted[QUANTITY_STREAM] = snapshot->mesh.dim == 2;
    view->detail = DETAIL;
    if (!view_fit(view, sequence, 0, snapshot, error))
        return false;
    const Window *window = &view->window;
    report->pixel[0] = report->pixel[1] =
        fmax(window->high[0] - window->low[0], window->high[1] - window->low[1]) / PIXELS;
    return true;
}

bool post_report(const Arguments *arguments, Error *error)
{
    const char *path = arguments_operand(arguments, 0);
    Report report = {.title = arguments_value(arguments, "title"),
                     .limit_size = !arguments_value(arguments, "frames")};
    if (!report.title)
        report.title = path_is_standard(path) ? "A run of flotsam" : basename(path);
    Output output = {0};
    int images = DEFAULT_IMAGES;
    bool ok = option_count(arguments, "frames", 1, MOST_IMAGES, &images, error) &&
              frame_sequence_read(&report.sequence, path, INFINITY, images, error) &&
              prepare_view(&report, arguments, error) &&
              output_open(&output, arguments_value(arguments, "output"), false, error) &&
              write_page(output.file, &report, error);
    ok = output_close(&output, ok, error);
    view_clear(&report.view);
    snapshot_clear(&report.snapshot);
    return frame_sequence_close(&report.sequence, ok, error);
}
