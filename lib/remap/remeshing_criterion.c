/* Compares the scaled Jacobian and the edge lengths at each corner of each cell with those of the
 * reference mesh. */
#include "remap/remeshing_criterion.h"

#include "base/resources.h"
#include "base/vector.h"
#include "mesh/corner.h"

/* A cell is distorted when the scaled Jacobian at a corner has fallen to this fraction of its reference
 * value. */
static const double MIN_JACOBIAN_RATIO = 0.4;
/* A cell is also distorted when an edge has grown or shrunk by this factor, as when a gap opens or closes.
 * This test applies only if there are bodies: a free surface alone stretches columns of cells evenly,
 * which does no harm. */
static const double MAX_STRETCH = 2.2;
/* Both tests are skipped if no node has moved, relative to the cell's centre, by this fraction of the
 * least distance from the centre to another node. */
static const double DEFORMATION_TOLERANCE = 0.1;

/* Returns the determinant of the cell's unit tangents at a corner, and sets the tangents' `lengths`. */
static double scaled_jacobian(const Mesh *mesh, const double *nodes, int cell, int corner, double lengths[3])
{
    double tangents[3][3], cross[3];
    corner_tangents(mesh, nodes, cell, corner, tangents);
    for (int a = 0; a < 3; a++)
        lengths[a] = vector_norm(3, tangents[a]);
    vector_cross(tangents[0], tangents[1], cross);
    return vector_dot(3, cross, tangents[2]) / (lengths[0] * lengths[1] * lengths[2]);
}

static bool is_nearly_translated(const Mesh *reference_mesh, const double *nodes, int cell)
{
    const long dim = reference_mesh->dim, count = element_nodes(reference_mesh->dim);
    const int *at = mesh_cell(reference_mesh, cell);
    const long centre = at[count / 2] * dim;
    double shortest = INFINITY, furthest = 0;
    for (int n = 0; n < count; n++) {
        double radius_squared = 0, change_squared = 0;
        for (long i = 0; i < dim; i++) {
            const double before = reference_mesh->nodes[at[n] * dim + i] - reference_mesh->nodes[centre + i];
            const double change = nodes[at[n] * dim + i] - nodes[centre + i] - before;
            radius_squared += before * before;
            change_squared += change * change;
        }
        shortest = n != count / 2 && radius_squared < shortest ? radius_squared : shortest;
        furthest = change_squared > furthest ? change_squared : furthest;
    }
    return furthest < DEFORMATION_TOLERANCE * DEFORMATION_TOLERANCE * shortest;
}

static bool cell_is_distorted(const ReferenceMesh *reference, const double *nodes, int cell)
{
    const Mesh *reference_mesh = &reference->mesh;
    for (int corner = 0; corner < 1 << reference_mesh->dim; corner++) {
        double before[3], now[3];
        const double reference_jacobian =
            scaled_jacobian(reference_mesh, reference_mesh->nodes, cell, corner, before);
        if (!(scaled_jacobian(reference_mesh, nodes, cell, corner, now) / reference_jacobian >
              MIN_JACOBIAN_RATIO))
            return true;
        for (int a = 0; a < 3 && reference->body_count; a++)
            if (now[a] > MAX_STRETCH * before[a] || before[a] > MAX_STRETCH * now[a])
                return true;
    }
    return false;
}

bool mesh_needs_rebuild(const ReferenceMesh *reference, const double *nodes)
{
    bool distorted = false;
#pragma omp parallel for reduction(|| : distorted) if (reference->mesh.cell_count > THREADED_CELLS)
    for (int cell = 0; cell < reference->mesh.cell_count; cell++)
        distorted = distorted || (!is_nearly_translated(&reference->mesh, nodes, cell) &&
                                  cell_is_distorted(reference, nodes, cell));
    return distorted;
}
