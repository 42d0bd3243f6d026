/* GMRES is preconditioned on the left, so the residual that it minimises estimates the error, in the
 * unknowns' own scales. It has modified Gram-Schmidt and Givens rotations, and does not restart. */
#include "linear/linearised.h"

#include "base/memory.h"
#include "base/profile.h"
#include "base/vector.h"

enum { MOST_ITERATIONS = 60 };

void linearised_clear(Linearised *linear)
{
    pencil_factors_free(linear->factors);
    pencil_clear(&linear->pencil);
    *linear = (Linearised){0};
}

bool linearised_make(Linearised *linear, Coupled *system, double frequency, Error *error)
{
    linearised_clear(linear);
    linear->system = system;
    linear->factors = pencil_factors_new(system, &linear->pencil);
    profile_enter("linearising");
    const bool ok = pencil_make(&linear->pencil, system, frequency, error);
    profile_leave();
    return ok;
}

static void add_columns(const Pencil *pencil, Combination of, long first, long end,
                        const double complex *vector, double complex *product)
{
    for (long column = first; column < end; column++) {
        const double complex by_j = of.j * vector[column], by_m = of.m * vector[column],
                             by_d = of.d * vector[column];
        for (Index k = pencil->starts[column]; vector[column] != 0 && k < pencil->starts[column + 1]; k++)
            product[pencil->rows[k]] += by_j * pencil->values[k][TERM_J] + by_m * pencil->values[k][TERM_M] +
                                        by_d * pencil->values[k][TERM_D];
    }
}

void linearised_multiply_roughly(const Linearised *linear, Combination of, const double complex *vector,
                                 double complex *product)
{
    vector_zero(2 * linear->system->size, (double *)product);
    add_columns(&linear->pencil, of, 0, linear->system->size, vector, product);
}

bool linearised_multiply(Linearised *linear, Combination of, const double complex *vector,
                         double complex *product, Error *error)
{
    Coupled *system = linear->system;
    const long size = system->size, first = system->starts[BLOCK_HEIGHT],
               end = system->starts[BLOCK_HEIGHT + 1];
    profile_enter("multiplying");
    vector_zero(2 * size, (double *)product);
    add_columns(&linear->pencil, of, 0, first, vector, product);
    add_columns(&linear->pencil, of, end, size, vector, product);
    double *change = NEW(double, 3 * size), *rate = change + size, *derivative = rate + size;
    bool ok = true;
    for (int part = 0; ok && first < end && part < 2; part++) {
        const double complex unit = part ? I : 1;
        for (long k = first; k < end; k++) {
            change[k] = system->active[k] ? creal(conj(unit) * of.j * vector[k]) : 0;
            rate[k] = system->active[k] ? creal(conj(unit) * of.m * vector[k]) : 0;
        }
        ok = pencil_differentiate(system, change, rate, derivative, error);
        for (long k = 0; k < size; k++)
            product[k] += unit * derivative[k];
    }
    free(change);
    profile_leave();
    return ok;
}

bool linearised_factor(Linearised *linear, Combination of, Error *error)
{
    linear->shifted = of;
    return pencil_factors_compute(linear->factors, of, error);
}

static double complex inner_product(const Coupled *system, const double complex *a, const double complex *b)
{
    double real = 0, imaginary = 0;
    for (long k = 0; k < system->size; k++) {
        const double weight = 1 / (system->scales[k] * system->scales[k]);
        real += weight * (creal(a[k]) * creal(b[k]) + cimag(a[k]) * cimag(b[k]));
        imaginary += weight * (creal(a[k]) * cimag(b[k]) - cimag(a[k]) * creal(b[k]));
    }
    return CMPLX(real, imaginary);
}

double linearised_norm(const Linearised *linear, const double complex *vector)
{
    return sqrt(creal(inner_product(linear->system, vector, vector)));
}

static void add_multiple(long size, double complex factor, const double complex *x, double complex *y)
{
    for (long k = 0; k < size; k++)
        y[k] += factor * x[k];
}

