/* The body of fluidstep-petsc: the stages assemble and fluidstep as one filter, in parallel over the ranks
 * that an MPI launcher started. Rank 0 reads and writes the frames. */
#ifndef FLOTSAM_CLUSTER_CLUSTER_H
#define FLOTSAM_CLUSTER_CLUSTER_H

#include "base/error.h"

typedef struct {
    const char *input, *output; /* paths; NULL for standard input or output */
    const char *solver;         /* auto, mumps or block */
    int word_count;
    char **words; /* [word_count]: the program's name, and then PETSc's options */
} ClusterRequest;

/* Every rank calls this. A failure that all the ranks share is returned only on rank 0, so that it is
 * reported once. */
bool cluster_filter(const ClusterRequest *request, Error *error);

#endif
