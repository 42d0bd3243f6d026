/* Repeats prepare, run, test and accelerate until the test gives a verdict or the passes reach their
 * limit. */
#include "couple/pass_loop.h"

#include "couple/time_history.h"
#include "couple/viscous_passes.h"

bool pass_loop_run(PassLoop *loop, const PassControl *control, void *context, Error *error)
{
    Coupler *coupler = loop->coupler;
    anderson_restart(&coupler->anderson);
    for (PassVerdict verdict = VERDICT_CONTINUE; verdict != VERDICT_DIVERGED && loop->count < loop->limit;) {
        if (control->prepare)
            control->prepare(context);
        pass_prepare(coupler, ++loop->count);
        const bool ok = pass_run(coupler, loop->time_scale, &loop->change, error);
        if (loop->change.mesh_rebuilt) {
            time_history_mark_discontinuity(&coupler->frame);
            anderson_restart(&coupler->anderson);
        }
        if (!ok)
            return false;
        viscous_pass_forget(coupler, &loop->change);
        verdict = control->test_convergence(context);
        if (verdict == VERDICT_CONVERGED)
            return true;
        if (verdict == VERDICT_CONTINUE)
            control->accelerate(context);
    }
    control->report_divergence(context, error);
    return false;
}
