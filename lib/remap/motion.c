#include "remap/motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "remap/follow.h"
#include "remap/girdle.h"
#include "remap/lift.h"
#include "remap/spread.h"
#include "wedges/wedges.h"

struct Motion {
    Layout layout;
    Follow *follow;
    Wedges *wedges;         /* in its place, for the paper's mesh */
    Waterlines *waterlines; /* for floating bodies in a plane */
    Girdles *girdles;       /* and in 3D */
    Lift *lift;             /* made when first needed */
    Spread *fade;           /* likewise: takes the case's `motion` away toward hulls and surfaces */
};

Motion *motion_new(const Domain *domain, const double *nodes, const double *poses, Error *error)
{
    Motion *motion = NEW(Motion, 1);
    layout_make(&motion->layout, domain, nodes, poses);
    motion->follow = follow_new(&motion->layout, domain);
    const Layout *layout = &motion->layout;
    bool ok = true;
    if (wedges_wanted(domain->setup))
        ok = (motion->wedges = wedges_new(domain->setup, &layout->mesh, error)) != NULL;
    else if (layout_floats(layout) && layout->mesh.dim == 2)
        ok = (motion->waterlines = waterlines_new(layout, domain, error)) != NULL;
    else if (layout_floats(layout))
        ok = (motion->girdles = girdles_new(layout, domain, error)) != NULL;
    if (!ok)
        motion_free(motion);
    return ok ? motion : NULL;
}

void motion_free(Motion *motion)
{
    if (!motion)
        return;
    follow_free(motion->follow);
    wedges_free(motion->wedges);
    waterlines_free(motion->waterlines);
    girdles_free(motion->girdles);
    lift_free(motion->lift);
    spread_free(motion->fade);
    layout_clear(&motion->layout);
    free(motion);
}

const Layout *motion_layout(const Motion *motion)
{
    return &motion->layout;
}

const Waterlines *motion_waterlines(const Motion *motion)
{
    return motion->waterlines;
}

static bool make_fade(Motion *motion, Error *error)
{
    const Layout *layout = &motion->layout;
    bool *held = NEW(bool, layout->mesh.node_count);
    for (int n = 0; n < layout->mesh.node_count; n++)
        held[n] = node_is_carried(&layout->roles[n]) || layout->roles[n].wall;
    double *stiffness = layout_stiffness(layout, false);
    motion->fade =
        spread_new(&layout->mesh, &(Diffusion){SPREAD_CELLS, layout->master, held, stiffness, 0}, error);
    free(stiffness);
    free(held);
    return motion->fade != NULL;
}

/* What the formula asks of a hull or a surface is refused, and the refusal is spread over the nodes near by.
 */
static bool add_prescribed(Motion *motion, const Expression *formula, double time, double *nodes,
                           Error *error)
{
    const Layout *layout = &motion->layout;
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
            refused[n * dim + i] = node_is_carried(&layout->roles[n]) ? allowed : 0;
        }
    }
    if (ok && vector_largest(size, refused) > 0) {
        ok = motion->fade || make_fade(motion, error);
        for (int i = 0; ok && i < dim; i++)
            spread_apply(motion->fade, &layout->mesh, dim, refused + i);
        vector_add(size, -1, refused, nodes);
    }
    free(refused);
    return ok;
}

static bool add_lift(Motion *motion, const Domain *domain, const Placement *placement, double *nodes,
                     Error *error)
{
    if (!motion->lift && !(motion->lift = lift_new(&motion->layout, domain, error)))
        return false;
    const Mesh *mesh = &motion->layout.mesh;
    double *hulls = layout_floats(&motion->layout) ? NEW(double, (long)mesh->node_count * mesh->dim) : NULL;
    const bool ok =
        (!motion->waterlines || waterlines_place(motion->waterlines, domain, placement, hulls, error)) &&
        (!motion->girdles || girdles_place(motion->girdles, domain, placement, hulls, error)) &&
        lift_move(motion->lift, domain, placement->heights, hulls, nodes, error);
    free(hulls);
    return ok;
}

bool motion_place(Motion *motion, const Domain *domain, const Placement *placement, double *nodes,
                  Error *error)
{
    const Mesh *built = &motion->layout.mesh;
    const Expression *formula = domain->setup->mesh.motion;
    vector_copy((long)built->node_count * built->dim, built->nodes, nodes);
    if (!(motion->wedges ? wedges_place(motion->wedges, domain->setup, placement->poses, nodes, error)
                         : follow_move(motion->follow, placement->poses, nodes, error)) ||
        (domain->surface_count && !add_lift(motion, domain, placement, nodes, error)) ||
        (formula && !add_prescribed(motion, formula, placement->time, nodes, error)))
        return false;
    for (int s = 0; s < domain->surface_count; s++) /* free of the sums' rounding */
        nodes[(domain->surface_nodes[s] + 1L) * built->dim - 1] = placement->heights[s];
    return true;
}
