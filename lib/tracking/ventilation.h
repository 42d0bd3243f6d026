/* The separation of fast liquid from a convex solid. Liquid that runs toward a contact point can follow the
 * solid's curve only by suction, and gas then enters from that point and lifts it off. Without this a body
 * that is dropped into water would leave no cavity. The criterion is that of Sun and Faltinsen (2006).
 *
 * Starting from a contact point, the wetted faces are followed for as long as they are convex, the flow
 * beside them runs toward the point, and their pressure is below that of the gas plus
 *
 *     s = rho |g| l + 2 sigma / l + 10 mu |v| / l,
 *
 * where l is `finest`. That is the suction which weight, tension and viscosity can hold at that scale. If any
 * of the faces has more, they are dried up to the last whose pressure is below that of the gas. */
#ifndef FLOTSAM_TRACKING_VENTILATION_H
#define FLOTSAM_TRACKING_VENTILATION_H

#include "tracking/tracked_state.h"

/* The arcs that are to dry at the step's start. The caller frees their list. */
SolidArcs ventilated_arcs(const TrackedState *state, const Frame *frame);

#endif
