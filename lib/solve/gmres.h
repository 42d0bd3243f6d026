/* One cycle of GMRES (Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 1986) on K x = r, from x = 0. K is a
 * preconditioned operator, close to the identity. The caller applies K and decides when to stop:
 *
 *     gmres_start(gmres, size, r);
 *     while the residual is too large, and gmres->count < GMRES_RESTART:
 *         put K gmres->basis[gmres->count] in gmres_product_vector(gmres);
 *         gmres_advance(gmres);
 *     gmres_solution(gmres, x); */
#ifndef FLOTSAM_SOLVE_GMRES_H
#define FLOTSAM_SOLVE_GMRES_H

enum { GMRES_RESTART = 40 }; /* the most iterations in a cycle */

/* Initialise a Gmres to {0}. It owns the basis vectors, which are allocated when first needed and kept until
 * gmres_clear. */
typedef struct {
    long size;
    int count;                        /* iterations so far */
    double *basis[GMRES_RESTART + 1]; /* each [size]: the orthonormal basis of the Krylov space */
    /* The Hessenberg matrix, by columns, after the Givens rotations have made it upper triangular. */
    double triangle[GMRES_RESTART][GMRES_RESTART + 1];
    double cosine[GMRES_RESTART], sine[GMRES_RESTART]; /* of the rotations */
    double right_side[GMRES_RESTART + 1]; /* the rotated right-hand side, which starts as (|r|, 0, ...) */
} Gmres;

void gmres_clear(Gmres *gmres);

/* Begins a cycle, and returns |r|. `size` must be the same in every cycle of one Gmres. */
double gmres_start(Gmres *gmres, long size, const double *r);
/* The vector [size] in which the caller puts K times gmres->basis[gmres->count]. */
double *gmres_product_vector(Gmres *gmres);
/* Completes the iteration with that product, and returns the residual norm |r - K x|. */
double gmres_advance(Gmres *gmres);
/* Gives x + (r - K x): the GMRES solution after one more Richardson step. The step needs no product with K,
 * because the residual is a known combination of the basis vectors. */
void gmres_solution(const Gmres *gmres, double *x);

#endif
