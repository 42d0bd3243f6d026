#include "fluid/fluidstep.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/unit_response.h"
#include "fluid/hydrostatic.h"
#include "fluid/linear_problem.h"
#include "frame/arrays.h"
#include "solve/saddle_point.h"

static const double STEP_TOLERANCE = 1e-6, STEP_LEEWAY = 3e-5, STEADY_TOLERANCE = 1e-9;
/* The modes only steer the passes. */
static const double MODE_TOLERANCE = 1e-3;

typedef struct {
    LinearProblem problem;
    const FlowSolver *solver;
    long velocities, pressures;
    double *state, *reaction; /* [velocities + pressures] */
    double *hull;             /* [velocities] */
} Work;

/* Solves from the guess in `velocity` and `pressure`, and leaves the answer there. */
static bool solve(Work *work, const double *given, const double *force, double tolerance, double *velocity,
                  double *pressure, Error *error)
{
    vector_copy(work->velocities, velocity, work->state);
    vector_copy(work->pressures, pressure, work->state + work->velocities);
    linear_problem_impose(&work->problem, given, work->state);
    if (!work->solver->solve(work->solver->self, &work->problem.system, force, tolerance, work->state, error))
        return false;
    vector_copy(work->velocities, work->state, velocity);
    vector_copy(work->pressures, work->state + work->velocities, pressure);
    return true;
}

static void react(Work *work, const double *force, double *loads)
{
    work->solver->multiply(work->solver->self, &work->problem.system, work->state, work->reaction);
    linear_problem_reactions(&work->problem, force, work->hull, work->state, work->reaction, loads);
}

static void put_reaction(const Mesh *mesh, const double *nodal, Frame *frame)
{
    const int count = element_nodes(mesh->dim - 1);
    double *reaction =
        frame_reserve(frame, FRAME_REACTION, ARRAY_REAL, EXTENT(mesh->face_count, count, mesh->dim));
    for (int f = 0; f < mesh->face_count; f++)
        for (int a = 0; a < count; a++)
            vector_copy(mesh->dim, nodal + (long)mesh_face_node(mesh, &mesh->faces[f], a) * mesh->dim,
                        reaction + ((long)f * count + a) * mesh->dim);
}

static bool find_flow(Work *work, Frame *frame, Error *error)
{
    const LinearProblem *problem = &work->problem;
    const Case *setup = problem->domain->setup;
    const Mesh *mesh = &problem->domain->mesh;
    const Extent each_body = EXTENT(setup->body_count, DIRECTIONS);
    double *velocity, *pressure, *body_velocities;
    Hydrostatic still;
    if (!(velocity = frame_reals(frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), error)) ||
        !(pressure = frame_reals(frame, FRAME_PRESSURE, EXTENT(mesh->cell_count, 1 + mesh->dim), error)) ||
        !(body_velocities = frame_reals(frame, FRAME_BODY_VELOCITY, each_body, error)) ||
        !hydrostatic_read(&still, problem->domain, frame, error))
        return false;
    const double tolerance = setup->method.solver_tolerance > 0 ? setup->method.solver_tolerance
                             : setup->time.steady
                                 ? frame_real(frame, FRAME_SOLVER_TOLERANCE, STEADY_TOLERANCE)
                                 : STEP_TOLERANCE;
    const bool stepping = !setup->time.steady && setup->method.solver_tolerance == 0 &&
                          setup->method.iteration == ITERATION_AUTO &&
                          frame_integer(frame, FRAME_STEP, 0) > 1;
    work->problem.system.recurring = !setup->time.steady;
    work->problem.system.relaxed_tolerance = stepping ? STEP_LEEWAY : 0;
    hydrostatic_add(&still, mesh, -1, pressure);
    if (!solve(work, problem->given, problem->force, tolerance, velocity, pressure, error))
        return false;
    hydrostatic_add(&still, mesh, 1, pressure);
    linear_problem_hull_velocity(problem, body_velocities, work->hull);
    react(work, problem->force, frame_put_reals(frame, FRAME_BODY_LOAD, each_body, problem->loads));
    put_reaction(mesh, work->reaction, frame);
    return true;
}

