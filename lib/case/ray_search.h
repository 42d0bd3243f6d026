/* Finds where a ray from the origin leaves a region that is given by a level-set function, negative inside.
 * The zero is bracketed by doubling the distance, and then found by Newton's method, or by Brent's where a
 * kink or a plateau defeats Newton's. */
#ifndef FLOTSAM_CASE_RAY_SEARCH_H
#define FLOTSAM_CASE_RAY_SEARCH_H

#include "base/error.h"

typedef bool LevelFunction(const void *context, const double x[3], double *level, Error *error);

/* The zero is at *multiple times `direction`, which may have any length but zero. *multiple is NaN if the
 * function is not negative near the origin, or never stops being so. Fails only if the function does. */
bool ray_search(LevelFunction *function, const void *context, const double direction[3], double *multiple,
                Error *error);

#endif
