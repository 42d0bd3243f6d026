/* Divides a region's boundary into faces. They come in pairs, each an edge of the mesh that Gmsh makes. */
#ifndef FLOTSAM_MESHING_BOUNDARY_DIVISION_H
#define FLOTSAM_MESHING_BOUNDARY_DIVISION_H

#include "gmsh/size_field.h"
#include "meshing/region_boundary.h"

/* Gives the stretch its share of the `cells` round the whole `hull`. A `smooth` one has more where it bends.
 */
void divide_hull(BoundaryCurve *part, const Outline *hull, bool smooth, double cells);

/* Adds a source at each face that the border has so far, and indexes the sizes. */
void add_boundary_size_sources(const RegionBoundary *boundary, SizeField *sizes);

/* Divides what is not yet divided. Periodic partners get the same nodes, and across a narrow gap a side's
 * nodes face the hull's. */
void divide_boundary(RegionBoundary *boundary, const SizeField *sizes);

#endif
