/* Communication among the ranks, the processes that the MPI launcher started. MPI must be running
 * (cluster/petsc_runtime.h). The last three functions are collective: every rank must call them together. */
#ifndef FLOTSAM_CLUSTER_RANKS_H
#define FLOTSAM_CLUSTER_RANKS_H

#include "frame/frame.h"

int ranks_count(void);
/* This process's rank. */
int ranks_own(void);

/* Replaces `values` [count], on every rank, by their sum over the ranks. */
void ranks_sum(long count, double *values);
/* Returns rank 0's value on every rank. The other ranks sleep until it comes, and do not spin, so that they
 * leave the cores to the other stages. */
int ranks_broadcast_int(int value);
/* Replaces the frame of every other rank by a copy of rank 0's. */
void ranks_broadcast_frame(Frame *frame);

#endif
