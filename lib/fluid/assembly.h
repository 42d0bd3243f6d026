/* The weak form of the Navier-Stokes equations in ALE form, and the state that the modules which assemble it
 * share.
 *
 * Notation, throughout lib/fluid: v is the unknown velocity, u the known velocity about which convection is
 * linearised (the advecting velocity), w the mesh velocity, p the pressure, t a vector test function, N a
 * shape function, n the outward normal, h the surface's height and z its direction. rho is the density, mu
 * the viscosity, sigma the surface tension and g gravity. With an axis of symmetry every integral has the
 * weight 2 pi r, which the code calls `ring`.
 *
 * The pressure that is solved for is p less its hydrostatic part (fluid/hydrostatic.h). For each t that
 * satisfies the homogeneous constraints, the sum of the following modules' terms is zero:
 *
 *     cell_integrals.h         inertia, convection, the viscous term, the pressure and the case's force
 *     variable_viscosity.h     the rest of the viscous term, if the viscosity varies
 *     advection.h              streamline and grad-div stabilisation
 *     bulk_viscosity.h         the penalty that keeps a wave's velocity smooth
 *     body_force.h             the case's force, and the inertial forces in a tank that turns
 *     absorbing_zone.h         the drag that absorbs waves
 *     navier_slip.h            Navier slip
 *     constraints.h            the Dirichlet conditions
 *     impact_relaxation.h      the Dirichlet values where liquid has just struck a hull
 *     traction.h               tractions, outflow, backflow stabilisation and convection's boundary term
 *     surface_tension.h        surface tension
 *     contact_line_force.h     Young's force
 *     pocket_coupling.h        the pressure of enclosed gas
 *     curvature_correction.h   the part of the surface's weight that a linear pressure cannot balance
 *     surface_stiffness.h      an implicit term that vanishes when the passes have converged */
#ifndef FLOTSAM_FLUID_ASSEMBLY_H
#define FLOTSAM_FLUID_ASSEMBLY_H

#include "domain/clock.h"
#include "fluid/cell_integrals.h"
#include "fluid/flume.h"
#include "fluid/subdomain.h"
#include "fluid/viscous_tangent.h"

/* One linear system while it is being assembled. The arrays are the frame's, except for implied_rates and the
 * advecting velocity and source in `terms`, which assemble.c owns. */
typedef struct {
    const Domain *domain;
    const Subdomain *subdomain; /* NULL if this process has all the cells */
    double *discarded;          /* one number, which receives all additions to other processes' cells */
    Clock clock;
    Hydrostatic hydrostatic;
    Flume flume;
    MomentumTerms terms;
    const ViscousTangent *tangents;        /* [cell_count][points]; NULL if the viscosity is constant */
    const double *velocity;                /* [node_count][dim]: the last pass's, or the prediction */
    const double *poses, *body_velocities; /* [body_count][POSE_SIZE] and [body_count][6] */
    const double *built_nodes;             /* remap.nodes, or NULL */
    const double *still_levels;            /* pressure.levels, or NULL */
    const double *start_poses;             /* body.start, or NULL */
    double lag; /* time.lag, or 0: the time step by which a steady pass is under-relaxed */

    /* fluid/steady_surface.h sets and explains these three. They are otherwise 0 and NULL. */
    double pseudo_step;
    const double *implied_rates; /* [surface_count] */
    double *rate_offset;         /* [surface_count] */

    /* The results. At each node the velocity is v = dirichlet + projector . (the unknowns). */
    CellMatrices matrices;
    double *projectors; /* system.free [node_count][dim][dim]: onto each node's free directions */
    double *dirichlet;  /* system.given [node_count][dim]: the velocity in the other directions */
    double *friction;   /* system.friction [node_count]: the lumped coefficient of Navier slip */
    int *bodies;        /* system.body [node_count]: the body on whose hull a node lies, or NO_BODY */
    double *loads;      /* system.load [body_count][6]: buoyancy and the contact line's force */
} Assembly;

/* The entry of a cell's momentum matrix in the row of component i at its node a, and the column of component
 * j at its node b. */
static inline double *assembly_entry(const Assembly *assembly, int cell, int a, int i, int b, int j)
{
    const long n = element_nodes(assembly->domain->mesh.dim), width = n * assembly->domain->mesh.dim;
    const long place = assembly->subdomain ? assembly->subdomain->places[cell] : cell;
    return place < 0 ? assembly->discarded
                     : assembly->matrices.momentum + (place * width + i * n + a) * width + j * n + b;
}

/* The right side [dim] of the momentum equation at a cell's node a. */
static inline double *assembly_force(const Assembly *assembly, int cell, int a)
{
    const Mesh *mesh = &assembly->domain->mesh;
    return assembly->matrices.force + (long)mesh_cell(mesh, cell)[a] * mesh->dim;
}

#endif
