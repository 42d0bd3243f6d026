/* Drives ARPACK's complex Arnoldi iteration, on vectors that are divided by the unknowns' scales. */
#include "linear/eigenvalues.h"

#include "base/list.h"
#include "base/vector.h"

#include <arpack/arpack.h>

static const double ARNOLDI_TOLERANCE = 1e-8, GMRES_TOLERANCE = 1e-9;
/* A pair is kept if its residual is below this. Eigenvalues within this fraction of each other are the same.
 */
static const double MOST_RESIDUAL = 1e-4, SAME = 1e-6;
/* An eigenvalue of A below this fraction of the largest is a rounded zero. */
static const double ROUNDED_ZERO = 1e-7;
/* The shift lies this fraction of the slowest rate to the right of the axis, so that it is no neutral mode.
 */
static const double SHIFT_OFFSET = 1e-2;
/* Distances from the target that differ by less than this fraction are not told apart. */
static const double TIE = 1e-2;
/* The range in which a real instability is sought, over the rate at which the flow or a wave crosses the
 * domain, and the ratio to which it is bracketed. */
static const double SLOWEST_DIVERGENCE = 1e-3, FASTEST_DIVERGENCE = 1e3, DIVERGENCE_BRACKET = 1.2;
/* Three products with A remove the constraints' parts of any vector. */
enum { PURIFICATIONS = 3, MOST_RESTARTS = 3, MOST_MOVES = 4, SPARE_VECTORS = 20 };

typedef struct {
    Linearised *linear;
    bool (*poll)(Error *);
    double tolerance;      /* of the solves; 1 once the factors alone are known to be exact */
    double complex *state; /* [size] of work space */
    int estimate_count;
    double complex *estimates; /* of eigenvalues that a search wanted, and did not converge to */
} ShiftInvert;

/* out = A in, for vectors over their scales. They may be the same. */
static bool apply(ShiftInvert *inverse, double tolerance, const double complex *in, double complex *out,
                  Error *error)
{
    Linearised *linear = inverse->linear;
    const Coupled *system = linear->system;
    for (long k = 0; k < system->size; k++)
        inverse->state[k] = in[k] * system->scales[k];
    if (!inverse->poll(error) ||
        !linearised_multiply(linear, (Combination){0, -1, 0}, inverse->state, out, error) ||
        !linearised_solve(linear, tolerance, out, error))
        return false;
    for (long k = 0; k < system->size; k++)
        out[k] /= system->scales[k];
    return true;
}

/* The entries come from a fixed linear congruential sequence, so that a run is reproducible. */
static bool make_start(ShiftInvert *inverse, double complex *start, Error *error)
{
    const long size = inverse->linear->system->size;
    unsigned state = 1;
    for (long k = 0; k < size; k++) {
        state = 1664525 * state + 1013904223;
        start[k] = ldexp(state, -32) - 0.5;
    }
    bool exact = true;
    for (int k = 0; k < PURIFICATIONS; k++) {
        if (!apply(inverse, GMRES_TOLERANCE, start, start, error))
            return false;
        const double norm = vector_norm(2 * size, (double *)start);
        if (norm == 0)
            return fail_input(
                error, "nothing in the case can change in time by itself, so it has no eigenvalues; give "
                       "the fluid a density, a free surface or a free body");
        vector_scale(2 * size, 1 / norm, (double *)start);
        exact &= inverse->linear->iterations <= 1;
    }
    inverse->tolerance = exact ? 1 : GMRES_TOLERANCE;
    return true;
}

static bool is_listed(const Eigenpairs *found, int count, double complex value, double scale)
{
    for (int k = 0; k < count; k++)
        if (cabs(found->pairs[k].value - value) <= SAME * fmax(cabs(value), scale))
            return true;
    return false;
}

/* Checks a Ritz pair by one more product, which is kept as the mode. Of a conjugate pair, the one below the
 * axis is left out. So is a value that an earlier search, which found `known`, has listed. */
