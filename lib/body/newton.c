#include "body/newton.h"

#include "base/memory.h"
#include "base/vector.h"

#include <gsl/gsl_linalg.h>

enum { MOST_ITERATIONS = 40 };
/* Of the last step, as a share of a hull's radius or of its typical speed. */
static const double TOLERANCE = 1e-10;

static bool fail_loose(const Trial *trial, int k, Error *error)
{
    static const char *const names[] = {"x", "y", "z", "angle_x", "angle_y", "angle"};
    const int direction = trial->unknowns[k].direction;
    const Case *setup = trial->bodies->domain->setup;
    const BodySection *section = &setup->bodies[direction / DIRECTIONS];
    if (setup->method.coupling == COUPLING_PLAIN)
        return fail_input(error,
                          "%s: '%s' has no inertia in %s, and the plain iteration moves a body by its "
                          "inertia alone. Set [method] coupling = accelerated",
                          section->origin, section->name, names[direction % DIRECTIONS]);
    return fail_input(
        error,
        "%s: '%s' has no inertia and meets no resistance in %s, so nothing decides that "
        "motion. Leave it out of `free`, or give the body mass, or a hull that does not slip freely",
        section->origin, section->name, names[direction % DIRECTIONS]);
}

/* By differences, with each unknown scaled to the hull. */
static bool differentiate(const Trial *trial, double *change, const double *residual, double speed,
                          gsl_matrix *jacobian, Error *error)
{
    const size_t count = (size_t)trial->count;
    double *other = NEW(double, count);
    bool ok = true;
    for (size_t k = 0; ok && k < count; k++) {
        const Unknown *unknown = &trial->unknowns[k];
        const double kept = change[k], step = 1e-6 * (unknown->steady.placed ? unknown->radius : speed);
        change[k] += step / unknown->scale;
        ok = trial_evaluate(trial, change, other, error);
        change[k] = kept;
        for (size_t i = 0; i < count; i++)
            gsl_matrix_set(jacobian, i, k, (other[i] - residual[i]) / step);
    }
    free(other);
    return ok;
}

/* A direction is loose if its own entry is lost beside the viscous drag of a hull of that size. */
static bool check_decided(const Trial *trial, const gsl_matrix *jacobian, Error *error)
{
    const Domain *domain = trial->bodies->domain;
    const int power = domain->mesh.dim - 2 + (domain->mesh.axis != NO_AXIS);
    for (int k = 0; k < trial->count; k++) {
        const Unknown *unknown = &trial->unknowns[k];
        const double viscous = domain->setup->fluid.viscosity * pow(unknown->radius, power);
        const double least = unknown->steady.placed || !trial->modes.count ? 0 : 1e-5 * viscous;
        if (fabs(gsl_matrix_get(jacobian, (size_t)k, (size_t)k)) <= least)
            return fail_loose(trial, k, error);
    }
    return true;
}

static bool factor(const Trial *trial, gsl_matrix *jacobian, gsl_permutation *order, Error *error)
{
    int sign;
    if (!check_decided(trial, jacobian, error))
        return false;
    gsl_linalg_LU_decomp(jacobian, order, &sign);
    for (int k = 0; k < trial->count; k++)
        if (gsl_matrix_get(jacobian, (size_t)k, (size_t)k) == 0)
            return fail_loose(trial, k, error);
    return true;
}

/* A speed that the hulls might have, for the size of differences. */
static double typical_speed(const Trial *trial, const double *change)
{
    const Bodies *bodies = trial->bodies;
    const FluidSection *fluid = &bodies->domain->setup->fluid;
    double speed = 0;
    for (int k = 0; k < trial->count; k++) {
        const Unknown *unknown = &trial->unknowns[k];
        speed = fmax(speed, unknown->radius * bodies->clock.weights[0]);
        if (!unknown->steady.placed)
            speed = fmax(speed, unknown->scale * fabs(bodies->velocities[unknown->direction] + change[k]));
        /* Loads that cancel, as weight and buoyancy do, still round the differences. */
        const double load =
            fabs(trial->excess[unknown->direction]) + 1e-3 * fabs(trial->fluid_loads[unknown->direction]);
        if (!bodies->clock.levels)
            speed = fmax(speed, load / unknown->scale / fluid->viscosity /
                                    pow(unknown->radius, bodies->domain->mesh.dim - 2));
    }
    return speed > 0 ? speed : 1;
}

