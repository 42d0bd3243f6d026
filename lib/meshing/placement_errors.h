/* The error messages for a body that cannot be meshed where the case puts it. Each fail_ function fills the
 * error, as bad input, and returns false. x is the position of the fault. */
#ifndef FLOTSAM_MESHING_PLACEMENT_ERRORS_H
#define FLOTSAM_MESHING_PLACEMENT_ERRORS_H

#include "case/case.h"

bool fail_body_outside(const BodySection *body, Error *error);
/* `other` is the body that this one overlaps or touches, or -1 for a side. */
bool fail_body_meets(const Case *setup, int body, int other, int dim, const double *x, Error *error);
/* Whether neither is free. A tracked surface lets such solids touch or overlap, as an obstacle, a piston or a
 * gate on the floor does. */
bool solids_may_be_joined(const Case *setup, int body, int other);
bool fail_body_grazes(const BodySection *body, int dim, const double *x, Error *error);

/* Whether the error is of a body that is outside the fluid or grazes it, and so may only be in the air. */
bool placement_may_be_dry(const Error *error);

#endif
