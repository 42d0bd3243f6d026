/* Anderson's acceleration of a fixed-point iteration x -> g(x). The next iterate is the mix of the last few g
 * whose residuals g - x, mixed alike, are least. */
#ifndef FLOTSAM_COUPLE_ANDERSON_H
#define FLOTSAM_COUPLE_ANDERSON_H

enum { ANDERSON_DEPTH = 12 };

/* Start from {0}. */
typedef struct {
    long residual_size, size;
    int count;                        /* of iterates held, newest first */
    double *kept[ANDERSON_DEPTH + 1]; /* each a residual and then its g */
} Anderson;

/* Forgets the iterates. */
void anderson_restart(Anderson *anderson);
void anderson_clear(Anderson *anderson);

/* Replaces g [size] by the next iterate. It may hold more than the residual measures. A change of either size
 * restarts. */
void anderson_mix(Anderson *anderson, long residual_size, const double *residual, long size, double *g);

#endif
