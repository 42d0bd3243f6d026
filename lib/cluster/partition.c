#include "cluster/partition.h"

#include "base/memory.h"
#include "base/vector.h"
#include "cluster/ranks.h"

#include <petscmat.h>

/* With fewer cells to a rank, a graph is not worth cutting. */
enum { FEWEST_CELLS = 8 };

static int face_centre(const Mesh *mesh, int cell, int face)
{
    return mesh_cell(mesh, cell)[element_face_node(face, element_nodes(mesh->dim - 1) / 2)];
}

/* The rows from `first` to `end` of the graph of cells that share a face. */
static PetscErrorCode make_graph(const Mesh *mesh, int first, int end, Mat *graph)
{
    const int faces = 2 * mesh->dim;
    PetscInt *starts, *neighbours;
    PetscCall(PetscCalloc1((size_t)(end - first + 1), &starts));
    PetscCall(PetscMalloc1((size_t)((end - first) * faces), &neighbours));
    int *sharing = NEW(int, mesh->node_count); /* at a face's centre, the sum of 1 + cell */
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

static PetscErrorCode deal_cells(const Mesh *mesh, int *owners)
{
    const long ranks = ranks_count(), own = ranks_own(), cells = mesh->cell_count;
    for (long cell = 0; cell < cells; cell++)
        owners[cell] = (int)(cell * ranks / cells);
    if (ranks == 1 || cells < FEWEST_CELLS * ranks)
        return 0;
    Mat graph;
    MatPartitioning cutter;
    IS piece, whole;
    const PetscInt *dealt;
    PetscCall(make_graph(mesh, (int)(cells * own / ranks), (int)(cells * (own + 1) / ranks), &graph));
    PetscCall(MatPartitioningCreate(PETSC_COMM_WORLD, &cutter));
    PetscCall(MatPartitioningSetAdjacency(cutter, graph));
#ifdef PETSC_HAVE_PTSCOTCH
    PetscCall(MatPartitioningSetType(cutter, MATPARTITIONINGPTSCOTCH));
#endif
    PetscCall(MatPartitioningSetFromOptions(cutter));
    PetscCall(MatPartitioningApply(cutter, &piece));
    PetscCall(ISAllGather(piece, &whole));
    PetscCall(ISGetIndices(whole, &dealt));
    for (long cell = 0; cell < cells; cell++)
        owners[cell] = (int)dealt[cell];
    PetscCall(ISRestoreIndices(whole, &dealt));
    PetscCall(ISDestroy(&whole));
    PetscCall(ISDestroy(&piece));
    PetscCall(MatPartitioningDestroy(&cutter));
    return MatDestroy(&graph);
}

/* The cells, rank by rank. */
typedef struct {
    int *starts; /* [ranks + 1] */
    int *cells;
} Deal;

static Deal sort_cells(int count, const int *owners)
{
    const int ranks = ranks_count();
    const Deal deal = {NEW(int, ranks + 2), NEW(int, count)};
    for (int cell = 0; cell < count; cell++)
        deal.starts[owners[cell] + 2]++;
    for (int rank = 1; rank <= ranks; rank++)
        deal.starts[rank + 1] += deal.starts[rank];
    for (int cell = 0; cell < count; cell++)
        deal.cells[deal.starts[owners[cell] + 1]++] = cell;
    return deal;
}

static Numbering number(const Domain *domain, const Deal *deal, bool only_corners)
{
    const Mesh *mesh = &domain->mesh;
    const int ranks = ranks_count();
    PetscInt *numbers = RESIZE(PetscInt, NULL, mesh->node_count), *starts = NEW(PetscInt, ranks + 1);
    for (int node = 0; node < mesh->node_count; node++)
        numbers[node] = -1;
    for (int rank = 0, count = 0; rank < ranks; starts[++rank] = count)
        for (int k = deal->starts[rank]; k < deal->starts[rank + 1]; k++)
            for (int a = 0; a < element_nodes(mesh->dim); a++) {
                const int node = domain->master[mesh_cell(mesh, deal->cells[k])[a]];
                if (numbers[node] < 0 && (!only_corners || is_corner(a)))
                    numbers[node] = count++;
            }
    for (int node = 0; node < mesh->node_count; node++)
        numbers[node] = numbers[domain->master[node]];
    return (Numbering){numbers, starts, starts[ranks_own()], starts[ranks_own() + 1] - starts[ranks_own()]};
}

static void take_cells(Partition *partition, const Mesh *mesh, const Deal *deal)
{
    const int first = deal->starts[ranks_own()], count = deal->starts[ranks_own() + 1] - first;
    const int n = element_nodes(mesh->dim);
    Subdomain *part = &partition->part;
    *part = (Subdomain){count, NEW(int, (long)count *n), NEW(int, mesh->cell_count), ranks_sum};
    partition->first_cell = first;
    partition->origins = COPY(int, deal->cells + first, count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        part->places[cell] = -1;
    for (int k = 0; k < count; k++) {
        part->places[partition->origins[k]] = k;
        memcpy(part->cells + (long)k * n, mesh_cell(mesh, partition->origins[k]), (size_t)n * sizeof(int));
    }
}

static void localise(Partition *partition, const Domain *domain, const Deal *deal)
{
    const Numbering *nodes = &partition->nodes;
    const int dim = domain->mesh.dim;
    const long entries = (long)partition->part.cell_count * element_nodes(dim);
    int *places = NEW(int, domain->mesh.node_count); /* of other ranks' nodes, plus one */
    partition->local_count = (int)nodes->count;
    partition->locals = NEW(int, entries);
    partition->local_cells = NEW(int, entries);
    for (long e = 0; e < entries; e++) {
        const int node = domain->master[partition->part.cells[e]];
        const bool own = numbering_owns(nodes, node);
        if (!own && !places[node])
            places[node] = ++partition->local_count;
        partition->local_cells[e] = own ? (int)(nodes->numbers[node] - nodes->first) : places[node] - 1;
        partition->locals[partition->local_cells[e]] = node;
    }
    free(places);
    partition->rows = NEW(PetscInt, partition->local_count);
    for (int k = 0; k < partition->local_count; k++) {
        const PetscInt number = nodes->numbers[partition->locals[k]];
        int owner = ranks_own();
        while (nodes->starts[owner] > number)
            owner--;
        partition->rows[k] = number * dim + deal->starts[owner] * (1 + dim);
    }
}

PetscErrorCode partition_make(Partition *partition, const Domain *domain)
{
    int *owners = NEW(int, domain->mesh.cell_count);
    const PetscErrorCode code = deal_cells(&domain->mesh, owners);
    const Deal deal = sort_cells(domain->mesh.cell_count, owners);
    take_cells(partition, &domain->mesh, &deal);
    partition->nodes = number(domain, &deal, false);
    partition->corners = number(domain, &deal, true);
    localise(partition, domain, &deal);
    free(deal.starts);
    free(deal.cells);
    free(owners);
    return code;
}

void partition_clear(Partition *partition)
{
    free(partition->part.cells);
    free(partition->part.places);
    free(partition->origins);
    free(partition->nodes.numbers);
    free(partition->nodes.starts);
    free(partition->corners.numbers);
    free(partition->corners.starts);
    free(partition->locals);
    free(partition->local_cells);
    free(partition->rows);
    *partition = (Partition){0};
}

void partition_take_pressure(const Partition *partition, const SaddleSystem *system, const double *state,
                             double *pressure)
{
    const long terms = 1 + system->dim;
    for (long cell = 0; cell < partition->part.cell_count; cell++)
        vector_copy(terms, state + system_velocities(system) + partition->origins[cell] * terms,
                    pressure + cell * terms);
}
