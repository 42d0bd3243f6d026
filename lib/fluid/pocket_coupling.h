/* How the pockets of gas (domain/pockets.h) act on the liquid and on the bodies. For each pocket let b be the
 * nodal vector of the integrals of N n dS over its surface, and g the load of a unit pressure on the dry
 * hulls that bound it. Its pressure p then puts the force -p b on the liquid and the load p g on the bodies,
 * and its volume changes at the rate
 *
 *     Q = -b.v + g.U,
 *
 * where U is the bodies' velocities. A rigid motion has a stream function, so g depends only on the ends of
 * the dry arcs. Let [f] be the change of f along an arc that has the gas on its left. In a plane the force is
 * ([y], -[x]), and the torque about c is -[|x - c|^2] / 2. About the y axis the force is -pi [x^2]. */
#ifndef FLOTSAM_FLUID_POCKET_COUPLING_H
#define FLOTSAM_FLUID_POCKET_COUPLING_H

#include "domain/pockets.h"

/* Release with pocket_coupling_clear, even after a failure. Nothing is allocated if there are no pockets. */
typedef struct {
    const Domain *domain;
    Pockets pockets;
    double *normals; /* [surface_count][2]: each node's entry in the b of its own pocket */
    double *loads;   /* [count][body_count][6]: g */
} PocketCoupling;

bool pocket_coupling_read(PocketCoupling *coupling, const Domain *domain, const Frame *frame, Error *error);
void pocket_coupling_clear(PocketCoupling *coupling);

/* Adds the action of `pressures` [count] to `force` [node_count][2] and, unless it is NULL, to `loads`
 * [body_count][6]. */
void pocket_coupling_push(const PocketCoupling *coupling, const double *pressures, double *force,
                          double *loads);
/* Sets `rates` [count] to Q. `body_velocities` [body_count][6] is NULL for bodies at rest. */
void pocket_coupling_rates(const PocketCoupling *coupling, const double *velocity,
                           const double *body_velocities, double *rates);

#endif
