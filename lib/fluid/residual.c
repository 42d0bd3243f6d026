/* The system that assemble makes is linearised about the frame's velocity, and its implicit coupling terms
 * act on the change from that velocity. So at that velocity itself, the linear system's residual is that of
 * the nonlinear equations. */
#include "fluid/residual.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "fluid/assemble.h"
#include "fluid/hydrostatic.h"
#include "fluid/linear_problem.h"

static bool assemble(const Domain *domain, Frame *frame, LinearProblem *problem, Error *error)
{
    return assemble_for_residual(domain, frame, error) &&
           linear_problem_view(problem, NULL, domain, frame, error);
}

bool fluid_residual(const Domain *domain, Frame *frame, double *residual, Error *error)
{
    LinearProblem problem;
    Hydrostatic hydrostatic;
    double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, error);
    const double *pressure, *body_velocities;
    if (!velocity || !(pressure = domain_reals(domain, frame, FRAME_PRESSURE, error)) ||
        !(body_velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, error)) ||
        !assemble(domain, frame, &problem, error))
        return false;
    /* The Dirichlet values come from the assembly, which must then be repeated about them. */
    linear_problem_impose(&problem, problem.dirichlet, velocity);
    if (!assemble(domain, frame, &problem, error) || !hydrostatic_read(&hydrostatic, domain, frame, error))
        return false;
    const SaddleSystem *system = &problem.system;
    const long velocities = system_velocities(system), size = system_size(system);
    double *state = NEW(double, size), *product = NEW(double, size), *hull_velocity = NEW(double, velocities);
    vector_copy(velocities, velocity, state);
    vector_copy(size - velocities, pressure, state + velocities);
    hydrostatic_add(&hydrostatic, &domain->mesh, -1, state + velocities);
    system_multiply(system, state, product);
    vector_zero(size, residual);
    vector_copy(velocities, problem.force, residual);
    vector_add(size, -1, product, residual);
    system_restrict(system, residual);
    linear_problem_hull_velocity(&problem, body_velocities, hull_velocity);
    linear_problem_reactions(&problem, problem.force, hull_velocity, state, product,
                             domain_put_reals(domain, frame, FRAME_BODY_LOAD, problem.loads));
    frame_remove(frame, FRAME_SYSTEM_PREFIX);
    free(state);
    free(product);
    free(hull_velocity);
    return true;
}
