/* Unstructured quadrilateral meshing of a 2D region, given its boundary. The caller releases each mesh, also
 * on failure. */
#ifndef FLOTSAM_MESHING_PLANE_MESHING_H
#define FLOTSAM_MESHING_PLANE_MESHING_H

#include "gmsh/size_field.h"
#include "meshing/region_boundary.h"

/* Divides the boundary into faces, and fills it with valid cells. The size field gains a source at each
 * face. */
bool plane_mesh(RegionBoundary *boundary, SizeField *sizes, Mesh *mesh, Error *error);

/* Makes a size field from the rows [count][3] of size_field_of_cells, with each size multiplied by `factor`.
 * `far` is the largest size, or 0 to take that from the rows. */
SizeField plane_size_field(const double *rows, int count, double factor, double far);

/* Meshes the region that `container` covers, less those of the case's bodies for which it has no side, and
 * applies the case's `refine`. `container` has itself been refined `halvings` times. */
bool plane_mesh_subtract_bodies(const Case *setup, const Mesh *container, int halvings, Mesh *mesh,
                                Error *error);

#endif
