/* Solves for the flow and then, with the same matrix, for each unit-velocity response. The stage's cache is
 * the serial solver, whose factors serve for many passes. */
#include "fluid/fluidstep.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/unit_response.h"
#include "fluid/condensed_response.h"
#include "fluid/hydrostatic.h"
#include "fluid/linear_problem.h"
#include "fluid/pocket_balance.h"
#include "solve/saddle_point.h"

/* The linear solver's default relative tolerances. solve/system.h explains the relaxed one. The unit-velocity
 * responses affect only how fast the passes converge, so they need little accuracy. */
typedef struct {
    double step, relaxed, response;
} SolverTolerances;
/* The passes of a tracked surface stop at a larger error, and its responses last for only a step or two. */
static const SolverTolerances USUAL_TOLERANCES = {1e-6, 3e-5, 1e-3}, TRACKED_TOLERANCES = {1e-5, 1e-3, 0.1};
static const double STEADY_TOLERANCE = 1e-9;
/* The flow is solved again if the pockets' correction is more than this fraction of the velocity, since the
 * correction is only as accurate as their responses. */
static const double LARGE_CORRECTION = 0.05;
enum { MOST_POCKET_SOLVES = 3 };

/* What the solves of one pass share. */
typedef struct {
    LinearProblem problem;
    const FlowSolver *solver;
    long velocities, pressures; /* the numbers of unknowns */
    double *state, *reaction;   /* [velocities + pressures] */
    double *hull_velocity;      /* [velocities]: from linear_problem_hull_velocity */
    PocketBalance balance;
} FluidSolve;

static const SolverTolerances *tolerances_of(const Domain *domain)
{
    return domain->directions ? &TRACKED_TOLERANCES : &USUAL_TOLERANCES;
}

static void set_state(FluidSolve *work, const double *velocity, const double *pressure)
{
    vector_copy(work->velocities, velocity, work->state);
    vector_copy(work->pressures, pressure, work->state + work->velocities);
}

/* Solves with these Dirichlet values and this right side. `velocity` and `pressure` hold the guess on entry,
 * and the solution on return. */
static bool solve(FluidSolve *work, const double *dirichlet, const double *force, double tolerance,
                  double *velocity, double *pressure, Error *error)
{
    set_state(work, velocity, pressure);
    linear_problem_impose(&work->problem, dirichlet, work->state);
    if (!work->solver->solve(work->solver->self, &work->problem.system, force, tolerance, work->state, error))
        return false;
    vector_copy(work->velocities, work->state, velocity);
    vector_copy(work->pressures, work->state + work->velocities, pressure);
    return true;
}

/* Sets work->reaction for the last solution, and adds the bodies' part to `loads`. */
static void find_reactions(FluidSolve *work, const double *force, double *loads)
{
    work->solver->multiply(work->solver->self, &work->problem.system, work->state, work->reaction);
    linear_problem_reactions(&work->problem, force, work->hull_velocity, work->state, work->reaction, loads);
}

/* Stores the nodal reactions face by face, which leaves out the interior nodes. */
static void put_reaction(const Domain *domain, const double *nodal, Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    double *reaction = domain_reserve(domain, frame, FRAME_REACTION);
    for (int f = 0; f < mesh->face_count; f++)
        for (int a = 0; a < count; a++)
            vector_copy(mesh->dim, nodal + (long)mesh_face_node(mesh, &mesh->faces[f], a) * mesh->dim,
                        reaction + ((long)f * count + a) * mesh->dim);
}

/* A pocket's response solves the system with a unit pressure in that pocket as its only data. One from an
 * earlier pass is only made to satisfy this pass's constraints. */
static bool find_pocket_responses(FluidSolve *work, Error *error)
{
    PocketBalance *balance = &work->balance;
    double *unit = NEW(double, balance->count), *force = NEW(double, work->velocities),
           *rest = NEW(double, work->velocities);
    bool ok = true;
    for (long k = 0; ok && k < balance->count; k++) {
        double *velocity = balance->velocity + k * work->velocities;
        if (!balance->stale) {
            linear_problem_impose(&work->problem, rest, velocity);
            continue;
        }
        vector_zero(work->velocities, force);
        unit[k] = 1;
        pocket_coupling_push(&balance->coupling, unit, force, NULL);
        unit[k] = 0;
        ok = solve(work, rest, force, pocket_balance_tolerance(balance), velocity,
                   balance->pressure + k * work->pressures, error);
    }
    pocket_balance_measure(balance);
    free(unit);
    free(force);
    free(rest);
    return ok;
}

