/* The boundary condition of the height where a current enters a wave tank. The stream sweeps short waves in
 * from the side, and they grow without bound unless something decides them. The height itself cannot be
 * prescribed, since the waves that travel back must leave. So the excess e over the incoming wave obeys
 * Sommerfeld's condition, de/dt = c de/dx, for the speed c of those waves and the distance x from the side.
 *
 * That is the kinematic condition of a fictitious velocity V, which fluid/flume.h puts in surface.inflow with
 * a weight kappa. At a node a of the side,
 *
 *     kappa integral of N_a (V - w).n dS
 *
 * is added to the equation, and taken from that of the face's middle node so that volume is conserved. */
#ifndef FLOTSAM_SURFACE_INFLOW_CONDITION_H
#define FLOTSAM_SURFACE_INFLOW_CONDITION_H

#include "surface/kinematic.h"

/* Adds the term to a face's equation, if the face has such a node. */
void inflow_condition_add(const Kinematics *kinematics, const Face *face, FaceEquation *equation);

#endif
