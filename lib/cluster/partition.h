/* The domain decomposition: which rank has which cells, and the global numbering of the unknowns. A node is
 * owned by the lowest rank that has a cell on it. A rank's portion of a global vector is the velocity at its
 * own nodes, followed by the pressure in its cells. */
#ifndef FLOTSAM_CLUSTER_PARTITION_H
#define FLOTSAM_CLUSTER_PARTITION_H

#include "domain/domain.h"
#include "fluid/subdomain.h"
#include "solve/system.h"

#include <petscvec.h>

/* A global numbering of nodes, in which each rank's own nodes are consecutive. Periodic partners count
 * once. */
typedef struct {
    PetscInt *numbers;     /* [node_count]: a periodic partner has its master's number; -1 if not numbered */
    PetscInt *starts;      /* [ranks + 1]: each rank's first number */
    PetscInt first, count; /* this rank's numbers */
} Numbering;

/* One rank's view of the decomposition, which owns its arrays. The rank's "local" nodes are the masters of
 * its cells' nodes: first those that it owns, in global order, and then the ghost nodes. */
typedef struct {
    Subdomain subdomain;
    int *mesh_cells;          /* [subdomain.cell_count]: the mesh's numbers of the rank's cells */
    PetscInt first_cell;      /* how many cells the lower ranks have */
    Numbering nodes, corners; /* of all the nodes (Q2), and of the cells' corners (Q1) */
    int local_count;
    int *local_nodes; /* [local_count]: the mesh's number of each local node */
    int *local_cells; /* [subdomain.cell_count][3^dim]: the cells' nodes, in local numbers */
    PetscInt *rows;   /* [local_count]: where each local node's velocity starts in a global vector */
} Partition;

/* The Partition must start as {0}, and must be cleared even after a failure. */
PetscErrorCode partition_make(Partition *partition, const Domain *domain);
void partition_clear(Partition *partition);

/* Copies the pressure of the rank's cells, [subdomain.cell_count][1 + dim], out of the whole mesh's state. */
void partition_take_pressure(const Partition *partition, const SaddleSystem *system, const double *state,
                             double *pressure);

static inline bool numbering_owns(const Numbering *numbering, int node)
{
    return numbering->numbers[node] >= numbering->first &&
           numbering->numbers[node] < numbering->first + numbering->count;
}

/* Whether a node of the reference element is one of its corners. */
static inline bool is_corner(int node)
{
    return node % 3 != 1 && node / 3 % 3 != 1 && node / 9 != 1;
}

#endif
