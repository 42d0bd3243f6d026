/* The layers of hexahedra round a body in 3D. Gmsh fills the fluid up to a swollen copy of the shape, and
 * columns of cells then join that copy's faces to the true hull. */
#ifndef FLOTSAM_MESHING_BOUNDARY_LAYER_H
#define FLOTSAM_MESHING_BOUNDARY_LAYER_H

#include "fem/rigid.h"
#include "gmsh/size_field.h"
#include "rawmesh/raw_mesh.h"

typedef struct {
    const BodySection *body;
    double pose[POSE_SIZE];
    double half_widths[3]; /* from shape_half_widths */
    double size;           /* of the hull's faces */
    double growth;         /* of the cells away from it */
    double thickness;      /* 0 for a body that floats, which has no husk */
    SizeField gap_sizes; /* the smaller sizes that narrow gaps ask for, in the world's axes; the caller frees
                            them */
} BoundaryLayer;

/* With the thickness that it has if nothing is near. `far` is the size of the cells away from bodies. */
bool boundary_layer_make(BoundaryLayer *boundary_layer, const BodySection *body, double far, Error *error);

/* The point of the hull, swollen by `swelling`, for a place on or near the cube [-1, 1]^3 or the unit sphere.
 */
bool boundary_layer_point(const BoundaryLayer *boundary_layer, const double direction[3], double offset,
                          double x[3], Error *error);

/* Adds so many layers under the faces of one side of a mesh, to a sketch that has that mesh's nodes. */
bool boundary_layer_add_cells(const BoundaryLayer *boundary_layer, const Mesh *mesh, int side, int layers,
                              RawMesh *raw, Error *error);

#endif
