/* assemble and fluidstep as one filter, across the ranks of an MPI launcher. Rank 0 reads and writes. */
#ifndef FLOTSAM_CLUSTER_CLUSTER_H
#define FLOTSAM_CLUSTER_CLUSTER_H

#include "base/error.h"

typedef struct {
    const char *input, *output; /* NULL for the standard ones */
    const char *solver;         /* auto, mumps or block */
    int word_count;
    char **words; /* a command line of PETSc's options */
} ClusterRequest;

/* A failure that all ranks share is rank 0's alone to report. */
bool cluster_filter(const ClusterRequest *request, Error *error);

#endif