static bool add_pair(ShiftInvert *inverse, double complex ritz, const double complex *vector, int known,
                     Eigenpairs *found, Error *error)
{
    const Coupled *system = inverse->linear->system;
    const double complex shift = inverse->linear->shifted.m;
    Eigenpair pair = {.value = shift + 1 / ritz};
    if (fabs(cimag(pair.value)) <= SAME * cabs(1 / ritz))
        pair.value = creal(pair.value);
    if (cimag(pair.value) < 0 || is_listed(found, known, pair.value, cabs(1 / ritz)))
        return true;
    pair.mode = NEW(double complex, system->size);
    const bool ok = apply(inverse, GMRES_TOLERANCE, vector, pair.mode, error);
    for (long k = 0; k < system->size; k++)
        inverse->state[k] = pair.mode[k] - ritz * vector[k];
    pair.residual = vector_norm(2 * system->size, (double *)inverse->state) /
                    vector_norm(2 * system->size, (double *)pair.mode);
    for (long k = 0; k < system->size; k++)
        pair.mode[k] *= system->scales[k];
    if (ok && pair.residual <= MOST_RESIDUAL)
        APPEND(found->pairs, found->count, pair);
    else
        free(pair.mode);
    return ok;
}

/* ARPACK's arrays, under its own names. */
typedef struct {
    a_int n, nev, ncv, lworkl, iparam[11], ipntr[14];
    double complex *resid, *v, *workd, *workl, *d, *workev;
    double *rwork;
    a_int *select;
} Arnoldi;

static Arnoldi arnoldi_new(long size, int count)
{
    const int nev = (int)fmin(count, (double)size - 2),
              ncv = (int)fmin(2 * nev + SPARE_VECTORS, (double)size);
    const int lworkl = (3 * ncv + 5) * ncv;
    return (Arnoldi){.n = (a_int)size,
                     .nev = nev,
                     .ncv = ncv,
                     .lworkl = lworkl,
                     .iparam = {[0] = 1, [2] = MOST_RESTARTS, [3] = 1, [6] = 1},
                     .resid = NEW(double complex, size),
                     .v = NEW(double complex, size *ncv),
                     .workd = NEW(double complex, 3 * size),
                     .workl = NEW(double complex, lworkl),
                     .d = NEW(double complex, ncv),
                     .workev = NEW(double complex, 2 * ncv),
                     .rwork = NEW(double, ncv),
                     .select = NEW(a_int, ncv)};
}

static void arnoldi_clear(Arnoldi *a)
{
    void *arrays[] = {a->resid, a->v, a->workd, a->workl, a->d, a->workev, a->rwork, a->select};
    for (int k = 0; k < COUNT_OF(arrays); k++)
        free(arrays[k]);
}

/* Lists the wanted Ritz values that have not converged. */
static void list_estimates(const Arnoldi *a, ShiftInvert *inverse)
{
    const double complex *ritz = a->workl + a->ipntr[5] - 1, *bounds = a->workl + a->ipntr[7] - 1;
    for (int k = 0; k < a->ncv; k++) {
        int larger = 0;
        for (int j = 0; j < a->ncv; j++)
            larger += cabs(ritz[j]) > cabs(ritz[k]);
        if (larger < a->nev && cabs(bounds[k]) > ARNOLDI_TOLERANCE * cabs(ritz[k]) && ritz[k] != 0) {
            const double complex value = inverse->linear->shifted.m + 1 / ritz[k];
            APPEND(inverse->estimates, inverse->estimate_count, CMPLX(creal(value), fabs(cimag(value))));
        }
    }
}

