#include "cluster/operator.h"

#include "base/memory.h"
#include "base/vector.h"
#include "cluster/ranks.h"

#include <gsl/gsl_linalg.h>

static double *basis_of(const Operator *map, long cell)
{
    const long terms = 1 + map->local.dim;
    return map->bases + cell * terms * terms;
}

static const double *mass_of(const Operator *map, long cell)
{
    const long terms = 1 + map->local.dim;
    return map->local.mass + cell * terms * terms;
}

/* Unknowns to pressures or, transposed, fluxes to residuals. */
static void change_bases(const Operator *map, bool transposed, double *values)
{
    const long terms = 1 + map->local.dim, along = transposed ? terms : 1, across = transposed ? 1 : terms;
    for (long cell = 0; cell < map->local.cell_count; cell++) {
        double changed[MOST_TERMS] = {0};
        for (long k = 0; k < terms; k++)
            for (long l = 0; l < terms; l++)
                changed[k] += basis_of(map, cell)[k * across + l * along] * values[cell * terms + l];
        vector_copy(terms, changed, values + cell * terms);
    }
}

/* The mean over the whole mesh of a pressure in the part's cells. */
static double mean_pressure(const Operator *map, const double *pressure)
{
    const long terms = 1 + map->local.dim;
    double sums[2] = {0};
    for (long cell = 0; cell < map->local.cell_count; cell++) {
        sums[0] += vector_dot(terms, mass_of(map, cell), pressure + cell * terms);
        sums[1] += mass_of(map, cell)[0];
    }
    ranks_sum(2, sums);
    return sums[0] / sums[1];
}

/* In a closed domain no velocity can change the net flux, so what the sides leave of it is spread evenly. */
static void balance(const Operator *map, double *flux)
{
    const long terms = 1 + map->local.dim;
    double sums[2] = {0};
    for (long cell = 0; cell < map->local.cell_count; cell++) {
        sums[0] += flux[cell * terms];
        sums[1] += mass_of(map, cell)[0];
    }
    ranks_sum(2, sums);
    for (long cell = 0; cell < map->local.cell_count; cell++)
        vector_add(terms, -sums[0] / sums[1], mass_of(map, cell), flux + cell * terms);
}

/* From the local state in map->in. */
static PetscErrorCode apply(const Operator *map, Vec product)
{
    const double *in;
    double *out;
    PetscCall(VecGetArrayRead(map->in, &in));
    PetscCall(VecGetArray(map->out, &out));
    system_multiply(&map->local, in, out);
    system_restrict(&map->local, out);
    if (map->local.closed)
        balance(map, out + system_velocities(&map->local));
    change_bases(map, true, out + system_velocities(&map->local));
    PetscCall(VecRestoreArray(map->out, &out));
    PetscCall(VecRestoreArrayRead(map->in, &in));
    PetscCall(VecZeroEntries(product));
    PetscCall(VecScatterBegin(map->scatter, map->out, product, ADD_VALUES, SCATTER_REVERSE));
    return VecScatterEnd(map->scatter, map->out, product, ADD_VALUES, SCATTER_REVERSE);
}

