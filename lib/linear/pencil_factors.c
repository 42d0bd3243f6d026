/* The columns are multiplied by the unknowns' scales, and UMFPACK then scales the rows, so that its choice of
 * pivots does not depend on the units. */
#include "linear/pencil_factors.h"

#include "base/available_memory.h"
#include "base/memory.h"
#include "base/profile.h"
#include "base/vector.h"
#include "linear/pencil_order.h"
#include "solve/sparse.h"

#include <umfpack.h>

struct PencilFactors {
    const Coupled *system;
    const Pencil *pencil;
    bool is_complex; /* the analysis and the factors are UMFPACK's complex ones */
    void *symbolic, *numeric;
    double control[UMFPACK_CONTROL];
    Fill fill;
    Index *integer_work;
    double *work; /* [8][size] */
};

bool pencil_row_is_given(const Coupled *system, long row)
{
    const bool of_body = (row >= system->starts[BLOCK_BODY_VELOCITY] && row < system->starts[BLOCK_LOAD]) ||
                         (row >= system->starts[BLOCK_JOINT] && row < system->starts[BLOCK_GAUGE]);
    return !system->active[row] || (system->forced && of_body);
}

PencilFactors *pencil_factors_new(const Coupled *system, const Pencil *pencil)
{
    PencilFactors *factors = NEW(PencilFactors, 1);
    *factors = (PencilFactors){.system = system,
                               .pencil = pencil,
                               .integer_work = NEW(Index, system->size),
                               .work = NEW(double, 8 * system->size)};
    sparse_set_controls(factors->control);
    return factors;
}

static void drop(PencilFactors *factors, bool analysis_too)
{
    (factors->is_complex ? umfpack_zl_free_numeric : umfpack_dl_free_numeric)(&factors->numeric);
    if (analysis_too)
        (factors->is_complex ? umfpack_zl_free_symbolic : umfpack_dl_free_symbolic)(&factors->symbolic);
}

void pencil_factors_free(PencilFactors *factors)
{
    if (!factors)
        return;
    drop(factors, true);
    free(factors->integer_work);
    free(factors->work);
    free(factors);
}

/* UMFPACK's callback for a user's ordering. */
// NOLINTNEXTLINE(readability-non-const-parameter)
static int ordering_callback(Index rows, Index columns, Index symmetric, Index *starts, Index *indices,
                             Index *order, void *context, double *counts)
{
    (void)rows, (void)columns, (void)symmetric, (void)starts, (void)indices;
    PencilFactors *factors = context;
    const bool ok = pencil_order(factors->system, order, &factors->fill);
    counts[0] = factors->fill.longest_column;
    counts[1] = factors->fill.entries;
    counts[2] = factors->fill.flops;
    return ok;
}

static Index analyse(PencilFactors *factors)
{
    const Index size = factors->system->size, *starts = factors->pencil->starts,
                *rows = factors->pencil->rows;
    profile_enter("ordering");
    const Index status = factors->is_complex
                             ? umfpack_zl_fsymbolic(size, size, starts, rows, NULL, NULL, ordering_callback,
                                                    factors, &factors->symbolic, factors->control, NULL)
                             : umfpack_dl_fsymbolic(size, size, starts, rows, NULL, ordering_callback,
                                                    factors, &factors->symbolic, factors->control, NULL);
    profile_leave();
    const double bytes = 2 * factors->fill.entries * (factors->is_complex ? 20 : 12);
    return status == UMFPACK_OK && bytes > available_memory() ? UMFPACK_ERROR_out_of_memory : status;
}

/* The entries, with their imaginary parts interleaved if the factors are complex. The caller frees them. */
static double *combine(const PencilFactors *factors, Combination of)
{
    const Coupled *system = factors->system;
    const Pencil *pencil = factors->pencil;
    const long parts = 1 + factors->is_complex;
    double *values = RESIZE(double, NULL, parts * pencil->starts[system->size]);
    for (long column = 0; column < system->size; column++)
        for (Index k = pencil->starts[column]; k < pencil->starts[column + 1]; k++) {
            const double complex entry =
                system->scales[column] * (pencil_row_is_given(system, pencil->rows[k])
                                              ? pencil->rows[k] == column
                                              : pencil_entry(pencil, k, of));
            values[parts * k + parts - 1] = cimag(entry);
            values[parts * k] = creal(entry);
        }
    return values;
}

bool pencil_factors_compute(PencilFactors *factors, Combination of, Error *error)
{
    const Pencil *pencil = factors->pencil;
    const bool is_complex = cimag(of.m) != 0;
    drop(factors, is_complex != factors->is_complex);
    factors->is_complex = is_complex;
    Index status = factors->symbolic ? UMFPACK_OK : analyse(factors);
    if (status == UMFPACK_OK) {
        double *values = combine(factors, of);
        profile_enter("factoring");
        status = is_complex ? umfpack_zl_numeric(pencil->starts, pencil->rows, values, NULL,
                                                 factors->symbolic, &factors->numeric, factors->control, NULL)
                            : umfpack_dl_numeric(pencil->starts, pencil->rows, values, factors->symbolic,
                                                 &factors->numeric, factors->control, NULL);
        profile_leave();
        free(values);
    }
    if (status == UMFPACK_WARNING_singular_matrix)
        return fail_as(error, FAILURE_SINGULAR, "the linearised equations are singular");
    if (status == UMFPACK_ERROR_out_of_memory || status == UMFPACK_ERROR_ordering_failed)
        return fail_input(
            error,
            "the factors of %ld unknowns need more than the %.3g GB of memory that is free; use "
            "a coarser mesh",
            factors->system->size, 1e-9 * available_memory());
    return status == UMFPACK_OK ||
           fail_as(error, FAILURE_SYSTEM, "UMFPACK failed with status %ld", (long)status);
}

bool pencil_factors_are_negative(const PencilFactors *factors)
{
    double mantissa = 0, exponent = 0;
    umfpack_dl_get_determinant(&mantissa, &exponent, factors->numeric, NULL);
    return mantissa < 0;
}

/* Real factors solve for the real and the imaginary parts in turn. */
void pencil_factors_solve(PencilFactors *factors, double complex *vector)
{
    const long size = factors->system->size;
    double *parts = (double *)vector, *right = factors->work, *solution = right + 2 * size,
           *work = right + 4 * size;
    profile_enter("solving");
    if (factors->is_complex) {
        vector_copy(2 * size, parts, right);
        umfpack_zl_wsolve(UMFPACK_A, NULL, NULL, NULL, NULL, parts, NULL, right, NULL, factors->numeric,
                          factors->control, NULL, factors->integer_work, work);
    }
    for (long part = 0; !factors->is_complex && part < 2; part++) {
        for (long k = 0; k < size; k++)
            right[k] = parts[2 * k + part];
        if (vector_largest(size, right) == 0)
            continue;
        umfpack_dl_wsolve(UMFPACK_A, NULL, NULL, NULL, solution, right, factors->numeric, factors->control,
                          NULL, factors->integer_work, work);
        for (long k = 0; k < size; k++)
            parts[2 * k + part] = solution[k];
    }
    for (long k = 0; k < size; k++)
        vector[k] *= factors->system->scales[k];
    profile_leave();
}
