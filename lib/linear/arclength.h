/* Keller's pseudo-arclength continuation of a steady state in one parameter a. From a point of the branch, a
 * step goes a distance along the tangent, and Newton's method returns to the branch at right angles to that:
 *
 *     J dy + (dR/da) da = -R,    tangent . (dy, da) = 0.
 *
 * The bordered system is solved by two solves with J, so it passes round a fold, where da/ds changes sign.
 * Distance is the root mean square of the change in the velocity, the heights and the poses, each over its
 * scale, together with the change in a over the range. */
#ifndef FLOTSAM_LINEAR_ARCLENGTH_H
#define FLOTSAM_LINEAR_ARCLENGTH_H

#include "linear/newton.h"

typedef struct {
    /* Makes the frame pose the problem for this value of the parameter, and keeps its state and its mesh's
     * cells. */
    bool (*pose)(void *context, double value, Frame *frame, Error *error);
    bool (*poll)(Error *error); /* called in each iteration, which it may end by failing */
    void *context;
    double first, range; /* the parameter's first value, and the last less that */
    double tolerance;
} Family;

/* Start from {0}, and release with branch_point_clear. */
typedef struct {
    Frame frame;
    double value;
    long size;
    double *tangent, *weights; /* [size]: dy/ds, and each unknown's weight in a squared distance */
    double slope;              /* da/ds over the range: positive while the branch heads for the last value */
    int iterations;            /* that the step to this point took */
    bool is_distorted;         /* the mesh meets the criterion for remeshing */
} BranchPoint;

void branch_point_clear(BranchPoint *point);

/* Finds the tangent at a point whose frame and value are set, with a slope of this sign. */
bool arclength_start(const Family *family, double sign, BranchPoint *point, Error *error);
/* Steps from a point by this distance. If `fixed`, the parameter keeps the value that the predictor gives it.
 * The step fails as soon as Newton's method stops contracting. */
bool arclength_step(const Family *family, const BranchPoint *from, double distance, bool fixed,
                    BranchPoint *to, Error *error);
/* The cosine of the angle between two points' tangents, on one mesh. */
double arclength_cosine(const BranchPoint *first, const BranchPoint *second);

#endif
