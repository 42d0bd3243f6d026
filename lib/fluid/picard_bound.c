/* Finds G as Newton's matrix less Picard's, and applies K^-1 on divergence-free fields by the
 * penalty method. */
#include "fluid/picard_bound.h"

#include "base/memory.h"
#include "base/vector.h"
#include "fluid/assemble.h"
#include "fluid/linear_problem.h"
#include "frame/arrays.h"
#include "solve/penalty.h"

/* LAPACK's estimator of a 1-norm. On each return, `request` asks the caller to multiply x by the matrix (1)
 * or by its transpose (2), or says that the estimate is ready (0). */
void dlacn2_(const int *size, double *work, double *x, int *signs, double *estimate, int *request,
             int *saved);

/* The penalty that stands for exact incompressibility is this over (viscosity + impedance length). */
static const double COMPRESSIBILITY = 1e-7;

/* The linear map D. */
typedef struct {
    const SaddleSystem *system;
    Penalty *picard;    /* the factors of K */
    double *convection; /* G, as cell matrices like the system's momentum */
    double *force;      /* [node_count][dim]: workspace */
} PicardMap;

/* Replaces a field [node_count][dim] by its product with G, or with G's transpose. */
static void multiply_by_g(const PicardMap *map, bool transposed, double *field)
{
    const SaddleSystem *system = map->system;
    const long dim = system->dim, n = element_nodes(system->dim), width = dim * n;
    const long row_stride = transposed ? 1 : width, column_stride = transposed ? width : 1;
    vector_zero(system_velocities(system), map->force);
    for (long cell = 0; cell < system->cell_count; cell++) {
        const double *block = map->convection + cell * width * width;
        const int *nodes = system->cells + cell * n;
        for (long b = 0; b < width; b++) {
            const double value = field[nodes[b % n] * dim + b / n];
            for (long i = 0; value != 0 && i < dim; i++)
                for (long a = 0; a < n; a++)
                    map->force[nodes[a] * dim + i] +=
                        block[(i * n + a) * row_stride + b * column_stride] * value;
        }
    }
    vector_copy(system_velocities(system), map->force, field);
}

/* Replaces a field by its product with -D, or with the transpose. The sign does not affect the norm. */
static void multiply_by_d(const PicardMap *map, bool transposed, double *field)
{
    if (!transposed)
        multiply_by_g(map, false, field);
    penalty_solve_velocity(map->picard, transposed, field);
    if (transposed)
        multiply_by_g(map, true, field);
}

/* The 1-norm is the largest sum of magnitudes in a column. */
static double exact_norm(const PicardMap *map)
{
    const long size = system_velocities(map->system);
    double *column = NEW(double, size), largest = 0;
    for (long j = 0; j < size; j++) {
        vector_zero(size, column);
        column[j] = 1;
        multiply_by_d(map, false, column);
        largest = fmax(largest, vector_sum_sizes(size, column));
    }
    free(column);
    return largest;
}

static double estimated_norm(const PicardMap *map)
{
    const int size = (int)system_velocities(map->system);
    double *x = NEW(double, 2L * size), norm = 0;
    int *signs = NEW(int, size), request = 0, saved[3] = {0};
    do {
        dlacn2_(&size, x + size, x, signs, &norm, &request, saved);
        if (request)
            multiply_by_d(map, request == 2, x);
    } while (request);
    free(signs);
    free(x);
    return norm;
}

static bool assemble(const Domain *domain, Frame *frame, bool newton, LinearProblem *problem, Error *error)
{
    frame_put_integer(frame, FRAME_NEWTON, newton);
    return subdomain_assemble(NULL, domain, frame, error) &&
           linear_problem_view(problem, NULL, domain, frame, error);
}

/* Assembles Newton's matrix K + G and then Picard's matrix K, and factors K. */
static bool make_map(const Domain *domain, Frame *frame, LinearProblem *problem, PicardMap *map, Error *error)
{
    SaddleSystem *system = &problem->system;
    if (!assemble(domain, frame, true, problem, error))
        return false;
    const long width = (long)system->dim * element_nodes(system->dim),
               size = system->cell_count * width * width;
    map->system = system;
    map->convection = COPY(double, system->momentum, size);
    map->force = NEW(double, system_velocities(system));
    if (!assemble(domain, frame, false, problem, error))
        return false;
    vector_add(size, -1, system->momentum, map->convection);
    if (system->method != SADDLE_PENALTY)
        system->epsilon = COMPRESSIBILITY / (system->viscosity + system->impedance * system->length);
    system->method = SADDLE_PENALTY;
    return penalty_factor(map->picard, system, error);
}

bool picard_bound(const Domain *domain, const Frame *frame, bool exact, double *bound, Error *error)
{
    Frame next = {0};
    LinearProblem problem;
    PicardMap map = {.picard = penalty_new()};
    frame_copy(&next, frame);
    frame_put_integer(&next, FRAME_PASS, frame_integer(frame, FRAME_PASS, 1) + 1);
    const bool ok =
        make_map(domain, &next, &problem, &map, error) || fail_within(error, "in Theorem 2's bound");
    if (ok)
        *bound = exact ? exact_norm(&map) : estimated_norm(&map);
    penalty_free(map.picard);
    free(map.convection);
    free(map.force);
    frame_clear(&next);
    return ok;
}
