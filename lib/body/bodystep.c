/* Runs body/balance.h on each frame that has a body. The stage keeps no cache. */
#include "body/bodystep.h"

#include "body/balance.h"

static bool run(void **cache, Domain *domain, Frame *frame, Error *error)
{
    (void)cache;
    Bodies bodies;
    return !domain->setup->body_count ||
           (bodies_view(&bodies, domain, frame, error) && balance_solve(&bodies, frame, error));
}

const Stage bodystep_stage = {"bodystep", run, NULL};
