/* The cells dealt out to the ranks, and the numbers of the unknowns. A node belongs to the lowest rank that
 * has a cell on it. A rank's piece of a vector is its nodes' velocity, and then its cells' pressure. */
#ifndef FLOTSAM_CLUSTER_PARTITION_H
#define FLOTSAM_CLUSTER_PARTITION_H

#include "fluid/subdomain.h"

#include <petscvec.h>

/* Of the masters among the nodes, rank by rank. */
typedef struct {
    PetscInt *numbers;     /* [node_count]: a periodic partner has its master's; -1 if it has none */
    PetscInt *starts;      /* [ranks + 1] */
    PetscInt first, count; /* this rank's */
} Numbering;

typedef struct {
    Subdomain part;
    int *origins;        /* [part.cell_count]: the mesh's numbers of its cells */
    PetscInt first_cell; /* how many cells the lower ranks have */
    Numbering nodes, corners;
    int local_count;  /* the masters of its cells' nodes: first the rank's own, in order */
    int *locals;      /* [local_count] */
    int *local_cells; /* [part.cell_count][n]: places among those */
    PetscInt *rows;   /* [local_count]: where in a whole vector each one's velocity starts */
} Partition;

/* Start from {0}, and clear it even after a failure. */
PetscErrorCode partition_make(Partition *partition, const Domain *domain);
void partition_clear(Partition *partition);

/* From the whole mesh's state, the pressure in the rank's own cells: [part.cell_count][1 + dim]. */
void partition_take_pressure(const Partition *partition, const SaddleSystem *system, const double *state,
                             double *pressure);

static inline bool numbering_owns(const Numbering *numbering, int node)
{
    return numbering->numbers[node] >= numbering->first &&
           numbering->numbers[node] < numbering->first + numbering->count;
}

/* Of a node of the element. */
static inline bool is_corner(int node)
{
    return node % 3 != 1 && node / 3 % 3 != 1 && node / 9 != 1;
}

#endif
