/* The hulls that pierce the surface of a plane mesh. A waterline's node goes to where the true shape reaches
 * the surface's height. The nodes behind it slide after it, evenly, as far as the first corner that has a
 * node. */
#ifndef FLOTSAM_REMAP_CONTACT_LINE_HULL_2D_H
#define FLOTSAM_REMAP_CONTACT_LINE_HULL_2D_H

#include "mesh/outline.h"
#include "remap/boundary_chain.h"
#include "remap/reference_mesh.h"

/* A wetted run of a hull. Distances are along the outline, in the mesh as it was built. */
typedef struct {
    int body;
    const BoundaryChain *chain;
    Outline outline;
    int corner_count;
    double *corners; /* [corner_count], ascending: a lap each way */
    double *along;   /* [2 chain->count + 1]: of each node */
    bool afloat[2];  /* whether each end is a waterline */
    double hold[2];  /* where the sliding that follows each end has died away */
} WettedArc;

typedef struct {
    const ReferenceMesh *layout;
    int chain_count, wetted_count;
    BoundaryChain *chains;
    WettedArc *wetted;
} HullContactLines2d;

/* It borrows the layout. NULL on failure. */
HullContactLines2d *hull_contact_lines_2d_new(const ReferenceMesh *layout, const Domain *domain,
                                              Error *error);
void hull_contact_lines_2d_free(HullContactLines2d *waterlines);

/* The outline's first corner beyond a distance, or INFINITY. */
double wetted_arc_next_corner(const WettedArc *wetted, double after);
/* In the body's axes, the middle node of a face between two distances. A face that is drawn across a corner
 * bulges so as to keep the hull's area. */
void wetted_arc_middle(const WettedArc *wetted, double from, double to, double middle[2]);

/* The distances along the outline of the run's two ends. Fails if the water has left or covered it. */
bool wetted_arc_ends(const ReferenceMesh *layout, const WettedArc *wetted, const Domain *domain,
                     const Placement *placement, double ends[2], Error *error);

/* Sets the positions of those hulls' nodes in `nodes`. */
bool hull_contact_lines_2d_place(const HullContactLines2d *waterlines, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error);

#endif
