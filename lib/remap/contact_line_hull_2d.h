/* Moves the nodes of hulls that pierce the free surface of a 2D mesh. Each contact-line node goes to the
 * point where the body's exact outline reaches the surface's height. The wetted nodes slide along the
 * outline after it, by an amount that falls linearly to zero at the first corner that has a node. */
#ifndef FLOTSAM_REMAP_CONTACT_LINE_HULL_2D_H
#define FLOTSAM_REMAP_CONTACT_LINE_HULL_2D_H

#include "mesh/outline.h"
#include "remap/boundary_chain.h"
#include "remap/reference_mesh.h"

/* A wetted part of a hull. Positions on it are arc lengths along the outline, in the reference mesh. */
typedef struct {
    int body;
    const BoundaryChain *chain;
    Outline outline;
    int corner_count;
    double *corners;         /* [corner_count], ascending, for one extra perimeter beyond each end */
    double *arc_length;      /* [2 chain->count + 1]: the position of each node */
    bool at_contact_line[2]; /* whether each end is a contact line */
    double slide_limit[2];   /* for each end, the position beyond which no node slides with it */
} WettedArc;

typedef struct {
    const ReferenceMesh *reference;
    int chain_count, wetted_count;
    BoundaryChain *chains;
    WettedArc *wetted;
} HullContactLines2d;

/* The result borrows the reference mesh. Returns NULL on failure. */
HullContactLines2d *hull_contact_lines_2d_new(const ReferenceMesh *reference, const Domain *domain,
                                              Error *error);
void hull_contact_lines_2d_free(HullContactLines2d *contact_lines);

/* The arc length of the outline's first corner beyond `after`, or INFINITY. */
double wetted_arc_next_corner(const WettedArc *wetted, double after);
/* The middle node, in the body's axes, of a face between two arc lengths. A face that spans a corner is
 * curved so that the hull keeps its area. */
void wetted_arc_middle(const WettedArc *wetted, double from, double to, double middle[2]);

/* The arc lengths of the two ends at `placement`. Fails if the hull has left the water or is submerged. */
bool wetted_arc_ends(const ReferenceMesh *reference, const WettedArc *wetted, const Domain *domain,
                     const Placement *placement, double ends[2], Error *error);

/* Sets the positions of the floating hulls' nodes in `nodes` [node_count][2]. */
bool hull_contact_lines_2d_place(const HullContactLines2d *contact_lines, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error);

#endif
