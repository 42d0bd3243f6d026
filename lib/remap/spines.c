/* Stores, for each node, the nodes of the surface's face above it and their interpolation weights,
 * multiplied by the node's fraction. */
#include "remap/spines.h"

#include "base/memory.h"
#include "base/resources.h"
#include "remap/vertical_projection.h"

/* Both arrays are [node_count][nodes of a face]. The indices are into surface.height. */
struct Spines {
    int *index;
    double *weight;
};

Spines *spines_new(const ReferenceMesh *reference, const Domain *domain, const double *fractions)
{
    const Mesh *mesh = &reference->mesh;
    const long width = element_nodes(mesh->dim - 1);
    Spines *spines = NEW(Spines, 1);
    *spines = (Spines){NEW(int, mesh->node_count *width), NEW(double, mesh->node_count *width)};
    VerticalProjection *vertical = vertical_projection_new(domain, mesh);
    bool covered = true;
    for (long n = 0; covered && n < mesh->node_count; n++) {
        const SurfaceLocation location =
            vertical_projection_locate(vertical, mesh_node(mesh, reference->master[n]));
        covered = location.exact;
        for (long k = 0; k < width; k++) {
            spines->index[n * width + k] = location.index[k];
            spines->weight[n * width + k] = location.weight[k] * fractions[n];
        }
    }
    vertical_projection_free(vertical);
    if (!covered)
        spines_free(spines);
    return covered ? spines : NULL;
}

void spines_free(Spines *spines)
{
    if (!spines)
        return;
    free(spines->index);
    free(spines->weight);
    free(spines);
}

void spines_displace(const Spines *spines, const Mesh *mesh, const double *rise, double *nodes)
{
    const long width = element_nodes(mesh->dim - 1);
#pragma omp parallel for if (mesh->cell_count > THREADED_CELLS)
    for (long n = 0; n < mesh->node_count; n++) {
        double sum = 0;
        for (long k = n * width; k < (n + 1) * width; k++)
            sum += spines->weight[k] * rise[spines->index[k]];
        nodes[(n + 1) * mesh->dim - 1] += sum;
    }
}
