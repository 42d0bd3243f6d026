/* The boundary of the plane region in which a condition holds, such as a case's `fill`, as closed curves. */
#ifndef FLOTSAM_MESH_LEVEL_SET_CONTOUR_H
#define FLOTSAM_MESH_LEVEL_SET_CONTOUR_H

#include "case/expression.h"
#include "mesh/outline.h"

/* Finds the closed boundaries of the region where the condition is not zero at t = 0, each with the region on
 * its left. The condition is evaluated only inside the box from `low` to `high`. Where the region reaches the
 * box's edge, it is continued straight outwards for about `spacing`, so that it overlaps the edge.
 *
 * The outlines' points lie on the boundary to rounding, and their segments, which are at most about `spacing`
 * long, stay within `tolerance` of it. The boundary's corners are ends of segments. A part that is thinner
 * than `spacing` may be missed, or be cut off by a straight segment. The spacing is widened if the box would
 * need more than about four million samples.
 *
 * The caller clears each of the `count` outlines, and frees `loops`, which is NULL if there are none. */
bool condition_contours(const Expression *condition, const double low[2], const double high[2],
                        double spacing, double tolerance, Outline **loops, int *count, Error *error);

#endif
