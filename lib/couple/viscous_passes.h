/* How a viscosity that depends on the shear rate changes the control of the passes. Each pass is then also a
 * step of Newton's method for the stress (fluid/viscous_tangent.h). For any other fluid these do nothing. */
#ifndef FLOTSAM_COUPLE_VISCOUS_PASSES_H
#define FLOTSAM_COUPLE_VISCOUS_PASSES_H

#include "couple/pass.h"

/* The most passes in a time step; and in a steady solve, the most in a row without a new smallest change. The
 * changes grow while the fluid is yielding. */
enum { MOST_VISCOUS_PASSES = 60, MOST_STALLED_VISCOUS = 25 };

/* Whether the stress is still so far from the law that the next pass will have quite another viscosity. */
bool viscous_pass_is_far(const PassChange *pass);

/* Drops what the last pass's viscosity makes invalid: the unit-velocity responses and Anderson's history. */
void viscous_pass_forget(Coupler *coupler, const PassChange *pass);

/* Whether a time step's stress has converged, for this tolerance of the coupling. */
bool viscous_pass_has_settled(const PassChange *pass, double tolerance);

#endif
