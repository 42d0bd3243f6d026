/* Chooses how a pass linearises the convective term: which of the forms in fluid/cell_integrals.h it takes,
 * and about which known velocity u.
 *
 * By default u is the velocity that the pass is given: the step's prediction, or the last pass's result. The
 * `extrapolated` and `lagged` linearisations (Theorem 1 of papers/paper.md) take u from earlier time levels
 * instead. If the case asks for Picard's or Newton's iteration, they do so only in a step's first pass. */
#ifndef FLOTSAM_FLUID_LINEARISATION_H
#define FLOTSAM_FLUID_LINEARISATION_H

#include "domain/clock.h"
#include "fluid/cell_terms.h"

/* The frame's `newton`, if it has one, decides whether the form is Newton's. */
ConvectionForm linearisation_form(const MethodSection *method, const Clock *clock, const Frame *frame);

/* Sets u [count], from the pass's `velocity` [count] or from its `past` [clock->levels][count]. */
void linearisation_velocity(const MethodSection *method, const Clock *clock, long count,
                            const double *velocity, const double *past, double *u);

/* The number of earlier time levels from which an `extrapolated` or `lagged` linearisation takes u. */
int fluid_extrapolation_levels(Linearisation kind, const Clock *clock);

#endif
