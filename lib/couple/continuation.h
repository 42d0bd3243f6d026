/* Chooses the steps by which a steady solve raises the Reynolds number, as shares of the case's.
 *
 * Theorem 2's bound grows with the Reynolds number. Its `slope`, the bound over the share, says that a step
 * of 1 / slope is safe, but it is some tens of times too careful. So the passes' contraction is taken to be
 * in proportion to slope times step, and the contraction that the last step showed gives the factor. */
#ifndef FLOTSAM_COUPLE_CONTINUATION_H
#define FLOTSAM_COUPLE_CONTINUATION_H

#include <stdbool.h>

typedef struct {
    double reached, next;
    double slope;   /* at the share reached, or in creeping flow before any; 0 if it is not known */
    bool retreated; /* the last step failed */
} Continuation;

/* It first tries the whole way. */
#define CONTINUATION_START ((Continuation){.next = 1})

/* After the passes converged at `next`, where the slope is as given, or 0 if that is not known. */
void continuation_advance(Continuation *continuation, double contraction, double slope);
/* After they did not. False if no shorter step is worth trying. */
bool continuation_shorten_step(Continuation *continuation);

#endif
