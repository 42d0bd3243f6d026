#include "plot/view.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "fem/rigid.h"
#include "frame/arrays.h"
#include "plot/contour.h"
#include "plot/scene.h"
#include "post/numbers.h"

#include <string.h>

static const double HEADROOM = 0.04; /* above a surface, as a part of the window's height */
/* A slice that was not asked for is at a round place, to this part of the mesh's size. */
static const double SLICE_GRAIN = 1e-4;

const Shade SHADES[SHADE_COUNT] = {[FIELD_U] = {"u", "velocity u", true, false},
                                   [FIELD_V] = {"v", "velocity v", true, false},
                                   [FIELD_W] = {"w", "velocity w", true, false},
                                   [FIELD_SPEED] = {"speed", "speed", false, false},
                                   [FIELD_PRESSURE] = {"p", "pressure", true, true},
                                   [FIELD_DYNAMIC] = {"dynamic", "dynamic pressure", true, true},
                                   [FIELD_VORTICITY] = {"vorticity", "vorticity", true, true},
                                   [SHADE_STREAM] = {"stream", "stream function", true, false},
                                   [SHADE_HEIGHT] = {"height", "height", true, false}};

static bool parse_slice(SlicePlane *plane, const char *text, const Snapshot *snapshot, Error *error)
{
    *plane = (SlicePlane){2, 0, false};
    if (snapshot->mesh.dim == 2)
        return !text || fail_input(error, "--slice is for a run in 3D, and this one is in 2D");
    if (text && (!strchr("xyz", text[0]) || !text[0] ||
                 (text[1] && (text[1] != '=' || !numbers_parse(text + 2, 0, &plane->level, 1)))))
        return fail_input(error, "--slice takes an axis or a plane, such as z or y=0.2, not '%s'", text);
    plane->normal = text ? text[0] - 'x' : 1;
    if (text && text[1])
        return true;
    const double *pose = frame_reals(snapshot->frame, FRAME_BODY_POSE, EXTENT(ANY_SIZE, POSE_SIZE), NULL);
    double low[3], high[3];
    const double grain = round_step(SLICE_GRAIN * mesh_bounds(&snapshot->mesh, low, high));
    plane->level = pose && frame_size(snapshot->frame, FRAME_BODY_POSE, 0)
                       ? pose[plane->normal]
                       : (low[plane->normal] + high[plane->normal]) / 2;
    plane->level = grain * round(plane->level / grain) + 0.0; /* which is never -0 */
    return true;
}

bool view_parse(View *view, const Arguments *arguments, const Snapshot *snapshot, Error *error)
{
    const char *zoom = arguments_value(arguments, "zoom");
    double box[4] = {0};
    if (zoom && !(numbers_parse(zoom, 0, box, 4) == 4 && box[0] < box[1] && box[2] < box[3]))
        return fail_input(error, "--zoom takes LEFT,RIGHT,BOTTOM,TOP, such as 0,1,-0.5,0, not '%s'", zoom);
    view->zoomed = zoom != NULL;
    view->window = zoom ? (Window){{box[0], box[2]}, {box[1], box[3]}} : window_empty();
    return parse_slice(&view->plane, arguments_value(arguments, "slice"), snapshot, error);
}

/* A body may stand above the surface. Elsewhere, as across an axis, the fluid's own bounds cut it off. */
static void widen(Window *window, const Scene *scene)
{
    for (int v = 0; v < scene->sheet.vertex_count; v++)
        window_add(window, scene->sheet.vertices[v].x);
    if (!scene->snapshot->domain.surface_count || scene->view->plane.surface)
        return;
    const double fine = 1e-4 * (window->high[0] - window->low[0]);
    Curves bodies = scene_layer(scene, LAYER_BODIES, (double[]){fine, fine});
    for (int b = 0; b < bodies.count; b++)
        for (int i = 0; i < bodies.items[b].count; i++)
            window->high[1] = fmax(window->high[1], bodies.items[b].points[i][1]);
    curves_clear(&bodies);
}

