/* The one rule for every change of the liquid's topology. With r half of the length `finest`:
 *
 * 1. Liquid that overlaps other liquid merges with it, and liquid that overlaps a solid is removed.
 * 2. Gas that no disc of radius r can reach is filled. That is a morphological closing of the liquid.
 * 3. Liquid that no disc of radius r can reach is cut away. That is an opening.
 *
 * Every corner has a little that such a disc cannot reach, so steps 2 and 3 take a connected thin part only
 * if it is a whole drop or bubble, or a neck of liquid, or larger than a square of side `finest`. They leave
 * a thin part that lies between two solids, a wedge of gas on a solid, which closes by step 1 if it closes at
 * all, and a wedge of liquid on a solid that opens by 0.6 degrees or more, as the water's edge does on a
 * beach. */
#ifndef FLOTSAM_TRACKING_TOPOLOGY_H
#define FLOTSAM_TRACKING_TOPOLOGY_H

#include "tracking/liquid_shape.h"

typedef struct {
    double finest;
    bool keep_wedges;
    Polygons wetted;  /* anticlockwise polygons that are added to the liquid first */
    Polygons slivers; /* anticlockwise polygons round which the liquid is cut away before step 3 */
} TopologyRule;

typedef struct {
    Polygons boundary; /* of the liquid that results, which is on their left */
    bool changed;
    double cut;           /* the volume that steps 1 and 3 removed */
    double thin_fraction; /* the fraction of the liquid's volume that step 3 removed */
} NewTopology;

/* The caller clears the result's boundary. */
bool topology_apply(const LiquidShape *shape, const TopologyRule *rule, int axis, NewTopology *result,
                    Error *error);

#endif
