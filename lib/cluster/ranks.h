/* The processes that an MPI launcher started, with PETSc running in each. All of them make these calls. */
#ifndef FLOTSAM_CLUSTER_RANKS_H
#define FLOTSAM_CLUSTER_RANKS_H

#include "frame/frame.h"

#include <petscsys.h>

/* `words` are a command line of PETSc's options, which must last. */
bool ranks_start(int count, char **words, Error *error);
/* Unless the ranks are broken: then the launcher ends the others when this process exits. */
void ranks_end(void);

/* Gives an option of PETSc's a value, unless the user has. */
PetscErrorCode ranks_default(const char *prefix, const char *name, const char *value);
/* Warns of each option that the user gave and that PETSc has not used. */
PetscErrorCode ranks_check_options(void);

int ranks_count(void);
int ranks_own(void);

/* False if PETSc failed, with its message. That may happen on one rank alone, so it breaks the ranks. */
bool ranks_check(PetscErrorCode code, Error *error);
bool ranks_broken(void);

void ranks_sum(long count, double *values);
/* Rank 0's value. Until it comes the others sleep, so that they leave the cores to the other stages. */
int ranks_await(int value);
/* Gives every rank a copy of rank 0's frame. */
void ranks_share(Frame *frame);

#endif
