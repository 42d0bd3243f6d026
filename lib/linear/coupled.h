/* The residual R(y, dy/dt) of couple/residual.h as a function of two vectors, near a base state at t = 0.
 * Newton's method, the eigenvalues and the frequency response all difference this one function. Its rows are
 * computed by the stages' own code, in a private frame whose clock has one earlier level, y - T dy/dt.
 *
 * The unknowns are changes from the base state. Each has one row, with the same index:
 *
 *     block            unknown                            row
 *     velocity         v, at each node                    momentum; in a constrained direction, its condition
 *     pressure         p less its hydrostatic part        continuity
 *     height           h                                  the kinematic condition
 *     body velocity    U                                  the body's loads less its inertia
 *     position         a displacement or rotation q       U - dq/dt
 *     load             the fluid's load F on a body       the sum of the hull's reactions, less F
 *     joint            a reaction of the joints           the offset that it holds at zero
 *     gauge            a uniform source of volume         the liquid's volume or, if enclosed, one pressure
 *
 * Where no side is open, the continuity and kinematic rows sum to the net inflow, so one of them is
 * redundant. The gauge's row replaces it, and its unknown is zero at a solution. An unknown that the case
 * does not have, such as a pinned height, is inactive: its value and its row are zero. */
#ifndef FLOTSAM_LINEAR_COUPLED_H
#define FLOTSAM_LINEAR_COUPLED_H

#include "linear/coupled_state.h"

/* Takes a frame's state as the base, and gives its velocity the Dirichlet values. The frame is not changed.
 * It may be called again with another frame. */
bool coupled_load(Coupled *system, const Frame *frame, Error *error);
void coupled_clear(Coupled *system);

/* Only puts the trial's state in the system's frame, but for the pressure. */
bool coupled_place(Coupled *system, Trial trial, Error *error);
bool coupled_evaluate(Coupled *system, Trial trial, double *residual, Error *error);
/* Sets only the kinematic rows, for a change in only the velocity. */
bool coupled_evaluate_surface(Coupled *system, const double *change, double *residual, Error *error);
/* Replaces `frame` by the base state plus this change, with its loads, as a steady solve stores it. */
bool coupled_store(Coupled *system, const double *change, Frame *frame, Error *error);

bool coupled_has_wave_side(const Case *setup);
/* Makes each wave side impose a regular wave of linear theory, at the time at which its phase is -`phase`. An
 * amplitude of zero, as after coupled_load, leaves only its absorbing zone. */
void coupled_set_wave(Coupled *system, double frequency, double amplitude, double phase);

/* The largest ratio of a change to its scale, over the blocks from `first` to `last`. */
double coupled_norm(const Coupled *system, const double *change, Block first, Block last);

#endif
