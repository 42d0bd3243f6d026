/* How bodies lie in a 3D container, which is given as a mesh without them. */
#ifndef FLOTSAM_MESHING_ROOM_H
#define FLOTSAM_MESHING_ROOM_H

#include "meshing/husk.h"

/* Thins each husk until it has room, and takes it from a body that floats. Fails for a body that is outside,
 * or meets a side or another body. A husk with no `body` is passed over. */
bool room_fit(const Case *setup, const Mesh *whole, Husk *husks, Error *error);

/* The side of the boundary that is nearest to the point. */
int room_nearest_side(const Mesh *whole, const double x[3]);

#endif
