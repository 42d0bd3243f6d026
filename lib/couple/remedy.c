/* The table of remedies, with the reason for each. */
#include "couple/remedy.h"

/* Nothing that couple can change cures the kinds that have no row: bad input, a fault of the system or of a
 * stage's program, a signal, a mesher that fails, and an unstable explicit term. */
static const Remedy REMEDIES[FAILURE_KINDS] = {
    /* A user's stage may mean any of the kinds below. */
    [FAILURE_OTHER] = {.step_fraction = 0.5, .lag_surface = true, .continuation = true},

    /* The boundary moved too far in one step, or one pass overshot. */
    [FAILURE_INVERTED_CELL] = {.track = true,
                               .step_fraction = 0.5,
                               .lag_surface = true,
                               .continuation = true},
    [FAILURE_COLLISION] = {.step_fraction = 0.5, .lag_surface = true, .continuation = true},
    [FAILURE_WEDGE_LIMIT] = {.step_fraction = 0.5, .lag_surface = true, .continuation = true},

    /* The passes contract faster with a shorter step, or at a lower Reynolds number. */
    [FAILURE_COUPLING] = {.track = true, .step_fraction = 0.5, .lag_surface = true, .continuation = true},
    [FAILURE_PLAIN_COUPLING] = {.step_fraction = 0.5},
    [FAILURE_BODY_SOLVER] = {.step_fraction = 0.5, .continuation = true},

    /* The event may be real. Halving the step finds its time, or shows that it happened only in the
     * predictor. */
    [FAILURE_TOPOLOGY_CHANGE] = {.track = true,
                                 .step_fraction = 0.5,
                                 .lag_surface = true,
                                 .continuation = true},

    /* An old preconditioner or a poor first guess is the likely cause. Failing that, only a much larger
     * inertial term makes the system easier. */
    [FAILURE_LINEAR_SOLVER] = {.repeat = true,
                               .step_fraction = 0.25,
                               .lag_surface = true,
                               .continuation = true},
    [FAILURE_NOT_FINITE] = {.repeat = true, .step_fraction = 0.25, .lag_surface = true, .continuation = true},

    /* A step of any length has the same null space. A steady surface's equation is singular where the flow
     * along it stops, which a derivative in pseudo-time or another Reynolds number may cure. */
    [FAILURE_SINGULAR] = {.lag_surface = true, .continuation = true},
};

Remedy remedy_for(Failure failure)
{
    return REMEDIES[failure];
}
