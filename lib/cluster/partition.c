/* Partitions the mesh's dual graph with PETSc (by default with PT-Scotch). Every rank has the whole mesh, so
 * each then computes the same numbering without communication. */
#include "cluster/partition.h"

#include "base/memory.h"
#include "base/vector.h"
#include "cluster/ranks.h"

#include <petscmat.h>

/* With fewer cells per rank than this, the ranks take consecutive ranges of cells and no graph is
 * partitioned. */
enum { FEWEST_CELLS = 8 };

static int face_centre(const Mesh *mesh, int cell, int face)
{
    return mesh_cell(mesh, cell)[element_face_node(face, element_nodes(mesh->dim - 1) / 2)];
}

/* The rows from `first` to end - 1 of the dual graph, which joins the cells that share a face. */
static PetscErrorCode make_graph(const Mesh *mesh, int first, int end, Mat *graph)
{
    const int faces = 2 * mesh->dim;
    PetscInt *starts, *neighbours;
    PetscCall(PetscCalloc1((size_t)(end - first + 1), &starts));
    PetscCall(PetscMalloc1((size_t)((end - first) * faces), &neighbours));
    /* At a face's centre node, this holds the sum of 1 + cell over the cells that have the face. */
    int *sharing = NEW(int, mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face < faces; face++)
            sharing[face_centre(mesh, cell, face)] += 1 + cell;
    for (int row = 0, count = 0; row < end - first; starts[++row] = count)
        for (int face = 0; face < faces; face++) {
            neighbours[count] = sharing[face_centre(mesh, first + row, face)] - (1 + first + row) - 1;
            count += neighbours[count] >= 0;
        }
    free(sharing);
    return MatCreateMPIAdj(PETSC_COMM_WORLD, end - first, mesh->cell_count, starts, neighbours, NULL, graph);
}

/* Sets owners [cell_count] to each cell's rank. */
static PetscErrorCode assign_cells(const Mesh *mesh, int *owners)
{
    const long ranks = ranks_count(), own = ranks_own(), cells = mesh->cell_count;
    for (long cell = 0; cell < cells; cell++)
        owners[cell] = (int)(cell * ranks / cells);
    if (ranks == 1 || cells < FEWEST_CELLS * ranks)
        return 0;
    Mat graph;
    MatPartitioning partitioner;
    IS own_ranks, all_ranks;
    const PetscInt *assigned;
    PetscCall(make_graph(mesh, (int)(cells * own / ranks), (int)(cells * (own + 1) / ranks), &graph));
    PetscCall(MatPartitioningCreate(PETSC_COMM_WORLD, &partitioner));
    PetscCall(MatPartitioningSetAdjacency(partitioner, graph));
#ifdef PETSC_HAVE_PTSCOTCH
    PetscCall(MatPartitioningSetType(partitioner, MATPARTITIONINGPTSCOTCH));
#endif
    PetscCall(MatPartitioningSetFromOptions(partitioner));
    PetscCall(MatPartitioningApply(partitioner, &own_ranks));
    PetscCall(ISAllGather(own_ranks, &all_ranks));
    PetscCall(ISGetIndices(all_ranks, &assigned));
    for (long cell = 0; cell < cells; cell++)
        owners[cell] = (int)assigned[cell];
    PetscCall(ISRestoreIndices(all_ranks, &assigned));
    PetscCall(ISDestroy(&all_ranks));
    PetscCall(ISDestroy(&own_ranks));
    PetscCall(MatPartitioningDestroy(&partitioner));
    return MatDestroy(&graph);
}

/* The mesh's cells, sorted by their rank. */
typedef struct {
    int *starts; /* [ranks + 1]: where each rank's cells start */
    int *cells;  /* [cell_count] */
} CellsByRank;

static CellsByRank sort_cells(int count, const int *owners)
{
    const int ranks = ranks_count();
    const CellsByRank sorted = {NEW(int, ranks + 2), NEW(int, count)};
    for (int cell = 0; cell < count; cell++)
        sorted.starts[owners[cell] + 2]++;
    for (int rank = 1; rank <= ranks; rank++)
        sorted.starts[rank + 1] += sorted.starts[rank];
    for (int cell = 0; cell < count; cell++)
        sorted.cells[sorted.starts[owners[cell] + 1]++] = cell;
    return sorted;
}