/* The flow of a unit motion in each free direction, with the same factors. */
static bool find_modes(Work *work, Frame *frame, Error *error)
{
    const LinearProblem *problem = &work->problem;
    const Mesh *mesh = &problem->domain->mesh;
    const long velocities = work->velocities, pressures = work->pressures;
    const long components = (long)problem->domain->setup->body_count * DIRECTIONS;
    const UnitResponses modes = unit_responses_renew(problem->domain, frame);
    double *unit = NEW(double, components), *force = NEW(double, velocities);
    bool ok = true;
    for (long m = 0; ok && m < modes.count; m++) {
        vector_zero(components, unit);
        unit[modes.directions[m]] = 1;
        linear_problem_hull_velocity(problem, unit, work->hull);
        for (long k = 0; k < velocities; k++)
            force[k] = problem->friction[k / mesh->dim] * work->hull[k];
        ok = solve(work, work->hull, force, MODE_TOLERANCE, modes.velocity + m * velocities,
                   modes.pressure + m * pressures, error);
        react(work, force, modes.loads + m * components);
    }
    free(unit);
    free(force);
    return ok;
}

bool subdomain_solve(const Subdomain *part, const FlowSolver *solver, const Domain *domain, Frame *frame,
                     Error *error)
{
    const Mesh *mesh = &domain->mesh;
    Work work = {.solver = solver,
                 .velocities = (long)mesh->node_count * mesh->dim,
                 .pressures = (long)mesh->cell_count * (1 + mesh->dim)};
    if (!linear_problem_view(&work.problem, part, domain, frame, error))
        return false;
    work.state = RESIZE(double, NULL, work.velocities + work.pressures);
    work.reaction = RESIZE(double, NULL, work.velocities + work.pressures);
    work.hull = RESIZE(double, NULL, work.velocities);
    const bool steered = domain->setup->method.coupling == COUPLING_ACCELERATED;
    const bool ok = find_flow(&work, frame, error) &&
                    (!steered || unit_responses_view(domain, frame).count || find_modes(&work, frame, error));
    free(work.state);
    free(work.reaction);
    free(work.hull);
    frame_remove(frame, FRAME_SYSTEM_PREFIX);
    return ok;
}

typedef struct {
    int revision;
    SaddleSolver *solver; /* or NULL until a system has come */
    bool *boundary;       /* [node_count] */
} Cache;

static bool solve_alone(void *self, const SaddleSystem *system, const double *force, double tolerance,
                        double *state, Error *error)
{
    Cache *cache = self;
    if (!cache->solver)
        cache->solver = saddle_new(system);
    return saddle_solve(cache->solver, system, force, tolerance, state, error);
}

static void multiply_alone(void *self, const SaddleSystem *system, const double *state, double *product)
{
    const Cache *cache = self;
    system_multiply_near(system, cache->boundary, state, product);
}

static bool run(void **slot, Domain *domain, Frame *frame, Error *error)
{
    Cache *cache = *slot = *slot ? *slot : NEW(Cache, 1);
    if (cache->revision != domain->revision) {
        saddle_free(cache->solver);
        free(cache->boundary);
        const Mesh *mesh = &domain->mesh;
        *cache = (Cache){.revision = domain->revision, .boundary = NEW(bool, mesh->node_count)};
        for (int f = 0; f < mesh->face_count; f++)
            for (int a = 0; a < element_nodes(mesh->dim - 1); a++)
                cache->boundary[mesh_face_node(mesh, &mesh->faces[f], a)] = true;
    }
    if (cache->solver && frame_find(frame, FRAME_AFRESH))
        saddle_drop_factors(cache->solver);
    return subdomain_solve(NULL, &(FlowSolver){cache, solve_alone, multiply_alone}, domain, frame, error);
}

static void release(void *cache)
{
    if (cache) {
        saddle_free(((Cache *)cache)->solver);
        free(((Cache *)cache)->boundary);
    }
    free(cache);
}

const Stage fluidstep_stage = {"fluidstep", run, release};
