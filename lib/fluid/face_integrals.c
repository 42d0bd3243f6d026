/* Integrates by Gauss's rule, with the weight 2 pi r about an axis. */
#include "fluid/face_integrals.h"

#include "base/vector.h"

FaceIntegrals face_integrals(const Mesh *mesh, const Face *face)
{
    const int count = element_nodes(mesh->dim - 1);
    FaceIntegrals integrals = {0};
    double unweighted[MOST_FACE_NODES][3] = {{0}};
    for (int q = 0; q < count; q++) {
        Point point;
        face_point(mesh, face, q, &point);
        integrals.size += point.measure;
        for (int a = 0; a < count; a++) {
            const double weight = point.basis->value[element_face_node(face->face, a)] * point.measure;
            vector_add(3, weight * point.ring, point.normal, integrals.normal[a]);
            vector_add(3, weight, point.normal, unweighted[a]);
            integrals.area[a] += weight * point.ring;
        }
    }
    /* On the axis the weight 2 pi r leaves only rounding errors, so the normal is integrated without it. */
    for (int a = 0; mesh->axis != NO_AXIS && a < count; a++)
        if (mesh_node(mesh, mesh_face_node(mesh, face, a))[1 - mesh->axis] < 1e-8 * integrals.size) {
            vector_copy(3, unweighted[a], integrals.normal[a]);
            integrals.area[a] = 0;
        }
    integrals.size = mesh->dim == 3 ? sqrt(integrals.size) : integrals.size;
    return integrals;
}