/* Corrects a solution for the pockets' true pressures, and adds their change to `force` and `loads`. */
static bool balance_pockets(FluidSolve *work, const double *body_velocities, double tolerance,
                            double *velocity, double *pressure, double *force, double *loads, Error *error)
{
    PocketBalance *balance = &work->balance;
    for (int solves = 1;; solves++) {
        if (!pocket_balance_flow(balance, body_velocities, velocity, pressure, error))
            return false;
        pocket_coupling_push(&balance->coupling, balance->change, force, loads);
        const double correction = vector_distance(work->velocities, work->state, velocity);
        set_state(work, velocity, pressure);
        if (solves == MOST_POCKET_SOLVES ||
            correction <= LARGE_CORRECTION * vector_norm(work->velocities, velocity))
            return true;
        if (!solve(work, work->problem.dirichlet, force, tolerance, velocity, pressure, error))
            return false;
    }
}

/* The frame's pressure includes the hydrostatic part, and the system's does not. */
static bool find_flow(FluidSolve *work, Frame *frame, Error *error)
{
    const LinearProblem *problem = &work->problem;
    const Domain *domain = problem->domain;
    const Case *setup = domain->setup;
    const Mesh *mesh = &domain->mesh;
    double *velocity, *pressure, *body_velocities;
    Hydrostatic hydrostatic;
    if (!(velocity = domain_reals(domain, frame, FRAME_VELOCITY, error)) ||
        !(pressure = domain_reals(domain, frame, FRAME_PRESSURE, error)) ||
        !(body_velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, error)) ||
        !hydrostatic_read(&hydrostatic, domain, frame, error))
        return false;
    const double tolerance = setup->method.solver_tolerance > 0 ? setup->method.solver_tolerance
                             : setup->time.steady
                                 ? frame_real(frame, FRAME_SOLVER_TOLERANCE, STEADY_TOLERANCE)
                                 : tolerances_of(domain)->step;
    const bool relaxed = !setup->time.steady && setup->method.solver_tolerance == 0 &&
                         setup->method.iteration == ITERATION_AUTO && frame_integer(frame, FRAME_STEP, 0) > 1;
    work->problem.system.recurring = !setup->time.steady && !domain->directions;
    work->problem.system.tracked = domain->directions;
    work->problem.system.rebuilt = frame_integer(frame, FRAME_MESH_GENERATION, 0) > 0;
    if (work->balance.count && !find_pocket_responses(work, error))
        return false;
    work->problem.system.relaxed_tolerance = relaxed ? tolerances_of(domain)->relaxed : 0;
    hydrostatic_add(&hydrostatic, mesh, -1, pressure);
    if (!solve(work, problem->dirichlet, problem->force, tolerance, velocity, pressure, error))
        return false;
    if (setup->time.steady)
        frame_put_real(frame, FRAME_SOLVER_ERROR, work->solver->last_error(work->solver->self));
    double *force = domain_reals(domain, frame, FRAME_SYSTEM_FORCE, NULL),
           *loads = domain_put_reals(domain, frame, FRAME_BODY_LOAD, problem->loads);
    if (work->balance.count &&
        !balance_pockets(work, body_velocities, tolerance, velocity, pressure, force, loads, error))
        return false;
    hydrostatic_add(&hydrostatic, mesh, 1, pressure);
    linear_problem_hull_velocity(problem, body_velocities, work->hull_velocity);
    find_reactions(work, force, loads);
    put_reaction(domain, work->reaction, frame);
    return true;
}

/* A response solves the same system with the hull's velocity for one unit motion as its only data. That
 * velocity enters as the Dirichlet values, and as the right side of Navier slip. The pockets' pressures
 * respond too. */
