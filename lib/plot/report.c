/* post report: report.html, with its blanks filled. report.js describes the data. */
#include "base/memory.h"
#include "base/output.h"
#include "base/path.h"
#include "base/text.h"
#include "frame/arrays.h"
#include "plot/embedded.h"
#include "plot/plot.h"
#include "plot/scene.h"
#include "post/escape.h"
#include "post/numbers.h"

#include <math.h>
#include <string.h>

enum { FRAMES = 80, MOST_FRAMES = 1000, DETAIL = 12000, MOST_SHADES = 3 };
/* The scene's longer side is so many pixels, and its curves are rounded to a part of one. */
enum { PIXELS = 500, UNITS_PER_PIXEL = 4 };
/* A frame of a fine mesh is large, so frames are left out to keep the page near this many bytes. */
static const double BUDGET = 8e6;

typedef struct {
    FrameSequence film;
    Snapshot snapshot;
    View view;
    int shades[MOST_SHADES];
    double pixel[2];
    const char *title;
    bool budgeted; /* --frames was not given, so BUDGET holds */
} Report;

/* As JSON that may stand in a script element. */
static void write_string(FILE *file, const char *text, size_t length)
{
    char *part = text_format("%.*s", (int)length, text), *clean = text_printable(part);
    fputc('"', file);
    for (const char *at = clean; *at; at++)
        if (strchr("\"\\<>&\n", *at))
            fprintf(file, "\\u%04x", *at);
        else
            fputc(*at, file);
    fputc('"', file);
    free(clean);
    free(part);
}

/* Every line of style.gp of the form NAME = "colours". */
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

/* Each is its tag, its first point, and the steps to the rest. It clears the curves. */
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

static void write_frame(FILE *file, Report *report)
{
    Scene scene = scene_make(&report->snapshot, &report->view);
    const double *pixel = report->pixel;
    fprintf(file, "{\"time\":%.10g,\"bands\":[", report->snapshot.time);
    for (int i = 0; i < MOST_SHADES; i++)
        write_curves(file, report, i ? "," : "", scene_bands(&scene, report->shades[i], pixel));
    write_curves(file, report, "],\"mesh\":", scene_layer(&scene, LAYER_MESH, pixel));
    write_curves(
        file, report, ",\"flow\":",
        scene_layer(&scene, report->snapshot.mesh.dim == 2 ? LAYER_STREAMLINES : LAYER_ARROWS, pixel));
    write_curves(file, report, ",\"walls\":", scene_layer(&scene, LAYER_WALLS, pixel));
    write_curves(file, report, ",\"surface\":", scene_layer(&scene, LAYER_SURFACE, pixel));
    write_curves(file, report, ",\"bodies\":", scene_layer(&scene, LAYER_BODIES, pixel));
    write_curves(file, report, ",\"spokes\":", scene_layer(&scene, LAYER_SPOKES, pixel));
    write_curves(file, report, ",\"paths\":", scene_paths(&scene, &report->film.history, pixel));
    fputs("}", file);
    scene_clear(&scene);
}

/* The last frame, written first to measure it, says how many can be afforded. */
static bool write_frames(FILE *file, Report *report, Error *error)
{
    char *last = NULL;
    size_t size = 0;
    const int end = report->film.count - 1;
    if (!frame_sequence_show(&report->film, end, &report->snapshot, error))
        return false;
    FILE *memory = open_memstream(&last, &size);
    if (!memory)
        return fail_as(error, FAILURE_SYSTEM, "out of memory");
    write_frame(memory, report);
    bool ok = fclose(memory) == 0 || fail_as(error, FAILURE_SYSTEM, "out of memory");
    const int stride = report->budgeted ? 1 + (int)(end * (double)size / BUDGET) : 1;
    for (int index = 0; ok && index < end; index += stride)
        if ((ok = frame_sequence_show(&report->film, index, &report->snapshot, error))) {
            write_frame(file, report);
            fputs(",\n", file);
        }
    if (ok)
        fputs(last, file);
    free(last);
    return ok;
}

