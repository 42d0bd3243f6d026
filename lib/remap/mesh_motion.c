#include "remap/mesh_motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "remap/body_motion.h"
#include "remap/contact_line_hull_3d.h"
#include "remap/harmonic_extension.h"
#include "remap/surface_motion.h"
#include "wedges/wedges.h"

struct MeshMotion {
    ReferenceMesh layout;
    BodyMotion *follow;
    Wedges *wedges;                 /* in its place, for the paper's mesh */
    HullContactLines2d *waterlines; /* for floating bodies in a plane */
    HullContactLines3d *girdles;    /* and in 3D */
    SurfaceMotion *lift;            /* made when first needed */
    HarmonicExtension *fade;        /* likewise: takes the case's `motion` away toward hulls and surfaces */
};

MeshMotion *mesh_motion_new(const Domain *domain, const double *nodes, const double *poses, Error *error)
{
    MeshMotion *motion = NEW(MeshMotion, 1);
    reference_mesh_make(&motion->layout, domain, nodes, poses);
    motion->follow = body_motion_new(&motion->layout, domain);
    const ReferenceMesh *layout = &motion->layout;
    bool ok = true;
    if (wedges_wanted(domain->setup))
        ok = (motion->wedges = wedges_new(domain->setup, &layout->mesh, error)) != NULL;
    else if (reference_mesh_has_floating_body(layout) && layout->mesh.dim == 2)
        ok = (motion->waterlines = hull_contact_lines_2d_new(layout, domain, error)) != NULL;
    else if (reference_mesh_has_floating_body(layout))
        ok = (motion->girdles = hull_contact_lines_3d_new(layout, domain, error)) != NULL;
    if (!ok)
        mesh_motion_free(motion);
    return ok ? motion : NULL;
}

void mesh_motion_free(MeshMotion *motion)
{
    if (!motion)
        return;
    body_motion_free(motion->follow);
    wedges_free(motion->wedges);
    hull_contact_lines_2d_free(motion->waterlines);
    hull_contact_lines_3d_free(motion->girdles);
    surface_motion_free(motion->lift);
    harmonic_extension_free(motion->fade);
    reference_mesh_clear(&motion->layout);
    free(motion);
}

const ReferenceMesh *mesh_motion_reference(const MeshMotion *motion)
{
    return &motion->layout;
}

const HullContactLines2d *mesh_motion_contact_lines(const MeshMotion *motion)
{
    return motion->waterlines;
}

static bool make_fade(MeshMotion *motion, Error *error)
{
    const ReferenceMesh *layout = &motion->layout;
    bool *held = NEW(bool, layout->mesh.node_count);
    for (int n = 0; n < layout->mesh.node_count; n++)
        held[n] = node_is_on_moving_boundary(&layout->roles[n]) || layout->roles[n].wall;
    double *stiffness = reference_mesh_stiffness(layout, false);
    motion->fade = harmonic_extension_new(
        &layout->mesh, &(ExtensionProblem){EXTEND_OVER_CELLS, layout->master, held, stiffness, 0}, error);
    free(stiffness);
    free(held);
    return motion->fade != NULL;
}

/* What the formula asks of a hull or a surface is refused, and the refusal is spread over the nodes near by.
 */
static bool add_prescribed(MeshMotion *motion, const Expression *formula, double time, double *nodes,
                           Error *error)
{
    const ReferenceMesh *layout = &motion->layout;
    const int dim = layout->mesh.dim;
    const long size = (long)layout->mesh.node_count * dim;
    double *refused = NEW(double, size);
    bool ok = true;
    for (long n = 0; ok && n < layout->mesh.node_count; n++) {
        const double *start = mesh_node(&layout->mesh, layout->master[n]);
        double shift[3] = {0};
        ok = expression_at(formula, dim, start, time, shift, error);
        vector_add(dim, -1, start, shift);
        for (int i = 0; i < dim; i++) {
            const double allowed = vector_dot(dim, layout->roles[n].free[i], shift);
            nodes[n * dim + i] += allowed;
            refused[n * dim + i] = node_is_on_moving_boundary(&layout->roles[n]) ? allowed : 0;
        }
    }
    if (ok && vector_largest(size, refused) > 0) {
        ok = motion->fade || make_fade(motion, error);
        for (int i = 0; ok && i < dim; i++)
            harmonic_extension_apply(motion->fade, &layout->mesh, dim, refused + i);
        vector_add(size, -1, refused, nodes);
    }
    free(refused);
    return ok;
}

static bool add_lift(MeshMotion *motion, const Domain *domain, const Placement *placement, double *nodes,
                     Error *error)
{
    if (!motion->lift && !(motion->lift = surface_motion_new(&motion->layout, domain, error)))
        return false;
    const Mesh *mesh = &motion->layout.mesh;
    double *hulls = reference_mesh_has_floating_body(&motion->layout)
                        ? NEW(double, (long)mesh->node_count * mesh->dim)
                        : NULL;
    const bool ok =
        (!motion->waterlines ||
         hull_contact_lines_2d_place(motion->waterlines, domain, placement, hulls, error)) &&
        (!motion->girdles || hull_contact_lines_3d_place(motion->girdles, domain, placement, hulls, error)) &&
        surface_motion_displace(motion->lift, domain, placement->heights, hulls, nodes, error);
    free(hulls);
    return ok;
}

bool mesh_motion_place(MeshMotion *motion, const Domain *domain, const Placement *placement, double *nodes,
                       Error *error)
{
    const Mesh *built = &motion->layout.mesh;
    const Expression *formula = domain->setup->mesh.motion;
    vector_copy((long)built->node_count * built->dim, built->nodes, nodes);
    if (!(motion->wedges ? wedges_place(motion->wedges, domain->setup, placement->poses, nodes, error)
                         : body_motion_displace(motion->follow, placement->poses, nodes, error)) ||
        (domain->surface_count && !add_lift(motion, domain, placement, nodes, error)) ||
        (formula && !add_prescribed(motion, formula, placement->time, nodes, error)))
        return false;
    for (int s = 0; s < domain->surface_count; s++) /* free of the sums' rounding */
        nodes[(domain->surface_nodes[s] + 1L) * built->dim - 1] = placement->heights[s];
    return true;
}
