/* Compares the shapes of the cells along each side of the container, before and after the cut. */
#include "meshing/lost_layers.h"

#include "mesh/geometry.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

/* A side has layers if its cells are on average this many times as long as they are thick. */
static const double LAYER_ASPECT = 4;

/* The geometric mean of the length over the thickness of the cells on a side, or 1 if it has none. */
static double mean_aspect(const Mesh *mesh, int side)
{
    double sum = 0;
    int count = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const int normal = face->face / 2;
        for (int a = 1; face->side == side && a < mesh->dim; a++, count++)
            sum += log(cell_span(mesh, face->cell, (normal + a) % mesh->dim) /
                       cell_span(mesh, face->cell, normal));
    }
    return count ? exp(sum / count) : 1;
}

static double greatest_aspect(const Mesh *mesh)
{
    double greatest = 1;
    for (int side = 0; side < mesh->side_count; side++)
        greatest = fmax(greatest, mean_aspect(mesh, side));
    return greatest;
}

void lost_layers_warn(const Case *setup, const Mesh *container, const Mesh *mesh)
{
    static bool warned;
    const double before = greatest_aspect(container);
    if (warned || before < LAYER_ASPECT || greatest_aspect(mesh) > before / 2)
        return;
    warned = true;
    fprintf(stderr,
            "%s: warning: %s: the thin layers of cells in %s are lost, because cutting out a body's `shape` "
            "meshes the region anew. To keep them, draw the body in that file, as a side of its name\n",
            program_invocation_short_name, setup->name, setup->mesh.file);
}
