/* Builds the scene of each frame, and takes the union of their extents and of their ranges of values. */
#include "plot/view_fit.h"

#include "base/memory.h"
#include "plot/contour.h"
#include "plot/scene.h"

#include <math.h>

/* The space above a free surface, as a fraction of the window's height. */
static const double TOP_PADDING = 0.04;

/* Enlarges the window to contain the fluid, and upwards to contain the bodies, which may stand above a free
 * surface. In other directions, as across an axis of symmetry, a body is cut off at the fluid's bounds. */
static void widen_window(Window *window, const Scene *scene)
{
    for (int v = 0; v < scene->triangulation.vertex_count; v++)
        window_add(window, scene->triangulation.vertices[v].x);
    if (!scene->snapshot->domain.surface_count || scene->view->plane.surface)
        return;
    const double fine = 1e-4 * (window->high[0] - window->low[0]);
    Curves bodies = scene_layer(scene, LAYER_BODIES, (double[]){fine, fine});
    for (int b = 0; b < bodies.count; b++)
        for (int i = 0; i < bodies.items[b].count; i++)
            window->high[1] = fmax(window->high[1], bodies.items[b].points[i][1]);
    curves_clear(&bodies);
}

static int compare_widths(const void *left, const void *right)
{
    const ValueRange *a = left, *b = right;
    return (a->high - a->low > b->high - b->low) - (a->high - a->low < b->high - b->low);
}

/* The union of the frames' ranges. For a quantity with spikes, the tenth of the frames with the widest
 * ranges, as at a sudden start, are left out. */
static ValueRange combined_range(ValueRange *ranges, int count, bool has_spikes)
{
    ValueRange whole = {INFINITY, -INFINITY, false};
    qsort(ranges, (size_t)count, sizeof(ValueRange), compare_widths);
    for (int i = 0; i < count; i++)
        if (!has_spikes || i < count - count / 10)
            whole = (ValueRange){fmin(whole.low, ranges[i].low), fmax(whole.high, ranges[i].high),
                                 whole.clipped || ranges[i].clipped};
        else
            whole.clipped |= ranges[i].low < whole.low || ranges[i].high > whole.high;
    return whole;
}

/* Fits the window to one frame, and puts the range of each wanted quantity in ranges[quantity * stride]. */
static bool measure_frame(View *view, Snapshot *snapshot, ValueRange *ranges, long stride, Error *error)
{
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        if (view->wanted[quantity] && quantity != QUANTITY_HEIGHT &&
            !snapshot_require_fields(snapshot, error))
            return false;
    Scene scene = scene_make(snapshot, view);
    if (!view->zoomed)
        widen_window(&view->window, &scene);
    for (int quantity = 0; quantity < QUANTITY_COUNT; quantity++)
        if (view->wanted[quantity]) {
            double *values = scene_values(&scene, quantity);
            ranges[quantity * stride] =
                contour_range(&scene.triangulation, values, &view->window, QUANTITIES[quantity].has_spikes);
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

bool view_fit(View *view, FrameSequence *sequence, int first, Snapshot *snapshot, Error *error)
{
    const long count = sequence->count - first;
    ValueRange *ranges = NEW(ValueRange, QUANTITY_COUNT * count);
    const int dim = snapshot->mesh.dim;
    bool ok = true;
    for (int i = 0; ok && i < count; i++)
        ok = frame_sequence_load(sequence, first + i, snapshot, error) &&
             (snapshot->mesh.dim == dim || fail_input(error, "2D and 3D runs are joined; give one run")) &&
             measure_frame(view, snapshot, ranges + i, count, error);
    for (int quantity = 0; ok && quantity < QUANTITY_COUNT; quantity++) {
        view->ranges[quantity] =
            combined_range(ranges + quantity * count, (int)count, QUANTITIES[quantity].has_spikes);
        /* Interpolation between the nodes can take a magnitude below zero. */
        if (view_shows_magnitude(view, quantity))
            view->ranges[quantity].low = 0;
        view->scales[quantity] = scale_rounded(view->ranges[quantity], QUANTITIES[quantity].is_signed);
    }
    free(ranges);
    if (ok && !view->zoomed && snapshot->domain.surface_count && plane_axis(view->plane, 1) == dim - 1)
        view->window.high[1] += TOP_PADDING * (view->window.high[1] - view->window.low[1]);
    return ok && check_overlap(view, snapshot, error);
}
