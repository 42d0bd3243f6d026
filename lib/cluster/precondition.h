/* GMRES on an operator, with one of two preconditioners that PETSc puts together. Any of PETSc's options that
 * the user gave wins over the choices here. */
#ifndef FLOTSAM_CLUSTER_PRECONDITION_H
#define FLOTSAM_CLUSTER_PRECONDITION_H

#include "cluster/operator.h"

#include <petscksp.h>

typedef enum {
    PRECONDITIONER_AUTO,  /* MUMPS in 2D and for small systems, else the block one */
    PRECONDITIONER_MUMPS, /* the augmented-Lagrangian step of solve/penalty.h, with MUMPS's factors */
    PRECONDITIONER_BLOCK  /* block triangular: multigrid for the velocity, schur.h for the pressure */
} Preconditioner;

/* For the loaded system; it then serves later ones too. The kind is not auto. The caller destroys it. */
PetscErrorCode precondition_make(const Operator *map, Preconditioner kind, KSP *solver);

#endif
