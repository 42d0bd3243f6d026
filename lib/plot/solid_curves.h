/* The solids of a frame whose surface may have any shape, as polylines. They are whole, wet or dry. */
#ifndef FLOTSAM_PLOT_SOLID_CURVES_H
#define FLOTSAM_PLOT_SOLID_CURVES_H

#include "plot/curves.h"
#include "post/snapshot.h"

/* Appends the outlines of a body, or for NO_BODY the container's walls, with `body` as their tag. Returns
 * whether the frame has any. A loop that is open to the air gives a curve for each run of its walls. */
bool solid_curves_add(const Snapshot *snapshot, int body, Curves *curves);
/* Whether the container is open to the air. Its walls then carry on far beyond the liquid. */
bool container_is_open(const Snapshot *snapshot);

#endif
