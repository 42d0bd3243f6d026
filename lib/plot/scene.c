/* Fields are sampled on a triangulation of the view's plane and contoured there. Every curve is then
 * simplified to within a fraction of a pixel. */
#include "plot/scene.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "case/contact_rules.h"
#include "case/shape_geometry.h"
#include "domain/arrays.h"
#include "fem/rigid.h"
#include "plot/contour.h"
#include "plot/link_curves.h"
#include "plot/solid_curves.h"
#include "plot/streamfunction.h"

enum { STREAMLINES = 18, EDDY_LINES = 3, ARROW_PIXELS = 20, OUTLINE_POINTS = 720 };
static const double TOLERANCE = 0.15; /* how far simplifying may move a curve, in pixels */

Scene scene_make(Snapshot *snapshot, const View *view)
{
    return (Scene){snapshot, view, triangulation_make(snapshot, view->plane, view->detail)};
}

void scene_clear(Scene *scene)
{
    triangulation_clear(&scene->triangulation);
}

/* The speed is found from the interpolated components. Interpolating the speed itself would be inaccurate,
 * since it has a kink wherever it is zero. */
static double *speeds(const Scene *scene)
{
    const Mesh *mesh = &scene->snapshot->mesh;
    double *speed = NEW(double, scene->triangulation.vertex_count);
    for (int i = 0; i < mesh->dim; i++) {
        double *component =
            triangulation_sample(&scene->triangulation, mesh, scene->snapshot->velocity + i, mesh->dim);
        for (int v = 0; v < scene->triangulation.vertex_count; v++)
            speed[v] = hypot(speed[v], component[v]);
        free(component);
    }
    return speed;
}

double *scene_values(const Scene *scene, int quantity)
{
    const Mesh *mesh = &scene->snapshot->mesh;
    if (quantity == FIELD_SPEED)
        return speeds(scene);
    if (quantity == QUANTITY_HEIGHT)
        return triangulation_sample(&scene->triangulation, mesh, mesh->nodes + mesh->dim - 1, mesh->dim);
    double *nodal = quantity == QUANTITY_STREAM ? stream_function(mesh, scene->snapshot->velocity)
                                                : snapshot_at_nodes(scene->snapshot, (Field)quantity);
    for (int node = 0; quantity == FIELD_VISCOSITY && node < mesh->node_count; node++)
        nodal[node] = log10(nodal[node]);
    double *values = triangulation_sample(&scene->triangulation, mesh, nodal, 1);
    free(nodal);
    return values;
}

static Curves simplified(Curves curves, const double pixel[2])
{
    curves_simplify(&curves, (double[]){TOLERANCE * pixel[0], TOLERANCE * pixel[1]});
    return curves;
}

Curves scene_bands(const Scene *scene, int quantity, const double pixel[2])
{
    double *values = scene_values(scene, quantity);
    const Curves bands =
        contour_bands(&scene->triangulation, values, &scene->view->scales[quantity], pixel[0] * pixel[1]);
    free(values);
    return simplified(bands, pixel);
}

static Curves fluid_outline(const Scene *scene)
{
    double *zeros = NEW(double, scene->triangulation.vertex_count);
    const Curves loops = contour_bands(&scene->triangulation, zeros, &(ColourScale){.count = 1}, 0);
    free(zeros);
    return loops;
}

/* Contours of the stream function. The levels are halfway between multiples of a step, to avoid the value
 * zero on the walls. An eddy of the opposite sign that is too weak to reach the first level gets a few lines
 * of its own. */
static Curves streamlines(const Scene *scene)
{
    const ValueRange range = scene->view->ranges[QUANTITY_STREAM];
    const double step = (range.high - range.low) / STREAMLINES;
    const double weaker = -range.low < range.high ? range.low : range.high;
    double *psi = scene_values(scene, QUANTITY_STREAM);
    Curves lines = {0};
    for (int k = 0; step > 0 && k <= STREAMLINES; k++)
        contour_line(&scene->triangulation, psi, (floor(range.low / step) + k + 0.5) * step, &lines);
    for (int k = 0; fabs(weaker) < step / 2 && fabs(weaker) > step / 100 && k < EDDY_LINES; k++)
        contour_line(&scene->triangulation, psi, weaker * (k + 0.5) / EDDY_LINES, &lines);
    free(psi);
    return lines;
}

