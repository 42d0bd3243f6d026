/* The ends of a wave tank: the sides that make waves, and those that have a zone to absorb them. */
#ifndef FLOTSAM_FLUID_FLUME_H
#define FLOTSAM_FLUID_FLUME_H

#include "fluid/hydrostatic.h"
#include "fluid/wave.h"

typedef struct {
    const BoundarySection *section;
    double origin[3]; /* on the side, at the still level */
    double inward[3]; /* level, and of unit length */
    double depth;
    Wave wave;      /* of a maker */
    double current; /* added to a maker's velocity, so that the mesh lets in just the wave's flux */
    double damping; /* the rate at the side, in its zone */
} FlumeEnd;

typedef struct {
    int dim, count;
    double time;
    FlumeEnd *ends;
} Flume;

/* For the mesh as it now lies. Clear it whatever the result. */
bool flume_read(Flume *flume, const Domain *domain, const Hydrostatic *still, double time, Error *error);
void flume_clear(Flume *flume);

/* The end that makes a side's waves, or NULL. */
const FlumeEnd *flume_maker(const Flume *flume, const SideRole *role);
/* How far a point lies from the side. */
double flume_distance(const Flume *flume, const FlumeEnd *end, const double *x);
/* The velocity of that end's wave at a point; zero if it makes none. */
void flume_velocity(const Flume *flume, const FlumeEnd *end, const double *x, double velocity[3]);

#endif
