/* A fixed-point iteration on the change at which the gaps are linearised, with Aitken's relaxation. */
#include "body/contact_iteration.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/newton_solver.h"

enum { MOST_LINEARISATIONS = 30, MOST_HALVINGS = 10 };
/* The poses agree when they differ by less than this fraction of a hull's radius. */
static const double TOLERANCE = 1e-7;
static const double LEAST_RELAXATION = 1e-3;

/* Sets how far the solution's hulls are from the linearisation's, in radii, and returns the largest. */
static double find_mismatch(const BodyEquations *equations, const double *change, const double *linearised,
                            double *mismatch)
{
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        mismatch[k] = (change[k] - linearised[k]) * unknown->scale / unknown->radius / equations->contacts.w0;
    }
    return vector_largest(equations->count, mismatch);
}

static double aitken_relaxation(int count, const double *before, const double *now, double relaxation)
{
    const double fall = vector_dot(count, before, before) - vector_dot(count, before, now);
    const double distance = vector_distance(count, before, now);
    return fall > 0 ? fmin(1, fmax(LEAST_RELAXATION, relaxation * fall / (distance * distance)))
                    : fmin(1, 2 * relaxation);
}

/* Moves the linearisation toward the solution, and leaves the equations' state there. The relaxation is
 * halved while solids would overlap, and is set to 0 if that does not part them. */
static bool move_linearisation(const BodyEquations *equations, const double *change, double *relaxation,
                               double *linearised, Error *error)
{
    double *trial = NEW(double, equations->count);
    bool ok = true, apart = false;
    for (int halvings = 0; ok && !apart && halvings <= MOST_HALVINGS; halvings++) {
        *relaxation /= halvings ? 2 : 1;
        for (int k = 0; k < equations->count; k++)
            trial[k] = linearised[k] + *relaxation * (change[k] - linearised[k]);
        ok = body_equations_set_state(equations, trial, error);
        apart = ok && collisions_check(&equations->contacts.collisions, equations->bodies, equations->poses,
                                       &(Error){0});
    }
    *relaxation = apart ? *relaxation : 0;
    vector_copy(equations->count, trial, linearised);
    free(trial);
    return ok;
}

static bool bears_force(const Contacts *contacts)
{
    bool any = false;
    for (int c = 0; c < contacts->count; c++)
        any |= contacts->list[c].force > 0;
    return any;
}

/* The first solution had no earlier forces from which to find `rolling`, so it may have rolled too far. */
static bool rolls(const Contacts *contacts)
{
    bool any = false;
    for (int c = 0; c < contacts->count; c++)
        any |= contacts->list[c].force > 0 && contacts->list[c].rolling_radius > 0;
    return any;
}

bool contact_iteration_solve(BodyEquations *equations, double *change, Error *error)
{
    const long count = equations->count;
    bool ok = body_newton_solve(equations, change, error);
    if (!ok || !equations->contacts.collisions.barriers || !bears_force(&equations->contacts))
        return ok;
    double *linearised = NEW(double, 3 * count), *mismatch = linearised + count, *before = mismatch + count;
    double relaxation = 1;
    Bodies moved = *equations->bodies;
    moved.poses = equations->poses;
    moved.velocities = equations->velocities;
    if (rolls(&equations->contacts)) {
        contacts_renew(&equations->contacts, equations->bodies);
        ok = body_newton_solve(equations, change, error);
    }
    for (int k = 0;
         ok && k < MOST_LINEARISATIONS && find_mismatch(equations, change, linearised, mismatch) > TOLERANCE;
         k++) {
        relaxation = k ? aitken_relaxation(equations->count, before, mismatch, relaxation) : 1;
        vector_copy(count, mismatch, before);
        ok = move_linearisation(equations, change, &relaxation, linearised, error);
        if (!ok || relaxation == 0)
            break;
        contacts_renew(&equations->contacts, &moved);
        ok = body_newton_solve(equations, change, error);
    }
    free(linearised);
    return ok;
}
