/* Owns the reference mesh and the parts of the mesh motion, and adds their displacements in turn. */
#include "remap/mesh_motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "remap/body_motion.h"
#include "remap/contact_line_hull_3d.h"
#include "remap/harmonic_extension.h"
#include "remap/surface_motion.h"
#include "wedges/wedges.h"

struct MeshMotion {
    ReferenceMesh reference;
    BodyMotion *bodies;
    Wedges *wedges;                       /* replaces `bodies` for the wedge mesh */
    HullContactLines2d *contact_lines_2d; /* for floating bodies in 2D */
    HullContactLines3d *contact_lines_3d; /* for floating bodies in 3D */
    SurfaceMotion *surface;               /* NULL until first needed */
    HarmonicExtension *blending;          /* for the prescribed motion; NULL until first needed */
};

MeshMotion *mesh_motion_new(const Domain *domain, const double *nodes, const double *poses, Error *error)
{
    MeshMotion *motion = NEW(MeshMotion, 1);
    reference_mesh_make(&motion->reference, domain, nodes, poses);
    motion->bodies = body_motion_new(&motion->reference, domain);
    const ReferenceMesh *reference = &motion->reference;
    bool ok = true;
    if (wedges_wanted(domain->setup))
        ok = (motion->wedges = wedges_new(domain->setup, &reference->mesh, error)) != NULL;
    else if (reference_mesh_has_floating_body(reference) && reference->mesh.dim == 2)
        ok = (motion->contact_lines_2d = hull_contact_lines_2d_new(reference, domain, error)) != NULL;
    else if (reference_mesh_has_floating_body(reference))
        ok = (motion->contact_lines_3d = hull_contact_lines_3d_new(reference, domain, error)) != NULL;
    if (!ok)
        mesh_motion_free(motion);
    return ok ? motion : NULL;
}

void mesh_motion_free(MeshMotion *motion)
{
    if (!motion)
        return;
    body_motion_free(motion->bodies);
    wedges_free(motion->wedges);
    hull_contact_lines_2d_free(motion->contact_lines_2d);
    hull_contact_lines_3d_free(motion->contact_lines_3d);
    surface_motion_free(motion->surface);
    harmonic_extension_free(motion->blending);
    reference_mesh_clear(&motion->reference);
    free(motion);
}

const ReferenceMesh *mesh_motion_reference(const MeshMotion *motion)
{
    return &motion->reference;
}

const HullContactLines2d *mesh_motion_contact_lines(const MeshMotion *motion)
{
    return motion->contact_lines_2d;
}

static bool make_blending(MeshMotion *motion, Error *error)
{
    const ReferenceMesh *reference = &motion->reference;
    bool *constrained = NEW(bool, reference->mesh.node_count);
    for (int n = 0; n < reference->mesh.node_count; n++)
        constrained[n] = node_is_on_moving_boundary(&reference->roles[n]) || reference->roles[n].wall;
    double *stiffness = reference_mesh_stiffness(reference, false);
    motion->blending = harmonic_extension_new(
        &reference->mesh,
        &(ExtensionProblem){EXTEND_OVER_CELLS, reference->master, constrained, stiffness, 0}, error);
    free(stiffness);
    free(constrained);
    return motion->blending != NULL;
}

/* Adds the case's `motion`, projected so that nodes stay on their walls. The motion is blended to zero at
 * hulls and the free surface, by subtracting the harmonic extension of its values there. */
static bool add_prescribed_motion(MeshMotion *motion, const Expression *formula, double time, double *nodes,
                                  Error *error)
{
    const ReferenceMesh *reference = &motion->reference;
    const int dim = reference->mesh.dim;
    const long size = (long)reference->mesh.node_count * dim;
    double *correction = NEW(double, size);
    bool ok = true;
    for (long n = 0; ok && n < reference->mesh.node_count; n++) {
        const double *start = mesh_node(&reference->mesh, reference->master[n]);
        double displacement[3] = {0};
        ok = expression_at(formula, dim, start, time, displacement, error);
        vector_add(dim, -1, start, displacement);
        for (int i = 0; i < dim; i++) {
            const double allowed = vector_dot(dim, reference->roles[n].free[i], displacement);
            nodes[n * dim + i] += allowed;
            correction[n * dim + i] = node_is_on_moving_boundary(&reference->roles[n]) ? allowed : 0;
        }
    }
    if (ok && vector_largest(size, correction) > 0) {
        ok = motion->blending || make_blending(motion, error);
        for (int i = 0; ok && i < dim; i++)
            harmonic_extension_apply(motion->blending, &reference->mesh, dim, correction + i);
        vector_add(size, -1, correction, nodes);
    }
    free(correction);
    return ok;
}

static bool add_surface_motion(MeshMotion *motion, const Domain *domain, const Placement *placement,
                               double *nodes, Error *error)
{
    if (!motion->surface && !(motion->surface = surface_motion_new(&motion->reference, domain, error)))
        return false;
    const Mesh *mesh = &motion->reference.mesh;
    double *hull_positions = reference_mesh_has_floating_body(&motion->reference)
                                 ? NEW(double, (long)mesh->node_count * mesh->dim)
                                 : NULL;
    const bool ok =
        (!motion->contact_lines_2d ||
         hull_contact_lines_2d_place(motion->contact_lines_2d, domain, placement, hull_positions, error)) &&
        (!motion->contact_lines_3d ||
         hull_contact_lines_3d_place(motion->contact_lines_3d, domain, placement, hull_positions, error)) &&
        surface_motion_displace(motion->surface, domain, placement->heights, hull_positions, nodes, error);
    free(hull_positions);
    return ok;
}

bool mesh_motion_place(MeshMotion *motion, const Domain *domain, const Placement *placement, double *nodes,
                       Error *error)
{
    const Mesh *reference_mesh = &motion->reference.mesh;
    const Expression *formula = domain->setup->mesh.motion;
    vector_copy((long)reference_mesh->node_count * reference_mesh->dim, reference_mesh->nodes, nodes);
    if (!(motion->wedges ? wedges_place(motion->wedges, domain->setup, placement->poses, nodes, error)
                         : body_motion_displace(motion->bodies, placement->poses, nodes, error)) ||
        (domain->surface_count && !add_surface_motion(motion, domain, placement, nodes, error)) ||
        (formula && !add_prescribed_motion(motion, formula, placement->time, nodes, error)))
        return false;
    for (int s = 0; s < domain->surface_count; s++) /* exactly, without the sums' rounding errors */
        nodes[(domain->surface_nodes[s] + 1L) * reference_mesh->dim - 1] = placement->heights[s];
    return true;
}
