#include "remap/remeshing_criterion.h"

#include "base/resources.h"
#include "base/vector.h"
#include "mesh/corner.h"

/* A corner is worn when its scaled Jacobian has fallen to this share of what it was built with. */
static const double SKEWED = 0.4;
/* So is an edge that has grown or shrunk by this factor: a gap has opened or closed, and its cells no longer
 * suit it. A surface alone stretches columns evenly, which does no such harm. */
static const double STRETCHED = 2.2;
/* A cell is spared those tests if no node has moved, against its centre, by this share of the shortest way
 * from the centre to another. */
static const double SLIGHT = 0.1;

/* The lengths of the cell's tangents at a corner, and the determinant of their unit vectors. */
static double corner_shape(const Mesh *mesh, const double *nodes, int cell, int corner, double lengths[3])
{
    double tangents[3][3], across[3];
    corner_tangents(mesh, nodes, cell, corner, tangents);
    for (int a = 0; a < 3; a++)
        lengths[a] = vector_norm(3, tangents[a]);
    vector_cross(tangents[0], tangents[1], across);
    return vector_dot(3, across, tangents[2]) / (lengths[0] * lengths[1] * lengths[2]);
}

static bool nearly_rigid(const Mesh *built, const double *nodes, int cell)
{
    const long dim = built->dim, count = element_nodes(built->dim);
    const int *at = mesh_cell(built, cell);
    const long centre = at[count / 2] * dim;
    double shortest = INFINITY, furthest = 0;
    for (int n = 0; n < count; n++) {
        double way = 0, moved = 0;
        for (long i = 0; i < dim; i++) {
            const double was = built->nodes[at[n] * dim + i] - built->nodes[centre + i];
            const double change = nodes[at[n] * dim + i] - nodes[centre + i] - was;
            way += was * was;
            moved += change * change;
        }
        shortest = n != count / 2 && way < shortest ? way : shortest;
        furthest = moved > furthest ? moved : furthest;
    }
    return furthest < SLIGHT * SLIGHT * shortest;
}

static bool cell_is_worn(const ReferenceMesh *layout, const double *nodes, int cell)
{
    const Mesh *built = &layout->mesh;
    for (int corner = 0; corner < 1 << built->dim; corner++) {
        double was[3], is[3];
        const double before = corner_shape(built, built->nodes, cell, corner, was);
        if (!(corner_shape(built, nodes, cell, corner, is) / before > SKEWED))
            return true;
        for (int a = 0; a < 3 && layout->body_count; a++)
            if (is[a] > STRETCHED * was[a] || was[a] > STRETCHED * is[a])
                return true;
    }
    return false;
}

bool mesh_needs_rebuild(const ReferenceMesh *layout, const double *nodes)
{
    bool worn = false;
#pragma omp parallel for reduction(|| : worn) if (layout->mesh.cell_count > THREADED_CELLS)
    for (int cell = 0; cell < layout->mesh.cell_count; cell++)
        worn = worn || (!nearly_rigid(&layout->mesh, nodes, cell) && cell_is_worn(layout, nodes, cell));
    return worn;
}
