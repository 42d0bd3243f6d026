/* What the fluid's equations and the kinematic condition both need to know about the free surface, node by
 * node. The surface is the graph of a height h, which is the last coordinate. Each array here is in the order
 * of domain->surface_nodes. */
#ifndef FLOTSAM_DOMAIN_FREE_SURFACE_H
#define FLOTSAM_DOMAIN_FREE_SURFACE_H

#include "domain/domain.h"

/* Whether a steady solve finds the surface as a streamline, as a jet's is. That needs an open side, and
 * something that drives a flow to it. Liquid that only stands under gravity beside an open side may be at
 * rest, and is treated as a pool. */
bool steady_surface_is_streamline(const Domain *domain);

/* The case's [boundary] section for each node: [surface_count]. The caller frees the array. */
const BoundarySection **surface_sections(const Domain *domain);

/* The Dirichlet condition on a node's height, if any. */
typedef enum {
    HEIGHT_FREE,
    HEIGHT_PINNED,    /* at a lip: the height does not change */
    HEIGHT_PRESCRIBED /* at an inflow: the height is the case's `height`, or with none does not change */
} HeightConstraint;

/* Fills `constraints` [surface_count]. `velocity` [node_count][dim] tells where fluid enters. Periodic
 * partners get the same constraint. */
void surface_constraints(const Domain *domain, const double *velocity, HeightConstraint *constraints);

/* The rise vector r of each node, for which dh/dt = r.v is the kinematic condition lumped at that node:
 *
 *     r = (integral of N n) / (integral of N n_z),
 *
 * where N is the node's shape function, n the outward normal and z the height's direction. So r is along the
 * node's normal, with r_z = 1. It is zero where the height is constrained. The result is [surface_count][3],
 * and the caller frees it. */
double *surface_rise_vectors(const Domain *domain, const double *velocity);

#endif
