/* post plot: builds a Picture from the options and the run, and writes it through gnuplot or as a script. */
#include "plot/plot.h"

#include "base/memory.h"
#include "base/path.h"
#include "frame/arrays.h"
#include "plot/picture.h"
#include "plot/view_fit.h"
#include "post/numbers.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_WIDTH = 640, LEAST_WIDTH = 300, MOST_WIDTH = 4000, GIF_IMAGES = 60, MOST_IMAGES = 1000 };
/* The `detail` of triangulation_make for a single image and for an animation, and its factor under --zoom. */
enum { STILL_DETAIL = 60000, ANIMATION_DETAIL = 12000, ZOOM_DETAIL = 4 };

static bool given(const Arguments *arguments, const char *name)
{
    return arguments_count(arguments, name) > 0;
}

static bool parse_format(Picture *picture, const Arguments *arguments, Error *error)
{
    static const char *const FORMATS[] = {"svg", "png", "pdf", "gif", "gp"};
    const char *path = arguments_value(arguments, "output"), *format = arguments_value(arguments, "format");
    const bool named = !path_is_standard(path);
    if (!named && isatty(STDOUT_FILENO))
        return fail_input(error, "a picture cannot go to a terminal; give -o NAME.svg, .png, .pdf or .gif");
    for (int i = 0; i < COUNT_OF(FORMATS) && !picture->format; i++)
        if (format ? strcasecmp(format, FORMATS[i]) == 0 : !named || path_has_extension(path, FORMATS[i]))
            picture->format = FORMATS[i];
    if (!picture->format)
        return fail_input(error, "%s: the format must be svg, png, pdf, gif, or gp for gnuplot's script",
                          format ? format : path);
    picture->animated = strcmp(picture->format, "gif") == 0;
    return true;
}

/* Reads --field. The surface's height is not among the choices, because --surface shows it. */
static bool parse_quantity(Picture *picture, const char *name, int dim, Error *error)
{
    enum { NONE = QUANTITY_HEIGHT, PRESSURE_ALIAS };
    Words names = {0};
    for (int quantity = 0; quantity < QUANTITY_HEIGHT; quantity++)
        words_split(&names, QUANTITIES[quantity].name, ",");
    words_split(&names, "none,pressure", ",");
    const int index = words_require(&names, name, "field", error);
    words_clear(&names);
    picture->quantity = index == NONE ? NO_QUANTITY : index == PRESSURE_ALIAS ? FIELD_PRESSURE : index;
    return index >= 0 && (dim == 3 || index != FIELD_W || fail_input(error, "a run in 2D has no field w"));
}

/* Chooses what the scene shows. The default is the speed, the flow's direction and the bodies' paths; for a
 * bare mesh it is the cells. */
static bool parse_layers(Picture *picture, const Arguments *arguments, const Snapshot *snapshot, Error *error)
{
    const int dim = snapshot->mesh.dim;
    picture->mesh = given(arguments, "mesh");
    picture->arrows = given(arguments, "arrows");
    picture->streamlines = given(arguments, "streamlines");
    picture->paths = given(arguments, "paths");
    const char *field = arguments_value(arguments, "field");
    if (picture->view.plane.surface) {
        picture->quantity = QUANTITY_HEIGHT;
        if (picture->arrows)
            return fail_input(error, "--arrows are drawn on a slice, not on the surface");
    } else if (!field && !picture->mesh && !picture->arrows && !picture->streamlines && !picture->paths) {
        const bool flow = snapshot->velocity != NULL;
        picture->quantity = flow ? FIELD_SPEED : NO_QUANTITY;
        picture->mesh = !flow;
        picture->paths = flow && snapshot->time > 0;
        picture->streamlines = flow && dim == 2 && !picture->animated;
        picture->arrows = flow && !picture->streamlines;
    }
    if (field && !parse_quantity(picture, field, dim, error))
        return false;
    if (dim == 3 && (picture->streamlines || picture->quantity == QUANTITY_STREAM))
        return fail_input(error, "a flow in 3D has no stream function; --arrows shows its direction");
    picture->view.wanted[FIELD_SPEED] = picture->arrows;
    picture->view.wanted[QUANTITY_STREAM] = picture->streamlines;
    if (picture->quantity != NO_QUANTITY)
        picture->view.wanted[picture->quantity] = true;
    return true;
}

