/* Assembles A + B' S B from the cells' blocks. Periodic partners use their masters' rows, and a node with no
 * free direction has no rows. A node with some free directions, as on a slip wall, keeps all dim rows, and
 * its constrained directions are decoupled from the rest. */
#include "solve/penalty.h"

#include "base/memory.h"
#include "base/multiversion.h"
#include "base/profile.h"
#include "base/resources.h"
#include "base/vector.h"
#include "solve/cholesky.h"
#include "solve/condensed.h"

#include <string.h>

struct Penalty {
    /* The system that was factored. Its cells, masters, B and constraints point at the copies below. */
    SaddleSystem factored;
    int *cells, *master;
    double *divergence, *free;
    double *bulk_stiffness; /* [cell_count][1 + dim][1 + dim]: S = M^-1 / epsilon */
    int *first_row;         /* [node_count]: the node's first row in the matrix, or -1 if it has none */
    int rows;
    int *unknowns;    /* [rows]: each row's index in a velocity [node_count][dim] */
    int *constrained; /* [node_count]: storage for factored.constrained */
    /* At most one of these three is not NULL. */
    Sparse *matrix;
    CondensedMatrix *condensed;
    Cholesky *cholesky;
    double *row_values; /* [rows]: work space */
    double *pressure;   /* [cell_count][1 + dim]: work space */
};

Penalty *penalty_new(void)
{
    return NEW(Penalty, 1);
}

static void free_matrices(Penalty *penalty)
{
    sparse_free(penalty->matrix);
    condensed_free(penalty->condensed);
    cholesky_free(penalty->cholesky);
    penalty->matrix = NULL;
    penalty->condensed = NULL;
    penalty->cholesky = NULL;
}

void penalty_free(Penalty *penalty)
{
    if (!penalty)
        return;
    free_matrices(penalty);
    free(penalty->cells);
    free(penalty->master);
    free(penalty->divergence);
    free(penalty->free);
    free(penalty->bulk_stiffness);
    free(penalty->first_row);
    free(penalty->unknowns);
    free(penalty->constrained);
    free(penalty->row_values);
    free(penalty->pressure);
    free(penalty);
}

/* Allocates the arrays whose sizes do not depend on the constraints. */
static void allocate_arrays(Penalty *penalty, const SaddleSystem *system)
{
    const long dim = system->dim, n = element_nodes(system->dim), cells = system->cell_count, terms = 1 + dim;
    penalty->cells = COPY(int, system->cells, cells *n);
    penalty->master = COPY(int, system->master, system->node_count);
    penalty->divergence = NEW(double, cells *terms *dim *n);
    penalty->free = NEW(double, system_velocities(system) * dim);
    penalty->bulk_stiffness = NEW(double, cells *terms *terms);
    penalty->unknowns = NEW(int, system_velocities(system));
    penalty->constrained = NEW(int, system->node_count);
    penalty->row_values = NEW(double, system_velocities(system));
    penalty->pressure = NEW(double, cells *terms);
}

/* Numbers the rows, and frees the matrix if the numbering has changed. */
static void number_rows(Penalty *penalty, const SaddleSystem *system)
{
    const int dim = system->dim;
    int *first_row = NEW(int, system->node_count), rows = 0;
    for (int node = 0; node < system->node_count; node++) {
        const bool has_rows = system->master[node] == node && system_free_directions(system, node);
        first_row[node] = has_rows ? rows : -1;
        rows += has_rows ? dim : 0;
    }
    if (penalty->first_row &&
        memcmp(first_row, penalty->first_row, (size_t)system->node_count * sizeof(int)) == 0) {
        free(first_row);
        return;
    }
    free_matrices(penalty);
    free(penalty->first_row);
    penalty->first_row = first_row;
    penalty->rows = rows;
    for (int k = 0; k < system->node_count * dim; k++)
        if (first_row[k / dim] >= 0)
            penalty->unknowns[first_row[k / dim] + k % dim] = k;
}

static void make_matrix(Penalty *penalty, const SaddleSystem *system)
{
    const int dim = system->dim, n = element_nodes(dim);
    const long cells = system->cell_count;
    int *indices = NEW(int, cells *dim *n);
    for (long e = 0; e < cells * dim * n; e++) {
        const int row = penalty->first_row[system->master[system->cells[e / ((long)dim * n) * n + e % n]]];
        indices[e] = row < 0 ? -1 : row + (int)(e / n % dim);
    }
    free_matrices(penalty);
    penalty->matrix = sparse_new(penalty->rows, system->cell_count, dim * n, indices);
    free(indices);
}

/* Makes the condensed matrix if the cells form triangles, and otherwise, if `symmetric`, Cholesky's. */
static void make_cheap_matrix(Penalty *penalty, const SaddleSystem *system, bool symmetric)
{
    const int dim = system->dim, n = element_nodes(dim);
    const long entries = (long)system->cell_count * n;
    int *nodes = NEW(int, entries);
    for (long e = 0; e < entries; e++) {
        const int row = penalty->first_row[system->master[system->cells[e]]];
        nodes[e] = row < 0 ? -1 : row / dim;
    }
    penalty->condensed = dim == 2 ? condensed_new(penalty->rows / 2, system->cell_count, nodes) : NULL;
    if (!penalty->condensed && symmetric)
        penalty->cholesky = cholesky_new(penalty->rows / dim, dim, system->cell_count, n, nodes);
    free(nodes);
}

