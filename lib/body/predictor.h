/* The rigid bodies' part of a time step's predictor. */
#ifndef FLOTSAM_BODY_PREDICTOR_H
#define FLOTSAM_BODY_PREDICTOR_H

#include "domain/domain.h"

/* On entry, body.velocity holds a prediction in the free directions. Sets the prescribed directions from the
 * case, and sets body.pose by integrating the velocity over the step. A body is slowed where its outline
 * would meet another solid's. */
bool body_predict(const Domain *domain, Frame *frame, Error *error);

/* Whether a step that ended at `time` or later met or foresaw an impact. */
bool body_impact_since(const Frame *frame, double time);

#endif
