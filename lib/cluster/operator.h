/* The system as PETSc sees it: a matrix that is never assembled, for each rank applies its own cells' blocks.
 * In each cell the pressure is in an orthogonal basis, scaled so that its unknowns are velocities too. */
#ifndef FLOTSAM_CLUSTER_OPERATOR_H
#define FLOTSAM_CLUSTER_OPERATOR_H

#include "cluster/partition.h"

#include <petscmat.h>

enum { MOST_TERMS = 4 }; /* of a cell's pressure */

typedef struct {
    const Domain *domain;
    const Partition *partition;
    const SaddleSystem *system; /* the part's */
    SaddleSystem local;         /* the same, on the partition's local nodes */
    int *local_master;          /* [local_count]: its `master`, which is each node itself */
    double *local_free;         /* [local_count][dim][dim]: its `free` */
    double *bases; /* [part.cell_count][1 + dim][1 + dim]: a cell's pressure is this times its unknowns */
    Vec in, out;   /* local states */
    VecScatter scatter; /* from a vector of unknowns to those */
    Mat matrix;
} Operator;

/* Start from {0}. The operator must stay where it is, and the domain and partition must last. */
PetscErrorCode operator_make(Operator *map, const Domain *domain, const Partition *partition);
PetscErrorCode operator_clear(Operator *map);

/* Makes it this system, for as long as that lasts. */
void operator_load(Operator *map, const SaddleSystem *system);
/* Fits the pressure's bases to the loaded system. A preconditioner serves only the bases that it was made in.
 */
void operator_rebase(Operator *map);
/* The pressure's mass matrix in a cell, which in its basis is this times the identity. */
double operator_mass(const Operator *map, long cell);

/* A state is the whole mesh's, on every rank. */
PetscErrorCode operator_residual(const Operator *map, const double *force, const double *state, Vec residual);
PetscErrorCode operator_correct(const Operator *map, Vec change, double *state);
/* The norm that it has as a vector of unknowns. */
double operator_measure(const Operator *map, const double *state);

#endif
