#include "remap/surface_motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "remap/contact_line_wall.h"
#include "remap/harmonic_extension.h"
#include "remap/spines.h"

/* The stiffness across the columns, against 1 along them. A wave's lift then dies away over a depth of
 * 1 / (k sqrt(ACROSS)), so the cells under a trough fold only at a slope near 7, where an even diffusion
 * folds them at 1. */
static const double ACROSS = 0.02;

struct SurfaceMotion {
    const ReferenceMesh *layout;
    WallContactLine *shore;
    Spines *spines; /* in place of the spreads, where they serve */
    HarmonicExtension
        *spreads[3]; /* for each coordinate; without a shore or a floating hull, only for the last */
    HarmonicExtension *glides[2]; /* sideways, along the surface */
    double *shift;                /* room for [node_count][dim], or for the surface's rise */
};

/* Beside a hull, columns that end on it must drag their neighbours. */
static double *stiffness_across(const ReferenceMesh *layout)
{
    double *stiffness = NEW(double, layout->mesh.cell_count);
    for (int cell = 0; cell < layout->mesh.cell_count; cell++)
        stiffness[cell] = ACROSS;
    for (int body = 0; body < layout->body_count; body++) {
        double *distances = reference_mesh_distances(layout, body);
        for (int cell = 0; cell < layout->mesh.cell_count; cell++)
            stiffness[cell] += pow(1 + distances[cell], -2);
        free(distances);
    }
    return stiffness;
}

static HarmonicExtension *spread_along(const ReferenceMesh *layout, ExtensionKind kind, int axis,
                                       Error *error)
{
    const bool up = axis == layout->mesh.dim - 1;
    bool *held = NEW(bool, layout->mesh.node_count);
    for (int n = 0; n < layout->mesh.node_count; n++) {
        const NodeRole *role = &layout->roles[n];
        held[n] = node_is_on_moving_boundary(role) || !node_slides(role, axis);
    }
    double *stiffness = up                   ? stiffness_across(layout)
                        : layout->body_count ? reference_mesh_stiffness(layout, false)
                                             : NULL;
    HarmonicExtension *spread = harmonic_extension_new(
        &layout->mesh, &(ExtensionProblem){kind, layout->master, held, stiffness, up}, error);
    free(held);
    free(stiffness);
    return spread;
}

/* The surface's nodes go by its rim alone. Left to the diffusion, they would follow the hull under them, and
 * a waterline that runs out along a slope would overtake its neighbours. */
static HarmonicExtension *glide_along(const ReferenceMesh *layout, const Domain *domain, int axis,
                                      Error *error)
{
    const Mesh *mesh = &layout->mesh;
    bool *held = NEW(bool, mesh->node_count);
    double *stiffness = NEW(double, mesh->face_count);
    for (int n = 0; n < mesh->node_count; n++) {
        const NodeRole *role = &layout->roles[n];
        held[n] = role->body != NO_BODY || !role->surface || !node_slides(role, axis);
    }
    for (int f = 0; f < mesh->face_count; f++)
        stiffness[f] = domain_role(domain, &mesh->faces[f])->type == BOUNDARY_SURFACE;
    HarmonicExtension *spread = harmonic_extension_new(
        mesh, &(ExtensionProblem){EXTEND_OVER_FACES, layout->master, held, stiffness, 0}, error);
    free(held);
    free(stiffness);
    return spread;
}

/* A node's share is its lift when the surface rises evenly. */
static bool try_spines(SurfaceMotion *lift, const Domain *domain, Error *error)
{
    const ReferenceMesh *layout = lift->layout;
    HarmonicExtension *spread = spread_along(layout, EXTEND_OVER_CORNERS, layout->mesh.dim - 1, error);
    if (!spread)
        return false;
    double *shares = NEW(double, layout->mesh.node_count);
    for (int s = 0; s < domain->surface_count; s++)
        shares[domain->surface_nodes[s]] = 1;
    harmonic_extension_apply(spread, &layout->mesh, 1, shares);
    lift->spines = spines_new(layout, domain, shares);
    harmonic_extension_free(spread);
    free(shares);
    return true;
}

SurfaceMotion *surface_motion_new(const ReferenceMesh *layout, const Domain *domain, Error *error)
{
    const int dim = layout->mesh.dim;
    SurfaceMotion *lift = NEW(SurfaceMotion, 1);
    *lift = (SurfaceMotion){.layout = layout, .shift = NEW(double, (long)layout->mesh.node_count *dim)};
    bool ok = wall_contact_line_new(&lift->shore, layout, domain, error);
    const bool sideways = lift->shore || reference_mesh_has_floating_body(layout);
    ok = ok && (sideways || try_spines(lift, domain, error));
    /* At a floating hull's corners the diffusion is singular, and would bend the edges that meet there. */
    const ExtensionKind kind =
        reference_mesh_has_floating_body(layout) ? EXTEND_OVER_CORNERS : EXTEND_OVER_CELLS;
    for (int i = sideways ? 0 : dim - 1; ok && !lift->spines && i < dim; i++)
        ok = (lift->spreads[i] = spread_along(layout, kind, i, error)) != NULL;
    for (int i = 0; ok && sideways && i < dim - 1; i++)
        ok = (lift->glides[i] = glide_along(layout, domain, i, error)) != NULL;
    if (ok)
        return lift;
    surface_motion_free(lift);
    return NULL;
}

void surface_motion_free(SurfaceMotion *lift)
{
    if (!lift)
        return;
    spines_free(lift->spines);
    wall_contact_line_free(lift->shore);
    for (int i = 0; i < 3; i++)
        harmonic_extension_free(lift->spreads[i]);
    for (int i = 0; i < 2; i++)
        harmonic_extension_free(lift->glides[i]);
    free(lift->shift);
    free(lift);
}

bool surface_motion_displace(SurfaceMotion *lift, const Domain *domain, const double *heights,
                             const double *hulls, double *nodes, Error *error)
{
    const Mesh *mesh = &lift->layout->mesh;
    const int dim = mesh->dim;
    if (lift->spines) {
        for (int s = 0; s < domain->surface_count; s++)
            lift->shift[s] = heights[s] - mesh_node(mesh, domain->surface_nodes[s])[dim - 1];
        spines_displace(lift->spines, mesh, lift->shift, nodes);
        return true;
    }
    vector_zero((long)mesh->node_count * dim, lift->shift);
    for (int s = 0; s < domain->surface_count; s++) {
        const long at = (long)domain->surface_nodes[s] * dim + dim - 1;
        lift->shift[at] = heights[s] - mesh->nodes[at];
    }
    for (long n = 0; hulls && n < mesh->node_count; n++) {
        const int body = lift->layout->roles[n].body;
        for (long at = n * dim; at < (n + 1) * dim && body != NO_BODY && lift->layout->afloat[body]; at++)
            lift->shift[at] = hulls[at] - nodes[at];
    }
    if (lift->shore && !wall_contact_line_slide(lift->shore, lift->shift, error))
        return false;
    for (int i = 0; i < 2 && lift->glides[i]; i++)
        harmonic_extension_apply(lift->glides[i], mesh, dim, lift->shift + i);
    for (int i = 0; i < dim; i++)
        if (lift->spreads[i])
            harmonic_extension_apply(lift->spreads[i], mesh, dim, lift->shift + i);
    vector_add((long)mesh->node_count * dim, 1, lift->shift, nodes);
    return true;
}
