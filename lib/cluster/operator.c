/* A product scatters the unknowns to the rank's local nodes, calls the serial system_multiply, and adds the
 * results into the rows of the ranks that own the nodes. */
#include "cluster/operator.h"

#include "base/memory.h"
#include "base/vector.h"
#include "cluster/ranks.h"

#include <gsl/gsl_linalg.h>

static double *basis_of(const Operator *op, long cell)
{
    const long terms = 1 + op->local.dim;
    return op->bases + cell * terms * terms;
}

static const double *mass_of(const Operator *op, long cell)
{
    const long terms = 1 + op->local.dim;
    return op->local.mass + cell * terms * terms;
}

/* Multiplies each cell's values by T, which turns unknowns into a pressure, or by T', which turns a flux into
 * a residual. */
static void change_bases(const Operator *op, bool transposed, double *values)
{
    const long terms = 1 + op->local.dim, along = transposed ? terms : 1, across = transposed ? 1 : terms;
    for (long cell = 0; cell < op->local.cell_count; cell++) {
        double changed[MOST_TERMS] = {0};
        for (long k = 0; k < terms; k++)
            for (long l = 0; l < terms; l++)
                changed[k] += basis_of(op, cell)[k * across + l * along] * values[cell * terms + l];
        vector_copy(terms, changed, values + cell * terms);
    }
}

/* The mean over the whole mesh of a pressure of which each rank gives its own cells' values. */
static double mean_pressure(const Operator *op, const double *pressure)
{
    const long terms = 1 + op->local.dim;
    double sums[2] = {0};
    for (long cell = 0; cell < op->local.cell_count; cell++) {
        sums[0] += vector_dot(terms, mass_of(op, cell), pressure + cell * terms);
        sums[1] += mass_of(op, cell)[0];
    }
    ranks_sum(2, sums);
    return sums[0] / sums[1];
}

/* In a closed domain no free velocity can change the net flux, so the system has a solution only if the flux
 * residual sums to zero. Any net flux of the Dirichlet data is removed as a uniform divergence. */
static void remove_net_flux(const Operator *op, double *flux)
{
    const long terms = 1 + op->local.dim;
    double sums[2] = {0};
    for (long cell = 0; cell < op->local.cell_count; cell++) {
        sums[0] += flux[cell * terms];
        sums[1] += mass_of(op, cell)[0];
    }
    ranks_sum(2, sums);
    for (long cell = 0; cell < op->local.cell_count; cell++)
        vector_add(terms, -sums[0] / sums[1], mass_of(op, cell), flux + cell * terms);
}

/* product = K times the local state in op->in, summed over the ranks. */
static PetscErrorCode multiply_local(const Operator *op, Vec product)
{
    const double *in;
    double *out;
    PetscCall(VecGetArrayRead(op->in, &in));
    PetscCall(VecGetArray(op->out, &out));
    system_multiply(&op->local, in, out);
    system_restrict(&op->local, out);
    if (op->local.closed)
        remove_net_flux(op, out + system_velocities(&op->local));
    change_bases(op, true, out + system_velocities(&op->local));
    PetscCall(VecRestoreArray(op->out, &out));
    PetscCall(VecRestoreArrayRead(op->in, &in));
    PetscCall(VecZeroEntries(product));
    PetscCall(VecScatterBegin(op->scatter, op->out, product, ADD_VALUES, SCATTER_REVERSE));
    return VecScatterEnd(op->scatter, op->out, product, ADD_VALUES, SCATTER_REVERSE);
}

