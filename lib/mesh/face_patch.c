/* Evaluates the isoparametric map of a boundary face. The inline functions take the dimension as a constant,
 * so that the compiler unrolls their loops. */
#include "mesh/face_patch.h"

#include "base/vector.h"

static inline void gather_face_nodes(int dim, const Mesh *mesh, const Face *face, const double *nodes,
                                     FacePatch *patch)
{
    for (int k = 0; k < element_nodes(dim - 1); k++)
        vector_pad(dim, nodes + (long)mesh_face_node(mesh, face, k) * dim, patch->x[k]);
}

FacePatch patch_of(const Mesh *mesh, const Face *face, const double *nodes)
{
    FacePatch patch;
    patch.dim = mesh->dim;
    patch.axis = mesh->axis;
    patch.outward = face_is_mirrored(face) ? -1 : 1;
    if (mesh->dim == 2)
        gather_face_nodes(2, mesh, face, nodes, &patch);
    else
        gather_face_nodes(3, mesh, face, nodes, &patch);
    return patch;
}

static inline void sum_over_patch(int dim, const FacePatch *patch, const double *weights, double value[3])
{
    double sum[3] = {0};
    for (int k = 0; k < element_nodes(dim - 1); k++)
        vector_add(dim, weights[k], patch->x[k], sum);
    vector_copy(3, sum, value);
}

void patch_value(const FacePatch *patch, const double *weights, double value[3])
{
    if (patch->dim == 2)
        sum_over_patch(2, patch, weights, value);
    else
        sum_over_patch(3, patch, weights, value);
}

static inline FacePatchPoint patch_gauss_point(int dim, const FacePatch *patch, int index)
{
    FacePatchPoint point = {.basis = &element_rule(dim - 1)[index], .tangent = {{0}, {0, 0, 1}}};
    sum_over_patch(dim, patch, point.basis->value, point.x);
    for (int a = 0; a < dim - 1; a++)
        sum_over_patch(dim, patch, point.basis->slope[a], point.tangent[a]);
    vector_cross(point.tangent[0], point.tangent[1], point.area);
    vector_scale(3, patch->outward * point.basis->weight, point.area);
    point.ring = patch->axis == NO_AXIS ? 1 : 2 * M_PI * point.x[1 - patch->axis];
    return point;
}

FacePatchPoint patch_point(const FacePatch *patch, int index)
{
    return patch->dim == 2 ? patch_gauss_point(2, patch, index) : patch_gauss_point(3, patch, index);
}
