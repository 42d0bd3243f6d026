/* The Jacobian is dense and small. It is formed by forward differences, since the case's `force` and `torque`
 * may be any formulas, and is factored by GSL's LU decomposition. The unknowns are scaled to speeds or
 * displacements at the hull. With joints, the Jacobian and the residual are those of body/joint_closure.h.
 *
 * A good step across a stiff line stretches it by the square of the step, and so raises the residual. With
 * lines or joints the first steps are therefore taken without a line search. */
#include "body/newton_solver.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/contact_solver.h"
#include "body/coulomb_solver.h"
#include "body/joint_closure.h"
#include "domain/rheology.h"

#include <gsl/gsl_linalg.h>

enum { MOST_ITERATIONS = 40, UNSEARCHED_ITERATIONS = 40, SOFTENINGS = 6 };
/* A step without a line search rotates a body by at most this angle, and moves it by at most this fraction of
 * its radius plus the longest line. */
static const double LONGEST_MOVE = 0.5;
/* The iteration stops when its step is below this fraction of the hull's radius, or of the typical speed. */
static const double TOLERANCE = 1e-10, FRICTION_TOLERANCE = 1e-7;

static bool fail_undetermined(const BodyEquations *equations, int k, Error *error)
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

/* Without links or rolling contacts, the bodies are coupled only by the responses, which are linear. So the
 * rest of the Jacobian is found by perturbing one direction of every body at once. */
static bool block_jacobian(const BodyEquations *equations, const double *change, double speed,
                           gsl_matrix *jacobian, Error *error)
{
    const long count = equations->count, components = (long)equations->bodies->count * DIRECTIONS;
    const BodyUnknown *unknowns = equations->unknowns;
    BodyEquations uncoupled = *equations;
    uncoupled.responses.count = 0;
    double *base = NEW(double, 3 * count), *moved = base + count, *perturbed = moved + count;
    bool ok = body_equations_residual(&uncoupled, change, base, error);
    for (long k = 0; k < count; k++)
        for (long i = 0; i < count; i++)
            jacobian->data[i * count + k] =
                equations->bodies->domain->setup->bodies[unknowns[i].direction / DIRECTIONS].fluid_load
                    ? equations->responses.loads[k * components + unknowns[i].direction] /
                          (unknowns[i].scale * unknowns[k].scale)
                    : 0;
    for (int direction = 0; ok && direction < DIRECTIONS; direction++) {
        for (long k = 0; k < count; k++)
            moved[k] = change[k] +
                       (unknowns[k].direction % DIRECTIONS == direction) * 1e-6 * speed / unknowns[k].scale;
        ok = body_equations_residual(&uncoupled, moved, perturbed, error);
        for (long k = 0; k < count; k++)
            for (long i = k < DIRECTIONS ? 0 : k - DIRECTIONS;
                 moved[k] != change[k] && i < count && i < k + DIRECTIONS; i++)
                if (unknowns[i].direction / DIRECTIONS == unknowns[k].direction / DIRECTIONS)
                    jacobian->data[i * count + k] += (perturbed[i] - base[i]) / (1e-6 * speed);
    }
    free(base);
    return ok;
}

/* Forward differences, with a step of 1e-6 of the hull's radius or of the typical speed. */
static bool difference_jacobian(const BodyEquations *equations, double *change, const double *residual,
                                double speed, gsl_matrix *jacobian, Error *error)
{
    if (equations->count > 3 * DIRECTIONS && equations->responses.count == equations->count &&
        equations->bodies->clock.levels && !equations->links && !equations->contacts.collisions.barriers)
        return block_jacobian(equations, change, speed, jacobian, error);
    const size_t count = (size_t)equations->count;
    double *perturbed = NEW(double, count);
    bool ok = true;
    link_loads_linearise(equations->links, true);
    for (size_t k = 0; ok && k < count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        const double saved = change[k],
                     step = 1e-6 * (unknown->steady.seeks_position ? unknown->radius : speed);
        change[k] += step / unknown->scale;
        ok = body_equations_residual(equations, change, perturbed, error);
        change[k] = saved;
        for (size_t i = 0; i < count; i++)
            gsl_matrix_set(jacobian, i, k, (perturbed[i] - residual[i]) / step);
    }
    link_loads_linearise(equations->links, false);
    free(perturbed);
    return ok;
}

