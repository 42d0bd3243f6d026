/* The bodies' state, and the loads that are out of balance in it, for a trial change in their free
 * directions. A change counts from the pass's start. It is one of velocity, or in a steady solve maybe of
 * position. */
#ifndef FLOTSAM_BODY_EQUATIONS_H
#define FLOTSAM_BODY_EQUATIONS_H

#include "body/contact.h"
#include "body/steady_unknowns.h"
#include "domain/unit_response.h"

/* One free direction. */
typedef struct {
    int direction; /* 6 body + direction */
    SteadyUnknown steady;
    double scale;  /* turns it into a speed or a length at the hull */
    double radius; /* of the body */
} BodyUnknown;

/* It borrows the bodies and the frame's arrays, and owns the rest. */
typedef struct {
    const Bodies *bodies;
    UnitResponses modes;
    Contacts contacts;
    const double *fluid_loads; /* [body_count][6]: the pass's own */
    const double *stiffness;   /* [body_count][6][6], or NULL */
    bool followed;             /* the bodies go along body/trajectory.h, not by the difference formula */
    int count;
    BodyUnknown *unknowns; /* [count], as is each change and residual */
    /* At the last evaluation; the poses are [body_count][POSE_SIZE], and the rest [body_count][6]. */
    double *poses, *velocities;
    double *shifts; /* of the poses, as far as the stiffness feels them */
    double *loads;  /* the fluid's */
    double *excess; /* all the loads, less the inertia */
    double *gains;  /* the velocities that the trajectories reach, less those tried */
} BodyEquations;

/* `fluid_loads` is the frame's body.load. Clear it even after a failure. */
bool body_equations_start(BodyEquations *equations, const Bodies *bodies, const Frame *frame,
                          const double *fluid_loads, Error *error);
void body_equations_clear(BodyEquations *equations);

/* The residual is the load that is out of balance in each unknown's direction, as a force at the hull. */
bool body_equations_residual(const BodyEquations *equations, const double *change, double *residual,
                             Error *error);
/* The same, only for the state that it leaves. */
bool body_equations_set_state(const BodyEquations *equations, const double *change, Error *error);

#endif