static PetscErrorCode multiply(Mat matrix, Vec unknowns, Vec product)
{
    Operator *map;
    double *in;
    PetscCall(MatShellGetContext(matrix, &map));
    PetscCall(VecScatterBegin(map->scatter, unknowns, map->in, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterEnd(map->scatter, unknowns, map->in, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecGetArray(map->in, &in));
    system_extend(&map->local, in);
    change_bases(map, false, in + system_velocities(&map->local));
    PetscCall(VecRestoreArray(map->in, &in));
    return apply(map, product);
}

/* Removes what the matrix does not see: the held directions, and in a closed domain the pressure's level. */
static PetscErrorCode remove_unseen(MatNullSpace space, Vec unknowns, void *self)
{
    (void)space;
    const Operator *map = self;
    const long terms = 1 + map->local.dim, cells = map->local.cell_count;
    SaddleSystem own = map->local;
    double *values;
    own.node_count = (int)map->partition->nodes.count;
    PetscCall(VecGetArray(unknowns, &values));
    system_extend(&own, values);
    if (own.closed) {
        double *scaled = values + system_velocities(&own), *pressure = COPY(double, scaled, cells *terms);
        change_bases(map, false, pressure);
        const double mean = mean_pressure(map, pressure);
        for (long cell = 0; cell < cells; cell++)
            scaled[cell * terms] -= mean / basis_of(map, cell)[0];
        free(pressure);
    }
    return VecRestoreArray(unknowns, &values);
}

static PetscErrorCode make_scatter(Operator *map)
{
    const Partition *partition = map->partition;
    const PetscInt dim = map->domain->mesh.dim, velocities = partition->local_count * dim;
    const PetscInt size = velocities + partition->part.cell_count * (1 + dim);
    const PetscInt first =
        (partition->nodes.first + partition->nodes.count) * dim + partition->first_cell * (1 + dim);
    PetscInt *rows;
    IS wanted;
    Vec whole;
    PetscCall(PetscMalloc1((size_t)size, &rows));
    for (PetscInt k = 0; k < size; k++)
        rows[k] = k < velocities ? partition->rows[k / dim] + k % dim : first + k - velocities;
    PetscCall(ISCreateGeneral(PETSC_COMM_SELF, size, rows, PETSC_OWN_POINTER, &wanted));
    PetscCall(VecCreateSeq(PETSC_COMM_SELF, size, &map->in));
    PetscCall(VecDuplicate(map->in, &map->out));
    PetscCall(MatCreateVecs(map->matrix, &whole, NULL));
    PetscCall(VecScatterCreate(whole, wanted, map->in, NULL, &map->scatter));
    PetscCall(VecDestroy(&whole));
    return ISDestroy(&wanted);
}

PetscErrorCode operator_make(Operator *map, const Domain *domain, const Partition *partition)
{
    const long dim = domain->mesh.dim, cells = partition->part.cell_count;
    const PetscInt size = (PetscInt)(partition->nodes.count * dim + cells * (1 + dim));
    MatNullSpace unseen;
    *map = (Operator){.domain = domain,
                      .partition = partition,
                      .local_master = NEW(int, partition->local_count),
                      .local_free = NEW(double, dim *dim * partition->local_count),
                      .bases = NEW(double, cells *(1 + dim) * (1 + dim))};
    for (int k = 0; k < partition->local_count; k++)
        map->local_master[k] = k;
    PetscCall(
        MatCreateShell(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE, map, &map->matrix));
    PetscCall(MatShellSetOperation(map->matrix, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, 0, NULL, &unseen));
    PetscCall(MatNullSpaceSetFunction(unseen, remove_unseen, map));
    PetscCall(MatSetNullSpace(map->matrix, unseen));
    PetscCall(MatNullSpaceDestroy(&unseen));
    return make_scatter(map);
}

PetscErrorCode operator_clear(Operator *map)
{
    PetscCall(MatDestroy(&map->matrix));
    PetscCall(VecScatterDestroy(&map->scatter));
    PetscCall(VecDestroy(&map->in));
    PetscCall(VecDestroy(&map->out));
    free(map->local_master);
    free(map->local_free);
    free(map->bases);
    *map = (Operator){0};
    return 0;
}

void operator_load(Operator *map, const SaddleSystem *system)
{
    const Partition *partition = map->partition;
    const long square = (long)system->dim * system->dim;
    map->system = system;
    map->local = *system;
    map->local.node_count = partition->local_count;
    map->local.cells = partition->local_cells;
    map->local.master = map->local_master;
    map->local.free = map->local_free;
    for (long k = 0; k < partition->local_count; k++)
        vector_copy(square, system->free + partition->locals[k] * square, map->local_free + k * square);
}

/* With mass / volume = L L', the basis is L^-T times the pressure that goes with a unit velocity. */
void operator_rebase(Operator *map)
{
    const long terms = 1 + map->local.dim;
    for (long cell = 0; cell < map->local.cell_count; cell++) {
        double lower[MOST_TERMS * MOST_TERMS] = {0}, width = INFINITY;
        gsl_matrix_view view = gsl_matrix_view_array(lower, (size_t)terms, (size_t)terms);
        vector_add(terms * terms, 1 / mass_of(map, cell)[0], mass_of(map, cell), lower);
        gsl_linalg_cholesky_decomp1(&view.matrix);
        for (long k = 1; k < terms; k++)
            width = fmin(width, sqrt(12) * lower[k * terms + k]);
        gsl_linalg_tri_invert(CblasLower, CblasNonUnit, &view.matrix);
        const double scale = map->local.viscosity / width + map->local.impedance;
        for (long k = 0; k < terms; k++)
            for (long l = 0; l < terms; l++)
                basis_of(map, cell)[k * terms + l] = l >= k ? scale * lower[l * terms + k] : 0;
    }
}

double operator_mass(const Operator *map, long cell)
{
    return basis_of(map, cell)[0] * basis_of(map, cell)[0] * mass_of(map, cell)[0];
}

PetscErrorCode operator_residual(const Operator *map, const double *force, const double *state, Vec residual)
{
    const Partition *partition = map->partition;
    const long dim = map->local.dim;
    double *values;
    PetscCall(VecGetArray(map->in, &values));
    for (long k = 0; k < partition->local_count; k++)
        vector_copy(dim, state + partition->locals[k] * dim, values + k * dim);
    partition_take_pressure(map->partition, map->system, state, values + system_velocities(&map->local));
    PetscCall(VecRestoreArray(map->in, &values));
    PetscCall(apply(map, residual));
    PetscCall(VecScale(residual, -1));
    PetscCall(VecGetArray(residual, &values));
    double *restricted = COPY(double, force, system_velocities(map->system));
    system_restrict(map->system, restricted);
    for (long k = 0; k < partition->nodes.count; k++)
        vector_add(dim, 1, restricted + partition->locals[k] * dim, values + k * dim);
    free(restricted);
    return VecRestoreArray(residual, &values);
}

PetscErrorCode operator_correct(const Operator *map, Vec change, double *state)
{
    const Partition *partition = map->partition;
    const long dim = map->local.dim, terms = 1 + dim, cells = map->local.cell_count;
    const long velocities = system_velocities(map->system),
               size = velocities + map->domain->mesh.cell_count * terms;
    double *values;
    PetscCall(VecGetArray(change, &values));
    double *whole = NEW(double, size), *pressure = NEW(double, cells *terms);
    for (long k = 0; k < partition->nodes.count; k++)
        vector_copy(dim, values + k * dim, whole + partition->locals[k] * dim);
    change_bases(map, false, values + partition->nodes.count * dim);
    partition_take_pressure(map->partition, map->system, state, pressure);
    vector_add(cells * terms, 1, values + partition->nodes.count * dim, pressure);
    const double mean = map->local.closed ? mean_pressure(map, pressure) : 0;
    for (long cell = 0; cell < cells; cell++) {
        pressure[cell * terms] -= mean;
        vector_copy(terms, pressure + cell * terms, whole + velocities + partition->origins[cell] * terms);
    }
    ranks_sum(size, whole);
    system_extend(map->system, whole);
    vector_add(velocities, 1, whole, state);
    vector_copy(size - velocities, whole + velocities, state + velocities);
    free(whole);
    free(pressure);
    return VecRestoreArray(change, &values);
}

double operator_measure(const Operator *map, const double *state)
{
    const long terms = 1 + map->local.dim, velocities = system_velocities(map->system);
    double sum = 0;
    for (long cell = 0; cell < map->local.cell_count; cell++) {
        const double *pressure = state + velocities + map->partition->origins[cell] * terms;
        for (long k = 0; k < terms; k++)
            sum += pressure[k] * vector_dot(terms, mass_of(map, cell) + k * terms, pressure) /
                   operator_mass(map, cell);
    }
    ranks_sum(1, &sum);
    return sqrt(sum + vector_dot(velocities, state, state));
}
