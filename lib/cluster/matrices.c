/* Assembles each matrix from the rank's own cells. A cell's blocks order its unknowns component by component,
 * and PETSc's matrices node by node, so the blocks are reordered as they are projected onto the free
 * directions. */
#include "cluster/matrices.h"

#include "base/memory.h"
#include "base/vector.h"
#include "cluster/ranks.h"

static const double *projector(const Operator *op, int node)
{
    return op->system->free + (long)node * op->system->dim * op->system->dim;
}

/* `rows` and `columns` count this rank's blocks. `inside` and `outside` [rows] count each block row's blocks
 * in this rank's columns and in the other ranks'. */
static PetscErrorCode create_matrix(PetscInt rows, PetscInt columns, int row_block, int column_block,
                                    PetscInt *inside, PetscInt *outside, Mat *matrix)
{
    PetscCall(MatCreate(PETSC_COMM_WORLD, matrix));
    PetscCall(
        MatSetSizes(*matrix, rows * row_block, columns * column_block, PETSC_DETERMINE, PETSC_DETERMINE));
    PetscCall(MatSetBlockSizes(*matrix, row_block, column_block));
    PetscCall(MatSetType(*matrix, MATAIJ));
    PetscCall(MatXAIJSetPreallocation(*matrix, PETSC_DECIDE, inside, outside, NULL, NULL));
    return 0;
}

