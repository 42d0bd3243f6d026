/* The pockets of gas that the liquid and the solids enclose, as a frame holds them. Each has a uniform
 * pressure p, which is measured from that of the gas outside. Without [gas] a pocket keeps its volume V. With
 * it,
 *
 *     (P + p) V^gamma = P V_0^gamma,
 *
 * where P is the absolute pressure outside, and V_0 the volume that the pocket's gas would have there.
 *
 * The outside is the gas that is unbounded or touches an open side (domain/gas_regions.h). In a closed
 * container it is the largest region at the start, and afterwards the largest that came from it. A bubble in
 * liquid that has an open side is never the outside. */
#ifndef FLOTSAM_DOMAIN_POCKETS_H
#define FLOTSAM_DOMAIN_POCKETS_H

#include "domain/domain.h"

/* A row of pocket.hull is a DryArcEnd of domain/gas_regions.h. Its pocket is numbered as in surface.pocket.
 */
enum {
    ARC_END_POCKET,
    ARC_END_BODY,
    ARC_END_SIGN,
    ARC_END_NODE,
    ARC_END_POINT,
    ARC_END_SIZE = ARC_END_POINT + 2
};

/* The arrays are the frame's. */
typedef struct {
    int count;
    const int *of_node; /* [surface_count]: 1 + the index of the node's pocket, or 0 for the outside */
    double *volumes, *pressures; /* [count] */
    const double *free_volumes;  /* [count]: V_0 */
    /* [count]. Pockets and pieces of liquid that nothing joins to the outside fix only the differences of
     * their pressures, unless the gas is compressible. The largest pocket of each such group is marked. */
    const int *sealed;
    int end_count;
    const double *ends; /* [end_count][ARC_END_SIZE] */
} Pockets;

/* The count is 0 if the frame has no pockets. Fails if its arrays do not fit the domain. */
bool pockets_view(Pockets *pockets, const Domain *domain, const Frame *frame, Error *error);

/* Finds the pockets of a new mesh, and puts all their arrays in `rebuilt`, with `levels` past levels. The
 * domain is loaded from `rebuilt`, which holds solid.outline and the mesh of the newest past level. `poses`
 * [body_count][POSE_SIZE] are that level's.
 *
 * At the start `old_frame` is NULL, and the pockets have the pressure [gas] enclosed. Later,
 * `old_surface_index` [surface_count] gives the old frame's nearest surface node to each new one. A pocket
 * then keeps the pressure of the region that it came from, and pockets that merge pool their gas. If there
 * are no pockets, the arrays are empty, or are left out if the old frame lacks them too. */
bool pockets_renew(const Domain *domain, Frame *rebuilt, const double *poses, int levels,
                   const Frame *old_frame, const int *old_surface_index, Error *error);

/* Sets `volumes` [count] to those that the domain's mesh and the solids enclose, or to 0 for a pocket that is
 * no longer closed. They differ from the pockets' own by the error that surface/volume.h corrects. */
bool pockets_measure(const Pockets *pockets, const Domain *domain, const Frame *frame, const double *poses,
                     double *volumes, Error *error);

/* The work that compressing or expanding the pockets' gas from V_0 took, against the pressure outside. */
double pockets_energy(const Pockets *pockets, const GasSection *gas);

#endif