static bool find_responses(FluidSolve *work, Frame *frame, Error *error)
{
    const LinearProblem *problem = &work->problem;
    const Mesh *mesh = &problem->domain->mesh;
    const long velocities = work->velocities, pressures = work->pressures;
    const long components = (long)problem->domain->setup->body_count * DIRECTIONS;
    const UnitResponses responses = unit_responses_renew(problem->domain, frame);
    double *unit = NEW(double, components), *force = NEW(double, velocities);
    PocketBalance *balance = &work->balance;
    double *pocket_modes =
        balance->count && responses.count
            ? frame_put_reals(frame, FRAME_RESPONSE_POCKET, EXTENT(responses.count, 2, balance->count), NULL)
            : NULL;
    bool ok = true;
    for (long m = 0; ok && m < responses.count; m++) {
        vector_zero(components, unit);
        unit[responses.directions[m]] = 1;
        linear_problem_hull_velocity(problem, unit, work->hull_velocity);
        for (long k = 0; k < velocities; k++)
            force[k] = problem->friction[k / mesh->dim] * work->hull_velocity[k];
        double *velocity = responses.velocity + m * velocities,
               *pressure = responses.pressure + m * pressures;
        ok = solve(work, work->hull_velocity, force, tolerances_of(problem->domain)->response, velocity,
                   pressure, error);
        if (ok && pocket_modes) {
            pocket_balance_response(balance, unit, velocity, pressure, pocket_modes + 2 * m * balance->count);
            pocket_coupling_push(&balance->coupling, balance->change, force,
                                 responses.loads + m * components);
            set_state(work, velocity, pressure);
        }
        find_reactions(work, force, responses.loads + m * components);
    }
    free(unit);
    free(force);
    return ok;
}

bool subdomain_solve(const Subdomain *subdomain, const FlowSolver *solver, const Domain *domain, Frame *frame,
                     Error *error)
{
    const Mesh *mesh = &domain->mesh;
    FluidSolve work = {.solver = solver,
                       .velocities = (long)mesh->node_count * mesh->dim,
                       .pressures = (long)mesh->cell_count * (1 + mesh->dim)};
    if (!linear_problem_view(&work.problem, subdomain, domain, frame, error))
        return false;
    work.state = RESIZE(double, NULL, work.velocities + work.pressures);
    work.reaction = RESIZE(double, NULL, work.velocities + work.pressures);
    work.hull_velocity = RESIZE(double, NULL, work.velocities);
    const bool accelerated = domain->setup->method.coupling == COUPLING_ACCELERATED;
    const bool ok = pocket_balance_start(&work.balance, domain, frame, error) &&
                    find_flow(&work, frame, error) &&
                    (!accelerated || unit_responses_view(domain, frame).count ||
                     (!subdomain && !work.balance.count && condensed_responses_find(&work.problem, frame)) ||
                     find_responses(&work, frame, error));
    pocket_balance_clear(&work.balance);
    free(work.state);
    free(work.reaction);
    free(work.hull_velocity);
    frame_remove(frame, FRAME_SYSTEM_PREFIX);
    return ok;
}

/* The stage's cache, and the `self` of its FlowSolver. */
typedef struct {
    int revision;         /* of the domain for which the rest was made */
    SaddleSolver *solver; /* NULL until the first solve */
    bool *boundary;       /* [node_count]: whether a node is on the boundary */
} SerialSolver;

static bool serial_solve(void *self, const SaddleSystem *system, const double *force, double tolerance,
                         double *state, Error *error)
{
    SerialSolver *cache = self;
    if (!cache->solver)
        cache->solver = saddle_new(system);
    return saddle_solve(cache->solver, system, force, tolerance, state, error);
}

static void serial_multiply(void *self, const SaddleSystem *system, const double *state, double *product)
{
    const SerialSolver *cache = self;
    system_multiply_near(system, cache->boundary, state, product);
}

static double serial_last_error(const void *self)
{
    return saddle_last_error(((const SerialSolver *)self)->solver);
}

static bool run(void **slot, Domain *domain, Frame *frame, Error *error)
{
    SerialSolver *cache = *slot = *slot ? *slot : NEW(SerialSolver, 1);
    if (cache->revision != domain->revision) {
        saddle_free(cache->solver);
        free(cache->boundary);
        const Mesh *mesh = &domain->mesh;
        *cache = (SerialSolver){.revision = domain->revision, .boundary = NEW(bool, mesh->node_count)};
        for (int f = 0; f < mesh->face_count; f++)
            for (int a = 0; a < element_nodes(mesh->dim - 1); a++)
                cache->boundary[mesh_face_node(mesh, &mesh->faces[f], a)] = true;
    }
    if (cache->solver && frame_find(frame, FRAME_AFRESH))
        saddle_drop_factors(cache->solver);
    return subdomain_solve(NULL, &(FlowSolver){cache, serial_solve, serial_multiply, serial_last_error},
                           domain, frame, error);
}

static void release(void *cache)
{
    if (cache) {
        saddle_free(((SerialSolver *)cache)->solver);
        free(((SerialSolver *)cache)->boundary);
    }
    free(cache);
}

const Stage fluidstep_stage = {"fluidstep", run, release};