static int compare_sizes(const void *left, const void *right)
{
    const ValueRange *a = left, *b = right;
    return (a->high - a->low > b->high - b->low) - (a->high - a->low < b->high - b->low);
}

/* A spiky shade leaves out the tenth of the frames that have the widest ranges, as at a sudden start. */
static ValueRange whole_range(ValueRange *ranges, int count, bool spiky)
{
    ValueRange whole = {INFINITY, -INFINITY, false};
    qsort(ranges, (size_t)count, sizeof(ValueRange), compare_sizes);
    for (int i = 0; i < count; i++)
        if (!spiky || i < count - count / 10)
            whole = (ValueRange){fmin(whole.low, ranges[i].low), fmax(whole.high, ranges[i].high),
                                 whole.clipped || ranges[i].clipped};
        else
            whole.clipped |= ranges[i].low < whole.low || ranges[i].high > whole.high;
    return whole;
}

/* ranges[shade * stride] is this frame's range of a shade. */
static bool measure(View *view, Snapshot *snapshot, ValueRange *ranges, long stride, Error *error)
{
    for (int shade = 0; shade < SHADE_COUNT; shade++)
        if (view->wanted[shade] && shade != SHADE_HEIGHT && !snapshot_require_fields(snapshot, error))
            return false;
    Scene scene = scene_make(snapshot, view);
    if (!view->zoomed)
        widen(&view->window, &scene);
    for (int shade = 0; shade < SHADE_COUNT; shade++)
        if (view->wanted[shade]) {
            double *values = scene_values(&scene, shade);
            ranges[shade * stride] = contour_range(&scene.sheet, values, &view->window, SHADES[shade].spiky);
            free(values);
        }
    scene_clear(&scene);
    return true;
}

static bool check_overlap(const View *view, const Snapshot *snapshot, Error *error)
{
    double low[3], high[3];
    mesh_bounds(&snapshot->mesh, low, high);
    const int normal = view->plane.normal;
    if (!(view->window.low[0] < view->window.high[0] && view->window.low[1] < view->window.high[1]))
        return fail_input(error, "the slice %c = %g misses the mesh, which runs from %g to %g", 'x' + normal,
                          view->plane.level, low[normal], high[normal]);
    for (int i = 0; i < 2; i++) {
        const int axis = plane_axis(view->plane, i);
        if (view->window.high[i] <= low[axis] || view->window.low[i] >= high[axis])
            return fail_input(error, "--zoom misses the mesh, whose %c runs from %g to %g", 'x' + axis,
                              low[axis], high[axis]);
    }
    return true;
}

bool view_fit(View *view, FrameSequence *film, int first, Snapshot *snapshot, Error *error)
{
    const long count = film->count - first;
    ValueRange *ranges = NEW(ValueRange, SHADE_COUNT * count);
    const int dim = snapshot->mesh.dim;
    bool ok = true;
    for (int i = 0; ok && i < count; i++)
        ok = frame_sequence_show(film, first + i, snapshot, error) &&
             (snapshot->mesh.dim == dim || fail_input(error, "2D and 3D runs are joined; give one run")) &&
             measure(view, snapshot, ranges + i, count, error);
    for (int shade = 0; ok && shade < SHADE_COUNT; shade++) {
        view->ranges[shade] = whole_range(ranges + shade * count, (int)count, SHADES[shade].spiky);
        view->scales[shade] = scale_rounded(view->ranges[shade], SHADES[shade].is_signed);
    }
    free(ranges);
    if (ok && !view->zoomed && snapshot->domain.surface_count && plane_axis(view->plane, 1) == dim - 1)
        view->window.high[1] += HEADROOM * (view->window.high[1] - view->window.low[1]);
    return ok && check_overlap(view, snapshot, error);
}

char *view_label(const View *view, int shade)
{
    return text_format("%s%s", SHADES[shade].label,
                       view->scales[shade].range.clipped ? " (peaks cut off)" : "");
}
