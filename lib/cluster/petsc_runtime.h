/* Starts and ends PETSc and MPI, sets defaults in PETSc's options database, and turns PETSc's errors into
 * Errors. */
#ifndef FLOTSAM_CLUSTER_PETSC_RUNTIME_H
#define FLOTSAM_CLUSTER_PETSC_RUNTIME_H

#include "base/error.h"

#include <petscsys.h>

/* `words` [count] is a command line of PETSc's options, which must stay valid until petsc_end. */
bool petsc_start(int count, char **words, Error *error);
/* Does nothing after a failure of PETSc, because finalising is collective and the other ranks may be waiting
 * elsewhere. The launcher then ends them when this process exits. */
void petsc_end(void);

/* Sets the option -<prefix><name>, unless the user has given it. */
PetscErrorCode petsc_set_default(const char *prefix, const char *name, const char *value);
/* Rank 0 warns of each option that the user gave and PETSc has not used. */
PetscErrorCode petsc_warn_unused_options(void);

/* Returns false, with PETSc's message, if the code is an error. */
bool petsc_check(PetscErrorCode code, Error *error);
/* Whether PETSc has failed on this rank. The other ranks may not have, so no collective call may follow. */
bool petsc_has_failed(void);

#endif