/* Adds an arrow as one polyline: the shaft, and then the two sides of the head. An arrow shorter than two
 * pixels is left out. */
static void add_arrow(Curves *curves, const double tail[2], const double tip[2], const double pixel[2])
{
    const double shaft[2] = {(tip[0] - tail[0]) / pixel[0], (tip[1] - tail[1]) / pixel[1]};
    const double length = vector_norm(2, shaft), head = fmin(0.45, ARROW_PIXELS / 4.0 / length);
    if (length < 2)
        return;
    Curve *arrow = curves_start(curves, 0);
    curve_add(arrow, tail);
    for (int side = -1; side <= 1; side += 2) {
        curve_add(arrow, tip);
        curve_add(arrow, (double[]){tip[0] - head * (shaft[0] + 0.4 * side * shaft[1]) * pixel[0],
                                    tip[1] - head * (shaft[1] - 0.4 * side * shaft[0]) * pixel[1]});
    }
}

/* Velocity arrows on a regular grid. The arrow of the greatest speed is 1.5 times as long as the grid's
 * spacing. */
static Curves arrows(const Scene *scene, const double pixel[2])
{
    const View *view = scene->view;
    const Window *window = &view->window;
    const double length_per_speed =
        1.5 * ARROW_PIXELS * fmin(pixel[0], pixel[1]) / view->ranges[FIELD_SPEED].high;
    int counts[2];
    for (int i = 0; i < 2; i++)
        counts[i] = (int)fmax(3, (window->high[i] - window->low[i]) / (ARROW_PIXELS * pixel[i]));
    Curves curves = {0};
    for (int at = 0; isfinite(length_per_speed) && at < counts[0] * counts[1]; at++) {
        const int index[2] = {at % counts[0], at / counts[0]};
        double x[3], ends[2][2], values[FIELD_COUNT];
        x[view->plane.normal] = view->plane.level;
        for (int i = 0; i < 2; i++)
            x[plane_axis(view->plane, i)] =
                window->low[i] + (index[i] + 0.5) / counts[i] * (window->high[i] - window->low[i]);
        Location location;
        Basis basis;
        if (!locator_holds(snapshot_locator(scene->snapshot), x, &location))
            continue;
        element_basis(scene->snapshot->mesh.dim, location.place, &basis);
        snapshot_sample(scene->snapshot, location.cell, &basis, values);
        for (int i = 0; i < 2; i++) {
            const int axis = plane_axis(view->plane, i);
            ends[0][i] = x[axis] - length_per_speed / 2 * values[FIELD_U + axis];
            ends[1][i] = x[axis] + length_per_speed / 2 * values[FIELD_U + axis];
        }
        add_arrow(&curves, ends[0], ends[1], pixel);
    }
    return curves;
}

/* Whether a cell's edge is drawn in the layer. An interior edge is listed in both directions, and only one of
 * them is drawn. */
static bool edge_in_layer(const Scene *scene, const CellEdge *edge, Layer layer, int body)
{
    const Domain *domain = &scene->snapshot->domain;
    if (layer == LAYER_MESH)
        return !edge->on_outline && edge->ends[0] < edge->ends[1];
    if (!edge->on_outline)
        return false;
    const SideRole role =
        domain->setup && edge->side != NO_SIDE ? domain->roles[edge->side] : (SideRole){.body = NO_BODY};
    return role.body == body && (role.type == BOUNDARY_SURFACE) == (layer == LAYER_SURFACE);
}

