#include "meshing/clearance.h"

#include "base/vector.h"
#include "case/shape_geometry.h"
#include "case/shape_read.h"
#include "mesh/face_projection.h"
#include "mesh/locate.h"
#include "meshing/placement_errors.h"
#include "rawmesh/physical_groups.h"

/* A hull is tried at GRID by GRID places on each face of a cube. */
enum { GRID = 17, PLACES = 6 * GRID * GRID, THINNINGS = 18 };

/* A husk takes at most this share of a gap. */
static const double GAP_SHARE = 0.35;
/* A triangle's edge, squared, over the gap times the radius. It then sags by a sixth of this share of the
 * gap. */
static const double SAG = 0.5;

/* A lower bound on the distance from x to the face, from the ball about its middle that holds its nodes. */
static double distance_to_ball(const Mesh *mesh, const Face *face, const double x[3])
{
    const double *middle = mesh_face_middle(mesh, face);
    double radius = 0;
    for (int n = 0; n < MOST_FACE_NODES; n++)
        radius = fmax(radius, vector_distance(3, mesh_node(mesh, mesh_face_node(mesh, face, n)), middle));
    return vector_distance(3, x, middle) - radius;
}

int clearance_nearest_side(const Mesh *whole, const double x[3])
{
    double least = INFINITY;
    int side = 0;
    for (const Face *face = whole->faces; face < whole->faces + whole->face_count; face++) {
        if (distance_to_ball(whole, face, x) >= least)
            continue;
        const double distance = project_on_mesh_face(whole, face, 3, x).distance;
        side = distance < least ? face->side : side;
        least = fmin(least, distance);
    }
    return side;
}

typedef struct {
    const Case *setup;
    const Mesh *whole;
    const Locator *locator;
    const BoundaryLayer *boundary_layers;
} Room;

/* What a hull, swollen so much, runs into. */
typedef struct {
    int wet, dry; /* counts of its places in the fluid, and above a surface */
    bool blocked; /* by a side or a body */
    int other;    /* that body, or -1 */
    double where[3];
} Survey;

static bool body_contains(const BoundaryLayer *boundary_layer, const double x[3])
{
    if (!boundary_layer->body)
        return false;
    double local[3];
    pose_to_body(3, boundary_layer->pose, x, local);
    return shape_contains(&boundary_layer->body->shape, 3, local);
}

/* Returns whether the point is clear. */
static bool survey_point(const Room *room, int body, const double x[3], Survey *survey)
{
    Location location;
    int other = -1;
    for (int k = 0; k < room->setup->body_count; k++)
        other = k != body && body_contains(&room->boundary_layers[k], x) ? k : other;
    const bool inside = locator_holds(room->locator, x, &location);
    const BoundarySection *beyond =
        inside ? NULL : sides_section(room->setup, room->whole, clearance_nearest_side(room->whole, x));
    const bool dry = beyond && beyond->type == BOUNDARY_SURFACE;
    survey->wet += inside;
    survey->dry += dry;
    if (!survey->blocked && (other >= 0 || (!inside && !dry))) {
        survey->blocked = true;
        survey->other = other;
        vector_copy(3, x, survey->where);
    }
    return inside && other < 0;
}

/* Where the gap is less than the swelling, triangles must be so small that they sag by a fraction of it. */
static bool survey_hull(const Room *room, BoundaryLayer *boundary_layer, double swelling, Survey *survey,
                        Error *error)
{
    const double radius = cbrt(boundary_layer->half[0] * boundary_layer->half[1] * boundary_layer->half[2]);
    const double size = sqrt(SAG * radius * swelling) / TETRAHEDRON_CELLS;
    *survey = (Survey){0};
    for (int k = 0; k < PLACES; k++) {
        const int face = k / (GRID * GRID), row = k / GRID % GRID;
        double place[3], x[3];
        place[face / 2] = face % 2 ? 1 : -1;
        place[(face / 2 + 1) % 3] = 2.0 * (k % GRID) / (GRID - 1) - 1;
        place[(face / 2 + 2) % 3] = 2.0 * row / (GRID - 1) - 1;
        if (!boundary_layer_point(boundary_layer, place, swelling, x, error))
            return false;
        if (!survey_point(room, (int)(boundary_layer - room->boundary_layers), x, survey) && swelling > 0 &&
            boundary_layer_point(boundary_layer, place, 0, x, error))
            size_field_add(&boundary_layer->tight, 3, x, size, STEEPEST_GROWTH / 2);
    }
    return true;
}

static bool fit_husk(const Room *room, int body, BoundaryLayer *boundary_layer, Error *error)
{
    Survey survey;
    if (!survey_hull(room, boundary_layer, 0, &survey, error))
        return false;
    if (!survey.wet)
        return fail_body_outside(boundary_layer->body, error);
    if (survey.dry && shape_primitive(&boundary_layer->body->shape) == PRIMITIVE_NONE)
        return fail_input(error,
                          "%s: in 3D an implicit shape cannot cross the surface, nor can any other that Gmsh "
                          "cannot draw; give '%s' a %s",
                          boundary_layer->body->origin, boundary_layer->body->name,
                          shape_name_list(3, true).text);
    if (survey.blocked)
        return fail_body_meets(room->setup, body, survey.other, 3, survey.where, error);
    if (survey.dry) {
        boundary_layer->thickness = 0;
        return true;
    }
    for (int k = 0; k < THINNINGS; k++) {
        if (!survey_hull(room, boundary_layer, boundary_layer->thickness / GAP_SHARE, &survey, error))
            return false;
        if (!survey.blocked && !survey.dry)
            return true;
        boundary_layer->thickness *= 0.75;
    }
    return survey.blocked ? fail_body_meets(room->setup, body, survey.other, 3, survey.where, error)
                          : fail_body_grazes(boundary_layer->body, 3, boundary_layer->pose, error);
}

bool clearance_fit_layers(const Case *setup, const Mesh *whole, BoundaryLayer *boundary_layers, Error *error)
{
    Locator *locator = locator_new(whole);
    const Room room = {setup, whole, locator, boundary_layers};
    bool ok = true;
    for (int body = 0; ok && body < setup->body_count; body++)
        ok = !boundary_layers[body].body || fit_husk(&room, body, &boundary_layers[body], error);
    locator_free(locator);
    return ok;
}