/* Gauss-Jordan inversion in place. A mass matrix is positive definite, so it needs no pivoting. */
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

/* Decouples the constrained directions of the cell's node a, whose projector is Q. The node's rows and
 * columns are multiplied by Q, and d (I - Q) is added to its diagonal block to keep the matrix regular, where
 * d is of the size of the diagonal's entries. */
static void constrain_node(int dim, int a, const double *projector, double *block)
{
    const long n = element_nodes(dim), width = dim * n;
    const double diagonal = fabs(block[a * width + a]) + fabs(block[(n + a) * (width + 1)]);
    const long along[] = {width, 1}, across[] = {1, width};
    for (int way = 0; way < 2; way++) /* the rows, and then the columns */
        for (long b = 0; b < width; b++) {
            double *entry = block + a * along[way] + b * across[way], value[3];
            for (long i = 0; i < dim; i++)
                value[i] = entry[i * n * along[way]];
            for (long i = 0; i < dim; i++)
                entry[i * n * along[way]] = vector_dot(dim, projector + i * dim, value);
        }
    for (long i = 0; i < dim; i++)
        for (long j = 0; j < dim; j++)
            block[(i * n + a) * width + j * n + a] += diagonal * ((i == j) - projector[i * dim + j]);
}

/* Computes the cell's S, and its block of A + B' S B without constraints. */
INLINE void penalise(int dim, const SaddleSystem *system, long cell, double *bulk_stiffness,
                     double *restrict block)
{
    const long n = element_nodes(dim), width = dim * n, terms = 1 + dim;
    const double *divergence = system->divergence + cell * terms * width;
    vector_copy(terms * terms, system->mass + cell * terms * terms, bulk_stiffness);
    invert(terms, bulk_stiffness);
    vector_scale(terms * terms, 1 / system_epsilon(system, cell), bulk_stiffness);
    vector_copy(width * width, system->momentum + cell * width * width, block);
    for (long k = 0; k < terms; k++) {
        double row[MOST_CELL_UNKNOWNS];
        vector_zero(width, row);
        for (long l = 0; l < terms; l++)
            vector_add(width, bulk_stiffness[k * terms + l], divergence + l * width, row);
        for (long a = 0; a < width; a++)
            vector_add(width, divergence[k * width + a], row, block + a * width);
    }
}

INLINE void penalise_cell(int dim, Penalty *penalty, const SaddleSystem *system, long cell,
                          double *restrict block)
{
    const long n = element_nodes(dim), terms = 1 + dim;
    penalise(dim, system, cell, penalty->bulk_stiffness + cell * terms * terms, block);
    for (int a = 0; a < n; a++) {
        const int node = system->master[system->cells[cell * n + a]];
        if (penalty->first_row[node] >= 0 && system_free_directions(system, node) < dim)
            constrain_node(dim, a, system->free + (long)node * dim * dim, block);
    }
}

void penalty_cell_matrix(const SaddleSystem *system, long cell, double *block)
{
    const int dim = system->dim, n = element_nodes(dim);
    double bulk_stiffness[4 * 4];
    if (dim == 2)
        penalise(2, system, cell, bulk_stiffness, block);
    else
        penalise(3, system, cell, bulk_stiffness, block);
    for (int a = 0; a < n; a++) {
        const int node = system->master[system->cells[cell * n + a]],
                  free = system_free_directions(system, node);
        if (free && free < dim)
            constrain_node(dim, a, system->free + (long)node * dim * dim, block);
    }
}

MULTIVERSIONED static void add_cells(Penalty *penalty, const SaddleSystem *system)
{
    for (long cell = 0; cell < system->cell_count; cell++) {
        double block[MOST_CELL_UNKNOWNS * MOST_CELL_UNKNOWNS];
        if (system->dim == 2)
            penalise_cell(2, penalty, system, cell, block);
        else
            penalise_cell(3, penalty, system, cell, block);
        if (penalty->cholesky)
            cholesky_add(penalty->cholesky, (int)cell, block);
        else
            sparse_add(penalty->matrix, (int)cell, block);
    }
}

MULTIVERSIONED static void set_triangles(Penalty *penalty, const SaddleSystem *system)
{
    for (long t = 0; t < system->cell_count / TRIANGLE_CELLS; t++) {
        double blocks[TRIANGLE_CELLS * QUAD_UNKNOWNS * QUAD_UNKNOWNS];
        for (long c = 0; c < TRIANGLE_CELLS; c++)
            penalise_cell(2, penalty, system, t * TRIANGLE_CELLS + c,
                          blocks + c * QUAD_UNKNOWNS * QUAD_UNKNOWNS);
        condensed_set(penalty->condensed, t, blocks);
    }
}

