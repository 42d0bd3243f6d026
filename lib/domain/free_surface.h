/* What the fluid's equations and the kinematic condition both need to know about the free surface, node by
 * node. A node's height h is its last coordinate or, on a tracked surface, its coordinate along its
 * own direction. Each array here is in the order
 * of domain->surface_nodes. */
#ifndef FLOTSAM_DOMAIN_FREE_SURFACE_H
#define FLOTSAM_DOMAIN_FREE_SURFACE_H

#include "domain/domain.h"

/* Whether a steady solve finds the surface as a streamline, as a jet's is. That needs an open side, and
 * something that drives a flow to it. Liquid that only stands under gravity beside an open side may be at
 * rest, and is treated as a pool. */
bool steady_surface_is_streamline(const Domain *domain);

/* The first side of the mesh that is a free surface. There must be one. */
int surface_first_side(const Domain *domain);

/* The case's [boundary] section for each node: [surface_count]. The caller frees the array. */
const BoundarySection **surface_sections(const Domain *domain);

/* Whether node s of a tracked surface has no direction, so that its height does not move it. */
static inline bool surface_node_is_held(const Domain *domain, long s)
{
    return domain->directions && domain->directions[2 * s] == 0 && domain->directions[2 * s + 1] == 0;
}

/* The height of the surface's node s in the domain's mesh. */
double surface_mesh_height(const Domain *domain, int s);
/* Moves the position x [dim] of the surface's node s, along its direction, to that height. */
void surface_move_to_height(const Domain *domain, int s, double height, double *x);

/* The first face of the surface that is upright or overhangs, or NULL. Sets `place` [3] unless it is NULL. */
const Face *surface_overhang(const Domain *domain, double *place);
/* The first node at which the surface has a contact angle on a level floor, along which a height cannot
 * slide; or -1. */
int surface_angle_on_floor(const Domain *domain);

/* The Dirichlet condition on a node's height, if any. */
typedef enum {
    HEIGHT_FREE,
    HEIGHT_PINNED,     /* at a lip: the height does not change */
    HEIGHT_PRESCRIBED, /* at an inflow: the height is the case's `height`, or with none does not change */
    HEIGHT_ADVECTED    /* at a tracked surface's contact point on a solid: it moves with the fluid there */
} HeightConstraint;

/* Fills `constraints` [surface_count]. `velocity` [node_count][dim] tells where fluid enters. Periodic
 * partners get the same constraint. */
void surface_constraints(const Domain *domain, const double *velocity, HeightConstraint *constraints);

/* The rise vector r of each node, for which dh/dt = r.v is the kinematic condition lumped at that node:
 *
 *     r = (integral of N n) / (integral of N n_z),
 *
 * where N is the node's shape function, n the outward normal and z the height's direction. So r is along the
 * node's normal, with r_z = 1. It is zero where the height is constrained. On a tracked surface r is the unit
 * normal, and is zero only where the node is pinned. The result is [surface_count][3], and the caller frees
 * it. */
double *surface_rise_vectors(const Domain *domain, const double *velocity);

#endif
