/* A run's accounts of energy and volume, which `post budget` prints. With the energy E of the fluid and the
 * bodies, the energy that the scheme itself has removed is
 *
 *     numerical = E(0) - E + work - dissipated.
 *
 * `work` and `dissipated` are the physical rates of fluid/power.h, integrated by the trapezoidal rule over
 * every step and substep, plus the terms of body/work.h. So `numerical` holds the errors of the time scheme,
 * the stabilising terms, remeshing and changes of topology, and vanishes as the step and the cells shrink.
 *
 * The account is the working frame's couple.budget, so it is part of a checkpoint. */
#ifndef FLOTSAM_COUPLE_BUDGET_H
#define FLOTSAM_COUPLE_BUDGET_H

#include "domain/domain.h"

/* The entries of series.budget. */
enum {
    BUDGET_KINETIC,
    BUDGET_POTENTIAL,
    BUDGET_DISSIPATED,
    BUDGET_WORK,
    BUDGET_NUMERICAL,
    BUDGET_VOLUME_CORRECTED,
    BUDGET_VOLUME_CUT,
    BUDGET_PIECES,
    BUDGET_COLUMNS
};

/* couple.budget, field by field. */
typedef struct {
    double energy, kinetic;    /* at the newest time level */
    double dissipation, power; /* the fluid's rates there */
    double dissipated, work;   /* the totals so far */
    double first_energy;       /* E(0) */
    double starting_jump;      /* the first step times its boundary_jump_power */
    double starting_loss; /* `numerical` after the first few steps, which make the initial state consistent */
    double most_kinetic;  /* the largest kinetic energy so far */
    double pieces, generation; /* the fluid's connected pieces, and the mesh in which they were counted */
} Budget;

/* Opens the account at the frame's present state. */
bool budget_start(const Domain *domain, Frame *frame, Error *error);
/* Adds the step that led to the frame's present state. Call it once for each step or substep that is
 * accepted. It needs only the newest earlier level, and of that only the bodies' arrays. */
bool budget_advance(const Domain *domain, Frame *frame, Error *error);

/* The frame's account, or NULL if it has none. */
const Budget *budget_of(const Frame *frame);
void budget_put(const Budget *budget, Frame *frame);
static inline double budget_numerical(const Budget *budget)
{
    return budget->first_energy - budget->energy + budget->work - budget->dissipated;
}

/* The row of series.budget, for a frame that has an account. */
void budget_row(const Frame *frame, double row[BUDGET_COLUMNS]);

#endif
