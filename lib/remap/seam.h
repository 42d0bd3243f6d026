/* Lets bodies cross the periodic sides of a 2D mesh. A body cannot cross the mesh's own boundary, so at a
 * remeshing the periodic strip is cut open again along a new seam (remap/seam_path.h). Whatever is then
 * outside the two new sides moves by a whole number of periods: bodies, and parts of the walls and of the
 * surface.
 *
 * A body's pose is that of its hull in the mesh. body.travel holds the translation that takes it back to
 * where the body would be in the endless strip. */
#ifndef FLOTSAM_REMAP_SEAM_H
#define FLOTSAM_REMAP_SEAM_H

#include "domain/domain.h"

typedef struct {
    Mesh boundary; /* the new region's faces, each on a cell that has no other nodes; it owns its arrays */
    double *laps;  /* [body_count]: the number of periods by which each body moves */
} SeamCut;

/* `mesh` is the domain's, with its nodes at any time level. Returns false, and leaves nothing to clear, if
 * the seam is to stay: because it is clear of the bodies, or because it cannot move in this case. */
bool seam_cut(SeamCut *cut, const Domain *domain, const Mesh *mesh);
void seam_cut_clear(SeamCut *cut);

/* Puts in `rebuilt` the frame's body.pose with its past, and body.travel, for the bodies' new images. */
void seam_move_bodies(const SeamCut *cut, const Domain *domain, const Frame *frame, Frame *rebuilt);

#endif
