/* Finds each wall node's osculating circle from the normals of its faces. The distance that the contact
 * line slides is found in closed form, and extended harmonically over the wall. */
#include "remap/contact_line_wall.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "remap/harmonic_extension.h"

/* A node stays fixed where the sine of its wall's slope is below this, because no direction is uphill. */
static const double MIN_STEEPNESS = 1e-3;

/* The circle along which a node slides. */
typedef struct {
    double tangent_projector[3][3]; /* the projector on the wall's tangents */
    double uphill[3];               /* of unit length, or zero for a node that stays */
    double normal[3];               /* outward */
    double curvature;               /* positive in a bowl */
    int face_count;                 /* the number of wall faces that have the node */
} WallPath;

struct WallContactLine {
    const ReferenceMesh *reference;
    WallPath *paths;   /* [node_count] */
    double *distances; /* [node_count]: the arc length by which each node slides */
    HarmonicExtension *extension;
};

static bool is_on_sloping_wall(const NodeRole *role, int up)
{
    return role->wall && role->body == NO_BODY && !role->junction && !node_slides(role, up);
}

static bool path_moves(const WallPath *path)
{
    return vector_largest(3, path->uphill) > 0;
}

static WallPath *path_of(const WallContactLine *contact_line, const Face *face, int index)
{
    return &contact_line->paths[mesh_face_node(&contact_line->reference->mesh, face, index)];
}

static void add_normals(WallContactLine *contact_line, const Face *face)
{
    const Mesh *mesh = &contact_line->reference->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        WallPath *path = path_of(contact_line, face, k);
        double normal[3];
        face_node_normal(mesh, face, k, normal);
        for (int i = 0; i < 3 && !path->face_count; i++)
            path->tangent_projector[i][i] = 1;
        projector_remove(path->tangent_projector, normal, CREASE_TOLERANCE);
        vector_add(3, 1, normal, path->normal);
        path->face_count++;
    }
}

static void set_uphill_direction(WallPath *path, int up)
{
    vector_scale(3, 1 / vector_norm(3, path->normal), path->normal);
    vector_copy(3, path->tangent_projector[up], path->uphill);
    vector_add(3, -vector_dot(3, path->uphill, path->normal), path->normal, path->uphill);
    const double steepness = vector_norm(3, path->uphill);
    vector_scale(3, steepness > MIN_STEEPNESS ? 1 / steepness : 0, path->uphill);
}

/* The curvature is t . d normal / ds along the uphill direction t. */
static void add_curvature(WallContactLine *contact_line, const Face *face)
{
    const Mesh *mesh = &contact_line->reference->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        WallPath *path = path_of(contact_line, face, k);
        Point point;
        cell_point(mesh, face->cell, &element_at_nodes(mesh->dim)[element_face_node(face->face, k)], &point);
        for (int j = 0; j < element_nodes(mesh->dim - 1); j++) {
            double normal[3], derivative = 0;
            face_node_normal(mesh, face, j, normal);
            for (int i = 0; i < 3; i++)
                derivative += path->uphill[i] * point.gradient[i][element_face_node(face->face, j)];
            path->curvature += derivative * vector_dot(3, normal, path->uphill) / path->face_count;
        }
    }
}

/* Fixes the nodes of a face on which the uphill direction reverses, as at the bottom of a bowl. */
static void fix_nodes_at_extremum(WallContactLine *contact_line, const Face *face)
{
    const int count = element_nodes(contact_line->reference->mesh.dim - 1);
    bool has_extremum = false;
    for (int k = 0; k < count; k++)
        for (int j = 0; j < k; j++)
            has_extremum |= vector_dot(3, path_of(contact_line, face, k)->uphill,
                                       path_of(contact_line, face, j)->uphill) < 0;
    for (int k = 0; k < count && has_extremum; k++)
        vector_zero(3, path_of(contact_line, face, k)->uphill);
}

static void for_each_wall_face(WallContactLine *contact_line, const Domain *domain,
                               void (*visit)(WallContactLine *, const Face *))
{
    const Mesh *mesh = &contact_line->reference->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (face_is_wall(domain, face))
            visit(contact_line, face);
}

