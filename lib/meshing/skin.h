/* The triangles on a husk's outside, to which Gmsh's tetrahedra must conform. */
#ifndef FLOTSAM_MESHING_SKIN_H
#define FLOTSAM_MESHING_SKIN_H

#include "meshing/husk.h"

/* In the world's axes; `shrink` scales the triangles. The caller frees the sketch, also on failure. */
bool skin_make(const Husk *husk, double shrink, Sketch *skin, Error *error);

#endif
