/* Builds the scene of each frame, and takes the union of their extents and of their ranges of values. */
#include "plot/view_fit.h"

#include "base/memory.h"
#include "plot/contour.h"
#include "plot/scene.h"

#include <math.h>

/* The space above a free surface, as a fraction of the window's height. */
static const double TOP_PADDING = 0.04;

/* Raises the window's top to show the lines and joints above the fluid, but by no more than the fluid's own
 * height: `extent` is the fluid's. */
static void add_links(Window *window, const Window *extent, const Scene *scene)
{
    const double fine = 2e-3 * (extent->high[0] - extent->low[0]),
                 ceiling = 2 * extent->high[1] - extent->low[1];
    for (Layer layer = LAYER_LINES; layer <= LAYER_JOINTS; layer++) {
        Curves curves = scene_layer(scene, layer, (double[]){fine, fine});
        for (int c = 0; c < curves.count; c++)
            for (int i = 0; i < curves.items[c].count; i++)
                window->high[1] = fmax(window->high[1], fmin(curves.items[c].points[i][1], ceiling));
        curves_clear(&curves);
    }
}

/* Enlarges the window to contain the fluid and the bodies. Beside a graph of heights, a body counts only
 * upwards, where it may stand above the surface. It never counts across an axis of symmetry. */
static void widen_window(Window *window, const Scene *scene)
{
    const Domain *domain = &scene->snapshot->domain;
    Window extent = window_empty();
    for (int v = 0; v < scene->triangulation.vertex_count; v++) {
        window_add(window, scene->triangulation.vertices[v].x);
        window_add(&extent, scene->triangulation.vertices[v].x);
    }
    if ((!domain->surface_count && !domain->directions) || scene->view->plane.surface)
        return;
    if (scene->triangulation.vertex_count)
        add_links(window, &extent, scene);
    const double fine = 1e-4 * (window->high[0] - window->low[0]);
    Curves bodies = scene_layer(scene, LAYER_BODIES, (double[]){fine, fine});
    for (int b = 0; b < bodies.count; b++)
        for (int i = 0; i < bodies.items[b].count; i++) {
            double *x = bodies.items[b].points[i];
            if (domain->mesh.axis != NO_AXIS)
                x[1 - domain->mesh.axis] = fmax(x[1 - domain->mesh.axis], 0);
            if (domain->directions)
                window_add(window, x);
            window->high[1] = fmax(window->high[1], x[1]);
        }
    curves_clear(&bodies);
}

/* Enlarges the window to contain the container. Of an open one, only what lies below the window's top counts.
 */
static void add_container(View *view)
{
    const double top = view->open_container ? view->window.high[1] : INFINITY;
    for (int c = 0; c < view->container.count; c++) {
        const Curve *wall = &view->container.items[c];
        for (int i = 0; i < wall->count; i++) {
            const double *x = wall->points[i], *before = wall->points[i ? i - 1 : 0];
            if (x[1] <= top)
                window_add(&view->window, x);
            if ((x[1] <= top) != (before[1] <= top))
                window_add(&view->window,
                           (double[]){x[0] + (before[0] - x[0]) * (top - x[1]) / (before[1] - x[1]), top});
        }
    }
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
            !(snapshot_require_fields(snapshot, error) &&
              (quantity < FIELD_RATE || quantity >= FIELD_COUNT || snapshot_require_case(snapshot, error))))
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
    /* Liquid may come into any window on a container, or have left it. */
    for (int i = 0; !view->container.count && i < 2; i++) {
        const int axis = plane_axis(view->plane, i);
        if (view->window.high[i] <= low[axis] || view->window.low[i] >= high[axis])
            return fail_input(error, "--zoom misses the mesh, whose %c runs from %g to %g", 'x' + axis,
                              low[axis], high[axis]);
    }
    return true;
}

/* A still picture also draws the bodies of the frames before its own. */
static bool add_earlier_frames(View *view, FrameSequence *sequence, int first, Snapshot *snapshot,
                               Error *error)
{
    for (int i = 0; view->container.count && !view->zoomed && i < first; i++) {
        if (!frame_sequence_load(sequence, i, snapshot, error))
            return false;
        Scene scene = scene_make(snapshot, view);
        widen_window(&view->window, &scene);
        scene_clear(&scene);
    }
    return true;
}

bool view_fit(View *view, FrameSequence *sequence, int first, Snapshot *snapshot, Error *error)
{
    const long count = sequence->count - first;
    ValueRange *ranges = NEW(ValueRange, QUANTITY_COUNT * count);
    const int dim = snapshot->mesh.dim;
    bool ok = add_earlier_frames(view, sequence, first, snapshot, error);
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
        view->scales[quantity] = quantity == FIELD_YIELDED
                                     ? scale_exact(0, 1)
                                     : scale_rounded(view->ranges[quantity], QUANTITIES[quantity].is_signed);
    }
    free(ranges);
    if (ok && !view->zoomed)
        add_container(view);
    if (ok && !view->zoomed && snapshot->domain.surface_count && plane_axis(view->plane, 1) == dim - 1)
        view->window.high[1] += TOP_PADDING * (view->window.high[1] - view->window.low[1]);
    return ok && check_overlap(view, snapshot, error);
}
