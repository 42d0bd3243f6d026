/* Frames to and from rank 0 by named pipes. Open MPI 4.1's own forwarding of standard input is slow, and can
 * crash mpirun when the input ends. */
#ifndef FLOTSAM_CLUSTER_LAUNCH_H
#define FLOTSAM_CLUSTER_LAUNCH_H

#include "cluster/cluster.h"

/* Has the launcher, which is a shell command, start this program on the request. Rank 0 must be on this
 * machine. */
bool launch_filter(const char *launcher, const ClusterRequest *request, Error *error);

#endif
