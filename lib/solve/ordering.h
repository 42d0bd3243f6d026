/* An order of elimination that keeps the factors sparse. An unknown whose blocks all hold another can go just
 * before that one at no cost, so CHOLMOD need only order the rest: one unknown at each corner of the cells.
 */
#ifndef FLOTSAM_SOLVE_ORDERING_H
#define FLOTSAM_SOLVE_ORDERING_H

#include "solve/pattern.h"

#include <stdbool.h>

/* Of one triangular factor, if no pivot leaves the diagonal. */
typedef struct {
    double longest, entries, flops;
} Fill;

/* `order` is [size]. False if memory ran out. */
bool ordering_find(const Pattern *pattern, Index *order, Fill *fill);

#endif
