/* An order of elimination for the matrices of linear/pencil.h that keeps the fill low and the pivots on the
 * diagonal, although the pressure's diagonal is zero.
 *
 * The nodes go in the order of solve/ordering.h, after the cells' centres. A cell's pressure gradient follows
 * its centre. The constant pressure of a group of cells has no pivot until fluid can leave the group. So each
 * group keeps one such unknown back, and eliminating a face between two groups joins them and frees one (de
 * Niet and Wubs). A height follows all the surface's nodes that it reaches, and the bodies' unknowns come
 * last. */
#ifndef FLOTSAM_LINEAR_PENCIL_ORDER_H
#define FLOTSAM_LINEAR_PENCIL_ORDER_H

#include "linear/coupled.h"
#include "solve/ordering.h"

/* Fills order [system->size], and estimates the factors' size. Returns false if memory ran out. */
bool pencil_order(const Coupled *system, Index *order, Fill *fill);

#endif