/* Returns whether any node of the free surface slides along a wall. */
static bool find_paths(WallContactLine *contact_line, const Domain *domain)
{
    const ReferenceMesh *reference = contact_line->reference;
    const int up = reference->mesh.dim - 1;
    for_each_wall_face(contact_line, domain, add_normals);
    for (int n = 0; n < reference->mesh.node_count; n++)
        if (is_on_sloping_wall(&reference->roles[n], up))
            set_uphill_direction(&contact_line->paths[n], up);
    for_each_wall_face(contact_line, domain, fix_nodes_at_extremum);
    for_each_wall_face(contact_line, domain, add_curvature);
    bool any = false;
    for (int n = 0; n < reference->mesh.node_count; n++)
        any |= reference->roles[n].surface && path_moves(&contact_line->paths[n]);
    return any;
}

bool wall_contact_line_new(WallContactLine **contact_line, const ReferenceMesh *reference,
                           const Domain *domain, Error *error)
{
    const int count = reference->mesh.node_count;
    WallContactLine *made = NEW(WallContactLine, 1);
    *made = (WallContactLine){
        .reference = reference, .paths = NEW(WallPath, count), .distances = NEW(double, count)};
    const bool needed = find_paths(made, domain);
    if (needed) {
        bool *constrained = NEW(bool, count);
        for (int n = 0; n < count; n++)
            constrained[n] = reference->roles[n].surface || !path_moves(&made->paths[n]);
        made->extension = harmonic_extension_new(
            &reference->mesh, &(ExtensionProblem){EXTEND_OVER_FACES, reference->master, constrained, NULL, 0},
            error);
        free(constrained);
    }
    *contact_line = made->extension ? made : NULL;
    if (!*contact_line)
        wall_contact_line_free(made);
    return *contact_line || !needed;
}

void wall_contact_line_free(WallContactLine *contact_line)
{
    if (!contact_line)
        return;
    harmonic_extension_free(contact_line->extension);
    free(contact_line->paths);
    free(contact_line->distances);
    free(contact_line);
}

static void displacement_along_path(const WallPath *path, int dim, double distance, double *displacement)
{
    const double half = path->curvature * distance / 2,
                 chord = half != 0 ? distance * sin(half) / half : distance;
    for (int i = 0; i < dim; i++)
        displacement[i] = chord * (cos(half) * path->uphill[i] - sin(half) * path->normal[i]);
}

/* The arc length along the circle that raises the node by `rise`, or NAN if the circle never reaches that
 * height. With the curvature k and u = tan(k distance / 2) / k, rise = 2 u (t - k u n) / (1 + (k u)^2),
 * where t and n are the vertical components of the uphill direction and of the normal. */
static double distance_for_rise(const WallPath *path, int up, double rise)
{
    const double t = path->uphill[up], k = path->curvature;
    const double u = rise / (t + sqrt(t * t - rise * k * (2 * path->normal[up] + rise * k)));
    return k * u != 0 ? 2 * atan(k * u) / k : 2 * u;
}

bool wall_contact_line_slide(WallContactLine *contact_line, double *displacement, Error *error)
{
    const Mesh *mesh = &contact_line->reference->mesh;
    const int up = mesh->dim - 1;
    for (int n = 0; n < mesh->node_count; n++) {
        const bool on_contact_line =
            contact_line->reference->roles[n].surface && path_moves(&contact_line->paths[n]);
        contact_line->distances[n] =
            on_contact_line
                ? distance_for_rise(&contact_line->paths[n], up, displacement[(long)n * mesh->dim + up])
                : 0;
        if (!isfinite(contact_line->distances[n]))
            return fail_as(error, FAILURE_TOPOLOGY_CHANGE,
                           "the surface's end has left the curved wall that it met at %s; a height cannot "
                           "follow a wall that closes over it, so use a gentler wave",
                           place_name(mesh->dim, mesh_node(mesh, n)).text);
    }
    harmonic_extension_apply(contact_line->extension, mesh, 1, contact_line->distances);
    for (long n = 0; n < mesh->node_count; n++)
        if (path_moves(&contact_line->paths[n]))
            displacement_along_path(&contact_line->paths[n], mesh->dim, contact_line->distances[n],
                                    displacement + n * mesh->dim);
    return true;
}
