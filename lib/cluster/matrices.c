#include "cluster/matrices.h"

#include "base/memory.h"
#include "base/vector.h"
#include "cluster/ranks.h"

static const double *projector(const Operator *map, int node)
{
    return map->system->free + (long)node * map->system->dim * map->system->dim;
}

/* `inside` and `outside` count each row's entries in this rank's columns and in the others'. */
static PetscErrorCode create(PetscInt rows, PetscInt columns, int row_block, int column_block,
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

static PetscErrorCode finish(Mat matrix)
{
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

/* How many nodes share a cell with each of the rank's own: [2][count], its own and then other ranks'. */
static PetscInt *count_neighbours(const Operator *map)
{
    const Mesh *mesh = &map->domain->mesh;
    const Numbering *nodes = &map->partition->nodes;
    const int n = element_nodes(mesh->dim);
    const long entries = (long)mesh->cell_count * n;
    /* Each own node's list of places in mesh->cells, plus one. */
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
                const int other = map->domain->master[mesh_cell(mesh, (e - 1) / n)[a]];
                counts[numbering_owns(nodes, other) ? k : nodes->count + k] += seen[other] != k + 1;
                seen[other] = k + 1;
            }
    free(heads);
    free(next);
    free(seen);
    return counts;
}

/* A cell's velocity unknowns, node by node: their rows, or -1 at a node that is wholly held. */
static void find_rows(const Operator *map, long cell, PetscInt *rows)
{
    const int dim = map->system->dim, n = element_nodes(dim);
    for (int a = 0; a < n; a++) {
        const int node = map->system->cells[cell * n + a];
        for (int i = 0; i < dim; i++)
            rows[a * dim + i] = system_free_directions(map->system, node)
                                    ? map->partition->nodes.numbers[node] * dim + i
                                    : -1;
    }
}

/* Turns `count` rows over a cell's unknowns into columns that go node by node and keep to free directions. */
static void confine_transposed(const Operator *map, long cell, long count, const double *rows,
                               double *columns)
{
    const long dim = map->system->dim, n = element_nodes(map->system->dim);
    for (long a = 0; a < n; a++) {
        const double *keep = projector(map, map->system->cells[cell * n + a]);
        for (long i = 0; i < dim; i++) {
            double *column = columns + (a * dim + i) * count;
            vector_zero(count, column);
            for (long j = 0; j < dim; j++)
                for (long r = 0; keep[i * dim + j] != 0 && r < count; r++)
                    column[r] += keep[i * dim + j] * rows[(r * dim + j) * n + a];
        }
    }
}

static PetscErrorCode add_momentum(const Operator *map, long cell, Mat momentum)
{
    const int dim = map->system->dim, n = element_nodes(dim), width = dim * n;
    const double *block = map->system->momentum + cell * width * width;
    double half[MOST_CELL_UNKNOWNS * MOST_CELL_UNKNOWNS], whole[MOST_CELL_UNKNOWNS * MOST_CELL_UNKNOWNS];
    PetscInt rows[MOST_CELL_UNKNOWNS];
    find_rows(map, cell, rows);
    confine_transposed(map, cell, width, block, half);
    confine_transposed(map, cell, width, half, whole);
    PetscCall(MatSetValues(momentum, width, rows, width, rows, whole, ADD_VALUES));
    for (int a = 0; a < n; a++) {
        const int node = map->system->cells[cell * n + a];
        if (system_free_directions(map->system, node) == dim)
            continue;
        for (int k = 0; k < dim * dim; k++)
            half[k] = fabs(block[a * (width + 1)]) * ((k / dim == k % dim) - projector(map, node)[k]);
        const PetscInt *number = &map->partition->nodes.numbers[node];
        PetscCall(MatSetValuesBlocked(momentum, 1, number, 1, number, half, ADD_VALUES));
    }
    return 0;
}

PetscErrorCode matrices_momentum(const Operator *map, Mat *momentum)
{
    const PetscInt count = map->partition->nodes.count;
    PetscInt *counts = count_neighbours(map);
    const PetscErrorCode code =
        create(count, count, map->system->dim, map->system->dim, counts, counts + count, momentum);
    free(counts);
    PetscCall(code);
    for (long cell = 0; cell < map->system->cell_count; cell++)
        PetscCall(add_momentum(map, cell, *momentum));
    return finish(*momentum);
}

/* With at most `most` blocks in a row. */
static PetscErrorCode create_even(PetscInt rows, const Numbering *columns, int row_block, int column_block,
                                  PetscInt most, Mat *matrix)
{
    PetscInt *counts = NEW(PetscInt, 2 * rows);
    for (PetscInt k = 0; k < rows; k++) {
        counts[k] = PetscMin(most, columns->count);
        counts[rows + k] = PetscMin(most, columns->starts[ranks_count()] - columns->count);
    }
    const PetscErrorCode code =
        create(rows, columns->count, row_block, column_block, counts, counts + rows, matrix);
    free(counts);
    return code;
}

PetscErrorCode matrices_divergence(const Operator *map, Mat *divergence)
{
    const int dim = map->system->dim, terms = 1 + dim, width = dim * element_nodes(dim);
    PetscCall(create_even(map->system->cell_count, &map->partition->nodes, terms, dim, element_nodes(dim),
                          divergence));
    PetscCall(MatSetOption(*divergence, MAT_ROW_ORIENTED, PETSC_FALSE));
    for (long cell = 0; cell < map->system->cell_count; cell++) {
        double block[MOST_TERMS * MOST_CELL_UNKNOWNS] = {0}, confined[MOST_TERMS * MOST_CELL_UNKNOWNS];
        PetscInt rows[MOST_TERMS], columns[MOST_CELL_UNKNOWNS];
        for (long k = 0; k < terms; k++) {
            rows[k] = (PetscInt)((map->partition->first_cell + cell) * terms + k);
            for (long l = 0; l < terms; l++)
                vector_add(width, map->bases[(cell * terms + l) * terms + k],
                           map->system->divergence + (cell * terms + l) * width, block + k * width);
        }
        find_rows(map, cell, columns);
        confine_transposed(map, cell, terms, block, confined);
        PetscCall(MatSetValues(*divergence, terms, rows, width, columns, confined, ADD_VALUES));
    }
    return finish(*divergence);
}

static PetscErrorCode create_vector(PetscInt count, int block, Vec *vector)
{
    PetscCall(VecCreate(PETSC_COMM_WORLD, vector));
    PetscCall(VecSetSizes(*vector, count * block, PETSC_DETERMINE));
    PetscCall(VecSetBlockSize(*vector, block));
    return VecSetType(*vector, VECSTANDARD);
}

PetscErrorCode matrices_pressure_mass(const Operator *map, Vec *mass)
{
    const int terms = 1 + map->system->dim;
    double *values;
    PetscCall(create_vector(map->system->cell_count, terms, mass));
    PetscCall(VecGetArray(*mass, &values));
    for (long k = 0; k < (long)map->system->cell_count * terms; k++)
        values[k] = operator_mass(map, k / terms);
    return VecRestoreArray(*mass, &values);
}

PetscErrorCode matrices_constant(const Operator *map, Vec *constant)
{
    const int terms = 1 + map->system->dim;
    double *values;
    PetscCall(create_vector(map->system->cell_count, terms, constant));
    PetscCall(VecGetArray(*constant, &values));
    for (long cell = 0; cell < map->system->cell_count; cell++)
        values[cell * terms] = 1 / map->bases[cell * terms * terms];
    return VecRestoreArray(*constant, &values);
}

PetscErrorCode matrices_velocity_mass(const Operator *map, Vec *mass)
{
    const int dim = map->system->dim, n = element_nodes(dim);
    PetscCall(create_vector(map->partition->nodes.count, dim, mass));
    for (long cell = 0; cell < map->system->cell_count; cell++)
        for (int a = 0; a < n; a++) {
            const double share = map->system->mass[cell * (1 + dim) * (1 + dim)] *
                                 element_at_nodes(dim)[a].weight / (1 << dim);
            PetscCall(VecSetValuesBlocked(*mass, 1,
                                          &map->partition->nodes.numbers[map->system->cells[cell * n + a]],
                                          (const double[]){share, share, share}, ADD_VALUES));
        }
    PetscCall(VecAssemblyBegin(*mass));
    return VecAssemblyEnd(*mass);
}

/* The rows of a cell's node a. A corner keeps its held directions, or its coarse matrix would be singular. */
static PetscErrorCode interpolate(const Operator *map, const int *nodes, int a, Mat interpolation)
{
    const int dim = map->system->dim;
    const Basis *places = element_at_nodes(dim);
    for (int c = 0; c < element_nodes(dim); c++) {
        double weight = is_corner(c);
        for (int i = 0; i < dim; i++)
            weight *= (1 + places[a].place[i] * places[c].place[i]) / 2;
        for (int k = 0; weight != 0 && k < dim * dim; k++) {
            const long i = k / dim, j = k % dim;
            const double value = a == c ? i == j
                                        : weight * vector_dot(dim, projector(map, nodes[a]) + i * dim,
                                                              projector(map, nodes[c]) + j * dim);
            if (value != 0)
                PetscCall(MatSetValue(interpolation, map->partition->nodes.numbers[nodes[a]] * dim + k / dim,
                                      map->partition->corners.numbers[nodes[c]] * dim + k % dim, value,
                                      ADD_VALUES));
        }
    }
    return 0;
}

PetscErrorCode matrices_interpolation(const Operator *map, Mat *interpolation)
{
    const Partition *partition = map->partition;
    const int dim = map->system->dim, n = element_nodes(dim);
    PetscCall(create_even(partition->nodes.count, &partition->corners, dim, dim, 1 << dim, interpolation));
    /* The rank's nodes are numbered in the order in which its cells meet them. */
    for (long e = 0, done = 0; done < partition->nodes.count; e++)
        if (partition->local_cells[e] == done) {
            PetscCall(interpolate(map, map->system->cells + e / n * n, (int)(e % n), *interpolation));
            done++;
        }
    return finish(*interpolation);
}

PetscErrorCode matrices_rigid_motions(const Operator *map, MatNullSpace *motions)
{
    const Partition *partition = map->partition;
    const long dim = map->system->dim;
    Vec places;
    double *values;
    PetscCall(create_vector(partition->corners.count, map->system->dim, &places));
    PetscCall(VecGetArray(places, &values));
    for (const int *node = partition->locals; node < partition->locals + partition->nodes.count; node++)
        if (numbering_owns(&partition->corners, *node))
            vector_copy(dim, mesh_node(&map->domain->mesh, *node),
                        values + (partition->corners.numbers[*node] - partition->corners.first) * dim);
    PetscCall(VecRestoreArray(places, &values));
    PetscCall(MatNullSpaceCreateRigidBody(places, motions));
    return VecDestroy(&places);
}
