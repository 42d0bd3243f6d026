/* Lengthens or shortens the continuation step, so that the passes contract by about a half each. */
#include "couple/continuation.h"

#include <math.h>

/* The contraction factor to aim for, and the limits on the ratio of a step to the one before it. */
static const double TARGET_CONTRACTION = 0.5, LARGEST_RATIO = 3, SMALLEST_RATIO = 0.5;
/* The shortest step, as a fraction of the s already reached. */
static const double SHORTEST_STEP = 5e-3;

/* Rounds the step so that equal steps lead to s = 1, and the last is not tiny. */
static void step_by(Continuation *continuation, double step)
{
    const double remaining = 1 - continuation->reached, count = ceil(remaining / step - 0.2);
    continuation->next = count <= 1 ? 1 : continuation->reached + remaining / count;
}

/* new ds = ds (old b / new b) (TARGET_CONTRACTION / contraction), within the limits on the ratio. */
void continuation_advance(Continuation *continuation, double contraction, double bound_rate)
{
    const double step = continuation->next - continuation->reached;
    const double rate_ratio =
        bound_rate > 0 && continuation->bound_rate > 0 ? continuation->bound_rate / bound_rate : 1;
    const double factor = fmin(fmax(rate_ratio * TARGET_CONTRACTION / contraction, SMALLEST_RATIO),
                               continuation->after_failure ? 1 : LARGEST_RATIO);
    *continuation = (Continuation){.reached = continuation->next, .bound_rate = bound_rate};
    step_by(continuation, factor * step);
}

/* Diverging passes give no contraction factor. The step is moved a third of the way, on a logarithmic scale,
 * toward the safe step 1 / b:
 *
 *     new ds = ds min(1/2, (b ds)^(-1/3)), or ds / 4 if b is not known. */
bool continuation_shorten_step(Continuation *continuation)
{
    const double step = continuation->next - continuation->reached,
                 step_bound = continuation->bound_rate * step;
    const double shorter =
        step * fmin(SMALLEST_RATIO, step_bound > 0 ? 1 / cbrt(step_bound) : SMALLEST_RATIO * SMALLEST_RATIO);
    continuation->after_failure = continuation->reached > 0;
    step_by(continuation, shorter);
    if (continuation->reached > 0)
        return shorter > SHORTEST_STEP * continuation->reached;
    /* If a first step fails although b ds <= 1/2, then convection is not the cause. */
    return step_bound > 0 ? step_bound > SMALLEST_RATIO : shorter > SHORTEST_STEP * SHORTEST_STEP;
}