static bool multiply_preconditioned(Linearised *linear, const double complex *vector, double complex *product,
                                    Error *error)
{
    if (!linearised_multiply(linear, linear->shifted, vector, product, error))
        return false;
    for (long k = 0; k < linear->system->size; k++)
        product[k] = pencil_row_is_given(linear->system, k) ? vector[k] : product[k];
    pencil_factors_solve(linear->factors, product);
    return true;
}

/* The Krylov basis, and the least-squares problem after the rotations. */
typedef struct {
    double complex *basis[MOST_ITERATIONS + 1];
    double complex triangle[MOST_ITERATIONS][MOST_ITERATIONS + 1]; /* by columns */
    double complex cosines[MOST_ITERATIONS], right[MOST_ITERATIONS + 1];
    double sines[MOST_ITERATIONS];
} KrylovSpace;

/* Orthonormalises basis vector j + 1, and rotates its column. */
static void extend(const Linearised *linear, KrylovSpace *space, int j)
{
    const long size = linear->system->size;
    double complex *next = space->basis[j + 1], *column = space->triangle[j];
    for (int i = 0; i <= j; i++) {
        column[i] = inner_product(linear->system, space->basis[i], next);
        add_multiple(size, -column[i], space->basis[i], next);
    }
    const double norm = linearised_norm(linear, next);
    vector_scale(2 * size, norm > 0 ? 1 / norm : 0, (double *)next);
    for (int i = 0; i < j; i++) {
        const double complex upper = conj(space->cosines[i]) * column[i] + space->sines[i] * column[i + 1];
        column[i + 1] = space->cosines[i] * column[i + 1] - space->sines[i] * column[i];
        column[i] = upper;
    }
    const double length = hypot(cabs(column[j]), norm);
    space->cosines[j] = column[j] / length;
    space->sines[j] = norm / length;
    column[j] = length;
    space->right[j + 1] = -space->sines[j] * space->right[j];
    space->right[j] *= conj(space->cosines[j]);
}

bool linearised_solve(Linearised *linear, double tolerance, double complex *vector, Error *error)
{
    const long size = linear->system->size;
    pencil_factors_solve(linear->factors, vector);
    const double norm = linearised_norm(linear, vector);
    linear->iterations = 0;
    if (!isfinite(norm))
        return fail_as(error, FAILURE_SINGULAR, "the linearised equations are singular");
    if (norm == 0 || tolerance >= 1)
        return true;
    KrylovSpace *space = NEW(KrylovSpace, 1);
    space->basis[0] = NEW(double complex, size);
    add_multiple(size, 1 / norm, vector, space->basis[0]);
    space->right[0] = 1;
    int count = 0;
    bool ok = true;
    for (; ok && count < MOST_ITERATIONS && cabs(space->right[count]) > tolerance; count++) {
        space->basis[count + 1] = NEW(double complex, size);
        if ((ok = multiply_preconditioned(linear, space->basis[count], space->basis[count + 1], error)))
            extend(linear, space, count);
    }
    ok = ok && (cabs(space->right[count]) <= tolerance ||
                fail_as(error, FAILURE_LINEAR_SOLVER, "GMRES did not solve the linearised equations"));
    vector_zero(2 * size, (double *)vector);
    for (int j = count - 1; ok && j >= 0; j--) {
        const double complex weight = space->right[j] / space->triangle[j][j];
        add_multiple(j, -weight, space->triangle[j], space->right);
        add_multiple(size, norm * weight, space->basis[j], vector);
    }
    linear->iterations = count;
    for (int j = 0; j <= count; j++)
        free(space->basis[j]);
    free(space);
    return ok;
}

bool linearised_solve_real(Linearised *linear, double tolerance, double *vector, Error *error)
{
    const long size = linear->system->size;
    double complex *both = NEW(double complex, size);
    for (long k = 0; k < size; k++)
        both[k] = vector[k];
    const bool ok = linearised_solve(linear, tolerance, both, error);
    for (long k = 0; k < size; k++)
        vector[k] = creal(both[k]);
    free(both);
    return ok;
}
