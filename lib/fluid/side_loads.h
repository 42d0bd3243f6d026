/* The fluid's force, torque and volume flux on a named part of the boundary, in a stored frame. */
#ifndef FLOTSAM_FLUID_SIDE_LOADS_H
#define FLOTSAM_FLUID_SIDE_LOADS_H

#include "domain/domain.h"

typedef struct {
    /* The force, and the torque about the origin. For a body's whole hull, the torque is about its centre. */
    double load[DIRECTIONS];
    double flux; /* the integral of v.n, so that an outflow is positive */
    double area;
    double contact[DIRECTIONS]; /* the load of Coulomb contact, which is not the fluid's */
} SideLoads;

/* Sums over every side that has the label. Fails if no side has it. */
bool side_loads(const Domain *domain, const Frame *frame, const char *label, SideLoads *totals, Error *error);

#endif
