/* Where a ray from a shape's centre meets its hull. */
#ifndef FLOTSAM_CASE_REACH_H
#define FLOTSAM_CASE_REACH_H

#include "case/shape.h"

/* The hull is at *reach times `direction`, which has `dim` components in the body's axes and any length but
 * zero. Fails for a shape that is not star-shaped about its centre, as far as one ray can tell. */
bool shape_reach(const Shape *shape, int dim, const double *direction, double *reach, Error *error);
/* Half the shape's width through its centre, along each of its `dim` axes. */
bool shape_half_widths(const Shape *shape, int dim, double *half, Error *error);

#endif
