/* What a user is told of a body that cannot be where the case puts it. Each is false. */
#ifndef FLOTSAM_MESHING_PLACEMENT_ERRORS_H
#define FLOTSAM_MESHING_PLACEMENT_ERRORS_H

#include "case/case.h"

bool fail_body_outside(const BodySection *body, Error *error);
/* `other` is the body that it meets, or -1 for a side. */
bool fail_body_meets(const Case *setup, int body, int other, int dim, const double *x, Error *error);
bool fail_body_grazes(const BodySection *body, int dim, const double *x, Error *error);

#endif
