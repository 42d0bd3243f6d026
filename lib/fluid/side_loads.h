/* What the fluid does to a part of the boundary, in a stored frame. */
#ifndef FLOTSAM_FLUID_SIDE_LOADS_H
#define FLOTSAM_FLUID_SIDE_LOADS_H

#include "domain/domain.h"

typedef struct {
    double
        load[DIRECTIONS]; /* the fluid's force on it, and the torque about the origin, or a body's centre */
    double flux;          /* of volume, outward */
    double area;
} SideLoads;

/* Over every side that has the label. */
bool side_loads(const Domain *domain, const Frame *frame, const char *label, SideLoads *totals, Error *error);

#endif
