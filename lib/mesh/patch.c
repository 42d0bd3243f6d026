#include "mesh/patch.h"

#include "base/vector.h"

Patch patch_of(const Mesh *mesh, const Face *face, const double *nodes)
{
    Patch patch;
    patch.dim = mesh->dim;
    patch.axis = mesh->axis;
    patch.outward = face_is_mirrored(face) ? -1 : 1;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
        vector_pad(mesh->dim, nodes + (long)mesh_face_node(mesh, face, k) * mesh->dim, patch.x[k]);
    return patch;
}

void patch_value(const Patch *patch, const double *weights, double value[3])
{
    double sum[3] = {0};
    for (int k = 0; k < element_nodes(patch->dim - 1); k++)
        vector_add(3, weights[k], patch->x[k], sum);
    vector_copy(3, sum, value);
}

PatchPoint patch_point(const Patch *patch, int index)
{
    PatchPoint point = {.basis = &element_rule(patch->dim - 1)[index], .tangent = {{0}, {0, 0, 1}}};
    patch_value(patch, point.basis->value, point.x);
    for (int a = 0; a < patch->dim - 1; a++)
        patch_value(patch, point.basis->slope[a], point.tangent[a]);
    vector_cross(point.tangent[0], point.tangent[1], point.area);
    vector_scale(3, patch->outward * point.basis->weight, point.area);
    point.ring = patch->axis == NO_AXIS ? 1 : 2 * M_PI * point.x[1 - patch->axis];
    return point;
}
