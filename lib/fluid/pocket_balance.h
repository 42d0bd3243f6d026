/* Finds the pockets' pressures by superposition. The flow is first solved with estimates of them. It is
 * linear in their changes dp, so with the rates Q of fluid/pocket_coupling.h
 *
 *     v = v* + sum over j of dp_j v_j,    Q = Q* + M dp,    M_ij = -b_i.v_j,
 *
 * where v_j is the response to a unit pressure in pocket j. Without [gas], dp solves Q = 0. With it, dp makes
 * the volume that the BDF formula gives for dV/dt = Q equal to that of the gas law in domain/pockets.h.
 *
 * The responses need little accuracy, because dp vanishes as the passes converge. They are computed in a
 * step's first pass, and are kept in the frame for the others. */
#ifndef FLOTSAM_FLUID_POCKET_BALANCE_H
#define FLOTSAM_FLUID_POCKET_BALANCE_H

#include "domain/clock.h"
#include "fluid/pocket_coupling.h"

/* Release with pocket_balance_clear, even after a failure. If there are no pockets, only `count` and
 * `coupling` are set. */
typedef struct {
    int count;
    PocketCoupling coupling;
    Clock clock;
    const double *past_volumes;
    double *velocity; /* the frame's [count][node_count][2]: the responses */
    double *pressure; /* the frame's [count][cell_count][3] */
    bool stale;       /* the responses are only guesses, which the caller must solve for */
    double *matrix;   /* M, [count][count] */
    double *change;   /* [count]: the last dp that was found */
} PocketBalance;

bool pocket_balance_start(PocketBalance *balance, const Domain *domain, Frame *frame, Error *error);
void pocket_balance_clear(PocketBalance *balance);
/* The relative tolerance to which the responses must be solved. */
double pocket_balance_tolerance(const PocketBalance *balance);
/* Computes M, once the responses are up to date. */
void pocket_balance_measure(PocketBalance *balance);

/* Corrects a flow that was solved with the frame's pocket.pressure, and updates that and pocket.volume. */
bool pocket_balance_flow(PocketBalance *balance, const double *body_velocities, double *velocity,
                         double *pressure, Error *error);
/* Corrects the response to a unit motion of the bodies, which was solved with no pressure in the pockets. The
 * gas law is linearised about the present state. `result` [2][count] gets the changes of the pockets'
 * pressures, and then of their volumes. */
void pocket_balance_response(PocketBalance *balance, const double *unit, double *velocity, double *pressure,
                             double *result);

#endif