/* A velocity is undetermined if its diagonal entry is below 1e-5 of the viscous drag on a hull of that size.
 * For a position, with no unit-velocity responses, or where a body may be dry, only a zero entry counts. */
static bool check_determined(const BodyEquations *equations, const gsl_matrix *jacobian, Error *error)
{
    const Domain *domain = equations->bodies->domain;
    const int power = domain->mesh.dim - 2 + (domain->mesh.axis != NO_AXIS);
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        const double viscous = viscosity_least(domain) * pow(unknown->radius, power);
        const double negligible =
            unknown->steady.seeks_position || !equations->responses.count || domain->directions
                ? 0
                : 1e-5 * viscous;
        if (fabs(gsl_matrix_get(jacobian, (size_t)k, (size_t)k)) <= negligible)
            return fail_undetermined(equations, k, error);
    }
    return true;
}

static bool factorise(const BodyEquations *equations, gsl_matrix *jacobian, gsl_permutation *permutation,
                      Error *error)
{
    int sign;
    if (!check_determined(equations, jacobian, error))
        return false;
    gsl_linalg_LU_decomp(jacobian, permutation, &sign);
    for (int k = 0; k < equations->count; k++)
        if (gsl_matrix_get(jacobian, (size_t)k, (size_t)k) == 0)
            return fail_undetermined(equations, k, error);
    return true;
}

/* A speed scale for the differences and the tolerance. It is the largest speed of any hull, but at least w_0
 * times the hull's radius in a time step, and at least the Stokes speed under the unbalanced load in a steady
 * solve. */
static double typical_speed(const BodyEquations *equations, const double *change)
{
    const Bodies *bodies = equations->bodies;
    double speed = 0;
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        speed = fmax(speed, unknown->radius * bodies->clock.weights[0]);
        if (!unknown->steady.seeks_position)
            speed = fmax(speed, unknown->scale * fabs(bodies->velocities[unknown->direction] + change[k]));
        /* Loads that cancel, as weight and buoyancy do, still put rounding errors in the differences. */
        const double load = fabs(equations->imbalance[unknown->direction]) +
                            1e-3 * fabs(equations->fluid_loads[unknown->direction]);
        if (!bodies->clock.levels)
            speed = fmax(speed, load / unknown->scale / viscosity_typical(bodies->domain) /
                                    pow(unknown->radius, bodies->domain->mesh.dim - 2));
    }
    return speed > 0 ? speed : 1;
}

/* The size of a step, relative to the hull's radius or the typical speed. */
static double step_size(const BodyEquations *equations, const double *step, double speed)
{
    double size = 0;
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        size = fmax(size, fabs(step[k]) / (unknown->steady.seeks_position ? unknown->radius : speed));
    }
    return size;
}

/* Takes Newton's step. Unless it is `small`, it is halved up to 19 times until the residual's norm falls. */
static bool line_search(const JointClosure *closure, const double *step, bool small, double *change,
                        double *residual, Error *error)
{
    const BodyEquations *equations = closure->equations;
    const double before = joint_closure_norm(closure, residual);
    for (int k = 0; k < equations->count; k++)
        change[k] -= step[k] / equations->unknowns[k].scale;
    for (int halvings = 1;; halvings++) {
        if (!body_equations_residual(equations, change, residual, error))
            return false;
        if (joint_closure_norm(closure, residual) < before || small || halvings == 20)
            return true;
        for (int k = 0; k < equations->count; k++)
            change[k] += ldexp(step[k], -halvings) / equations->unknowns[k].scale;
    }
}