static void add_edges(const Scene *scene, Layer layer, int body, Curves *curves)
{
    CurveSegments segments = {0};
    for (int e = 0; e < scene->triangulation.edge_count; e++)
        if (edge_in_layer(scene, &scene->triangulation.edges[e], layer, body))
            segments_add(&segments,
                         triangulation_segment(&scene->triangulation, &scene->triangulation.edges[e]));
    segments_join(&segments, body, curves);
}

static int body_count(const Scene *scene)
{
    const Case *setup = scene->snapshot->domain.setup;
    return setup ? setup->body_count : 0;
}

/* Returns NULL if the frame has no poses. */
static const double *body_pose(const Scene *scene, int body)
{
    const double *poses =
        domain_reals(&scene->snapshot->domain, scene->snapshot->frame, FRAME_BODY_POSE, NULL);
    return poses ? poses + (long)body * POSE_SIZE : NULL;
}

/* Adds to the outline the points where rays from the body's centre, in the picture's plane, meet its
 * shape. */
static bool trace_shape(const Scene *scene, const Shape *shape, const double *pose, Curve *outline)
{
    const int dim = scene->snapshot->mesh.dim;
    const int across = plane_axis(scene->view->plane, 0), up = plane_axis(scene->view->plane, 1);
    for (int i = 0; i < OUTLINE_POINTS; i++) {
        const double angle = 2 * M_PI * i / OUTLINE_POINTS;
        double ahead[3], direction[3] = {0}, distance = 0;
        Error error;
        vector_copy(3, pose, ahead);
        ahead[across] += cos(angle);
        ahead[up] += sin(angle);
        pose_to_body(dim, pose, ahead, direction);
        if (!shape_ray_intersection(shape, dim, direction, &distance, &error))
            return false;
        curve_add(outline,
                  (double[]){pose[across] + distance * cos(angle), pose[up] + distance * sin(angle)});
    }
    return true;
}

/* Adds to the outline the corners of a 2D shape that has straight sides, anticlockwise. */
static bool trace_corners(const Shape *shape, const double *pose, Curve *outline)
{
    int sides = 0;
    Error ignored;
    double *points = shape_outline(shape, &sides, &ignored);
    for (long k = sides; k > 0; k--) {
        double x[2];
        pose_to_world(2, pose, points + 4 * k, x);
        curve_add(outline, x);
    }
    free(points);
    return sides > 0;
}

/* Adds the outline of the body's shape in the case, which includes any part above the free surface. Returns
 * false if that cannot be used. In 3D it is used only with a free surface, in a slice through the body's
 * centre. */
static bool add_shape(const Scene *scene, int body, Curves *curves)
{
    const Shape *shape = body_true_shape(&scene->snapshot->domain.setup->bodies[body]);
    const SlicePlane plane = scene->view->plane;
    const double *pose = body_pose(scene, body);
    const int dim = scene->snapshot->mesh.dim;
    double half_widths[3];
    Error ignored;
    if (!pose || !shape_is_given(shape) ||
        (dim == 3 && (plane.surface || !scene->snapshot->domain.surface_count ||
                      !shape_half_widths(shape, 3, half_widths, &ignored) ||
                      fabs(pose[plane.normal] - plane.level) > half_widths[plane.normal] / 20)))
        return false;
    Curve *outline = curves_start(curves, body);
    if (dim == 2 && shape_boundary(shape) == SHAPE_BOUNDARY_FLAT ? trace_corners(shape, pose, outline)
                                                                 : trace_shape(scene, shape, pose, outline))
        return true;
    free(curves->items[--curves->count].points);
    return false;
}

/* Adds a body's closed outline. If neither the frame's solids nor the case's shape can be used, it is the
 * wetted hull, closed by a chord. */
static void add_body(const Scene *scene, int body, Curves *curves)
{
    const int first = curves->count;
    const bool set_back = scene->snapshot->domain.setup->bodies[body].set_back.depth > 0;
    if ((set_back || !solid_curves_add(scene->snapshot, body, curves)) && !add_shape(scene, body, curves))
        add_edges(scene, LAYER_BODIES, body, curves);
    for (int i = first; i < curves->count; i++)
        curve_add(&curves->items[i], curves->items[i].points[0]);
}

