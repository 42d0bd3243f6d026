#include "solve/system.h"

#include "base/lanes.h"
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

/* In four running sums, which the compiler keeps in one register. */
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

/* force += A velocity + B' pressure and flux += B velocity, leaving out the terms that lack an array. */
INLINE void apply(int dim, const SaddleSystem *system, const double *velocity, const double *pressure,
                  double *force, double *flux)
{
    const int width = dim * element_nodes(dim);
    for (long cell = 0; cell < system->cell_count; cell++) {
        const int *nodes = system->cells + cell * element_nodes(dim);
        const double *momentum = system->momentum + cell * width * width;
        const double *divergence = system->divergence + cell * (1 + dim) * width;
        double v[MOST_CELL_UNKNOWNS], f[MOST_CELL_UNKNOWNS];
        if (velocity)
            gather(dim, nodes, velocity, v);
        for (long k = 0; velocity && k <= dim; k++)
            flux[cell * (1 + dim) + k] += dot(width, divergence + k * width, v);
        if (!pressure)
            continue;
        for (long a = 0; a < width; a++)
            f[a] = velocity ? dot(width, momentum + a * width, v) : 0;
        for (long k = 0; k <= dim; k++)
            vector_add(width, pressure[cell * (1 + dim) + k], divergence + k * width, f);
        scatter(dim, nodes, f, force);
    }
}

WIDE static void apply_cells(const SaddleSystem *system, const double *velocity, const double *pressure,
                             double *force, double *flux)
{
    if (system->dim == 2)
        apply(2, system, velocity, pressure, force, flux);
    else
        apply(3, system, velocity, pressure, force, flux);
}

void system_multiply(const SaddleSystem *system, const double *state, double *product)
{
    const long velocities = system_velocities(system), terms = 1 + system->dim;
    const double *pressure = state + velocities;
    double *flux = product + velocities;
    vector_zero(system_size(system), product);
    apply_cells(system, state, pressure, product, flux);
    for (long k = 0; system->method == SADDLE_PENALTY && k < system->cell_count * terms; k++)
        flux[k] -=
            system->epsilon * vector_dot(terms, system->mass + k * terms, pressure + k / terms * terms);
}

void system_add_gradient(const SaddleSystem *system, const double *pressure, double *force)
{
    apply_cells(system, NULL, pressure, force, NULL);
}

void system_add_divergence(const SaddleSystem *system, const double *velocity, double *flux)
{
    apply_cells(system, velocity, NULL, NULL, flux);
}

INLINE void project(long dim, const SaddleSystem *system, double *field)
{
    for (long node = 0; node < system->node_count; node++) {
        double value[3];
        vector_copy(dim, field + node * dim, value);
        for (long i = 0; i < dim; i++)
            field[node * dim + i] = vector_dot(dim, system->free + (node * dim + i) * dim, value);
    }
}

static void keep_free(const SaddleSystem *system, double *field)
{
    if (system->dim == 2)
        project(2, system, field);
    else
        project(3, system, field);
}

void system_restrict(const SaddleSystem *system, double *force)
{
    const long dim = system->dim;
    for (int node = 0; node < system->node_count; node++)
        if (system->master[node] != node) {
            vector_add(dim, 1, force + node * dim, force + system->master[node] * dim);
            vector_zero(dim, force + node * dim);
        }
    keep_free(system, force);
}

void system_extend(const SaddleSystem *system, double *velocity)
{
    const long dim = system->dim;
    keep_free(system, velocity);
    for (int node = 0; node < system->node_count; node++)
        if (system->master[node] != node)
            vector_copy(dim, velocity + system->master[node] * dim, velocity + node * dim);
}

double system_epsilon(const SaddleSystem *system)
{
    /* 1 / epsilon over the problem's own scale of viscosity. A step with fresh factors shrinks the error by
     * about this, and their rounding error grows with it. */
    static const double STIFFNESS = 1e4;
    return system->method == SADDLE_EXACT
               ? 1 / (STIFFNESS * (system->viscosity + system->impedance * system->length))
               : system->epsilon;
}

void system_level(const SaddleSystem *system, double *pressure)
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
