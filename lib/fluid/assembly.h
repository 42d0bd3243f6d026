/* One system in the making, shared by the parts of the assemble stage. Every array is the frame's, but the
 * flow's carrier and source. papers/manual/stream.md gives their shapes. */
#ifndef FLOTSAM_FLUID_ASSEMBLY_H
#define FLOTSAM_FLUID_ASSEMBLY_H

#include "domain/clock.h"
#include "fluid/cell_integrals.h"
#include "fluid/flume.h"
#include "fluid/subdomain.h"

typedef struct {
    const Domain *domain;
    const Subdomain *part; /* or NULL */
    double *spare;         /* one entry, in place of all that other parts hold */
    Clock clock;
    Hydrostatic still;
    Flume flume;
    Flow flow;
    Blocks blocks;
    const double *velocity; /* the last pass's, or the prediction */
    const double *poses, *body_velocities;
    double pseudo_step; /* time.pseudo, or 0 */
    double lag;         /* time.lag, or 0 */
    /* In a steady solve, [surface_count]: surface_implied_rates for `velocity`; else NULL. The surface is
     * about to move by the kinematic condition, so the terms that feel its motion use these rates in place of
     * a mesh velocity. They vanish where the passes converge. */
    const double *implied_rates;
    /* With a pseudo-time step, [surface_count]: surface.offset = rise . velocity - implied rate. So long a
     * step holds the nodal normal velocity rise . v at this value, which is the one that satisfies the weak
     * kinematic condition. It is NULL, for zero, until couple finds that the liquid is not at rest and adds
     * the array. */
    double *rate_offset;
    double *free, *given, *friction, *loads;
    int *bodies;
} Assembly;

/* The entry that couples component i of a cell's node a to component j of its node b. */
static inline double *assembly_entry(const Assembly *assembly, int cell, int a, int i, int b, int j)
{
    const long n = element_nodes(assembly->domain->mesh.dim), width = n * assembly->domain->mesh.dim;
    const long place = assembly->part ? assembly->part->places[cell] : cell;
    return place < 0 ? assembly->spare
                     : assembly->blocks.momentum + (place * width + i * n + a) * width + j * n + b;
}

/* The force on a cell's node a. */
static inline double *assembly_force(const Assembly *assembly, int cell, int a)
{
    const Mesh *mesh = &assembly->domain->mesh;
    return assembly->blocks.force + (long)mesh_cell(mesh, cell)[a] * mesh->dim;
}

#endif