/* Leaves the iparam[4] values that have converged in `d`, and their vectors in `v`. */
static bool arnoldi_run(Arnoldi *a, ShiftInvert *inverse, Error *error)
{
    a_int request = 0, info = 1;
    if (!make_start(inverse, a->resid, error))
        return false;
    for (;;) {
        znaupd_c(&request, "I", a->n, "LM", a->nev, ARNOLDI_TOLERANCE, a->resid, a->ncv, a->v, a->n,
                 a->iparam, a->ipntr, a->workd, a->workl, a->lworkl, a->rwork, &info);
        if (request != 1 && request != -1)
            break;
        if (!apply(inverse, inverse->tolerance, a->workd + a->ipntr[0] - 1, a->workd + a->ipntr[1] - 1,
                   error))
            return false;
    }
    if (info > 0)
        list_estimates(a, inverse);
    if (info >= 0 && a->iparam[4] > 0)
        zneupd_c(1, "A", a->select, a->d, a->v, a->n, 0, a->workev, "I", a->n, "LM", a->nev,
                 ARNOLDI_TOLERANCE, a->resid, a->ncv, a->v, a->n, a->iparam, a->ipntr, a->workd, a->workl,
                 a->lworkl, a->rwork, &info);
    return info >= 0 || fail_as(error, FAILURE_LINEAR_SOLVER, "ARPACK failed with status %d", (int)info);
}

/* Adds those of the `count` eigenvalues nearest to the factored shift that converge, and says whether all
 * did. */
static bool search(ShiftInvert *inverse, int count, Eigenpairs *found, bool *complete, Error *error)
{
    Arnoldi arnoldi = arnoldi_new(inverse->linear->system->size, count);
    bool ok = arnoldi_run(&arnoldi, inverse, error);
    const int converged = ok ? arnoldi.iparam[4] : 0, known = found->count;
    const double largest = vector_largest(2L * converged, (double *)arnoldi.d);
    for (long k = 0; ok && k < converged; k++)
        if (cabs(arnoldi.d[k]) > ROUNDED_ZERO * largest)
            ok = add_pair(inverse, arnoldi.d[k], arnoldi.v + k * arnoldi.n, known, found, error);
    *complete = converged >= count;
    arnoldi_clear(&arnoldi);
    return ok;
}

/* A conjugate is never nearer than its partner above the axis, but it may take a place among those sought. So
 * at most twice as many are needed. */
static bool search_near(ShiftInvert *inverse, int wanted, double complex shift, Eigenpairs *found,
                        Error *error)
{
    const bool is_real = cimag(shift) == 0;
    bool complete;
    return linearised_factor(inverse->linear, (Combination){1, shift, 0}, error) &&
           search(inverse, is_real ? 2 * wanted : wanted, found, &complete, error) &&
           (is_real || !complete || found->count >= wanted ||
            search(inverse, 2 * wanted, found, &complete, error));
}

static void keep_nearest(Eigenpairs *found, int wanted, double frequency)
{
    for (int i = 1; i < found->count; i++)
        for (Eigenpair *pair = found->pairs + i;
             pair > found->pairs &&
             cabs(pair[0].value - I * frequency) < cabs(pair[-1].value - I * frequency);
             pair--) {
            const Eigenpair nearer = pair[0];
            pair[0] = pair[-1];
            pair[-1] = nearer;
        }
    while (found->count > 0 && found->count > wanted)
        free(found->pairs[--found->count].mode);
}

/* Removes and returns the estimate that is nearest to the target. */
static double complex take_estimate(ShiftInvert *inverse, double complex target)
{
    double complex *nearest = inverse->estimates, *last = inverse->estimates + --inverse->estimate_count;
    for (double complex *other = nearest; other <= last; other++)
        nearest = cabs(*other - target) < cabs(*nearest - target) ? other : nearest;
    const double complex value = *nearest;
    *nearest = *last;
    return value;
}

/* Eigenvalues that are nearly equally far from the shift converge slowly, as the many slow eddies of water do
 * from any i omega. So the shift moves to the estimate of each that is missing, until none could be among the
 * nearest. */