/* Takes Newton's step, shortened until the residual falls. Returns through `size` how far it went, as a share
 * of the scales of the unknowns. */
static bool descend(const Trial *trial, const double *step, double speed, double *change, double *residual,
                    double *size, Error *error)
{
    const double before = vector_norm(trial->count, residual);
    *size = 0;
    for (int k = 0; k < trial->count; k++) {
        const Unknown *unknown = &trial->unknowns[k];
        *size = fmax(*size, fabs(step[k]) / (unknown->steady.placed ? unknown->radius : speed));
        change[k] -= step[k] / unknown->scale;
    }
    for (int halvings = 1;; halvings++) {
        if (!trial_evaluate(trial, change, residual, error))
            return false;
        if (vector_norm(trial->count, residual) < before || *size < TOLERANCE || halvings == 20)
            return true;
        for (int k = 0; k < trial->count; k++)
            change[k] += ldexp(step[k], -halvings) / trial->unknowns[k].scale;
    }
}

/* Sets the contacts' forces to those with which Newton's next step keeps their limits. */
static bool press(const Trial *trial, const gsl_matrix *factors, const gsl_permutation *order,
                  const double *change, double *residual, Error *error)
{
    const long size = (long)trial->bodies->count * DIRECTIONS;
    if (!trial_evaluate(trial, change, residual, error))
        return false;
    double *mobility = NEW(double, size *size);
    gsl_vector_view column = gsl_vector_view_array(residual, (size_t)trial->count);
    for (int j = 0; j < trial->count; j++) {
        vector_zero(trial->count, residual);
        residual[j] = -1 / trial->unknowns[j].scale;
        gsl_linalg_LU_svx(factors, order, &column.vector);
        for (int i = 0; i < trial->count; i++)
            mobility[trial->unknowns[i].direction * size + trial->unknowns[j].direction] =
                residual[i] / trial->unknowns[i].scale;
    }
    for (long i = 0; i < size; i++)
        trial->velocities[i] += vector_dot(size, mobility + i * size, trial->excess);
    contacts_resolve(&trial->contacts, (int)size, mobility, trial->velocities);
    free(mobility);
    return trial_evaluate(trial, change, residual, error);
}

bool newton_balance(const Trial *trial, double *change, Error *error)
{
    const size_t count = (size_t)trial->count;
    double *entries = NEW(double, count *(count + 2)), *residual = entries + count * count,
           *step = residual + count;
    gsl_matrix_view jacobian = gsl_matrix_view_array(entries, count, count);
    gsl_vector_view right = gsl_vector_view_array(step, count);
    gsl_permutation order = {count, NEW(size_t, count)};
    bool ok = trial_evaluate(trial, change, residual, error);
    double size = INFINITY;
    for (int k = 0; ok && size > TOLERANCE && k < MOST_ITERATIONS; k++) {
        const double speed = typical_speed(trial, change);
        ok = differentiate(trial, change, residual, speed, &jacobian.matrix, error) &&
             factor(trial, &jacobian.matrix, &order, error) &&
             (!trial->contacts.count || press(trial, &jacobian.matrix, &order, change, residual, error));
        vector_copy(trial->count, residual, step);
        ok = ok && gsl_linalg_LU_svx(&jacobian.matrix, &order, &right.vector) == 0 &&
             descend(trial, step, speed, change, residual, &size, error);
    }
    free(order.data);
    free(entries);
    if (ok && !(size <= TOLERANCE && vector_finite(trial->count, change)))
        return fail_as(error, FAILURE_BODY_SOLVER,
                       "the bodies' loads could not be balanced; check that each `force` and `torque` "
                       "is a smooth function of the body's motion");
    return ok;
}
