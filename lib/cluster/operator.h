/* The saddle-point matrix K of solve/system.h as a matrix-free PETSc operator (a MatShell): each rank
 * multiplies by its own cells' blocks.
 *
 * A vector of PETSc's "unknowns" differs from a state in its pressure. In each cell p = T q, where the basis
 * T is orthogonal in the mass matrix and is scaled so that the unknowns q have the units of a velocity. The
 * continuity rows are multiplied by T'. The Euclidean norm of the unknowns then weighs velocity and pressure
 * alike. */
#ifndef FLOTSAM_CLUSTER_OPERATOR_H
#define FLOTSAM_CLUSTER_OPERATOR_H

#include "cluster/partition.h"

#include <petscmat.h>

enum { MOST_TERMS = 4 }; /* the most unknowns of a cell's pressure */

typedef struct {
    const Domain *domain;
    const Partition *partition;
    const SaddleSystem *system; /* this rank's cells, with the mesh's node numbers; borrowed */
    SaddleSystem local;         /* the same system, with the partition's local node numbers */
    int *local_master;          /* [local_count]: local.master, in which each node is its own master */
    double *local_free;         /* [local_count][dim][dim]: local.free */
    double *bases;              /* [subdomain.cell_count][1 + dim][1 + dim]: T */
    Vec in, out;                /* a state and a product of the local system */
    VecScatter scatter;         /* from a global vector of unknowns to `in`, and in reverse from `out` */
    Mat matrix;                 /* the MatShell */
} Operator;

/* The Operator must not be moved, because PETSc holds a pointer to it. It borrows the domain and the
 * partition. */
PetscErrorCode operator_make(Operator *op, const Domain *domain, const Partition *partition);
PetscErrorCode operator_clear(Operator *op);

/* Points the operator at a system, which must stay valid while the operator is used. */
void operator_load(Operator *op, const SaddleSystem *system);
/* Computes the bases T from the loaded system. A preconditioner is valid only for the bases that it was built
 * with. */
void operator_compute_bases(Operator *op);
/* The number m for which a cell's T' M T is m times the identity. */
double operator_mass(const Operator *op, long cell);

/* residual = f - K state. Here and below, `state` and `force` are those of the whole mesh, and are the same
 * on every rank. */
PetscErrorCode operator_residual(const Operator *op, const double *force, const double *state, Vec residual);
/* Adds a vector of unknowns to the state, on every rank, and overwrites that vector. In a closed domain the
 * mean pressure is then removed. */
PetscErrorCode operator_correct(const Operator *op, Vec change, double *state);
/* The Euclidean norm that the state has as a vector of unknowns. */
double operator_norm(const Operator *op, const double *state);

#endif
