/* Reads the linearisation of the convective term from the case's [method] and the pass's place in time. */
#include "fluid/linearisation.h"

#include "base/vector.h"
#include "frame/arrays.h"

ConvectionForm linearisation_form(const MethodSection *method, const Clock *clock, const Frame *frame)
{
    /* The error in a predicted u can make BDF3 unstable. Newton's form has only the square of that error. */
    const bool third_order = method->linearisation == LINEARISATION_PREDICTED && clock_order(clock) > 2;
    if (frame_integer(frame, FRAME_NEWTON,
                      method->iteration == ITERATION_NEWTON ||
                          (third_order && method->iteration == ITERATION_AUTO)))
        return FORM_NEWTON;
    return linearisation_is_gradient(method->linearisation) ? FORM_GRADIENT : FORM_PICARD;
}

int fluid_extrapolation_levels(Linearisation kind, const Clock *clock)
{
    const bool lagged = kind == LINEARISATION_LAGGED || kind == LINEARISATION_LAGGED_GRADIENT;
    return lagged ? 1 : clock_order(clock) > 2 ? 3 : 2;
}

/* The default is the pass's own velocity because it is consistent with the mesh's motion at a free surface. A
 * velocity that is extrapolated separately crosses the surface slightly, and under thin cells that error
 * drives spurious ripples. */
void linearisation_velocity(const MethodSection *method, const Clock *clock, long count,
                            const double *velocity, const double *past, double *u)
{
    if (clock->levels && method->linearisation != LINEARISATION_PREDICTED &&
        (method->iteration == ITERATION_AUTO || clock->pass == 1))
        clock_extrapolate(clock, fluid_extrapolation_levels(method->linearisation, clock), count, past, u);
    else
        vector_copy(count, velocity, u);
}
