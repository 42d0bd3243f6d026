#include "remap/contact_line_wall.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "remap/harmonic_extension.h"

/* A wall less steep than this has no uphill. */
static const double LEVEL = 1e-3;

/* The circle along which a node slides. */
typedef struct {
    double along[3][3]; /* the projector on the wall's tangents */
    double uphill[3];   /* of unit length, or zero for a node that stays */
    double normal[3];   /* outward */
    double curvature;   /* positive in a bowl */
    int faces;          /* the count of walls' faces that have the node */
} Track;

struct WallContactLine {
    const ReferenceMesh *layout;
    Track *tracks;     /* [node_count] */
    double *distances; /* [node_count]: how far each slides */
    HarmonicExtension *spread;
};

static bool meets_slope(const NodeRole *role, int up)
{
    return role->wall && role->body == NO_BODY && !role->junction && !node_slides(role, up);
}

static bool track_moves(const Track *track)
{
    return vector_largest(3, track->uphill) > 0;
}

static Track *track_of(const WallContactLine *shore, const Face *face, int index)
{
    return &shore->tracks[mesh_face_node(&shore->layout->mesh, face, index)];
}

static void add_normals(WallContactLine *shore, const Face *face)
{
    const Mesh *mesh = &shore->layout->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        Track *track = track_of(shore, face, k);
        double normal[3];
        face_node_normal(mesh, face, k, normal);
        for (int i = 0; i < 3 && !track->faces; i++)
            track->along[i][i] = 1;
        projector_remove(track->along, normal, REFERENCE_MESH_CREASE);
        vector_add(3, 1, normal, track->normal);
        track->faces++;
    }
}

static void aim_track(Track *track, int up)
{
    vector_scale(3, 1 / vector_norm(3, track->normal), track->normal);
    vector_copy(3, track->along[up], track->uphill);
    vector_add(3, -vector_dot(3, track->uphill, track->normal), track->normal, track->uphill);
    const double steepness = vector_norm(3, track->uphill);
    vector_scale(3, steepness > LEVEL ? 1 / steepness : 0, track->uphill);
}

/* The curvature is t . d normal / ds along the uphill direction t. */
static void add_curvature(WallContactLine *shore, const Face *face)
{
    const Mesh *mesh = &shore->layout->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        Track *track = track_of(shore, face, k);
        Point point;
        cell_point(mesh, face->cell, &element_at_nodes(mesh->dim)[element_face_node(face->face, k)], &point);
        for (int j = 0; j < element_nodes(mesh->dim - 1); j++) {
            double normal[3], slope = 0;
            face_node_normal(mesh, face, j, normal);
            for (int i = 0; i < 3; i++)
                slope += track->uphill[i] * point.gradient[i][element_face_node(face->face, j)];
            track->curvature += slope * vector_dot(3, normal, track->uphill) / track->faces;
        }
    }
}

/* At the bottom of a bowl, uphill is both ways. */
static void pin_if_turning(WallContactLine *shore, const Face *face)
{
    const int count = element_nodes(shore->layout->mesh.dim - 1);
    bool turning = false;
    for (int k = 0; k < count; k++)
        for (int j = 0; j < k; j++)
            turning |= vector_dot(3, track_of(shore, face, k)->uphill, track_of(shore, face, j)->uphill) < 0;
    for (int k = 0; k < count && turning; k++)
        vector_zero(3, track_of(shore, face, k)->uphill);
}

static void for_walls(WallContactLine *shore, const Domain *domain,
                      void (*visit)(WallContactLine *, const Face *))
{
    const Mesh *mesh = &shore->layout->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (face_is_wall(domain, face))
            visit(shore, face);
}

/* Returns whether any node of the surface has a track. */
static bool lay_tracks(WallContactLine *shore, const Domain *domain)
{
    const ReferenceMesh *layout = shore->layout;
    const int up = layout->mesh.dim - 1;
    for_walls(shore, domain, add_normals);
    for (int n = 0; n < layout->mesh.node_count; n++)
        if (meets_slope(&layout->roles[n], up))
            aim_track(&shore->tracks[n], up);
    for_walls(shore, domain, pin_if_turning);
    for_walls(shore, domain, add_curvature);
    bool any = false;
    for (int n = 0; n < layout->mesh.node_count; n++)
        any |= layout->roles[n].surface && track_moves(&shore->tracks[n]);
    return any;
}

bool wall_contact_line_new(WallContactLine **shore, const ReferenceMesh *layout, const Domain *domain,
                           Error *error)
{
    const int count = layout->mesh.node_count;
    WallContactLine *made = NEW(WallContactLine, 1);
    *made = (WallContactLine){.layout = layout, .tracks = NEW(Track, count), .distances = NEW(double, count)};
    const bool needed = lay_tracks(made, domain);
    if (needed) {
        bool *held = NEW(bool, count);
        for (int n = 0; n < count; n++)
            held[n] = layout->roles[n].surface || !track_moves(&made->tracks[n]);
        made->spread = harmonic_extension_new(
            &layout->mesh, &(ExtensionProblem){EXTEND_OVER_FACES, layout->master, held, NULL, 0}, error);
        free(held);
    }
    *shore = made->spread ? made : NULL;
    if (!*shore)
        wall_contact_line_free(made);
    return *shore || !needed;
}

void wall_contact_line_free(WallContactLine *shore)
{
    if (!shore)
        return;
    harmonic_extension_free(shore->spread);
    free(shore->tracks);
    free(shore->distances);
    free(shore);
}

static void slide(const Track *track, int dim, double distance, double *shift)
{
    const double half = track->curvature * distance / 2,
                 chord = half != 0 ? distance * sin(half) / half : distance;
    for (int i = 0; i < dim; i++)
        shift[i] = chord * (cos(half) * track->uphill[i] - sin(half) * track->normal[i]);
}

/* With the curvature k and u = tan(k distance / 2) / k, the rise is 2 u (t - k u n) / (1 + (k u)^2), t and n
 * being the upward parts of the uphill and the normal. NAN if the circle never gets that high or low. */
static double distance_for_rise(const Track *track, int up, double rise)
{
    const double t = track->uphill[up], k = track->curvature;
    const double u = rise / (t + sqrt(t * t - rise * k * (2 * track->normal[up] + rise * k)));
    return k * u != 0 ? 2 * atan(k * u) / k : 2 * u;
}

bool wall_contact_line_slide(WallContactLine *shore, double *shift, Error *error)
{
    const Mesh *mesh = &shore->layout->mesh;
    const int up = mesh->dim - 1;
    for (int n = 0; n < mesh->node_count; n++) {
        const bool end = shore->layout->roles[n].surface && track_moves(&shore->tracks[n]);
        shore->distances[n] =
            end ? distance_for_rise(&shore->tracks[n], up, shift[(long)n * mesh->dim + up]) : 0;
        if (!isfinite(shore->distances[n]))
            return fail_as(error, FAILURE_TOPOLOGY_CHANGE,
                           "the surface's end has left the curved wall that it met at %s; a height cannot "
                           "follow a wall that closes over it, so use a gentler wave",
                           place_name(mesh->dim, mesh_node(mesh, n)).text);
    }
    harmonic_extension_apply(shore->spread, mesh, 1, shore->distances);
    for (long n = 0; n < mesh->node_count; n++)
        if (track_moves(&shore->tracks[n]))
            slide(&shore->tracks[n], mesh->dim, shore->distances[n], shift + n * mesh->dim);
    return true;
}
