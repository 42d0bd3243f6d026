/* UMFPACK's LU factors of a combination of the matrices of linear/pencil.h: real ones if the combination is
 * real, and otherwise complex. */
#ifndef FLOTSAM_LINEAR_PENCIL_FACTORS_H
#define FLOTSAM_LINEAR_PENCIL_FACTORS_H

#include "linear/pencil.h"

typedef struct PencilFactors PencilFactors;

/* Whether an unknown's row is replaced by that of the identity. An inactive unknown's is. So are the bodies'
 * own equations in a forced system, whose motion is then given by the right side. */
bool pencil_row_is_given(const Coupled *system, long row);

/* The system and the pencil must outlive the result. */
PencilFactors *pencil_factors_new(const Coupled *system, const Pencil *pencil);
void pencil_factors_free(PencilFactors *factors);
bool pencil_factors_compute(PencilFactors *factors, Combination of, Error *error);
/* Whether the determinant of real factors is negative. */
bool pencil_factors_are_negative(const PencilFactors *factors);
/* Replaces a right side [size] by the solution. */
void pencil_factors_solve(PencilFactors *factors, double complex *vector);

#endif
