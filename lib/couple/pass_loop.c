/* The loop over passes, which a time step and a steady solve share. */
#include "couple/pass_loop.h"

#include "couple/time_history.h"

bool pass_loop_run(PassLoop *loop, const PassControl *control, void *context, Error *error)
{
    Coupler *coupler = loop->coupler;
    anderson_restart(&coupler->anderson);
    for (PassVerdict verdict = VERDICT_CONTINUE; verdict == VERDICT_CONTINUE && loop->number < loop->most;) {
        if (control->prepare)
            control->prepare(context);
        pass_prepare(coupler, ++loop->number);
        const bool ok = pass_run(coupler, loop->time, &loop->pass, error);
        if (loop->pass.rebuilt)
            time_history_mark_discontinuity(&coupler->frame);
        if (!ok)
            return false;
        verdict = control->judge(context);
        if (verdict == VERDICT_CONVERGED)
            return true;
        if (verdict == VERDICT_CONTINUE)
            control->accelerate(context);
    }
    control->explain(context, error);
    return false;
}