static void write_series(FILE *file, const SeriesEnvelope *history)
{
    Words highlights = series_envelope_highlights(history);
    const char *comma = "";
    for (int column = 0; column < history->last.names.count; column++) {
        const char *name = history->last.names.items[column];
        if (strcmp(name, "t") == 0)
            continue;
        Curves curves = {0};
        series_envelope_curve(history, column, &curves);
        fprintf(file, "%s{\"shown\":%s,\"name\":", comma,
                words_find(&highlights, name) >= 0 ? "true" : "false");
        write_string(file, name, strlen(name));
        fputs(",\"points\":[", file);
        for (int i = 0; i < curves.items[0].count; i++)
            fprintf(file, "%s[%.8g,%.12g]", i ? "," : "", curves.items[0].points[i][0],
                    curves.items[0].points[i][1]);
        fputs("]}", file);
        comma = ",\n";
        curves_clear(&curves);
    }
    words_clear(&highlights);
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
    for (int i = 0; i < MOST_SHADES; i++) {
        const Scale *scale = &view->scales[report->shades[i]];
        char *label = view_label(view, report->shades[i]);
        fprintf(file, "%s{\"label\":\"%s\",\"low\":%.15g,\"high\":%.15g,\"count\":%d,\"diverging\":%s}",
                i ? "," : "", label, scale->range.low, scale->range.high, scale->count,
                scale->diverging ? "true" : "false");
        free(label);
    }
    fputs("],\n\"series\":[", file);
    write_series(file, &report->film.history);
    fputs("],\n\"frames\":[", file);
    const bool ok = write_frames(file, report, error);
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
    if (report->film.run.damage.status)
        fputs(" The run is damaged after that.", file);
}

static bool fill_blank(FILE *file, const char *blank, Report *report, Error *error)
{
    const Frame *still = &report->film.still;
    if (strncmp(blank, "data}", 5) == 0)
        return write_data(file, report, error);
    if (strncmp(blank, "summary}", 8) == 0)
        write_summary(file, report);
    else if (strncmp(blank, "css}", 4) == 0)
        fputs(REPORT_CSS, file);
    else if (strncmp(blank, "script}", 7) == 0)
        fputs(REPORT_SCRIPT, file);
    else if (strncmp(blank, "title}", 6) == 0)
        markup_write(file, report->title);
    else {
        const char *text =
            frame_text(still, strncmp(blank, "case}", 5) == 0 ? FRAME_CASE : FRAME_PROVENANCE, NULL);
        markup_write(file, text ? text : "");
    }
    return true;
}

static bool write_page(FILE *file, Report *report, Error *error)
{
    const char *rest = REPORT_PAGE;
    for (const char *blank = NULL; (blank = strstr(rest, "{{")); rest = blank + strcspn(blank, "}") + 2) {
        fwrite(rest, 1, (size_t)(blank - rest), file);
        if (!fill_blank(file, blank + 2, report, error))
            return false;
    }
    fputs(rest, file);
    return true;
}

static bool prepare(Report *report, const Arguments *arguments, Error *error)
{
    FrameSequence *film = &report->film;
    Snapshot *snapshot = &report->snapshot;
    View *view = &report->view;
    if (!frame_sequence_show(film, film->count - 1, snapshot, error) ||
        !snapshot_require_fields(snapshot, error) || !snapshot_require_case(snapshot, error) ||
        !view_parse(view, arguments, snapshot, error))
        return false;
    report->shades[0] = FIELD_SPEED;
    report->shades[1] = snapshot->domain.setup->fluid.gravity ? FIELD_DYNAMIC : FIELD_PRESSURE;
    report->shades[2] = FIELD_VORTICITY;
    for (int i = 0; i < MOST_SHADES; i++)
        view->wanted[report->shades[i]] = true;
    view->wanted[SHADE_STREAM] = snapshot->mesh.dim == 2;
    view->detail = DETAIL;
    if (!view_fit(view, film, 0, snapshot, error))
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
                     .budgeted = !arguments_value(arguments, "frames")};
    if (!report.title)
        report.title = path_is_standard(path) ? "A run of flotsam" : basename(path);
    Output output = {0};
    int frames = FRAMES;
    bool ok = option_count(arguments, "frames", 1, MOST_FRAMES, &frames, error) &&
              frame_sequence_read(&report.film, path, INFINITY, frames, error) &&
              prepare(&report, arguments, error) &&
              output_open(&output, arguments_value(arguments, "output"), false, error) &&
              write_page(output.file, &report, error);
    ok = output_close(&output, ok, error);
    snapshot_clear(&report.snapshot);
    return frame_sequence_close(&report.film, ok, error);
}
