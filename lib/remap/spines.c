#include "remap/spines.h"

#include "base/memory.h"
#include "base/resources.h"
#include "remap/vertical_projection.h"

/* Both are [node_count][a face's nodes]. */
struct Spines {
    int *index;
    double *weight;
};

Spines *spines_new(const ReferenceMesh *layout, const Domain *domain, const double *shares)
{
    const Mesh *mesh = &layout->mesh;
    const long width = element_nodes(mesh->dim - 1);
    Spines *spines = NEW(Spines, 1);
    *spines = (Spines){NEW(int, mesh->node_count *width), NEW(double, mesh->node_count *width)};
    VerticalProjection *plumb = vertical_projection_new(domain, mesh);
    bool covered = true;
    for (long n = 0; covered && n < mesh->node_count; n++) {
        const SurfacePlace place = vertical_projection_locate(plumb, mesh_node(mesh, layout->master[n]));
        covered = place.plumb;
        for (long k = 0; k < width; k++) {
            spines->index[n * width + k] = place.index[k];
            spines->weight[n * width + k] = place.weight[k] * shares[n];
        }
    }
    vertical_projection_free(plumb);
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
