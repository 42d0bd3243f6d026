/* What a steady solve seeks in each free direction. Where a spring, a waterline or the body's weight holds
 * it, that is the place where it rests, and so too for the angle of a pivoted vane. Otherwise it is the
 * velocity at which the load vanishes, with the body where the case puts it. */
#ifndef FLOTSAM_BODY_STEADY_UNKNOWNS_H
#define FLOTSAM_BODY_STEADY_UNKNOWNS_H

#include "body/dynamics.h"

typedef struct {
    bool placed; /* its position is sought, and its velocity is zero */
    double drag; /* a load against a pass's change of position, where only the flow holds it */
} SteadyUnknown;

bool steady_unknowns_choose(const Bodies *bodies, const Frame *frame, int body,
                            SteadyUnknown unknowns[DIRECTIONS], Error *error);

#endif
