/* The liquid's boundary as rings of runs. A run is a stretch of the free surface from one contact point to
 * the next, or the wetted stretch of one part of a solid. It is made from the polygons of
 * tracking/topology.h, with their chords put back on the curves that they came from. */
#ifndef FLOTSAM_TRACKING_BOUNDARY_RUNS_H
#define FLOTSAM_TRACKING_BOUNDARY_RUNS_H

#include "tracking/liquid_shape.h"

typedef struct {
    int part;    /* of a solid, or NO_PART for the free surface */
    double from; /* on a solid: the part's arc length at the run's start */
    double length;
    Outline curve;    /* on the free surface */
    int *sides;       /* [curve.count] */
    bool closed;      /* the run is a whole ring */
    bool starts_ring; /* the runs of a ring are consecutive, and in order */
} BoundaryRun;

typedef struct {
    const SolidParts *parts;
    const double *poses;
    int count;
    BoundaryRun *list;
} BoundaryRuns;

/* What of the solids' boundary is to be free surface, although the liquid lies on it. */
typedef struct {
    int side;       /* that of all new stretches of the free surface */
    double finest;  /* a wetted run beside the free surface dries if it is far shorter than this */
    SolidArcs arcs; /* these dry too */
} DryingRule;

/* A receding contact point passes a corner when the short run before it dries. The result borrows `parts` and
 * `poses`. */
BoundaryRuns boundary_runs_of(const Polygons *boundary, const LiquidShape *shape, const SolidParts *parts,
                              const double *poses, const DryingRule *rule);
void boundary_runs_clear(BoundaryRuns *runs);

/* The point at arc length s from the run's start. On an open run, s is clamped to the ends. */
Vec2 run_point(const BoundaryRuns *runs, const BoundaryRun *run, double s);

#endif
