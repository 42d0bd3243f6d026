#include "fluid/picard_bound.h"

#include "base/memory.h"
#include "base/vector.h"
#include "fluid/assemble.h"
#include "fluid/linear_problem.h"
#include "frame/arrays.h"
#include "solve/penalty.h"

/* LAPACK's estimator of a 1-norm. It asks, through `wanted`, for x times the matrix (1) or its transpose. */
void dlacn2_(const int *size, double *work, double *x, int *signs, double *estimate, int *wanted, int *kept);

/* The penalty that stands for exact incompressibility, as a share of the problem's own scale. */
static const double COMPRESSIBILITY = 1e-7;

typedef struct {
    const SaddleSystem *system;
    Penalty *picard;    /* the factors of K */
    double *convection; /* G, in blocks as the system's momentum */
    double *force;      /* [node_count][dim] */
} Map;

/* Replaces the field by G or its transpose times it. */
static void convect(const Map *map, bool transposed, double *field)
{
    const SaddleSystem *system = map->system;
    const long dim = system->dim, n = element_nodes(system->dim), width = dim * n;
    const long down = transposed ? 1 : width, across = transposed ? width : 1;
    vector_zero(system_velocities(system), map->force);
    for (long cell = 0; cell < system->cell_count; cell++) {
        const double *block = map->convection + cell * width * width;
        const int *nodes = system->cells + cell * n;
        for (long b = 0; b < width; b++) {
            const double value = field[nodes[b % n] * dim + b / n];
            for (long i = 0; value != 0 && i < dim; i++)
                for (long a = 0; a < n; a++)
                    map->force[nodes[a] * dim + i] += block[(i * n + a) * down + b * across] * value;
        }
    }
    vector_copy(system_velocities(system), map->force, field);
}

static void apply(const Map *map, bool transposed, double *field)
{
    if (!transposed)
        convect(map, false, field);
    penalty_solve_velocity(map->picard, transposed, field);
    if (transposed)
        convect(map, true, field);
}

static double largest_column(const Map *map)
{
    const long size = system_velocities(map->system);
    double *column = NEW(double, size), largest = 0;
    for (long j = 0; j < size; j++) {
        vector_zero(size, column);
        column[j] = 1;
        apply(map, false, column);
        largest = fmax(largest, vector_sum_sizes(size, column));
    }
    free(column);
    return largest;
}

static double estimate(const Map *map)
{
    const int size = (int)system_velocities(map->system);
    double *x = NEW(double, 2L * size), norm = 0;
    int *signs = NEW(int, size), wanted = 0, kept[3] = {0};
    do {
        dlacn2_(&size, x + size, x, signs, &norm, &wanted, kept);
        if (wanted)
            apply(map, wanted == 2, x);
    } while (wanted);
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

/* Newton's matrix is K + G. */
static bool make_map(const Domain *domain, Frame *frame, LinearProblem *problem, Map *map, Error *error)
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
    Map map = {.picard = penalty_new()};
    frame_copy(&next, frame);
    frame_put_integer(&next, FRAME_PASS, frame_integer(frame, FRAME_PASS, 1) + 1);
    const bool ok =
        make_map(domain, &next, &problem, &map, error) || fail_within(error, "in Theorem 2's bound");
    if (ok)
        *bound = exact ? largest_column(&map) : estimate(&map);
    penalty_free(map.picard);
    free(map.convection);
    free(map.force);
    frame_clear(&next);
    return ok;
}
