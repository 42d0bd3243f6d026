/* Watches a run whose convection has a `_gradient` linearisation, which is explicit.
 *
 * To carry v by the gradient of a known u is to add the false force density (v.grad)(v - u). The frame keeps
 * an account of its work in the last steps, as a share of the most kinetic energy that the flow has had. That
 * shows an instability while it is still bounded. A flow that real forces speed up, however fast, owes its
 * energy to them. */
#ifndef FLOTSAM_COUPLE_INSTABILITY_H
#define FLOTSAM_COUPLE_INSTABILITY_H

#include "domain/domain.h"

/* Call it once for each accepted step. It passes any other method. */
bool instability_check(const Domain *domain, Frame *frame, Error *error);

#endif
