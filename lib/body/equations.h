/* The bodies' equations of motion as one pass solves them: a residual, as a function of the change in the
 * free directions since the start of the pass. The change is one of velocity or, in a steady solve, possibly
 * of position (body/steady_unknowns.h).
 *
 * The fluid was solved with the bodies' velocities U* from the start of the pass, and gave the load F*. That
 * load is linearised, so that the added mass, the drag and the buoyancy are implicit:
 *
 *     F_fluid = F* + sum_m (U_m - U*_m) R_m + K dx.
 *
 * Here U has all six components of every body, R_m is the load's response to a unit velocity in the free
 * direction m, and K is the hydrostatic stiffness. dx is the change in position, which in a time step is
 *
 *     dx = (U - U*) / w_0
 *
 * for the BDF formula's first weight w_0. Both added terms vanish as the passes converge, and the plain
 * iteration omits them. The residual in a free direction is
 *
 *     F_fluid + F_contact + F_links + weight + the case's force or torque - the inertial terms,
 *
 * with F_links from body/link_loads.h, and the inertial terms from body/dynamics.h. */
#ifndef FLOTSAM_BODY_EQUATIONS_H
#define FLOTSAM_BODY_EQUATIONS_H

#include "body/contact.h"
#include "body/coulomb.h"
#include "body/link_loads.h"
#include "body/steady_unknowns.h"
#include "domain/unit_response.h"

/* One free direction of one body. */
typedef struct {
    int direction; /* 6 body + direction: the index into a [body_count][6] array */
    SteadyUnknown steady;
    double scale;  /* 1 for a translation, and `radius` for a rotation: gives the motion at the hull */
    double radius; /* the body's hull_radius */
} BodyUnknown;

/* The equations of one pass. The struct borrows the bodies and the frame's arrays, and owns the rest. The
 * functions that take it as const still write to the arrays that it points to. */
typedef struct {
    const Bodies *bodies;
    UnitResponses responses;
    Contacts contacts;
    CoulombContacts coulomb;   /* in place of `contacts`, in a case with `friction` or `restitution` */
    LinkLoads *links;          /* NULL if the case has no line or joint */
    const double *fluid_loads; /* F*, [body_count][6] */
    const double *stiffness;   /* K, [body_count][6][6]; or NULL */
    bool use_trajectory;       /* integrate by body/trajectory.h, not by the BDF formula */
    int count;
    BodyUnknown *unknowns; /* [count]; each `change` and `residual` has this order too */
    /* The state at the last evaluation. The poses are [body_count][POSE_SIZE], and the rest
     * [body_count][6]. */
    double *poses, *velocities;
    double *displacements;     /* dx */
    double *loads;             /* F_fluid */
    double *imbalance;         /* the sum of all the loads, minus the inertial terms */
    double *velocity_mismatch; /* the velocities that the trajectories reach, minus `velocities` */
} BodyEquations;

/* `fluid_loads` is the frame's body.load. Call body_equations_clear even after a failure. */
bool body_equations_start(BodyEquations *equations, const Bodies *bodies, const Frame *frame,
                          const double *fluid_loads, Error *error);
void body_equations_clear(BodyEquations *equations);

/* Sets the state for this change, and gives the residual. A torque is divided by the hull's radius, so that
 * every entry is a force. */
bool body_equations_residual(const BodyEquations *equations, const double *change, double *residual,
                             Error *error);
/* As body_equations_residual, for a caller that needs only the state. */
bool body_equations_set_state(const BodyEquations *equations, const double *change, Error *error);

#endif
