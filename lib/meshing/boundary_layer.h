/* The boundary layer mesh of hexahedra round a body in 3D. Gmsh fills the fluid up to that mesh's outer
 * surface, which is an enlarged copy of the shape. Columns of cells then join that surface's faces to the
 * hull. */
#ifndef FLOTSAM_MESHING_BOUNDARY_LAYER_H
#define FLOTSAM_MESHING_BOUNDARY_LAYER_H

#include "fem/rigid.h"
#include "gmsh/size_field.h"
#include "rawmesh/raw_mesh.h"

typedef struct {
    const BodySection *body;
    double pose[POSE_SIZE];
    double half_widths[3]; /* from shape_half_widths */
    double size;           /* the size of the hull's faces */
    double growth;         /* the growth of the cells' size with distance from the hull */
    double thickness;      /* 0 for a floating body, which has no boundary layer mesh */
    SizeField gap_sizes;   /* the smaller sizes that narrow gaps need, in world axes; the caller frees them */
} BoundaryLayer;

/* Sets the sizes, and the thickness that the layer has if nothing is near. `far` is the size of the cells
 * away from bodies. */
bool boundary_layer_make(BoundaryLayer *boundary_layer, const BodySection *body, double far, Error *error);

/* Finds a point x, in world axes, of the hull with each half-width enlarged by `offset`. `direction` is the
 * ray from the centre, in the body's axes and in units of the half-widths. Its length does not matter. */
bool boundary_layer_point(const BoundaryLayer *boundary_layer, const double direction[3], double offset,
                          double x[3], Error *error);

/* Adds `layers` layers of cells between the hull and the faces of one side of `mesh`, and gives that side to
 * the new faces on the hull. The raw mesh must already have the mesh's nodes, with the same numbers. */
bool boundary_layer_add_cells(const BoundaryLayer *boundary_layer, const Mesh *mesh, int side, int layers,
                              RawMesh *raw, Error *error);

#endif
