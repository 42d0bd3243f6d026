/* Detects the instability of a `_gradient` linearisation of the convective term, which is explicit.
 *
 * Those methods replace (v . grad) v by (v . grad) u for a known velocity u, which adds the spurious force
 * rho (v . grad)(v - u). Let P be its power, Phi the viscous dissipation, and E the largest kinetic energy so
 * far. Each step updates
 *
 *     W = 0.95 W + clamp(dt (|P| - 0.2 Phi) / E, 0, 0.2),
 *
 * and the run fails when W > 0.5, or when one step has dt (|P| - Phi) > E. This shows an instability while
 * the flow is still bounded. A flow that real forces accelerate, however fast, does not raise W. */
#ifndef FLOTSAM_COUPLE_INSTABILITY_H
#define FLOTSAM_COUPLE_INSTABILITY_H

#include "domain/domain.h"

/* Call it once for each accepted step. It keeps W and E in the frame, and does nothing for any other
 * method. */
bool instability_check(const Domain *domain, Frame *frame, Error *error);

#endif
