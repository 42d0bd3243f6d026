/* Shortens the faces of hulls and surfaces where a gap is too narrow for cells of their length, or they bend
 * too much. */
#ifndef FLOTSAM_MESHING_NARROW_H
#define FLOTSAM_MESHING_NARROW_H

#include "meshing/border.h"

/* Faces are halved, a pair at a time, so the curves stay exactly as they are. `share` scales the longest face
 * that is allowed. */
void narrow_halve(Border *border, double share);

#endif
