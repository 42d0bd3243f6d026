#include "solve/penalty.h"

#include "base/memory.h"
#include "base/multiversion.h"
#include "base/resources.h"
#include "base/vector.h"

#include <string.h>

struct Penalty {
    SaddleSystem old; /* its arrays are the ones below */
    int *cells, *master;
    double *divergence, *free;
    double *stiffness; /* [cell_count][1 + dim][1 + dim]: M^-1 / epsilon */
    int *first;        /* [node_count]: the node's first row in the matrix, or -1 if it has none */
    int rows;
    int *unknowns; /* [rows]: each row's place in a velocity */
    int *constrained;
    Sparse *matrix;
    double *packed, *pressure;
};

Penalty *penalty_new(void)
{
    return NEW(Penalty, 1);
}

void penalty_free(Penalty *penalty)
{
    if (!penalty)
        return;
    sparse_free(penalty->matrix);
    free(penalty->cells);
    free(penalty->master);
    free(penalty->divergence);
    free(penalty->free);
    free(penalty->stiffness);
    free(penalty->first);
    free(penalty->unknowns);
    free(penalty->constrained);
    free(penalty->packed);
    free(penalty->pressure);
    free(penalty);
}

/* For what does not depend on which nodes are held. */
static void make_room(Penalty *penalty, const SaddleSystem *system)
{
    const long dim = system->dim, n = element_nodes(system->dim), cells = system->cell_count, terms = 1 + dim;
    penalty->cells = COPY(int, system->cells, cells *n);
    penalty->master = COPY(int, system->master, system->node_count);
    penalty->divergence = NEW(double, cells *terms *dim *n);
    penalty->free = NEW(double, system_velocities(system) * dim);
    penalty->stiffness = NEW(double, cells *terms *terms);
    penalty->unknowns = NEW(int, system_velocities(system));
    penalty->constrained = NEW(int, system->node_count);
    penalty->packed = NEW(double, system_velocities(system));
    penalty->pressure = NEW(double, cells *terms);
}

/* Numbers the rows, and makes the pattern anew if they have changed. */
static void lay_out(Penalty *penalty, const SaddleSystem *system)
{
    const int dim = system->dim, n = element_nodes(dim);
    const long cells = system->cell_count;
    int *first = NEW(int, system->node_count), rows = 0;
    for (int node = 0; node < system->node_count; node++) {
        const bool own = system->master[node] == node && system_free_directions(system, node);
        first[node] = own ? rows : -1;
        rows += own ? dim : 0;
    }
    if (penalty->first && memcmp(first, penalty->first, (size_t)system->node_count * sizeof(int)) == 0) {
        free(first);
        return;
    }
    int *indices = NEW(int, cells *dim *n);
    for (long e = 0; e < cells * dim * n; e++) {
        const int row = first[system->master[system->cells[e / ((long)dim * n) * n + e % n]]];
        indices[e] = row < 0 ? -1 : row + (int)(e / n % dim);
    }
    sparse_free(penalty->matrix);
    free(penalty->first);
    penalty->first = first;
    penalty->rows = rows;
    penalty->matrix = sparse_new(rows, system->cell_count, dim * n, indices);
    free(indices);
    for (int k = 0; k < system->node_count * dim; k++)
        if (first[k / dim] >= 0)
            penalty->unknowns[first[k / dim] + k % dim] = k;
}

/* Gauss-Jordan in place. A mass matrix is positive definite, so it needs no pivoting. */
INLINE void invert(long size, double *matrix)
{
    for (long k = 0; k < size; k++) {
        const double reciprocal = 1 / matrix[k * size + k];
        matrix[k * size + k] = 1;
        vector_scale(size, reciprocal, matrix + k * size);
        for (long i = 0; i < size; i++)
            if (i != k) {
                const double factor = matrix[i * size + k];
                matrix[i * size + k] = 0;
                vector_add(size, -factor, matrix + k * size, matrix + i * size);
            }
    }
}

/* block = P block P + (1 - P) size at node a, where P is its projector. */
static void confine(int dim, int a, const double *projector, double *block)
{
    const long n = element_nodes(dim), width = dim * n;
    const double size = fabs(block[a * width + a]) + fabs(block[(n + a) * (width + 1)]);
    const long along[] = {width, 1}, across[] = {1, width};
    for (int side = 0; side < 2; side++)
        for (long b = 0; b < width; b++) {
            double *entry = block + a * along[side] + b * across[side], value[3];
            for (long i = 0; i < dim; i++)
                value[i] = entry[i * n * along[side]];
            for (long i = 0; i < dim; i++)
                entry[i * n * along[side]] = vector_dot(dim, projector + i * dim, value);
        }
    for (long i = 0; i < dim; i++)
        for (long j = 0; j < dim; j++)
            block[(i * n + a) * width + j * n + a] += size * ((i == j) - projector[i * dim + j]);
}