static double longest_line(const Case *setup)
{
    double longest = 0;
    for (int line = 0; line < setup->line_count; line++)
        longest = fmax(longest, setup->lines[line].length);
    return longest;
}

/* Takes as much of Newton's step as LONGEST_MOVE allows. */
static bool take_step(const BodyEquations *equations, const double *step, double *change, double *residual,
                      Error *error)
{
    const Clock *clock = &equations->bodies->clock;
    const double line = longest_line(equations->bodies->domain->setup);
    double move = LONGEST_MOVE;
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        const double length = unknown->radius + (unknown->direction % DIRECTIONS < 3 ? line : 0);
        if (clock->levels || unknown->steady.seeks_position)
            move = fmax(move, fabs(step[k]) / length / (clock->levels ? clock->weights[0] : 1));
    }
    for (int k = 0; k < equations->count; k++)
        change[k] -= LONGEST_MOVE / move * step[k] / equations->unknowns[k].scale;
    return body_equations_residual(equations, change, residual, error);
}

/* Sets the contact forces so that the velocities after the next Newton step obey the contacts' limits, and
 * updates the residual. The mobility is minus the inverse of the Jacobian, with the scaling removed. */
static bool solve_contacts(const JointClosure *closure, const gsl_matrix *factors,
                           const gsl_permutation *permutation, const double *change, double *residual,
                           Error *error)
{
    const BodyEquations *equations = closure->equations;
    const long size = (long)equations->bodies->count * DIRECTIONS;
    if (!body_equations_residual(equations, change, residual, error))
        return false;
    double *mobility = NEW(double, size *size);
    gsl_vector_view column = gsl_vector_view_array(residual, (size_t)equations->count);
    for (int j = 0; j < equations->count; j++) {
        vector_zero(equations->count, residual);
        residual[j] = -1 / equations->unknowns[j].scale;
        joint_basis_project(&closure->basis, residual);
        gsl_linalg_LU_svx(factors, permutation, &column.vector);
        for (int i = 0; i < equations->count; i++)
            mobility[equations->unknowns[i].direction * size + equations->unknowns[j].direction] =
                residual[i] / equations->unknowns[i].scale;
    }
    /* The velocities that Newton's step would give with the present contact forces. */
    for (long i = 0; i < size; i++)
        equations->velocities[i] += vector_dot(size, mobility + i * size, equations->imbalance);
    if (closure->basis.rank) {
        vector_zero(equations->count, residual);
        joint_closure_residual(closure, residual);
        gsl_linalg_LU_svx(factors, permutation, &column.vector);
        for (int i = 0; i < equations->count; i++)
            equations->velocities[equations->unknowns[i].direction] -=
                residual[i] / equations->unknowns[i].scale;
    }
    contacts_resolve(&equations->contacts, (int)size, mobility, equations->velocities);
    free(mobility);
    return body_equations_residual(equations, change, residual, error);
}

static bool fail_unbalanced(const BodyEquations *equations, Error *error)
{
    return fail_as(error, FAILURE_BODY_SOLVER,
                   "the bodies' loads could not be balanced; check that each `force` and `torque` "
                   "is a smooth function of the body's motion%s",
                   equations->links ? ", and that the lines and joints can hold the bodies" : "");
}

/* Each step solves the linearised equations together with Coulomb's law. Its result is accepted if the
 * residual, over the Jacobian's diagonal, is a small speed, so a linear problem needs only one. */
