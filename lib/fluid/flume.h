/* The ends of a numerical wave tank: the sides that make waves, and those that have a zone to absorb them.
 * Each must be flat and vertical. A wave maker does not move, but has the velocity of a theoretical wave
 * (fluid/wave_maker.h) as its boundary condition. fluid/constraints.h imposes that, and
 * fluid/absorbing_zone.h adds the zones' drag.
 *
 * A maker's `current` is a uniform stream. The ends that face that maker share its discharge by their areas.
 * Their zones draw the flow toward the stream, and their sides let it through. */
#ifndef FLOTSAM_FLUID_FLUME_H
#define FLOTSAM_FLUID_FLUME_H

#include "fluid/hydrostatic.h"
#include "fluid/wave_maker.h"

typedef struct {
    const BoundarySection *section;
    double origin[3];          /* a point of the side, at the still-water level */
    double inward[3];          /* the side's unit normal, which is horizontal and points into the fluid */
    double depth;              /* from the still-water level to the side's lowest node */
    double breadth;            /* 1 in a plane */
    double area;               /* below the still-water level */
    SideElevations elevations; /* the mean height of the contact line above that level */
    double stream;             /* the current's inward velocity */
    WaveMaker maker;           /* if the side is one */
    /* A permeable side's velocity at its own nodes [node_count][3]; otherwise NULL. The end owns it. */
    double *velocities;
    double damping; /* the absorbing zone's damping rate at the side, or 0 if there is no zone */
} FlumeEnd;

typedef struct {
    double gravity;
    int dim, count;
    FlumeEnd *ends; /* [count], which the flume owns */
} Flume;

/* Finds the ends in the present mesh. Call flume_clear afterwards, even if this fails. */
bool flume_read(Flume *flume, const Domain *domain, const Frame *frame, const Hydrostatic *hydrostatic,
                const Clock *clock, Error *error);
void flume_clear(Flume *flume);

/* If a current enters, gives the frame the surface.inflow of
 * surface/inflow_condition.h. */
void flume_put_inflow(const Flume *flume, const Domain *domain, Frame *frame);

/* The velocity of the case's current, or zero. */
void flume_stream(const Domain *domain, double velocity[3]);
/* The distance of a point x [dim] from the end's side, positive into the fluid. */
double flume_distance(const Flume *flume, const FlumeEnd *end, const double *x);
/* The velocity of the stream and of the end's incoming wave, at that distance and at the height of x [dim].
 */
void flume_velocity(const Flume *flume, const FlumeEnd *end, double distance, const double *x,
                    double velocity[3]);
/* The velocity that a permeable side imposes at its node. It includes the outgoing wave's. */
void flume_side_velocity(const Flume *flume, const BoundarySection *section, int node, double velocity[3]);

#endif
