/* Divides a region's boundary into faces. They come in pairs, each an edge of the mesh that Gmsh makes. */
#ifndef FLOTSAM_MESHING_DIVIDE_H
#define FLOTSAM_MESHING_DIVIDE_H

#include "gmsh/sizes.h"
#include "meshing/border.h"

/* Gives the stretch its share of the `cells` round the whole `hull`. A `smooth` one has more where it bends.
 */
void divide_hull(Stretch *stretch, const Outline *hull, bool smooth, double cells);

/* Adds a source at each face that the border has so far, and indexes the sizes. */
void divide_sources(const Border *border, Sizes *sizes);

/* Divides what is not yet divided. Periodic partners get the same nodes, and across a narrow gap a side's
 * nodes face the hull's. */
void divide_border(Border *border, const Sizes *sizes);

#endif
