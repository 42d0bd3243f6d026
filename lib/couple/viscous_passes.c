/* Compares a pass's stress misfit with its limits. */
#include "couple/viscous_passes.h"

#include "frame/arrays.h"

static const double FAR_MISFIT = 1e-3;
/* The misfit that a step may keep, over the coupling's tolerance. Most of it lies in unyielded fluid, where
 * it moves nothing. */
static const double MISFIT_PER_TOLERANCE = 10;

bool viscous_pass_is_far(const PassChange *pass)
{
    return pass->stress_misfit > FAR_MISFIT;
}

void viscous_pass_forget(Coupler *coupler, const PassChange *pass)
{
    if (!viscous_pass_is_far(pass))
        return;
    frame_remove(&coupler->frame, FRAME_RESPONSE_LOAD);
    anderson_restart(&coupler->anderson);
}

bool viscous_pass_has_settled(const PassChange *pass, double tolerance)
{
    return pass->stress_misfit <= MISFIT_PER_TOLERANCE * tolerance;
}
