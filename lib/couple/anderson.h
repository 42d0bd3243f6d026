/* Anderson acceleration of a fixed-point iteration x -> g(x), whose residual is f = g(x) - x. With the
 * iterates numbered from the newest, the next one is
 *
 *     x = g_0 - sum_j gamma_j (g_j - g_(j+1)),
 *
 * where gamma minimises the 2-norm of f_0 - sum_j gamma_j (f_j - f_(j+1)). There is no damping. */
#ifndef FLOTSAM_COUPLE_ANDERSON_H
#define FLOTSAM_COUPLE_ANDERSON_H

enum { ANDERSON_DEPTH = 12 }; /* the most terms in the sums */

/* Initialise it to {0}, and release it with anderson_clear. */
typedef struct {
    long residual_size, size;             /* the lengths of f and of g */
    int count;                            /* the number of iterates stored */
    double *iterates[ANDERSON_DEPTH + 1]; /* newest first; each holds f and then g */
} Anderson;

/* Forgets the stored iterates, but keeps their memory. */
void anderson_restart(Anderson *anderson);
void anderson_clear(Anderson *anderson);

/* Stores the pair, and replaces g [size] by the next iterate. `residual` [residual_size] may have either
 * sign, and may cover only a part of g: all of g is combined with the same gamma. A change in either size
 * restarts the method. */
void anderson_mix(Anderson *anderson, long residual_size, const double *residual, long size, double *g);

#endif
