/* Products with the saddle-point matrix, cell by cell: gather a cell's velocity, multiply by its dense
 * blocks, and scatter the result. The Dirichlet and periodic constraints are applied separately, as
 * projections. */
#include "solve/system.h"

#include "base/multiversion.h"
#include "base/profile.h"
#include "base/resources.h"
#include "base/vector.h"

#include <string.h>

INLINE void gather(int dim, const int *nodes, const double *field, double *local)
{
    for (int a = 0; a < element_nodes(dim); a++)
        for (int i = 0; i < dim; i++)
            local[i * element_nodes(dim) + a] = field[(long)nodes[a] * dim + i];
}

INLINE void scatter(int dim, const int *nodes, const double *local, double *field)
{
    for (int a = 0; a < element_nodes(dim); a++)
        for (int i = 0; i < dim; i++)
            field[(long)nodes[a] * dim + i] += local[i * element_nodes(dim) + a];
}

/* A dot product in four partial sums, which the compiler keeps in one vector register. */
INLINE double dot(int count, const double *a, const double *b)
{
    typedef double Four __attribute__((vector_size(4 * sizeof(double))));
    Four sum = {0}, x, y;
    for (int i = 0; i + 4 <= count; i += 4) {
        memcpy(&x, a + i, sizeof x);
        memcpy(&y, b + i, sizeof y);
        sum += x * y;
    }
    const int done = count / 4 * 4;
    return (sum[0] + sum[2]) + (sum[1] + sum[3]) + vector_dot(count - done, a + done, b + done);
}

/* The operands of force += A velocity + B' pressure and flux += B velocity. If `velocity` is NULL, its two
 * terms are left out. If `pressure` is NULL, only the flux is computed. */
typedef struct {
    const SaddleSystem *system;
    const double *velocity, *pressure;
    double *force, *flux;
} SaddleProduct;

/* Adds one cell's flux to the product, and puts its force in `local` [dim n]. */
INLINE void multiply_cell(int dim, const SaddleProduct *product, long cell, double *local)
{
    const SaddleSystem *system = product->system;
    const int width = dim * element_nodes(dim);
    const double *momentum = system->momentum + cell * width * width;
    const double *divergence = system->divergence + cell * (1 + dim) * width;
    double v[MOST_CELL_UNKNOWNS];
    if (product->velocity) {
        gather(dim, system->cells + cell * element_nodes(dim), product->velocity, v);
        for (long k = 0; k <= dim; k++)
            product->flux[cell * (1 + dim) + k] += dot(width, divergence + k * width, v);
    }
    if (!product->pressure)
        return;
    for (long a = 0; a < width; a++) {
        local[a] = 0;
        if (!product->velocity)
            continue;
        for (long k = 0; dim == 2 && k < width; k += CACHE_LINE_DOUBLES)
            __builtin_prefetch(momentum + (2L * width + a) * width + k, 0, 2);
        local[a] = dot(width, momentum + a * width, v);
    }
    for (long k = 0; k <= dim; k++)
        vector_add(width, product->pressure[cell * (1 + dim) + k], divergence + k * width, local);
}

MULTIVERSIONED static void multiply_cells(const SaddleProduct *product, long first, long end, double *locals)
{
    for (long cell = first; cell < end; cell++)
        if (product->system->dim == 2)
            multiply_cell(2, product, cell, locals + (cell - first) * 18);
        else
            multiply_cell(3, product, cell, locals + (cell - first) * MOST_CELL_UNKNOWNS);
}

static void scatter_cells(const SaddleProduct *product, long first, long end, const double *locals)
{
    const SaddleSystem *system = product->system;
    for (long cell = first; product->pressure && cell < end; cell++)
        if (system->dim == 2)
            scatter(2, system->cells + cell * 9, locals + (cell - first) * 18, product->force);
        else
            scatter(3, system->cells + cell * MOST_CELL_NODES, locals + (cell - first) * MOST_CELL_UNKNOWNS,
                    product->force);
}

/* The threads take chunks of cells in turn, and scatter their forces in the order of the cells, so that the
 * sums do not depend on the number of threads. */
static void multiply_all_cells(const SaddleProduct *product)
{
    enum { BUFFER_SIZE = 18 * 512 };
    const long cells = product->system->cell_count,
               width = (long)product->system->dim * element_nodes(product->system->dim);
    const long chunk = BUFFER_SIZE / width;
#pragma omp parallel for ordered schedule(static, 1) if (cells * width > 18L * THREADED_CELLS)
    for (long first = 0; first < cells; first += chunk) {
        const long end = first + chunk < cells ? first + chunk : cells;
        double locals[BUFFER_SIZE];
        multiply_cells(product, first, end, locals);
#pragma omp ordered
        scatter_cells(product, first, end, locals);
    }
}

void system_multiply(const SaddleSystem *system, const double *state, double *product)
{
    const long velocities = system_velocities(system), terms = 1 + system->dim;
    const long width = (long)system->dim * element_nodes(system->dim);
    const double *pressure = state + velocities;
    double *flux = product + velocities;
    profile_enter("multiplying");
    vector_zero(system_size(system), product);
    multiply_all_cells(&(SaddleProduct){system, state, pressure, product, flux});
    for (long k = 0; system->method == SADDLE_PENALTY && k < system->cell_count * terms; k++)
        flux[k] -=
            system->epsilon * vector_dot(terms, system->mass + k * terms, pressure + k / terms * terms);
    profile_traffic((double)(system->cell_count * (width + terms) * width) * sizeof(double));
    profile_leave();
}