static PetscErrorCode finish_assembly(Mat matrix)
{
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

/* For each of the rank's own nodes, the number of nodes that share a cell with it. The result is [2][count]:
 * first the neighbours that this rank owns, then the others. The caller frees it. */
static PetscInt *count_neighbours(const Operator *op)
{
    const Mesh *mesh = &op->domain->mesh;
    const Numbering *nodes = &op->partition->nodes;
    const int n = element_nodes(mesh->dim);
    const long entries = (long)mesh->cell_count * n;
    /* A linked list for each own node, of its positions in mesh->cells. Links are 1 + the position. */
    int *heads = NEW(int, nodes->count), *next = NEW(int, entries), *seen = NEW(int, mesh->node_count);
    PetscInt *counts = NEW(PetscInt, 2 * nodes->count);
    for (int e = 0; e < entries; e++)
        if (numbering_owns(nodes, mesh->cells[e])) {
            next[e] = heads[nodes->numbers[mesh->cells[e]] - nodes->first];
            heads[nodes->numbers[mesh->cells[e]] - nodes->first] = e + 1;
        }
    for (int k = 0; k < nodes->count; k++)
        for (int e = heads[k]; e; e = next[e - 1])
            for (int a = 0; a < n; a++) {
                const int other = op->domain->master[mesh_cell(mesh, (e - 1) / n)[a]];
                counts[numbering_owns(nodes, other) ? k : nodes->count + k] += seen[other] != k + 1;
                seen[other] = k + 1;
            }
    free(heads);
    free(next);
    free(seen);
    return counts;
}

/* The global rows [n][dim] of a cell's velocity unknowns, or -1 at a node with no free direction. */
static void find_rows(const Operator *op, long cell, PetscInt *rows)
{
    const int dim = op->system->dim, n = element_nodes(dim);
    for (int a = 0; a < n; a++) {
        const int node = op->system->cells[cell * n + a];
        for (int i = 0; i < dim; i++)
            rows[a * dim + i] =
                system_free_directions(op->system, node) ? op->partition->nodes.numbers[node] * dim + i : -1;
    }
}

/* Projects `rows` [count][dim][n] onto each node's free directions, and transposes the result into `columns`
 * [n][dim][count]. */
static void project_and_transpose(const Operator *op, long cell, long count, const double *rows,
                                  double *columns)
{
    const long dim = op->system->dim, n = element_nodes(op->system->dim);
    for (long a = 0; a < n; a++) {
        const double *free_part = projector(op, op->system->cells[cell * n + a]);
        for (long i = 0; i < dim; i++) {
            double *column = columns + (a * dim + i) * count;
            vector_zero(count, column);
            for (long j = 0; j < dim; j++)
                for (long r = 0; free_part[i * dim + j] != 0 && r < count; r++)
                    column[r] += free_part[i * dim + j] * rows[(r * dim + j) * n + a];
        }
    }
}

/* Adds a cell's Q A Q + d (I - Q), where Q projects onto the free directions. The second term keeps the
 * matrix regular, with d of the size of the node's diagonal entries. */
static PetscErrorCode add_momentum(const Operator *op, long cell, Mat momentum)
{
    const int dim = op->system->dim, n = element_nodes(dim), width = dim * n;
    const double *block = op->system->momentum + cell * width * width;
    double half[MOST_CELL_UNKNOWNS * MOST_CELL_UNKNOWNS], whole[MOST_CELL_UNKNOWNS * MOST_CELL_UNKNOWNS];
    PetscInt rows[MOST_CELL_UNKNOWNS];
    find_rows(op, cell, rows);
    project_and_transpose(op, cell, width, block, half);
    project_and_transpose(op, cell, width, half, whole);
    PetscCall(MatSetValues(momentum, width, rows, width, rows, whole, ADD_VALUES));
    for (int a = 0; a < n; a++) {
        const int node = op->system->cells[cell * n + a];
        if (system_free_directions(op->system, node) == dim)
            continue;
        for (int k = 0; k < dim * dim; k++)
            half[k] = fabs(block[a * (width + 1)]) * ((k / dim == k % dim) - projector(op, node)[k]);
        const PetscInt *number = &op->partition->nodes.numbers[node];
        PetscCall(MatSetValuesBlocked(momentum, 1, number, 1, number, half, ADD_VALUES));
    }
    return 0;
}

PetscErrorCode matrices_momentum(const Operator *op, Mat *momentum)
{
    const PetscInt count = op->partition->nodes.count;
    PetscInt *counts = count_neighbours(op);
    const PetscErrorCode code =
        create_matrix(count, count, op->system->dim, op->system->dim, counts, counts + count, momentum);
    free(counts);
    PetscCall(code);
    for (long cell = 0; cell < op->system->cell_count; cell++)
        PetscCall(add_momentum(op, cell, *momentum));
    return finish_assembly(*momentum);
}

/* Creates a matrix with room for `most` blocks in every block row. */
static PetscErrorCode create_uniform(PetscInt rows, const Numbering *columns, int row_block, int column_block,
                                     PetscInt most, Mat *matrix)
{
    PetscInt *counts = NEW(PetscInt, 2 * rows);
    for (PetscInt k = 0; k < rows; k++) {
        counts[k] = PetscMin(most, columns->count);
        counts[rows + k] = PetscMin(most, columns->starts[ranks_count()] - columns->count);
    }
    const PetscErrorCode code =
        create_matrix(rows, columns->count, row_block, column_block, counts, counts + rows, matrix);
    free(counts);
    return code;
}

PetscErrorCode matrices_divergence(const Operator *op, Mat *divergence)
{
    const int dim = op->system->dim, terms = 1 + dim, width = dim * element_nodes(dim);
    PetscCall(create_uniform(op->system->cell_count, &op->partition->nodes, terms, dim, element_nodes(dim),
                             divergence));
    PetscCall(MatSetOption(*divergence, MAT_ROW_ORIENTED, PETSC_FALSE));
    for (long cell = 0; cell < op->system->cell_count; cell++) {
        double block[MOST_TERMS * MOST_CELL_UNKNOWNS] = {0}, projected[MOST_TERMS * MOST_CELL_UNKNOWNS];
        PetscInt rows[MOST_TERMS], columns[MOST_CELL_UNKNOWNS];
        for (long k = 0; k < terms; k++) {
            rows[k] = (PetscInt)((op->partition->first_cell + cell) * terms + k);
            for (long l = 0; l < terms; l++)
                vector_add(width, op->bases[(cell * terms + l) * terms + k],
                           op->system->divergence + (cell * terms + l) * width, block + k * width);
        }
        find_rows(op, cell, columns);
        project_and_transpose(op, cell, terms, block, projected);
        PetscCall(MatSetValues(*divergence, terms, rows, width, columns, projected, ADD_VALUES));
    }
    return finish_assembly(*divergence);
}

static PetscErrorCode create_vector(PetscInt count, int block, Vec *vector)
{
    PetscCall(VecCreate(PETSC_COMM_WORLD, vector));
    PetscCall(VecSetSizes(*vector, count * block, PETSC_DETERMINE));
    PetscCall(VecSetBlockSize(*vector, block));
    return VecSetType(*vector, VECSTANDARD);
}

PetscErrorCode matrices_pressure_mass(const Operator *op, Vec *mass)
{
    const int terms = 1 + op->system->dim;
    double *values;
    PetscCall(create_vector(op->system->cell_count, terms, mass));
    PetscCall(VecGetArray(*mass, &values));
    for (long k = 0; k < (long)op->system->cell_count * terms; k++)
        values[k] = operator_mass(op, k / terms);
    return VecRestoreArray(*mass, &values);
}

PetscErrorCode matrices_scale_by_cell(const Operator *op, double (*factor)(const SaddleSystem *, long),
                                      Vec pressure)
{
    const int terms = 1 + op->system->dim;
    double *values;
    PetscCall(VecGetArray(pressure, &values));
    for (long k = 0; k < (long)op->system->cell_count * terms; k++)
        values[k] *= factor(op->system, k / terms);
    return VecRestoreArray(pressure, &values);
}

PetscErrorCode matrices_constant_pressure(const Operator *op, Vec *constant)
{
    const int terms = 1 + op->system->dim;
    double *values;
    PetscCall(create_vector(op->system->cell_count, terms, constant));
    PetscCall(VecGetArray(*constant, &values));
    for (long cell = 0; cell < op->system->cell_count; cell++)
        values[cell * terms] = 1 / op->bases[cell * terms * terms];
    return VecRestoreArray(*constant, &values);
}

PetscErrorCode matrices_velocity_mass(const Operator *op, Vec *mass)
{
    const int dim = op->system->dim, n = element_nodes(dim);
    PetscCall(create_vector(op->partition->nodes.count, dim, mass));
    for (long cell = 0; cell < op->system->cell_count; cell++)
        for (int a = 0; a < n; a++) {
            const double lumped =
                op->system->mass[cell * (1 + dim) * (1 + dim)] * element_at_nodes(dim)[a].weight / (1 << dim);
            PetscCall(VecSetValuesBlocked(*mass, 1,
                                          &op->partition->nodes.numbers[op->system->cells[cell * n + a]],
                                          (const double[]){lumped, lumped, lumped}, ADD_VALUES));
        }
    PetscCall(VecAssemblyBegin(*mass));
    return VecAssemblyEnd(*mass);
}

/* Adds the prolongation's rows for a cell's node a: the corners' Q1 shape functions, projected onto the free
 * directions of both nodes. A corner's own rows are the identity, even in constrained directions, because the
 * coarse matrix would otherwise be singular. */
static PetscErrorCode interpolate(const Operator *op, const int *nodes, int a, Mat interpolation)
{
    const int dim = op->system->dim;
    const Basis *at_nodes = element_at_nodes(dim);
    for (int c = 0; c < element_nodes(dim); c++) {
        double weight = is_corner(c);
        for (int i = 0; i < dim; i++)
            weight *= (1 + at_nodes[a].place[i] * at_nodes[c].place[i]) / 2;
        for (int k = 0; weight != 0 && k < dim * dim; k++) {
            const long i = k / dim, j = k % dim;
            const double value = a == c ? i == j
                                        : weight * vector_dot(dim, projector(op, nodes[a]) + i * dim,
                                                              projector(op, nodes[c]) + j * dim);
            if (value != 0)
                PetscCall(MatSetValue(interpolation, op->partition->nodes.numbers[nodes[a]] * dim + k / dim,
                                      op->partition->corners.numbers[nodes[c]] * dim + k % dim, value,
                                      ADD_VALUES));
        }
    }
    return 0;
}

PetscErrorCode matrices_interpolation(const Operator *op, Mat *interpolation)
{
    const Partition *partition = op->partition;
    const int dim = op->system->dim, n = element_nodes(dim);
    PetscCall(create_uniform(partition->nodes.count, &partition->corners, dim, dim, 1 << dim, interpolation));
    /* The rank's nodes are numbered in the order in which its cells meet them. */
    for (long e = 0, done = 0; done < partition->nodes.count; e++)
        if (partition->local_cells[e] == done) {
            PetscCall(interpolate(op, op->system->cells + e / n * n, (int)(e % n), *interpolation));
            done++;
        }
    return finish_assembly(*interpolation);
}

PetscErrorCode matrices_rigid_motions(const Operator *op, MatNullSpace *motions)
{
    const Partition *partition = op->partition;
    const long dim = op->system->dim;
    Vec coordinates;
    double *values;
    PetscCall(create_vector(partition->corners.count, op->system->dim, &coordinates));
    PetscCall(VecGetArray(coordinates, &values));
    for (const int *node = partition->local_nodes; node < partition->local_nodes + partition->nodes.count;
         node++)
        if (numbering_owns(&partition->corners, *node))
            vector_copy(dim, mesh_node(&op->domain->mesh, *node),
                        values + (partition->corners.numbers[*node] - partition->corners.first) * dim);
    PetscCall(VecRestoreArray(coordinates, &values));
    PetscCall(MatNullSpaceCreateRigidBody(coordinates, motions));
    return VecDestroy(&coordinates);
}
