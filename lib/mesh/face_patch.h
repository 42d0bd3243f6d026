/* A face of the boundary on its own, without its cell: all that an integral of a flux needs. */
#ifndef FLOTSAM_MESH_FACE_PATCH_H
#define FLOTSAM_MESH_FACE_PATCH_H

#include "mesh/mesh.h"

typedef struct {
    int dim, axis;
    double outward;               /* the sign that turns the product of its tangents outward */
    double x[MOST_FACE_NODES][3]; /* its nodes, in the face's own order */
} FacePatch;

/* A point of the face's Gauss rule. */
typedef struct {
    const Basis *basis; /* of the face's element, which has one dimension fewer than the mesh */
    double x[3];
    double tangent[2][3]; /* d x / d place; in a plane the second is the unit z */
    double area[3];       /* the outward normal times the point's weight in an integral, without the ring */
    double ring;          /* 2 pi r, or 1 without an axis */
} FacePatchPoint;

/* Any nodal field [node_count][dim] may stand for `nodes`, to be read by patch_value. */
FacePatch patch_of(const Mesh *mesh, const Face *face, const double *nodes);
FacePatchPoint patch_point(const FacePatch *patch, int index);
/* The sum of the nodes' vectors times a basis's values or slopes. */
void patch_value(const FacePatch *patch, const double *weights, double value[3]);

#endif
