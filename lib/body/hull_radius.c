/* Searches the nodes of the boundary faces that belong to the body. */
#include "body/hull_radius.h"

#include "base/vector.h"

double hull_radius(const Domain *domain, int body, const double *centre)
{
    const Mesh *mesh = &domain->mesh;
    double radius = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; domain_role(domain, face)->body == body && k < element_nodes(mesh->dim - 1); k++)
            radius = fmax(radius,
                          vector_distance(mesh->dim, centre, mesh_node(mesh, mesh_face_node(mesh, face, k))));
    return radius;
}
