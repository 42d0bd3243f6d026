/* Meshes a plane region from its boundary. The caller releases each mesh, also on failure. */
#ifndef FLOTSAM_MESHING_PLANE_MESHING_H
#define FLOTSAM_MESHING_PLANE_MESHING_H

#include "gmsh/size_field.h"
#include "meshing/region_boundary.h"

/* Divides the border, and fills it with sound cells. The sizes gain the border's faces. */
bool plane_mesh(RegionBoundary *boundary, SizeField *sizes, Mesh *mesh, Error *error);

/* Sizes that follow some cells', from rows of x, y and size, each times `factor`, and are `far` at most if
 * that is not 0. */
SizeField plane_size_field(const double *rows, int count, double factor, double far);

/* What `whole` covers, less the case's bodies that it has no side for, with the case's `refine`. `whole` has
 * had so many `halvings` already. */
bool plane_mesh_subtract_bodies(const Case *setup, const Mesh *container, int halvings, Mesh *mesh,
                                Error *error);

#endif
