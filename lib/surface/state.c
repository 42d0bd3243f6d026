/* The surface's first state, and the volume under any. */
#include "surface/surface.h"

#include "base/memory.h"
#include "domain/rim.h"
#include "mesh/geometry.h"

bool surface_start(const Domain *domain, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    frame_put_integers(frame, "surface.nodes", EXTENT(domain->surface_count), domain->surface_nodes);
    double *heights = frame_put_reals(frame, "surface.height", EXTENT(domain->surface_count), NULL);
    const BoundarySection **sections = rim_sections(domain);
    bool ok = true;
    for (int s = 0; ok && s < domain->surface_count; s++) {
        const double *x = mesh_node(mesh, domain->master[domain->surface_nodes[s]]);
        double value[3] = {x[mesh->dim - 1]};
        ok = !sections[s]->height || expression_at(sections[s]->height, mesh->dim, x, 0, value, error);
        heights[s] = value[0];
    }
    free(sections);
    return ok;
}

double surface_volume(const Domain *domain, const double *heights)
{
    Mesh mesh = domain->mesh;
    mesh.nodes = COPY(double, mesh.nodes, (long)mesh.node_count *mesh.dim);
    for (int s = 0; s < domain->surface_count; s++)
        mesh_node(&mesh, domain->surface_nodes[s])[mesh.dim - 1] = heights[s];
    const double volume = mesh_volume(&mesh);
    free(mesh.nodes);
    return volume;
}
