/* The time levels of the working frame, and the guess at a new one. */
#ifndef FLOTSAM_COUPLE_TIME_HISTORY_H
#define FLOTSAM_COUPLE_TIME_HISTORY_H

#include "domain/clock.h"
#include "domain/domain.h"

/* Whether a run has reached its end, but for rounding. */
static inline bool time_is_over(const TimeSection *section, double time)
{
    return time >= section->end * (1 - 1e-13);
}

/* Makes the present the newest of the past. */
bool time_history_shift(Frame *frame, Error *error);

/* Sets the time and its difference formula, and guesses the state from the past. The velocities are
 * extrapolated, and the heights and poses follow from them by that formula: so they agree with one another,
 * as the stages' implicit terms assume, and a first pass is nearly the answer however poor the guess. */
bool time_history_predict(const Domain *domain, Frame *frame, double time, Error *error);

/* Once a step is accepted: notes the surface's rate, and the degree that would have predicted best. */
bool time_history_update_predictor(const Domain *domain, Frame *frame, Error *error);
/* Notes that the state has jumped, so that the levels so far tell nothing of how smooth the next ones are. */
void time_history_mark_discontinuity(Frame *frame);

/* The step's local error in the velocity, as a share of the largest velocity so far; NAN if too few levels
 * follow the last break to tell. */
double time_history_local_error(Frame *frame);

#endif
