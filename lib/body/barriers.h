/* The parts of solid.outline (domain/solids.h) that a body cannot pass, and the gaps between them. They are
 * the hulls and the container's walls, wet or dry, but not its open sides or the axis. */
#ifndef FLOTSAM_BODY_BARRIERS_H
#define FLOTSAM_BODY_BARRIERS_H

#include "body/gaps.h"

typedef struct Barriers Barriers;

/* The result borrows the domain. */
Barriers *barriers_read(const Domain *domain, const Frame *frame, Error *error);
void barriers_free(Barriers *barriers);

/* The greatest distance of a body's outline from its centre. */
double barriers_radius(const Barriers *barriers, int body);

/* In these two, `pair` is a body and then either another body or NO_BODY, for the container. `poses` is
 * [body_count][POSE_SIZE]. */

/* The least distance between the two solids' outlines, or `range` if that is less. It is zero, to rounding,
 * if they cross. */
double barriers_clearance(Barriers *barriers, const int pair[2], const double *poses, double range);
/* Returns the *count gaps that are narrower than `range`, which the caller frees. There is one at each local
 * minimum of the distance, and one wherever a convex corner of either solid faces the other. A gap may be
 * listed more than once. */
Gap *barriers_gaps(Barriers *barriers, const int pair[2], const double *poses, double range, int *count);

#endif
