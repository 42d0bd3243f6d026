/* Quadrature on a boundary face, using only the face's own nodes. This is cheaper than face_point in
 * mesh/geometry.h, and is enough for integrals, such as fluxes, that need no gradient in the cell. */
#ifndef FLOTSAM_MESH_FACE_PATCH_H
#define FLOTSAM_MESH_FACE_PATCH_H

#include "mesh/mesh.h"

typedef struct {
    int dim, axis;
    double outward;               /* 1 or -1: makes the cross product of the tangents point outward */
    double x[MOST_FACE_NODES][3]; /* the nodes, in the order of mesh_face_node */
} FacePatch;

/* A point of the face's Gauss rule. */
typedef struct {
    const Basis *basis; /* of the face's element, which has one dimension fewer than the mesh */
    double x[3];
    double tangent[2][3]; /* d x / d xi[a]; in 2D the second is the unit z */
    double area[3];       /* n dS: the outward normal times the quadrature weight, without 2 pi r */
    double ring;          /* 2 pi r, or 1 without an axis */
} FacePatchPoint;

/* Gathers the face's values of `nodes` [node_count][dim]. That is the positions, or any other nodal vector
 * field that patch_value is to interpolate. */
FacePatch patch_of(const Mesh *mesh, const Face *face, const double *nodes);
/* Gauss point `index`, of the face's element_nodes(dim - 1). */
FacePatchPoint patch_point(const FacePatch *patch, int index);
/* value = sum over nodes k of weights[k] x[k]. The weights are a Basis's shape functions or their
 * derivatives. */
void patch_value(const FacePatch *patch, const double *weights, double value[3]);

#endif
