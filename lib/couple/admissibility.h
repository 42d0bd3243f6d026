/* A test of a solved step under a tracked surface, before it is accepted. Where an impact throws up a jet, a
 * step can make volume faster than the volume correction removes it, and BDF2 can make energy by overshooting
 * the jet's sudden acceleration. Such a step is taken again: at half its length for volume, and by backward
 * Euler for energy, or at half its length if it was by backward Euler already. */
#ifndef FLOTSAM_COUPLE_ADMISSIBILITY_H
#define FLOTSAM_COUPLE_ADMISSIBILITY_H

#include "domain/domain.h"

/* What the tests have asked of a step's attempts so far. Start from {0}. */
typedef struct {
    int count;  /* of the refusals */
    bool euler; /* the attempts are to use backward Euler */
} Refusals;

/* Either adds the step to the budget and sets `fraction` to 0, or refuses it, and sets `fraction` to the next
 * attempt's length over this one's. A step that `must_stand` is never refused. */
bool admit_step(const Domain *domain, Frame *frame, bool must_stand, Refusals *refusals, double *fraction,
                Error *error);

#endif