static PetscErrorCode multiply(Mat matrix, Vec unknowns, Vec product)
{
    Operator *op;
    double *in;
    PetscCall(MatShellGetContext(matrix, &op));
    PetscCall(VecScatterBegin(op->scatter, unknowns, op->in, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterEnd(op->scatter, unknowns, op->in, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecGetArray(op->in, &in));
    system_extend(&op->local, in);
    change_bases(op, false, in + system_velocities(&op->local));
    PetscCall(VecRestoreArray(op->in, &in));
    return multiply_local(op, product);
}

/* Removes the components in the operator's null space: the constrained directions, and in a closed domain the
 * mean pressure. */
static PetscErrorCode remove_null_space(MatNullSpace space, Vec unknowns, void *self)
{
    (void)space;
    const Operator *op = self;
    const long terms = 1 + op->local.dim, cells = op->local.cell_count;
    SaddleSystem own = op->local;
    double *values;
    own.node_count = (int)op->partition->nodes.count;
    PetscCall(VecGetArray(unknowns, &values));
    system_extend(&own, values);
    if (own.closed) {
        double *scaled = values + system_velocities(&own), *pressure = COPY(double, scaled, cells *terms);
        change_bases(op, false, pressure);
        const double mean = mean_pressure(op, pressure);
        for (long cell = 0; cell < cells; cell++)
            scaled[cell * terms] -= mean / basis_of(op, cell)[0];
        free(pressure);
    }
    return VecRestoreArray(unknowns, &values);
}

static PetscErrorCode make_scatter(Operator *op)
{
    const Partition *partition = op->partition;
    const PetscInt dim = op->domain->mesh.dim, velocities = partition->local_count * dim;
    const PetscInt size = velocities + partition->subdomain.cell_count * (1 + dim);
    const PetscInt first =
        (partition->nodes.first + partition->nodes.count) * dim + partition->first_cell * (1 + dim);
    PetscInt *rows;
    IS wanted;
    Vec whole;
    PetscCall(PetscMalloc1((size_t)size, &rows));
    for (PetscInt k = 0; k < size; k++)
        rows[k] = k < velocities ? partition->rows[k / dim] + k % dim : first + k - velocities;
    PetscCall(ISCreateGeneral(PETSC_COMM_SELF, size, rows, PETSC_OWN_POINTER, &wanted));
    PetscCall(VecCreateSeq(PETSC_COMM_SELF, size, &op->in));
    PetscCall(VecDuplicate(op->in, &op->out));
    PetscCall(MatCreateVecs(op->matrix, &whole, NULL));
    PetscCall(VecScatterCreate(whole, wanted, op->in, NULL, &op->scatter));
    PetscCall(VecDestroy(&whole));
    return ISDestroy(&wanted);
}

PetscErrorCode operator_make(Operator *op, const Domain *domain, const Partition *partition)
{
    const long dim = domain->mesh.dim, cells = partition->subdomain.cell_count;
    const PetscInt size = (PetscInt)(partition->nodes.count * dim + cells * (1 + dim));
    MatNullSpace null_space;
    *op = (Operator){.domain = domain,
                     .partition = partition,
                     .local_master = NEW(int, partition->local_count),
                     .local_free = NEW(double, dim *dim * partition->local_count),
                     .bases = NEW(double, cells *(1 + dim) * (1 + dim))};
    for (int k = 0; k < partition->local_count; k++)
        op->local_master[k] = k;
    PetscCall(
        MatCreateShell(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE, op, &op->matrix));
    PetscCall(MatShellSetOperation(op->matrix, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, 0, NULL, &null_space));
    PetscCall(MatNullSpaceSetFunction(null_space, remove_null_space, op));
    PetscCall(MatSetNullSpace(op->matrix, null_space));
    PetscCall(MatNullSpaceDestroy(&null_space));
    return make_scatter(op);
}

PetscErrorCode operator_clear(Operator *op)
{
    PetscCall(MatDestroy(&op->matrix));
    PetscCall(VecScatterDestroy(&op->scatter));
    PetscCall(VecDestroy(&op->in));
    PetscCall(VecDestroy(&op->out));
    free(op->local_master);
    free(op->local_free);
    free(op->bases);
    *op = (Operator){0};
    return 0;
}

void operator_load(Operator *op, const SaddleSystem *system)
{
    const Partition *partition = op->partition;
    const long square = (long)system->dim * system->dim;
    op->system = system;
    op->local = *system;
    op->local.node_count = partition->local_count;
    op->local.cells = partition->local_cells;
    op->local.master = op->local_master;
    op->local.free = op->local_free;
    for (long k = 0; k < partition->local_count; k++)
        vector_copy(square, system->free + partition->local_nodes[k] * square, op->local_free + k * square);
}

/* With the Cholesky factorisation M / volume = L L', T = (viscosity / h + impedance) L^-T. The cell's width h
 * is the least sqrt(12) L_kk for k > 0. */
void operator_compute_bases(Operator *op)
{
    const long terms = 1 + op->local.dim;
    for (long cell = 0; cell < op->local.cell_count; cell++) {
        double lower[MOST_TERMS * MOST_TERMS] = {0}, width = INFINITY;
        gsl_matrix_view view = gsl_matrix_view_array(lower, (size_t)terms, (size_t)terms);
        vector_add(terms * terms, 1 / mass_of(op, cell)[0], mass_of(op, cell), lower);
        gsl_linalg_cholesky_decomp1(&view.matrix);
        for (long k = 1; k < terms; k++)
            width = fmin(width, sqrt(12) * lower[k * terms + k]);
        gsl_linalg_tri_invert(CblasLower, CblasNonUnit, &view.matrix);
        const double scale = system_viscosity(&op->local, cell) / width + op->local.impedance;
        for (long k = 0; k < terms; k++)
            for (long l = 0; l < terms; l++)
                basis_of(op, cell)[k * terms + l] = l >= k ? scale * lower[l * terms + k] : 0;
    }
}

double operator_mass(const Operator *op, long cell)
{
    return basis_of(op, cell)[0] * basis_of(op, cell)[0] * mass_of(op, cell)[0];
}

PetscErrorCode operator_residual(const Operator *op, const double *force, const double *state, Vec residual)
{
    const Partition *partition = op->partition;
    const long dim = op->local.dim;
    double *values;
    PetscCall(VecGetArray(op->in, &values));
    for (long k = 0; k < partition->local_count; k++)
        vector_copy(dim, state + partition->local_nodes[k] * dim, values + k * dim);
    partition_take_pressure(op->partition, op->system, state, values + system_velocities(&op->local));
    PetscCall(VecRestoreArray(op->in, &values));
    PetscCall(multiply_local(op, residual));
    PetscCall(VecScale(residual, -1));
    PetscCall(VecGetArray(residual, &values));
    double *restricted = COPY(double, force, system_velocities(op->system));
    system_restrict(op->system, restricted);
    for (long k = 0; k < partition->nodes.count; k++)
        vector_add(dim, 1, restricted + partition->local_nodes[k] * dim, values + k * dim);
    free(restricted);
    return VecRestoreArray(residual, &values);
}

PetscErrorCode operator_correct(const Operator *op, Vec change, double *state)
{
    const Partition *partition = op->partition;
    const long dim = op->local.dim, terms = 1 + dim, cells = op->local.cell_count;
    const long velocities = system_velocities(op->system),
               size = velocities + op->domain->mesh.cell_count * terms;
    double *values;
    PetscCall(VecGetArray(change, &values));
    double *whole = NEW(double, size), *pressure = NEW(double, cells *terms);
    for (long k = 0; k < partition->nodes.count; k++)
        vector_copy(dim, values + k * dim, whole + partition->local_nodes[k] * dim);
    change_bases(op, false, values + partition->nodes.count * dim);
    partition_take_pressure(op->partition, op->system, state, pressure);
    vector_add(cells * terms, 1, values + partition->nodes.count * dim, pressure);
    const double mean = op->local.closed ? mean_pressure(op, pressure) : 0;
    for (long cell = 0; cell < cells; cell++) {
        pressure[cell * terms] -= mean;
        vector_copy(terms, pressure + cell * terms, whole + velocities + partition->mesh_cells[cell] * terms);
    }
    ranks_sum(size, whole);
    system_extend(op->system, whole);
    vector_add(velocities, 1, whole, state);
    vector_copy(size - velocities, whole + velocities, state + velocities);
    free(whole);
    free(pressure);
    return VecRestoreArray(change, &values);
}

double operator_norm(const Operator *op, const double *state)
{
    const long terms = 1 + op->local.dim, velocities = system_velocities(op->system);
    double sum = 0;
    for (long cell = 0; cell < op->local.cell_count; cell++) {
        const double *pressure = state + velocities + op->partition->mesh_cells[cell] * terms;
        for (long k = 0; k < terms; k++)
            sum += pressure[k] * vector_dot(terms, mass_of(op, cell) + k * terms, pressure) /
                   operator_mass(op, cell);
    }
    ranks_sum(1, &sum);
    return sqrt(sum + vector_dot(velocities, state, state));
}