static bool parse_range(Picture *picture, const char *text, Error *error)
{
    double ends[2];
    if (!text)
        return true;
    if (numbers_parse(text, 0, ends, 2) != 2 || ends[0] >= ends[1])
        return fail_input(error, "--range takes LOW,HIGH, such as -1,1, not '%s'", text);
    if (picture->quantity == NO_QUANTITY)
        return fail_input(error, "--range sets the range of the colours; choose what they show with --field");
    picture->view.scales[picture->quantity] = scale_exact(ends[0], ends[1]);
    return true;
}

/* Appends one layer of each of the sequence's first `count` frames to `all`, with the frame's index as the
 * curves' tag. */
static bool collect_layer(const View *view, FrameSequence *sequence, int count, Layer layer,
                          const double pixel[2], Snapshot *snapshot, Curves *all, Error *error)
{
    for (int index = 0; index < count; index++) {
        if (!frame_sequence_load(sequence, index, snapshot, error))
            return false;
        Scene scene = scene_make(snapshot, view);
        const Curves curves = scene_layer(&scene, layer, pixel);
        for (int c = 0; c < curves.count; c++)
            *curves_start(all, index) = (Curve){curves.items[c].points, curves.items[c].count, index};
        free(curves.items);
        scene_clear(&scene);
    }
    return true;
}

static bool parse_charts(Picture *picture, const Arguments *arguments, const FrameSequence *sequence,
                         Error *error)
{
    const int count = arguments_count(arguments, "series");
    if (count > MOST_CHARTS)
        return fail_input(
            error, "a picture holds at most %d charts; separate columns by commas to put them in one chart",
            MOST_CHARTS);
    if (count && !sequence->series.rows)
        return fail_input(error, "%s has no series; give a run that couple made", sequence->run.reader.name);
    for (int chart = 0; chart < count; chart++) {
        Words *columns = &picture->charts[picture->chart_count++];
        words_add_list(columns, arguments_nth(arguments, "series", chart), &sequence->series.last.names);
        if (!columns->count)
            return fail_input(error, "--series takes the names of columns, such as energy");
        for (int i = 0; i < columns->count; i++)
            if (words_require(&sequence->series.last.names, columns->items[i], "column", error) < 0)
                return false;
    }
    return true;
}

static bool asks_for_scene(const Arguments *arguments)
{
    static const char *const OPTIONS[] = {"field", "mesh",  "arrows", "streamlines", "paths",
                                          "zoom",  "slice", "range",  "stretch"};
    bool asked = false;
    for (int i = 0; i < COUNT_OF(OPTIONS); i++)
        asked |= given(arguments, OPTIONS[i]);
    return asked;
}

static bool choose_panels(Picture *picture, const Arguments *arguments, FrameSequence *sequence,
                          Snapshot *snapshot, Error *error)
{
    const bool surface = given(arguments, "surface");
    if (!parse_charts(picture, arguments, sequence, error))
        return false;
    picture->has_scene = asks_for_scene(arguments);
    if (!picture->has_scene && !surface && !picture->chart_count) {
        picture->has_scene = true;
        if (sequence->series.rows > 1 && !frame_find(&sequence->selected, FRAME_MODE_RATE)) {
            picture->charts[0] = series_envelope_highlights(&sequence->series);
            picture->chart_count = picture->charts[0].count > 0;
        }
    }
    if (!picture->has_scene && !surface)
        return true;
    if (!frame_sequence_load(sequence, sequence->count - 1, snapshot, error) ||
        !view_parse(&picture->view, arguments, snapshot, error))
        return false;
    if (surface && !snapshot_require_surface(snapshot, error))
        return false;
    if (surface && given(arguments, "slice"))
        return fail_input(error, "give --surface or --slice, not both");
    picture->has_profile = surface && snapshot->mesh.dim == 2;
    if (surface && snapshot->mesh.dim == 3) {
        picture->has_scene = true;
        picture->view.plane = (SlicePlane){2, 0, true};
    }
    return !picture->has_scene || parse_layers(picture, arguments, snapshot, error);
}