static bool iterate_with_friction(const BodyEquations *equations, double *change, Error *error)
{
    const long count = equations->count;
    double *entries = NEW(double, count *(count + 2)), *residual = entries + count * count,
           *step = residual + count;
    gsl_matrix_view jacobian = gsl_matrix_view_array(entries, (size_t)count, (size_t)count);
    JointClosure closure = {.equations = equations};
    bool ok = body_equations_residual(equations, change, residual, error), balanced = false;
    for (int k = 0; ok && k < UNSEARCHED_ITERATIONS + MOST_ITERATIONS; k++) {
        ok = joint_closure_update(&closure, change, residual, error);
        const double speed = typical_speed(equations, change);
        vector_copy(count, residual, step);
        joint_closure_residual(&closure, step);
        for (long i = 0; k && i < count; i++)
            step[i] /= entries[i * (count + 1)];
        if ((balanced = k && step_size(equations, step, speed) <= FRICTION_TOLERANCE))
            break;
        ok = ok && difference_jacobian(equations, change, residual, speed, &jacobian.matrix, error) &&
             body_equations_residual(equations, change, residual, error);
        joint_closure_jacobian(&closure, entries);
        joint_closure_residual(&closure, residual);
        ok = ok && check_determined(equations, &jacobian.matrix, error) &&
             coulomb_solve(equations, &closure.basis, entries, residual, step, error) &&
             take_step(equations, step, change, residual, error);
    }
    joint_basis_clear(&closure.basis);
    free(entries);
    return ok && ((balanced && vector_finite(count, change)) || fail_unbalanced(equations, error));
}

static bool iterate(const BodyEquations *equations, double *change, Error *error)
{
    if (equations->coulomb.count && equations->bodies->clock.levels)
        return iterate_with_friction(equations, change, error);
    const size_t count = (size_t)equations->count;
    double *entries = NEW(double, count *(count + 2)), *residual = entries + count * count,
           *step = residual + count;
    gsl_matrix_view jacobian = gsl_matrix_view_array(entries, count, count);
    gsl_vector_view right = gsl_vector_view_array(step, count);
    gsl_permutation permutation = {count, NEW(size_t, count)};
    bool ok = body_equations_residual(equations, change, residual, error);
    JointClosure closure = {.equations = equations};
    /* The step in which a very stiff line goes slack is small however far the solution is, so the next one
     * must be small too. */
    const int unsearched = equations->links ? UNSEARCHED_ITERATIONS : 0, wanted = equations->links ? 2 : 1;
    int small_steps = 0;
    for (int k = 0; ok && small_steps < wanted && k < unsearched + MOST_ITERATIONS; k++) {
        ok = joint_closure_update(&closure, change, residual, error);
        const double speed = typical_speed(equations, change);
        ok = ok && difference_jacobian(equations, change, residual, speed, &jacobian.matrix, error);
        joint_closure_jacobian(&closure, entries);
        ok = ok && factorise(equations, &jacobian.matrix, &permutation, error) &&
             (!equations->contacts.count ||
              solve_contacts(&closure, &jacobian.matrix, &permutation, change, residual, error));
        vector_copy(equations->count, residual, step);
        joint_closure_residual(&closure, step);
        ok = ok && gsl_linalg_LU_svx(&jacobian.matrix, &permutation, &right.vector) == 0;
        small_steps = step_size(equations, step, speed) <= TOLERANCE ? small_steps + 1 : 0;
        ok = ok && (k < unsearched ? take_step(equations, step, change, residual, error)
                                   : line_search(&closure, step, small_steps > 0, change, residual, error));
    }
    joint_basis_clear(&closure.basis);
    free(permutation.data);
    free(entries);
    return ok && ((small_steps == wanted && vector_finite(equations->count, change)) ||
                  fail_unbalanced(equations, error));
}

/* Newton's method creeps if a body must swing far on a stiff line. It is then started from the solutions for
 * softer lines, whose EA rises by a factor of 100 at a time. */
bool body_newton_solve(const BodyEquations *equations, double *change, Error *error)
{
    if (!equations->bodies->domain->setup->line_count)
        return iterate(equations, change, error);
    double *start = COPY(double, change, equations->count);
    bool ok = iterate(equations, change, error);
    for (int k = ok || error->failure != FAILURE_BODY_SOLVER ? -1 : SOFTENINGS; k >= 0; k--) {
        equations->links->links.stiffness_factor = pow(100, -k);
        vector_copy(equations->count, start, change);
        if ((ok = iterate(equations, change, error)))
            vector_copy(equations->count, change, start);
    }
    free(start);
    return ok;
}
