/* The connected regions of gas in a 2D case with a surface of any shape. The gas is all that is neither
 * liquid nor solid. A region is bounded by chains of the surface's faces, and by the dry arcs of the solids
 * that join their ends. It may have holes, such as drops and dry bodies. */
#ifndef FLOTSAM_DOMAIN_GAS_REGIONS_H
#define FLOTSAM_DOMAIN_GAS_REGIONS_H

#include "domain/solids.h"

enum { NO_NODE = -1 };

/* One end of a dry arc of a hull. */
typedef struct {
    int region, body;
    int sign;        /* -1 where the arc starts and 1 where it ends, with the gas on its left */
    int node;        /* the mesh's node at a contact point, or NO_NODE where the hull meets the container */
    double point[2]; /* in the body's axes */
} DryArcEnd;

/* Region 0 is all the gas that is unbounded, or touches an open side or a segment of no side. There may be
 * none. The other regions are closed, and each has some of the surface. */
typedef struct {
    int count;
    int *of_node;    /* [surface_count] */
    double *volumes; /* [count]; 0 for region 0 */
    bool *walled;    /* [count]: more of the region's boundary is solid than is liquid */
    int end_count;
    DryArcEnd *ends;
    /* Infinite if the surface faces gas that touches an open side or a segment of no side. Otherwise it is
     * the most volume that one of region 0's boundaries encloses, which is small if they are only bubbles
     * that have been turned inside out. */
    double outside_size;
} GasRegions;

/* `poses` [body_count][POSE_SIZE] are those of the domain's mesh. */
GasRegions gas_regions_find(const Domain *domain, const Solids *solids, const double *poses);
void gas_regions_clear(GasRegions *regions);

#endif
