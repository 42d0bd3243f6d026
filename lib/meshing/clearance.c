#include "meshing/clearance.h"

#include "base/vector.h"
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

/* By Gauss and Newton, but along one axis at a time; `least` if the face cannot be nearer than that. */
static double face_distance(const Mesh *mesh, const Face *face, const double x[3], double least)
{
    const double *nodes[MOST_FACE_NODES];
    double radius = 0, place[2] = {0};
    for (int n = 0; n < MOST_FACE_NODES; n++)
        nodes[n] = mesh_node(mesh, mesh_face_node(mesh, face, n));
    for (int n = 0; n < MOST_FACE_NODES; n++)
        radius = fmax(radius, vector_distance(3, nodes[n], nodes[4]));
    for (int step = 0; step < 12 && vector_distance(3, x, nodes[4]) - radius < least; step++) {
        Basis basis;
        element_basis(2, place, &basis);
        double miss[3] = {x[0], x[1], x[2]}, tangent[3] = {0}, *along = &place[step % 2];
        for (int n = 0; n < MOST_FACE_NODES; n++) {
            vector_add(3, -basis.value[n], nodes[n], miss);
            vector_add(3, basis.slope[step % 2][n], nodes[n], tangent);
        }
        least = fmin(least, vector_norm(3, miss));
        *along = fmin(fmax(*along + vector_dot(3, miss, tangent) / vector_dot(3, tangent, tangent), -1), 1);
    }
    return least;
}

int clearance_nearest_side(const Mesh *whole, const double x[3])
{
    double least = INFINITY;
    int side = 0;
    for (const Face *face = whole->faces; face < whole->faces + whole->face_count; face++) {
        const double distance = face_distance(whole, face, x, least);
        side = distance < least ? face->side : side;
        least = distance;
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

/* Returns whether the point is clear. */
static bool survey_point(const Room *room, int body, const double x[3], Survey *survey)
{
    Location location;
    int other = -1;
    for (int k = 0; k < room->setup->body_count; k++)
        other = k != body && room->boundary_layers[k].body &&
                        boundary_layer_depth(&room->boundary_layers[k], x) >= 1
                    ? k
                    : other;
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
    if (survey.dry && boundary_layer->body->shape.kind == SHAPE_IMPLICIT)
        return fail_input(error,
                          "%s: in 3D an implicit shape cannot cross the surface; give '%s' a sphere, an "
                          "ellipsoid or a cuboid",
                          boundary_layer->body->origin, boundary_layer->body->name);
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