/* Completes the picture: chooses the panels, fits the view, lays them out, and gathers the curves that come
 * from earlier frames. */
static bool compose_picture(Picture *picture, const Arguments *arguments, FrameSequence *sequence,
                            Snapshot *snapshot, Error *error)
{
    View *view = &picture->view;
    if (!choose_panels(picture, arguments, sequence, snapshot, error))
        return false;
    view->detail = (picture->animated ? ANIMATION_DETAIL : STILL_DETAIL) * (view->zoomed ? ZOOM_DETAIL : 1);
    if (picture->has_scene &&
        !(view_fit(view, sequence, picture->animated ? 0 : sequence->count - 1, snapshot, error) &&
          parse_range(picture, arguments_value(arguments, "range"), error)))
        return false;
    picture_lay_out(picture);
    const View coarse = {.plane = view->plane, .detail = ANIMATION_DETAIL};
    const double no_simplification[2] = {1e-100, 1e-100};
    return (!picture->has_profile || collect_layer(&coarse, sequence, sequence->count, LAYER_SURFACE,
                                                   no_simplification, snapshot, &picture->profiles, error)) &&
           (!picture->has_scene || picture->animated ||
            collect_layer(&coarse, sequence, sequence->count - 1, LAYER_BODIES, picture->pixel, snapshot,
                          &picture->earlier_bodies, error));
}

static bool write_script(const Picture *picture, FrameSequence *sequence, Snapshot *snapshot, FILE *file,
                         Error *error)
{
    GnuplotScript script = {.file = file};
    picture_begin(picture, &script);
    for (int index = picture->animated ? 0 : sequence->count - 1; index < sequence->count; index++) {
        if (picture->has_scene && !frame_sequence_load(sequence, index, snapshot, error))
            return false;
        picture_draw(picture, sequence, index, snapshot, &script);
    }
    return true;
}

static bool render(const Picture *picture, FrameSequence *sequence, Snapshot *snapshot, const Output *output,
                   Error *error)
{
    if (strcmp(picture->format, "gp") == 0)
        return write_script(picture, sequence, snapshot, output->file, error);
    FILE *script = tmpfile();
    if (!script)
        return fail_as(error, FAILURE_SYSTEM, "cannot make a temporary file: %s", strerror(errno));
    const bool ok =
        write_script(picture, sequence, snapshot, script, error) && gnuplot_run(script, output, error);
    fclose(script);
    return ok;
}

bool post_plot(const Arguments *arguments, Error *error)
{
    Picture picture = {.title = arguments_value(arguments, "title"), .quantity = NO_QUANTITY, .stretch = 1};
    double time = INFINITY;
    int width = DEFAULT_WIDTH;
    if (!parse_format(&picture, arguments, error))
        return false;
    int images = picture.animated ? GIF_IMAGES : 1;
    if (!option_count(arguments, "frames", 1, MOST_IMAGES, &images, error) ||
        !option_count(arguments, "width", LEAST_WIDTH, MOST_WIDTH, &width, error) ||
        !arguments_number(arguments, "time", &time, error) ||
        !arguments_number(arguments, "stretch", &picture.stretch, error))
        return false;
    if (!(picture.stretch >= 1e-6 && picture.stretch <= 1e6))
        return fail_input(error, "--stretch is how many times to enlarge heights, from 1e-6 to 1e6");
    picture.width = width;
    FrameSequence sequence = {0};
    Snapshot snapshot = {0};
    Output output = {0};
    bool ok = frame_sequence_read(&sequence, arguments_operand(arguments, 0), time, images, error) &&
              compose_picture(&picture, arguments, &sequence, &snapshot, error) &&
              output_open(&output, arguments_value(arguments, "output"), true, error) &&
              render(&picture, &sequence, &snapshot, &output, error);
    ok = output_close(&output, ok, error);
    picture_clear(&picture);
    snapshot_clear(&snapshot);
    return frame_sequence_close(&sequence, ok, error);
}
