/* The time history of the working frame: the earlier levels NAME.past, the variable-step backward difference
 * formula (BDF) on them, the predictor of a new level, and the estimate of a step's local error.
 *
 * Below, t is the new time, t_0, t_1, ... are the earlier times from the newest, and q is the formula's
 * order. */
#ifndef FLOTSAM_COUPLE_TIME_HISTORY_H
#define FLOTSAM_COUPLE_TIME_HISTORY_H

#include "domain/clock.h"
#include "domain/domain.h"

/* Whether a run has reached its end time, to within rounding. */
static inline bool time_is_over(const TimeSection *section, double time)
{
    return time >= section->end * (1 - 1e-13);
}

/* Starts a step: makes the present values the newest earlier level. At most MOST_LEVELS are kept. */
bool time_history_shift(Frame *frame, Error *error);

/* Sets the new time and its BDF weights, and predicts the state there. The fluid's velocity and pressure, the
 * bodies' velocities and the surface's rate of rise are extrapolated by a polynomial. The heights and poses
 * are then integrated from those rates by the BDF formula. They are thus consistent with the velocities, as
 * the stages' implicit terms assume, so the first pass is nearly converged even if the extrapolation is
 * poor. `theta` is the share of BDF3 that is blended into BDF2 (couple/blend.h). */
bool time_history_predict(const Domain *domain, Frame *frame, double time, double theta, Error *error);
/* The same with backward Euler's weights, whatever the case's scheme is. */
bool time_history_predict_euler(const Domain *domain, Frame *frame, double time, Error *error);

/* The root mean square of the velocity's backward difference of this order, as it would be with equal steps
 * of this length. Order 0 is the velocity itself. Returns NAN if there are too few levels. */
double time_history_difference(const Frame *frame, int order, double step);

/* Call it when a step is accepted. It sets surface.rate from the new heights, and chooses the degree of the
 * next step's predictor. */
bool time_history_update_predictor(const Domain *domain, Frame *frame, Error *error);
/* Records that the solution has jumped, as it does when the mesh is rebuilt. The levels before the jump are
 * not used to estimate the local error. */
void time_history_mark_discontinuity(Frame *frame);

/* The root-mean-square local truncation error of the step's velocity, divided by the largest root-mean-square
 * velocity so far, which it updates in the frame. Returns NAN until q + 1 steps have been accepted since the
 * start or the last discontinuity. */
double time_history_local_error(Frame *frame);

#endif