/* Adds a line from the centre of a body that is free to rotate, along the body's x axis, to where that first
 * meets its outline. */
static void add_spoke(const Scene *scene, int body, Curves *curves)
{
    const Domain *domain = &scene->snapshot->domain;
    const double *pose = body_pose(scene, body);
    if (!pose || domain->mesh.dim != 2 || !domain_direction_free(domain, body, DIRECTION_ANGLE))
        return;
    Curves outline = {0};
    double distance = INFINITY, tip[2];
    add_body(scene, body, &outline);
    for (int i = 1; outline.count && i < outline.items[0].count; i++) {
        double a[2], b[2];
        pose_to_body(2, pose, outline.items[0].points[i - 1], a);
        pose_to_body(2, pose, outline.items[0].points[i], b);
        const double x = (a[1] < 0) != (b[1] < 0) ? a[0] + (b[0] - a[0]) * a[1] / (a[1] - b[1]) : 0;
        distance = x > 0 ? fmin(distance, x) : distance;
    }
    curves_clear(&outline);
    if (isinf(distance))
        return;
    pose_to_world(2, pose, (double[]){distance, 0}, tip);
    Curve *spoke = curves_start(curves, body);
    curve_add(spoke, pose);
    curve_add(spoke, tip);
}

static Curves container_walls(const View *view)
{
    Curves walls = {0};
    for (int c = 0; c < view->container.count; c++) {
        Curve *wall = curves_start(&walls, NO_BODY);
        for (int i = 0; i < view->container.items[c].count; i++)
            curve_add(wall, view->container.items[c].points[i]);
    }
    return walls;
}

Curves scene_layer(const Scene *scene, Layer layer, const double pixel[2])
{
    Curves curves = {0};
    if (layer == LAYER_FLUID)
        curves = fluid_outline(scene);
    else if (layer == LAYER_STREAMLINES)
        curves = streamlines(scene);
    else if (layer == LAYER_ARROWS)
        curves = arrows(scene, pixel);
    else if (layer == LAYER_WALLS && scene->view->container.count)
        curves = container_walls(scene->view);
    else if (layer == LAYER_LINES)
        curves = link_curves_of_lines(scene->snapshot, scene->view->plane);
    else if (layer == LAYER_JOINTS)
        curves = link_curves_of_joints(scene->snapshot, scene->view->plane, pixel);
    else if (layer == LAYER_BODIES || layer == LAYER_SPOKES)
        for (int body = 0; body < body_count(scene); body++)
            (layer == LAYER_BODIES ? add_body : add_spoke)(scene, body, &curves);
    else
        add_edges(scene, layer, NO_BODY, &curves);
    return simplified(curves, pixel);
}

Curves scene_paths(const Scene *scene, const SeriesEnvelope *series, const double pixel[2])
{
    const int across = plane_axis(scene->view->plane, 0), up = plane_axis(scene->view->plane, 1);
    Curves paths = {0};
    for (int body = 0; body < body_count(scene); body++) {
        const char *name = scene->snapshot->domain.setup->bodies[body].name;
        char *x = text_format("%s.%c", name, 'x' + across), *y = text_format("%s.%c", name, 'x' + up);
        const double *pose = body_pose(scene, body);
        const int before = paths.count;
        series_envelope_path(series, x, y, scene->snapshot->time, &paths);
        if (pose && paths.count > before) {
            paths.items[before].tag = body;
            const double *travel =
                domain_reals(&scene->snapshot->domain, scene->snapshot->frame, FRAME_BODY_TRAVEL, NULL);
            for (int k = 0; travel && k < paths.items[before].count; k++)
                vector_add(2, -1, travel + 3L * body, paths.items[before].points[k]);
            curve_add(&paths.items[before], (double[]){pose[across], pose[up]});
        }
        free(x);
        free(y);
    }
    return simplified(paths, pixel);
}
