/* One cycle of GMRES on K x = r, for a K near the identity, one iteration at a time so that the caller can
 * watch it and stop it. The caller applies K. */
#ifndef FLOTSAM_SOLVE_GMRES_H
#define FLOTSAM_SOLVE_GMRES_H

enum { GMRES_LONGEST = 40 };

/* Start from {0}. Vectors are allocated as they are first needed, and kept. */
typedef struct {
    long size;
    int count; /* iterations so far */
    double *basis[GMRES_LONGEST + 1];
    double triangle[GMRES_LONGEST][GMRES_LONGEST + 1]; /* by columns */
    double cosine[GMRES_LONGEST], sine[GMRES_LONGEST], right[GMRES_LONGEST + 1];
} Gmres;

void gmres_clear(Gmres *gmres);

/* Returns the norm of r. Every cycle of one Gmres has the same size. */
double gmres_start(Gmres *gmres, long size, const double *r);
/* Where to put K times gmres->basis[gmres->count]. */
double *gmres_next(Gmres *gmres);
/* Takes that product in, and returns the norm of the residual. */
double gmres_advance(Gmres *gmres);
/* x plus its residual: one more step of the plain iteration, which costs no product. */
void gmres_solution(const Gmres *gmres, double *x);

#endif
