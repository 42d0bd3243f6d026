/* Step size control for natural-parameter continuation in the Reynolds number. The parameter s is the
 * fraction of the case's Reynolds number, and runs from 0 to 1.
 *
 * The bound B on the contraction of Picard's iteration (fluid/picard_bound.h) grows with s. With b = B / s,
 * it suggests that a step of ds = 1 / b is safe, but that is some tens of times too pessimistic. So the
 * contraction factor is only assumed to be proportional to b ds, and the constant is measured in the last
 * step. */
#ifndef FLOTSAM_COUPLE_CONTINUATION_H
#define FLOTSAM_COUPLE_CONTINUATION_H

#include <stdbool.h>

typedef struct {
    double reached;     /* the largest s at which the passes have converged */
    double next;        /* the s to try next */
    double bound_rate;  /* b at `reached`, or in creeping flow at the start; 0 if it is not known */
    bool after_failure; /* the last attempt failed, so the next step may not be longer */
} Continuation;

/* The first attempt is at the full Reynolds number. */
#define CONTINUATION_START ((Continuation){.next = 1})

/* Call it when the passes have converged at `next`, with this contraction factor. `bound_rate` is b there, or
 * 0 if that is not known. */
void continuation_advance(Continuation *continuation, double contraction, double bound_rate);
/* Call it when the passes have failed at `next`. Returns false if no shorter step is worth trying. */
bool continuation_shorten_step(Continuation *continuation);

#endif
