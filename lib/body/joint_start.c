/* Takes three very short steps of the bodies alone by backward Euler, in a copy of the frame. The first
 * removes any velocity that a joint forbids, and has only half of the centripetal acceleration. The loads of
 * the other two are extrapolated back to the start. */
#include "body/joint_start.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/balance.h"
#include "domain/arrays.h"

/* Their length, as a fraction of the case's step. */
static const double TRIAL_STEP = 0.01;

static void keep_as_past(const Domain *domain, Frame *frame, const char *name, long width)
{
    const long count = domain->setup->body_count;
    double *past = clock_reserve_past(frame, name, EXTENT(count, width), 1);
    vector_copy(count * width, domain_reals(domain, frame, name, NULL), past);
}

static bool take_trial_step(const Domain *domain, Frame *trial, Bodies *bodies)
{
    const double time = frame_real(trial, FRAME_TIME, 0), step = TRIAL_STEP * domain->setup->time.step;
    frame_put_real(trial, FRAME_TIME, time + step);
    frame_put_reals(trial, FRAME_TIME_PAST, EXTENT(1), &time);
    frame_put_reals(trial, FRAME_TIME_WEIGHTS, EXTENT(2), (const double[]){1 / step, -1 / step});
    keep_as_past(domain, trial, FRAME_BODY_POSE, POSE_SIZE);
    keep_as_past(domain, trial, FRAME_BODY_VELOCITY, DIRECTIONS);
    Error unused; /* the first step reports whatever is wrong with the case */
    bool ok = bodies_view(bodies, domain, trial, &unused);
    for (int body = 0; ok && body < bodies->count; body++)
        ok = dynamics_prescribe_velocity(domain, body, time + step, false,
                                         bodies->velocities + (long)body * DIRECTIONS, &unused);
    return ok && balance_solve(bodies, trial, &unused);
}

void joint_start_loads(const Domain *domain, Frame *frame)
{
    Links links;
    Error unused;
    if (!domain->setup->joint_count || domain->setup->time.steady ||
        !links_view(&links, domain, frame, &unused))
        return;
    Frame trial = {0};
    Bodies bodies;
    frame_copy(&trial, frame);
    static const double WEIGHTS[] = {0, 3, -2};
    bool ok = true;
    for (int k = 0; k < COUNT_OF(WEIGHTS); k++) {
        ok = ok && take_trial_step(domain, &trial, &bodies);
        for (int joint = 0; joint < domain->setup->joint_count; joint++)
            if (ok)
                vector_add(DIRECTIONS, WEIGHTS[k], bodies.links.records[joint].load,
                           links.records[joint].load);
            else
                vector_zero(DIRECTIONS, links.records[joint].load);
    }
    frame_clear(&trial);
}
