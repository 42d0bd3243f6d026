/* The sparse matrices of the linearised equations,
 *
 *     J y + M dy/dt = 0,    J = dR/dy,    M = dR/d(dy/dt),
 *
 * for the residual of linear/coupled.h. A height moves the whole mesh, so its true columns are dense. Here it
 * moves only its own node, and linear/linearised.h makes up the difference. All other columns are exact, to
 * the accuracy of a finite difference.
 *
 * A wave maker tunes the absorbing zones to its frequency. D is the derivative of J by that frequency. */
#ifndef FLOTSAM_LINEAR_PENCIL_H
#define FLOTSAM_LINEAR_PENCIL_H

#include "linear/coupled.h"
#include "solve/pattern.h"

#include <complex.h>

typedef enum { TERM_J, TERM_M, TERM_D, TERM_COUNT } Term;

/* The three matrices share one pattern of compressed columns, which includes the whole diagonal. */
typedef struct {
    Index *starts, *rows;
    double (*values)[TERM_COUNT];
} Pencil;

/* A combination j J + m M + d D. */
typedef struct {
    double j;
    double complex m;
    double d;
} Combination;

static inline double complex pencil_entry(const Pencil *pencil, Index k, Combination of)
{
    return of.j * pencil->values[k][TERM_J] + of.d * pencil->values[k][TERM_D] +
           of.m * pencil->values[k][TERM_M];
}

/* J is that of zones which are tuned to `frequency`. If that is 0 they are as the case has them, and D is
 * zero. Clear the pencil even after a failure. */
bool pencil_make(Pencil *pencil, Coupled *system, double frequency, Error *error);
void pencil_clear(Pencil *pencil);

/* product = J change + M rate, by a central difference of the residual with the true mesh motion. Either
 * vector may be NULL. */
bool pencil_differentiate(Coupled *system, const double *change, const double *rate, double *product,
                          Error *error);

#endif