INLINE void add_cell(int dim, Penalty *penalty, const SaddleSystem *system, double epsilon, long cell)
{
    const long n = element_nodes(dim), width = dim * n, terms = 1 + dim;
    const double *divergence = system->divergence + cell * terms * width;
    double *stiffness = penalty->stiffness + cell * terms * terms;
    vector_copy(terms * terms, system->mass + cell * terms * terms, stiffness);
    invert(terms, stiffness);
    vector_scale(terms * terms, 1 / epsilon, stiffness);
    double block[MOST_CELL_UNKNOWNS * MOST_CELL_UNKNOWNS];
    vector_copy(width * width, system->momentum + cell * width * width, block);
    for (long k = 0; k < terms; k++) {
        double row[MOST_CELL_UNKNOWNS];
        vector_zero(width, row);
        for (long l = 0; l < terms; l++)
            vector_add(width, stiffness[k * terms + l], divergence + l * width, row);
        for (long a = 0; a < width; a++)
            vector_add(width, divergence[k * width + a], row, block + a * width);
    }
    for (int a = 0; a < n; a++) {
        const int node = system->master[system->cells[cell * n + a]];
        if (penalty->first[node] >= 0 && system_free_directions(system, node) < dim)
            confine(dim, a, system->free + (long)node * dim * dim, block);
    }
    sparse_add(penalty->matrix, (int)cell, block);
}

MULTIVERSIONED static void add_cells(Penalty *penalty, const SaddleSystem *system, double epsilon)
{
    for (long cell = 0; cell < system->cell_count; cell++)
        if (system->dim == 2)
            add_cell(2, penalty, system, epsilon, cell);
        else
            add_cell(3, penalty, system, epsilon, cell);
}

bool penalty_factor(Penalty *penalty, const SaddleSystem *system, Error *error)
{
    if (!penalty->cells)
        make_room(penalty, system);
    lay_out(penalty, system);
    const long dim = system->dim;
    vector_copy(system->cell_count * (1 + dim) * dim * element_nodes(system->dim), system->divergence,
                penalty->divergence);
    vector_copy(system_velocities(system) * dim, system->free, penalty->free);
    penalty->old = *system;
    penalty->old.cells = penalty->cells;
    penalty->old.master = penalty->master;
    penalty->old.divergence = penalty->divergence;
    penalty->old.free = penalty->free;
    system_list_constrained(&penalty->old, penalty->constrained);
    sparse_zero(penalty->matrix);
    add_cells(penalty, system, system_epsilon(system));
    return sparse_factor(penalty->matrix, error);
}

Sparse *penalty_matrix(const Penalty *penalty)
{
    return penalty->matrix;
}

void penalty_solve_velocity(Penalty *penalty, bool transposed, double *force)
{
    const SaddleSystem *old = &penalty->old;
    system_restrict(old, force);
#pragma omp parallel for if (penalty->rows > THREADED_ENTRIES)
    for (int row = 0; row < penalty->rows; row++)
        penalty->packed[row] = force[penalty->unknowns[row]];
    (transposed ? sparse_solve_transposed : sparse_solve)(penalty->matrix, penalty->packed, penalty->packed);
#pragma omp parallel for if (penalty->rows > THREADED_ENTRIES)
    for (int row = 0; row < penalty->rows; row++)
        force[penalty->unknowns[row]] = penalty->packed[row];
    system_extend(old, force);
}

INLINE void stiffen_cell(long terms, const Penalty *penalty, long cell, const double *flux, double *pressure)
{
    for (long k = cell * terms; k < (cell + 1) * terms; k++)
        pressure[k] = vector_dot(terms, penalty->stiffness + k * terms, flux + cell * terms);
}

static void stiffen(const Penalty *penalty, const double *flux, double *pressure)
{
#pragma omp parallel for if (penalty->old.cell_count > THREADED_CELLS)
    for (long cell = 0; cell < penalty->old.cell_count; cell++)
        if (penalty->old.dim == 2)
            stiffen_cell(3, penalty, cell, flux, pressure);
        else
            stiffen_cell(4, penalty, cell, flux, pressure);
}

/* dv = (A + B' S B)^-1 (r_v + B' S r_p) and dp = S (B dv - r_p), with S = M^-1 / epsilon. */
void penalty_precondition(Penalty *penalty, double *residual)
{
    const SaddleSystem *old = &penalty->old;
    double *flux = residual + system_velocities(old);
    const long pressures = system_size(old) - system_velocities(old);
    stiffen(penalty, flux, penalty->pressure);
    system_add_gradient(old, penalty->pressure, residual);
    penalty_solve_velocity(penalty, false, residual);
    vector_scale(pressures, -1, flux);
    system_add_divergence(old, residual, flux);
    stiffen(penalty, flux, penalty->pressure);
    vector_copy(pressures, penalty->pressure, flux);
}
