/* A fill-reducing ordering for sparse factors, found on a compressed graph. Unknown i is said to cover
 * unknown j if every block that contains j also contains i. Eliminating j just before i then adds no fill, so
 * only the unknowns that nothing covers need ordering: on a Q2 mesh, one unknown at each corner of the cells.
 * CHOLMOD orders those by approximate minimum degree (AMD), or for a large matrix by METIS's nested
 * dissection. */
#ifndef FLOTSAM_SOLVE_ORDERING_H
#define FLOTSAM_SOLVE_ORDERING_H

#include "solve/pattern.h"

#include <cholmod.h>
#include <stdbool.h>

/* The size of one triangular factor, if every pivot is on the diagonal: the entries in its longest column,
 * its entries in all, and the floating-point operations that compute it. */
typedef struct {
    double longest_column, entries, flops;
} Fill;

/* Sets order[k], for each k below pattern->size, to the unknown that is eliminated k-th. Returns false if
 * memory ran out. */
bool ordering_find(const Pattern *pattern, Index *order, Fill *fill);
/* CHOLMOD's symbolic factor in the same order, or NULL if memory ran out. `kind` is CHOLMOD_SIMPLICIAL or
 * CHOLMOD_SUPERNODAL. The caller frees the factor. */
cholmod_factor *ordering_analyse(const Pattern *pattern, int kind, cholmod_common *common);
/* The same, in the order `given` [pattern->size]. CHOLMOD may permute that, but never so that an unknown
 * comes before an earlier one on which it depends. */
cholmod_factor *ordering_analyse_given(const Pattern *pattern, Index *given, int kind,
                                       cholmod_common *common);

#endif
