/* fluidstep-petsc --launch: starts the MPI ranks, and passes frames to and from rank 0 through named pipes.
 * This avoids Open MPI 4.1's own forwarding of standard input, which is slow, and can crash mpirun when the
 * input ends. */
#ifndef FLOTSAM_CLUSTER_LAUNCH_H
#define FLOTSAM_CLUSTER_LAUNCH_H

#include "cluster/cluster.h"

/* Runs `launcher`, a shell command such as "mpirun -n 4", with this program and the request as its arguments,
 * and waits for it. Rank 0 must be on this machine. */
bool launch_filter(const char *launcher, const ClusterRequest *request, Error *error);

#endif
