/* Makes solid.outline (domain/solids.h) from a mesh and its case.
 *
 * The container is the mesh's fixed sides. Where one of them ends at the free surface, it carries on as it
 * was going, far beyond the mesh. The exception is a lip, such as a die's edge, where the solid turns away
 * from the liquid by a right angle. A body's outline is its `shape`, or else its faces in the mesh. */
#ifndef FLOTSAM_TRACKING_SOLID_OUTLINE_H
#define FLOTSAM_TRACKING_SOLID_OUTLINE_H

#include "domain/domain.h"

/* Whether the outline of every body is known: a body that pierces the surface needs a `shape`. */
bool solid_outline_is_known(const Domain *domain);

/* `poses` [body_count][POSE_SIZE] are those of the given domain's mesh. */
bool solid_outline_make(const Domain *given, const double *poses, Frame *frame, Error *error);

#endif