bool eigen_solve(Linearised *linear, int wanted, double frequency, bool (*poll)(Error *), Eigenpairs *found,
                 Error *error)
{
    ShiftInvert inverse = {
        .linear = linear, .poll = poll, .state = NEW(double complex, linear->system->size)};
    const double complex target = CMPLX(SHIFT_OFFSET * linear->system->slowest_rate, frequency);
    eigenpairs_clear(found);
    bool ok = search_near(&inverse, wanted, target, found, error);
    keep_nearest(found, found->count, frequency);
    for (int moves = 0; ok && inverse.estimate_count && moves < MOST_MOVES + wanted / 4; moves++) {
        const double complex estimate = take_estimate(&inverse, target);
        const double distance = cabs(estimate - target);
        int nearer = 0;
        while (nearer < found->count && cabs(found->pairs[nearer].value - target) < (1 + TIE) * distance)
            nearer++;
        if (nearer >= wanted)
            break;
        const int listed = inverse.estimate_count;
        ok = search_near(&inverse, wanted - nearer,
                         cimag(estimate) < TIE * distance ? creal(estimate) : estimate, found, error);
        inverse.estimate_count = found->count >= wanted ? listed : inverse.estimate_count;
        keep_nearest(found, found->count, frequency);
    }
    free(inverse.state);
    free(inverse.estimates);
    keep_nearest(found, wanted, frequency);
    return ok && (found->count ||
                  fail_as(error, FAILURE_LINEAR_SOLVER,
                          "no eigenvalue converged; give --near a frequency that is closer to one"));
}

/* The sign of det(J + s M), with the real eigenvalues that have been found divided out. */
static bool deflated_sign(Linearised *linear, const Eigenpairs *found, double s, bool *negative, Error *error)
{
    if (!linearised_factor(linear, (Combination){1, s, 0}, error))
        return false;
    *negative = pencil_factors_are_negative(linear->factors);
    for (int k = 0; k < found->count; k++)
        *negative ^= cimag(found->pairs[k].value) == 0 && creal(found->pairs[k].value) > s;
    return true;
}

/* The determinant changes sign at each real eigenvalue, which bisection brackets for ARPACK. */
bool eigen_add_divergence(Linearised *linear, bool (*poll)(Error *), Eigenpairs *found, Error *error)
{
    double ends[2] = {SLOWEST_DIVERGENCE / linear->system->interval,
                      FASTEST_DIVERGENCE / linear->system->interval};
    bool low, high;
    if (!deflated_sign(linear, found, ends[0], &low, error) ||
        !deflated_sign(linear, found, ends[1], &high, error))
        return false;
    if (low == high)
        return true;
    while (ends[1] > DIVERGENCE_BRACKET * ends[0]) {
        const double middle = sqrt(ends[0] * ends[1]);
        bool negative;
        if (!poll(error) || !deflated_sign(linear, found, middle, &negative, error))
            return false;
        ends[negative == high] = middle;
    }
    ShiftInvert inverse = {
        .linear = linear, .poll = poll, .state = NEW(double complex, linear->system->size)};
    const int known = found->count;
    bool complete;
    const bool ok = search(&inverse, 1, found, &complete, error);
    while (found->count > known && !eigen_is_unstable(linear->system, found->pairs[found->count - 1].value))
        free(found->pairs[--found->count].mode);
    free(inverse.state);
    free(inverse.estimates);
    return ok;
}

void eigenpairs_clear(Eigenpairs *found)
{
    for (int k = 0; k < found->count; k++)
        free(found->pairs[k].mode);
    free(found->pairs);
    found->pairs = NULL;
    found->count = 0;
}

double complex eigen_leading(const Eigenpairs *found, int rank)
{
    for (int k = 0; k < found->count; k++) {
        const double growth = creal(found->pairs[k].value);
        int above = 0;
        for (int j = 0; j < found->count; j++)
            above += j < k ? creal(found->pairs[j].value) >= growth : creal(found->pairs[j].value) > growth;
        if (above == rank)
            return found->pairs[k].value;
    }
    return NAN;
}

bool eigen_is_unstable(const Coupled *system, double complex value)
{
    return creal(value) >
           ARNOLDI_TOLERANCE * cabs(value) + SHIFT_OFFSET * SHIFT_OFFSET * system->slowest_rate;
}
