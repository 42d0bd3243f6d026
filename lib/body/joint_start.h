/* The joints' loads at t = 0, where the run itself solves no equation. They are those for the fluid's load at
 * that time, which is its buoyancy alone. */
#ifndef FLOTSAM_BODY_JOINT_START_H
#define FLOTSAM_BODY_JOINT_START_H

#include "domain/domain.h"

/* Fills the loads in the joint.state of a new run's frame, which must be complete. They stay zero if the
 * bodies' motion is undefined without the fluid's added mass. */
void joint_start_loads(const Domain *domain, Frame *frame);

#endif