void system_multiply_near(const SaddleSystem *system, const bool *marks, const double *state, double *product)
{
    const long velocities = system_velocities(system), n = element_nodes(system->dim);
    const SaddleProduct near = {system, state, state + velocities, product, product + velocities};
    vector_zero(system_size(system), product);
    for (long cell = 0; cell < system->cell_count; cell++) {
        bool marked = false;
        for (long a = 0; a < n; a++)
            marked |= marks[system->cells[cell * n + a]];
        double local[MOST_CELL_UNKNOWNS];
        if (marked) {
            multiply_cells(&near, cell, cell + 1, local);
            scatter_cells(&near, cell, cell + 1, local);
        }
    }
}

void system_add_gradient(const SaddleSystem *system, const double *pressure, double *force)
{
    multiply_all_cells(&(SaddleProduct){system, NULL, pressure, force, NULL});
}

void system_add_divergence(const SaddleSystem *system, const double *velocity, double *flux)
{
    multiply_all_cells(&(SaddleProduct){system, velocity, NULL, NULL, flux});
}

INLINE void project(long dim, const double *projector, double *vector)
{
    double value[3];
    vector_copy(dim, vector, value);
    for (long i = 0; i < dim; i++)
        vector[i] = vector_dot(dim, projector + i * dim, value);
}

static long constrained_count(const SaddleSystem *system)
{
    return system->constrained ? system->constrained_count : system->node_count;
}

static long constrained_node(const SaddleSystem *system, long k)
{
    return system->constrained ? system->constrained[k] : k;
}

INLINE void project_node(const SaddleSystem *system, long node, double *field)
{
    if (system->dim == 2)
        project(2, system->free + 4 * node, field + 2 * node);
    else
        project(3, system->free + 9 * node, field + 3 * node);
}

static void project_on_free_directions(const SaddleSystem *system, double *field)
{
    const long count = constrained_count(system);
    PARALLEL_FOR(count > THREADED_ENTRIES, k, count,
                 project_node(system, constrained_node(system, k), field));
}

int system_free_directions(const SaddleSystem *system, int node)
{
    const long dim = system->dim;
    double trace = 0;
    for (long i = 0; i < dim; i++)
        trace += system->free[(node * dim + i) * dim + i];
    return (int)lround(trace);
}

void system_list_constrained(SaddleSystem *system, int *list)
{
    const long dim = system->dim;
    system->constrained = list;
    system->constrained_count = 0;
    for (int node = 0; node < system->node_count; node++) {
        bool unconstrained = system->master[node] == node;
        for (long i = 0; i < dim; i++)
            unconstrained &= system->free[(node * dim + i) * dim + i] == 1;
        if (!unconstrained)
            list[system->constrained_count++] = node;
    }
}

void system_restrict(const SaddleSystem *system, double *force)
{
    const long dim = system->dim;
    for (long k = 0; k < constrained_count(system); k++) {
        const long node = constrained_node(system, k);
        if (system->master[node] != node) {
            vector_add(dim, 1, force + node * dim, force + system->master[node] * dim);
            vector_zero(dim, force + node * dim);
        }
    }
    project_on_free_directions(system, force);
}

void system_extend(const SaddleSystem *system, double *velocity)
{
    const long dim = system->dim;
    project_on_free_directions(system, velocity);
    for (long k = 0; k < constrained_count(system); k++) {
        const long node = constrained_node(system, k);
        if (system->master[node] != node)
            vector_copy(dim, velocity + system->master[node] * dim, velocity + node * dim);
    }
}

bool system_has_softened(const SaddleSystem *system, const CellViscosity *earlier)
{
    static const double RATIO = 4;
    for (long cell = 0; system->viscosities && cell < system->cell_count; cell++)
        if (!earlier || earlier[cell].least > RATIO * system->viscosities[cell].least ||
            earlier[cell].greatest > RATIO * system->viscosities[cell].greatest)
            return true;
    return false;
}

double system_epsilon(const SaddleSystem *system, long cell)
{
    /* These are the ratios of 1 / epsilon to the problem's viscous and inertial scales. One
     * augmented-Lagrangian step with new factors divides the error by about such a ratio, but the factors'
     * rounding error grows with it. The viscous ratio is the larger to allow for a long, narrow domain, whose
     * resistance grows as (length / width)^2; the inertial scale already contains the length. */
    static const double VISCOUS_RATIO = 1e4, INERTIAL_RATIO = 1e2;
    return system->method == SADDLE_EXACT ? 1 / (VISCOUS_RATIO * system_viscosity(system, cell) +
                                                 INERTIAL_RATIO * system->impedance * system->length)
                                          : system->epsilon;
}

void system_remove_mean_pressure(const SaddleSystem *system, double *pressure)
{
    const long terms = 1 + system->dim;
    double integral = 0, volume = 0;
    for (long cell = 0; cell < system->cell_count; cell++) {
        integral += vector_dot(terms, system->mass + cell * terms * terms, pressure + cell * terms);
        volume += system->mass[cell * terms * terms];
    }
    for (long cell = 0; cell < system->cell_count; cell++)
        pressure[cell * terms] -= integral / volume;
}
