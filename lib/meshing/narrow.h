/* Shortens the faces of hulls and surfaces where a gap is too narrow for cells of their length. */
#ifndef FLOTSAM_MESHING_NARROW_H
#define FLOTSAM_MESHING_NARROW_H

#include "meshing/border.h"

/* Faces are halved, a pair at a time, so the curves stay exactly as they are. `share` scales the longest face
 * that a gap allows. */
void narrow_halve(Border *border, double share);

#endif
