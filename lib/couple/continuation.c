#include "couple/continuation.h"

#include <math.h>

/* The contraction to aim at; and how much longer or shorter than the last a step may be. */
static const double AIM = 0.5, LONGER = 3, SHORTER = 0.5;
/* As a share of the Reynolds number reached. */
static const double SHORTEST = 5e-3;

/* Equal steps lead to the end, so that the last is no sliver. */
static void step_by(Continuation *continuation, double step)
{
    const double left = 1 - continuation->reached, count = ceil(left / step - 0.2);
    continuation->next = count <= 1 ? 1 : continuation->reached + left / count;
}

void continuation_advance(Continuation *continuation, double contraction, double slope)
{
    const double step = continuation->next - continuation->reached;
    const double eased = slope > 0 && continuation->slope > 0 ? continuation->slope / slope : 1;
    const double factor =
        fmin(fmax(eased * AIM / contraction, SHORTER), continuation->retreated ? 1 : LONGER);
    *continuation = (Continuation){.reached = continuation->next, .slope = slope};
    step_by(continuation, factor * step);
}

/* Passes that diverge show no contraction to go by. So the step goes a third of the way, in its logarithm, to
 * the one that is safe. */
bool continuation_shorten_step(Continuation *continuation)
{
    const double step = continuation->next - continuation->reached, excess = continuation->slope * step;
    const double shorter = step * fmin(SHORTER, excess > 0 ? 1 / cbrt(excess) : SHORTER * SHORTER);
    continuation->retreated = continuation->reached > 0;
    step_by(continuation, shorter);
    if (continuation->reached > 0)
        return shorter > SHORTEST * continuation->reached;
    return excess > 0 ? excess > SHORTER : shorter > SHORTEST * SHORTEST;
}