/* Numbers the rows, and copies the parts of the system that go with the factors. */
static void adopt_system(Penalty *penalty, const SaddleSystem *system)
{
    if (!penalty->cells)
        allocate_arrays(penalty, system);
    number_rows(penalty, system);
    const long dim = system->dim;
    vector_copy(system->cell_count * (1 + dim) * dim * element_nodes(system->dim), system->divergence,
                penalty->divergence);
    vector_copy(system_velocities(system) * dim, system->free, penalty->free);
    penalty->factored = *system;
    penalty->factored.cells = penalty->cells;
    penalty->factored.master = penalty->master;
    penalty->factored.divergence = penalty->divergence;
    penalty->factored.free = penalty->free;
    system_list_constrained(&penalty->factored, penalty->constrained);
}

bool penalty_factor(Penalty *penalty, const SaddleSystem *system, Error *error)
{
    adopt_system(penalty, system);
    if (!penalty->matrix)
        make_matrix(penalty, system);
    sparse_zero(penalty->matrix);
    add_cells(penalty, system);
    return sparse_factor(penalty->matrix, error);
}

static bool factor_symmetric_part(Penalty *penalty, const SaddleSystem *system)
{
    cholesky_zero(penalty->cholesky);
    add_cells(penalty, system);
    return cholesky_factor(penalty->cholesky);
}

bool penalty_factor_cheaply(Penalty *penalty, const SaddleSystem *system, bool symmetric, Error *error)
{
    adopt_system(penalty, system);
    if (!penalty->condensed && !penalty->cholesky)
        make_cheap_matrix(penalty, system, symmetric);
    if (penalty->condensed || penalty->cholesky) {
        sparse_free(penalty->matrix);
        penalty->matrix = NULL;
    }
    if (!penalty->condensed)
        return (penalty->cholesky && symmetric && factor_symmetric_part(penalty, system)) ||
               penalty_factor(penalty, system, error);
    profile_enter("condensing");
    set_triangles(penalty, system);
    profile_leave();
    return condensed_factor(penalty->condensed, symmetric, error);
}

double penalty_factor_cost(const Penalty *penalty)
{
    return penalty->cholesky    ? cholesky_factor_cost(penalty->cholesky)
           : penalty->condensed ? condensed_factor_cost(penalty->condensed)
                                : sparse_factor_cost(penalty->matrix);
}

Sparse *penalty_matrix(const Penalty *penalty)
{
    return penalty->condensed ? condensed_lu(penalty->condensed) : penalty->matrix;
}

void penalty_solve_velocity(Penalty *penalty, bool transposed, double *force)
{
    const SaddleSystem *factored = &penalty->factored;
    system_restrict(factored, force);
    PARALLEL_FOR(penalty->rows > THREADED_ENTRIES, row, penalty->rows,
                 penalty->row_values[row] = force[penalty->unknowns[row]]);
    if (penalty->cholesky)
        cholesky_solve(penalty->cholesky, penalty->row_values);
    else if (penalty->condensed)
        condensed_solve(penalty->condensed, penalty->row_values);
    else
        (transposed ? sparse_solve_transposed : sparse_solve)(penalty->matrix, penalty->row_values,
                                                              penalty->row_values);
    PARALLEL_FOR(penalty->rows > THREADED_ENTRIES, row, penalty->rows,
                 force[penalty->unknowns[row]] = penalty->row_values[row]);
    system_extend(factored, force);
}

INLINE void cell_pressure_of_flux(long terms, const Penalty *penalty, long cell, const double *flux,
                                  double *pressure)
{
    for (long k = cell * terms; k < (cell + 1) * terms; k++)
        pressure[k] = vector_dot(terms, penalty->bulk_stiffness + k * terms, flux + cell * terms);
}

/* pressure = S flux */
static void pressure_of_flux(const Penalty *penalty, const double *flux, double *pressure)
{
    const long cells = penalty->factored.cell_count;
    if (penalty->factored.dim == 2)
        PARALLEL_FOR(cells > THREADED_CELLS, cell, cells,
                     cell_pressure_of_flux(3, penalty, cell, flux, pressure));
    else
        PARALLEL_FOR(cells > THREADED_CELLS, cell, cells,
                     cell_pressure_of_flux(4, penalty, cell, flux, pressure));
}

/* dv = (A + B' S B)^-1 (r_v + B' S r_p) and dp = S (B dv - r_p), with S = M^-1 / epsilon. */
void penalty_precondition(Penalty *penalty, double *residual)
{
    const SaddleSystem *factored = &penalty->factored;
    double *flux = residual + system_velocities(factored);
    const long pressures = system_size(factored) - system_velocities(factored);
    pressure_of_flux(penalty, flux, penalty->pressure);
    system_add_gradient(factored, penalty->pressure, residual);
    penalty_solve_velocity(penalty, false, residual);
    vector_scale(pressures, -1, flux);
    system_add_divergence(factored, residual, flux);
    pressure_of_flux(penalty, flux, penalty->pressure);
    vector_copy(pressures, penalty->pressure, flux);
}