/* Numbers the nodes in the order in which the sorted cells first meet them. */
static Numbering number_nodes(const Domain *domain, const CellsByRank *sorted, bool only_corners)
{
    const Mesh *mesh = &domain->mesh;
    const int ranks = ranks_count();
    PetscInt *numbers = RESIZE(PetscInt, NULL, mesh->node_count), *starts = NEW(PetscInt, ranks + 1);
    for (int node = 0; node < mesh->node_count; node++)
        numbers[node] = -1;
    for (int rank = 0, count = 0; rank < ranks; starts[++rank] = count)
        for (int k = sorted->starts[rank]; k < sorted->starts[rank + 1]; k++)
            for (int a = 0; a < element_nodes(mesh->dim); a++) {
                const int node = domain->master[mesh_cell(mesh, sorted->cells[k])[a]];
                if (numbers[node] < 0 && (!only_corners || is_corner(a)))
                    numbers[node] = count++;
            }
    for (int node = 0; node < mesh->node_count; node++)
        numbers[node] = numbers[domain->master[node]];
    return (Numbering){numbers, starts, starts[ranks_own()], starts[ranks_own() + 1] - starts[ranks_own()]};
}

static void take_cells(Partition *partition, const Mesh *mesh, const CellsByRank *sorted)
{
    const int first = sorted->starts[ranks_own()], count = sorted->starts[ranks_own() + 1] - first;
    const int n = element_nodes(mesh->dim);
    Subdomain *subdomain = &partition->subdomain;
    *subdomain = (Subdomain){count, NEW(int, (long)count *n), NEW(int, mesh->cell_count), ranks_sum};
    partition->first_cell = first;
    partition->mesh_cells = COPY(int, sorted->cells + first, count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        subdomain->places[cell] = -1;
    for (int k = 0; k < count; k++) {
        subdomain->places[partition->mesh_cells[k]] = k;
        memcpy(subdomain->cells + (long)k * n, mesh_cell(mesh, partition->mesh_cells[k]),
               (size_t)n * sizeof(int));
    }
}

/* Numbers the local nodes, and finds their rows in a global vector. */
static void number_local_nodes(Partition *partition, const Domain *domain, const CellsByRank *sorted)
{
    const Numbering *nodes = &partition->nodes;
    const int dim = domain->mesh.dim;
    const long entries = (long)partition->subdomain.cell_count * element_nodes(dim);
    int *ghosts = NEW(int, domain->mesh.node_count); /* for each ghost node, 1 + its local number */
    partition->local_count = (int)nodes->count;
    partition->local_nodes = NEW(int, entries);
    partition->local_cells = NEW(int, entries);
    for (long e = 0; e < entries; e++) {
        const int node = domain->master[partition->subdomain.cells[e]];
        const bool own = numbering_owns(nodes, node);
        if (!own && !ghosts[node])
            ghosts[node] = ++partition->local_count;
        partition->local_cells[e] = own ? (int)(nodes->numbers[node] - nodes->first) : ghosts[node] - 1;
        partition->local_nodes[partition->local_cells[e]] = node;
    }
    free(ghosts);
    partition->rows = NEW(PetscInt, partition->local_count);
    for (int k = 0; k < partition->local_count; k++) {
        const PetscInt number = nodes->numbers[partition->local_nodes[k]];
        int owner = ranks_own();
        while (nodes->starts[owner] > number)
            owner--;
        partition->rows[k] = number * dim + sorted->starts[owner] * (1 + dim);
    }
}

PetscErrorCode partition_make(Partition *partition, const Domain *domain)
{
    int *owners = NEW(int, domain->mesh.cell_count);
    const PetscErrorCode code = assign_cells(&domain->mesh, owners);
    const CellsByRank sorted = sort_cells(domain->mesh.cell_count, owners);
    take_cells(partition, &domain->mesh, &sorted);
    partition->nodes = number_nodes(domain, &sorted, false);
    partition->corners = number_nodes(domain, &sorted, true);
    number_local_nodes(partition, domain, &sorted);
    free(sorted.starts);
    free(sorted.cells);
    free(owners);
    return code;
}

void partition_clear(Partition *partition)
{
    free(partition->subdomain.cells);
    free(partition->subdomain.places);
    free(partition->mesh_cells);
    free(partition->nodes.numbers);
    free(partition->nodes.starts);
    free(partition->corners.numbers);
    free(partition->corners.starts);
    free(partition->local_nodes);
    free(partition->local_cells);
    free(partition->rows);
    *partition = (Partition){0};
}

void partition_take_pressure(const Partition *partition, const SaddleSystem *system, const double *state,
                             double *pressure)
{
    const long terms = 1 + system->dim;
    for (long cell = 0; cell < partition->subdomain.cell_count; cell++)
        vector_copy(terms, state + system_velocities(system) + partition->mesh_cells[cell] * terms,
                    pressure + cell * terms);
}
