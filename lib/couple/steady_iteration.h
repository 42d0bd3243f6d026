/* The passes of a steady solve at one Reynolds number. By default the convective term is linearised by
 * Picard's method, with Anderson acceleration, until the velocity changes by less than 15% in a pass, and by
 * Newton's method after that. A free surface and free bodies are coupled to the flow by Anderson acceleration
 * in both phases. */
#ifndef FLOTSAM_COUPLE_STEADY_ITERATION_H
#define FLOTSAM_COUPLE_STEADY_ITERATION_H

#include "couple/pass_loop.h"
#include "couple/progress.h"

/* The state of a whole steady solve. Release `loop.change` with pass_clear. */
typedef struct {
    PassLoop loop;      /* counts the passes of the whole solve */
    double length;      /* the domain's size, L */
    double pseudo_step; /* the frame's time.pseudo, or 0 */
    bool lagging;       /* the surface is under-relaxed by the frame's time.lag */

    /* These describe the last pass. */
    double relative_change;  /* the larger of velocity_change / speed and interface_change / L */
    double change_norm;      /* the 2-norm of the change in the fluid's velocity */
    double solver_tolerance; /* the relative accuracy that was wanted of the velocity */
    double tolerance_factor; /* scales that into the linear solver's tolerance; 0 until it is known */
    double noise_speed;      /* the speed that rounding errors in the pressure could cause */

    /* The larger ratio of successive change_norms, in passes 2 and 3 at this Reynolds number. */
    double contraction;
    Progress progress;
} SteadyIteration;

/* Iterates from the frame's state until the relative change is within the tolerance. `good_guess` says that
 * the state solves a nearby problem, so that Picard's phase can be skipped. */
bool steady_iterate(SteadyIteration *steady, double tolerance, bool good_guess, Error *error);

#endif
