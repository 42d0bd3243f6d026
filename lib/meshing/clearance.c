/* Samples points on an enlarged copy of each hull, and tests whether they lie in the fluid and outside the
 * other bodies. */
#include "meshing/clearance.h"

#include "base/vector.h"
#include "case/shape_geometry.h"
#include "case/shape_read.h"
#include "mesh/face_projection.h"
#include "mesh/locate.h"
#include "meshing/placement_errors.h"
#include "rawmesh/physical_groups.h"

/* A hull is sampled along the rays through a square grid of points on each face of a cube. */
enum { SAMPLES_PER_EDGE = 17, HULL_SAMPLES = 6 * SAMPLES_PER_EDGE * SAMPLES_PER_EDGE, MOST_THINNINGS = 18 };

/* A boundary layer mesh takes at most this fraction of a gap. */
static const double GAP_FRACTION = 0.35;
/* In a gap, a triangle has edge^2 = CHORD_ERROR_FACTOR * gap * radius. It then departs from the curved hull
 * by edge^2 / (6 radius), which is a twelfth of the gap. */
static const double CHORD_ERROR_FACTOR = 0.5;

/* A lower bound on the distance from x to the face, from the ball about its middle that holds its nodes. */
static double distance_to_ball(const Mesh *mesh, const Face *face, const double x[3])
{
    const double *middle = mesh_face_middle(mesh, face);
    double radius = 0;
    for (int n = 0; n < MOST_FACE_NODES; n++)
        radius = fmax(radius, vector_distance(3, mesh_node(mesh, mesh_face_node(mesh, face, n)), middle));
    return vector_distance(3, x, middle) - radius;
}

int clearance_nearest_side(const Mesh *container, const double x[3])
{
    double least = INFINITY;
    int side = 0;
    for (const Face *face = container->faces; face < container->faces + container->face_count; face++) {
        if (distance_to_ball(container, face, x) >= least)
            continue;
        const double distance = project_on_mesh_face(container, face, 3, x).distance;
        side = distance < least ? face->side : side;
        least = fmin(least, distance);
    }
    return side;
}

typedef struct {
    const Case *setup;
    const Mesh *container;
    const Locator *locator;
    const BoundaryLayer *boundary_layers;
} Surroundings;

/* What the sample points of one enlarged hull were found to meet. */
typedef struct {
    int wet, dry; /* the numbers of points in the container, and beyond a free surface */
    bool blocked; /* whether a point is beyond another side, or in another body */
    int other;    /* that body, or -1 */
    double where[3];
} ClearanceCheck;

static bool body_contains(const BoundaryLayer *boundary_layer, const double x[3])
{
    if (!boundary_layer->body)
        return false;
    double local[3];
    pose_to_body(3, boundary_layer->pose, x, local);
    return shape_contains(&boundary_layer->body->shape, 3, local);
}

/* Records the point in `check`, and returns whether it is in the fluid. */
static bool check_point(const Surroundings *surroundings, int body, const double x[3], ClearanceCheck *check)
{
    Location location;
    int other = -1;
    for (int k = 0; k < surroundings->setup->body_count; k++)
        other = k != body && body_contains(&surroundings->boundary_layers[k], x) ? k : other;
    const bool inside = locator_holds(surroundings->locator, x, &location);
    const BoundarySection *beyond = inside
                                        ? NULL
                                        : sides_section(surroundings->setup, surroundings->container,
                                                        clearance_nearest_side(surroundings->container, x));
    const bool dry = beyond && beyond->type == BOUNDARY_SURFACE;
    check->wet += inside;
    check->dry += dry;
    if (!check->blocked && (other >= 0 || (!inside && !dry))) {
        check->blocked = true;
        check->other = other;
        vector_copy(3, x, check->where);
    }
    return inside && other < 0;
}

/* Checks the hull enlarged by `offset`. Where the gap is narrower than that, adds a size source, so that the
 * triangles there depart from the hull by only a fraction of the gap. */
static bool check_offset_hull(const Surroundings *surroundings, BoundaryLayer *boundary_layer, double offset,
                              ClearanceCheck *check, Error *error)
{
    const double radius = cbrt(boundary_layer->half_widths[0] * boundary_layer->half_widths[1] *
                               boundary_layer->half_widths[2]);
    const double size = sqrt(CHORD_ERROR_FACTOR * radius * offset) / TETRAHEDRON_SIZE_RATIO;
    *check = (ClearanceCheck){0};
    for (int k = 0; k < HULL_SAMPLES; k++) {
        const int face = k / (SAMPLES_PER_EDGE * SAMPLES_PER_EDGE),
                  row = k / SAMPLES_PER_EDGE % SAMPLES_PER_EDGE;
        double direction[3], x[3];
        direction[face / 2] = face % 2 ? 1 : -1;
        direction[(face / 2 + 1) % 3] = 2.0 * (k % SAMPLES_PER_EDGE) / (SAMPLES_PER_EDGE - 1) - 1;
        direction[(face / 2 + 2) % 3] = 2.0 * row / (SAMPLES_PER_EDGE - 1) - 1;
        if (!boundary_layer_point(boundary_layer, direction, offset, x, error))
            return false;
        if (!check_point(surroundings, (int)(boundary_layer - surroundings->boundary_layers), x, check) &&
            offset > 0 && boundary_layer_point(boundary_layer, direction, 0, x, error))
            size_field_add(&boundary_layer->gap_sizes, 3, x, size, MAX_SIZE_GROWTH / 2);
    }
    return true;
}

static bool fit_layer(const Surroundings *surroundings, int body, BoundaryLayer *boundary_layer, Error *error)
{
    ClearanceCheck check;
    if (!check_offset_hull(surroundings, boundary_layer, 0, &check, error))
        return false;
    if (!check.wet)
        return fail_body_outside(boundary_layer->body, error);
    if (check.dry && shape_primitive(&boundary_layer->body->shape) == PRIMITIVE_NONE)
        return fail_input(error,
                          "%s: in 3D an implicit shape cannot cross the surface, nor can any other that Gmsh "
                          "cannot draw; give '%s' a %s",
                          boundary_layer->body->origin, boundary_layer->body->name,
                          shape_name_list(3, true).text);
    if (check.blocked)
        return fail_body_meets(surroundings->setup, body, check.other, 3, check.where, error);
    if (check.dry) {
        boundary_layer->thickness = 0;
        return true;
    }
    for (int k = 0; k < MOST_THINNINGS; k++) {
        if (!check_offset_hull(surroundings, boundary_layer, boundary_layer->thickness / GAP_FRACTION, &check,
                               error))
            return false;
        if (!check.blocked && !check.dry)
            return true;
        boundary_layer->thickness *= 0.75;
    }
    return check.blocked ? fail_body_meets(surroundings->setup, body, check.other, 3, check.where, error)
                         : fail_body_grazes(boundary_layer->body, 3, boundary_layer->pose, error);
}

bool clearance_fit_layers(const Case *setup, const Mesh *container, BoundaryLayer *boundary_layers,
                          Error *error)
{
    Locator *locator = locator_new(container);
    const Surroundings surroundings = {setup, container, locator, boundary_layers};
    bool ok = true;
    for (int body = 0; ok && body < setup->body_count; body++)
        ok = !boundary_layers[body].body || fit_layer(&surroundings, body, &boundary_layers[body], error);
    locator_free(locator);
    return ok;
}
