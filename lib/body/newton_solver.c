#include "body/newton_solver.h"

#include "base/memory.h"
#include "base/vector.h"

#include <gsl/gsl_linalg.h>

enum { MOST_ITERATIONS = 40 };
/* Of the last step, as a share of a hull's radius or of its typical speed. */
static const double TOLERANCE = 1e-10;

static bool fail_loose(const BodyEquations *equations, int k, Error *error)
{
    static const char *const names[] = {"x", "y", "z", "angle_x", "angle_y", "angle"};
    const int direction = equations->unknowns[k].direction;
    const Case *setup = equations->bodies->domain->setup;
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
static bool differentiate(const BodyEquations *equations, double *change, const double *residual,
                          double speed, gsl_matrix *jacobian, Error *error)
{
    const size_t count = (size_t)equations->count;
    double *other = NEW(double, count);
    bool ok = true;
    for (size_t k = 0; ok && k < count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        const double kept = change[k], step = 1e-6 * (unknown->steady.placed ? unknown->radius : speed);
        change[k] += step / unknown->scale;
        ok = body_equations_residual(equations, change, other, error);
        change[k] = kept;
        for (size_t i = 0; i < count; i++)
            gsl_matrix_set(jacobian, i, k, (other[i] - residual[i]) / step);
    }
    free(other);
    return ok;
}

/* A direction is loose if its own entry is lost beside the viscous drag of a hull of that size. */
static bool check_decided(const BodyEquations *equations, const gsl_matrix *jacobian, Error *error)
{
    const Domain *domain = equations->bodies->domain;
    const int power = domain->mesh.dim - 2 + (domain->mesh.axis != NO_AXIS);
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        const double viscous = domain->setup->fluid.viscosity * pow(unknown->radius, power);
        const double least = unknown->steady.placed || !equations->modes.count ? 0 : 1e-5 * viscous;
        if (fabs(gsl_matrix_get(jacobian, (size_t)k, (size_t)k)) <= least)
            return fail_loose(equations, k, error);
    }
    return true;
}

static bool factor(const BodyEquations *equations, gsl_matrix *jacobian, gsl_permutation *order, Error *error)
{
    int sign;
    if (!check_decided(equations, jacobian, error))
        return false;
    gsl_linalg_LU_decomp(jacobian, order, &sign);
    for (int k = 0; k < equations->count; k++)
        if (gsl_matrix_get(jacobian, (size_t)k, (size_t)k) == 0)
            return fail_loose(equations, k, error);
    return true;
}

/* A speed that the hulls might have, for the size of differences. */
static double typical_speed(const BodyEquations *equations, const double *change)
{
    const Bodies *bodies = equations->bodies;
    const FluidSection *fluid = &bodies->domain->setup->fluid;
    double speed = 0;
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        speed = fmax(speed, unknown->radius * bodies->clock.weights[0]);
        if (!unknown->steady.placed)
            speed = fmax(speed, unknown->scale * fabs(bodies->velocities[unknown->direction] + change[k]));
        /* Loads that cancel, as weight and buoyancy do, still round the differences. */
        const double load = fabs(equations->excess[unknown->direction]) +
                            1e-3 * fabs(equations->fluid_loads[unknown->direction]);
        if (!bodies->clock.levels)
            speed = fmax(speed, load / unknown->scale / fluid->viscosity /
                                    pow(unknown->radius, bodies->domain->mesh.dim - 2));
    }
    return speed > 0 ? speed : 1;
}

/* Takes Newton's step, shortened until the residual falls. Returns through `size` how far it went, as a share
 * of the scales of the unknowns. */
static bool descend(const BodyEquations *equations, const double *step, double speed, double *change,
                    double *residual, double *size, Error *error)
{
    const double before = vector_norm(equations->count, residual);
    *size = 0;
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        *size = fmax(*size, fabs(step[k]) / (unknown->steady.placed ? unknown->radius : speed));
        change[k] -= step[k] / unknown->scale;
    }
    for (int halvings = 1;; halvings++) {
        if (!body_equations_residual(equations, change, residual, error))
            return false;
        if (vector_norm(equations->count, residual) < before || *size < TOLERANCE || halvings == 20)
            return true;
        for (int k = 0; k < equations->count; k++)
            change[k] += ldexp(step[k], -halvings) / equations->unknowns[k].scale;
    }
}

/* Sets the contacts' forces to those with which Newton's next step keeps their limits. */
static bool press(const BodyEquations *equations, const gsl_matrix *factors, const gsl_permutation *order,
                  const double *change, double *residual, Error *error)
{
    const long size = (long)equations->bodies->count * DIRECTIONS;
    if (!body_equations_residual(equations, change, residual, error))
        return false;
    double *mobility = NEW(double, size *size);
    gsl_vector_view column = gsl_vector_view_array(residual, (size_t)equations->count);
    for (int j = 0; j < equations->count; j++) {
        vector_zero(equations->count, residual);
        residual[j] = -1 / equations->unknowns[j].scale;
        gsl_linalg_LU_svx(factors, order, &column.vector);
        for (int i = 0; i < equations->count; i++)
            mobility[equations->unknowns[i].direction * size + equations->unknowns[j].direction] =
                residual[i] / equations->unknowns[i].scale;
    }
    for (long i = 0; i < size; i++)
        equations->velocities[i] += vector_dot(size, mobility + i * size, equations->excess);
    contacts_resolve(&equations->contacts, (int)size, mobility, equations->velocities);
    free(mobility);
    return body_equations_residual(equations, change, residual, error);
}

bool body_newton_solve(const BodyEquations *equations, double *change, Error *error)
{
    const size_t count = (size_t)equations->count;
    double *entries = NEW(double, count *(count + 2)), *residual = entries + count * count,
           *step = residual + count;
    gsl_matrix_view jacobian = gsl_matrix_view_array(entries, count, count);
    gsl_vector_view right = gsl_vector_view_array(step, count);
    gsl_permutation order = {count, NEW(size_t, count)};
    bool ok = body_equations_residual(equations, change, residual, error);
    double size = INFINITY;
    for (int k = 0; ok && size > TOLERANCE && k < MOST_ITERATIONS; k++) {
        const double speed = typical_speed(equations, change);
        ok = differentiate(equations, change, residual, speed, &jacobian.matrix, error) &&
             factor(equations, &jacobian.matrix, &order, error) &&
             (!equations->contacts.count ||
              press(equations, &jacobian.matrix, &order, change, residual, error));
        vector_copy(equations->count, residual, step);
        ok = ok && gsl_linalg_LU_svx(&jacobian.matrix, &order, &right.vector) == 0 &&
             descend(equations, step, speed, change, residual, &size, error);
    }
    free(order.data);
    free(entries);
    if (ok && !(size <= TOLERANCE && vector_finite(equations->count, change)))
        return fail_as(error, FAILURE_BODY_SOLVER,
                       "the bodies' loads could not be balanced; check that each `force` and `torque` "
                       "is a smooth function of the body's motion");
    return ok;
}
