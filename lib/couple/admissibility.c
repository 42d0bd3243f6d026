/* Compares the liquid's volume with the one that it should have, and the budget with the last step's. */
#include "couple/admissibility.h"

#include "base/profile.h"
#include "base/vector.h"
#include "couple/budget.h"
#include "domain/arrays.h"
#include "domain/clock.h"
#include "surface/volume.h"

enum { MOST_REFUSALS = 3 };

/* A step is tested only if some liquid travels this fraction of `finest` in it. Slower liquid has too little
 * energy to compare a gain with. */
static const double LEAST_TRAVEL = 0.1;
static const double MOST_VOLUME_ERROR = 0.002;
/* A step has made energy if it gains more than the first fraction of the largest kinetic energy so far, plus
 * the second fraction of its own work and dissipation, whose integrals have errors too. */
static const double MOST_GAIN = 0.002, RATE_ERROR = 0.25;

static bool is_fast_and_tracked(const Domain *domain, const Frame *frame)
{
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, NULL);
    Clock clock;
    return domain->directions && velocity && clock_view(&clock, frame, &(Error){0}) &&
           (clock.time - clock.past[0]) * vector_largest(2L * domain->mesh.node_count, velocity) >
               LEAST_TRAVEL * frame_real(frame, FRAME_REMAP_FINEST, 0);
}

/* The penalty method's fluid is compressible, and its volume is not corrected. */
static bool misses_volume(const Domain *domain, const Frame *frame)
{
    const double *heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, NULL);
    return heights && domain->setup->method.incompressibility != INCOMPRESSIBILITY_PENALTY &&
           fabs(surface_volume(domain, heights) / frame_real(frame, FRAME_VOLUME, NAN) - 1) >
               MOST_VOLUME_ERROR;
}

static bool makes_energy(const Budget *before, const Budget *after)
{
    const double exchanged = fabs(after->work - before->work) + fabs(after->dissipated - before->dissipated);
    return budget_numerical(before) - budget_numerical(after) >
           MOST_GAIN * after->most_kinetic + RATE_ERROR * exchanged;
}

bool admit_step(const Domain *domain, Frame *frame, bool must_stand, Refusals *refusals, double *fraction,
                Error *error)
{
    const bool tested = !must_stand && refusals->count < MOST_REFUSALS && budget_of(frame) &&
                        is_fast_and_tracked(domain, frame);
    *fraction = 0;
    if (tested && misses_volume(domain, frame)) {
        refusals->count++;
        *fraction = 0.5;
        return true;
    }
    const Budget before = tested ? *budget_of(frame) : (Budget){0};
    profile_enter("budget");
    const bool counted = budget_advance(domain, frame, error);
    profile_leave();
    if (counted && tested && makes_energy(&before, budget_of(frame))) {
        budget_put(&before, frame);
        *fraction = refusals->euler ? 0.5 : 1;
        /* A gain that outlasts both remedies came from the remeshing, which no attempt undoes. */
        refusals->count = refusals->euler ? MOST_REFUSALS : refusals->count + 1;
        refusals->euler = true;
    }
    return counted;
}
