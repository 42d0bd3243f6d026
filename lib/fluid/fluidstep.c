#include "fluid/fluid.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/modes.h"
#include "fluid/hydrostatic.h"
#include "fluid/problem.h"
#include "solve/saddle.h"

static const double STEP_TOLERANCE = 1e-6, STEADY_TOLERANCE = 1e-9;
/* The modes only steer the passes. */
static const double MODE_TOLERANCE = 1e-3;

typedef struct {
    int revision;
    Saddle *solver;
    double *state, *reaction, *hull, *force; /* each [system_size] */
} Cache;

static void forget(Cache *cache)
{
    saddle_free(cache->solver);
    free(cache->state);
    free(cache->reaction);
    free(cache->hull);
    free(cache->force);
}

static void release(void *cache)
{
    if (cache)
        forget(cache);
    free(cache);
}

static void recall(Cache *cache, const Problem *problem)
{
    const long size = system_size(&problem->system);
    if (cache->solver && cache->revision == problem->domain->revision)
        return;
    forget(cache);
    *cache = (Cache){problem->domain->revision, saddle_new(&problem->system),
                     NEW(double, size),         NEW(double, size),
                     NEW(double, size),         NEW(double, size)};
}

/* Solves from the guess in `velocity` and `pressure`, and leaves the answer there. */
static bool solve(Cache *cache, const Problem *problem, const double *given, const double *force,
                  double tolerance, double *velocity, double *pressure, Error *error)
{
    const long velocities = system_velocities(&problem->system),
               pressures = system_size(&problem->system) - velocities;
    vector_copy(velocities, velocity, cache->state);
    vector_copy(pressures, pressure, cache->state + velocities);
    problem_impose(problem, given, cache->state);
    if (!saddle_solve(cache->solver, &problem->system, force, tolerance, cache->state, error))
        return false;
    vector_copy(velocities, cache->state, velocity);
    vector_copy(pressures, cache->state + velocities, pressure);
    return true;
}

static void put_reaction(const Mesh *mesh, const double *nodal, Frame *frame)
{
    const int count = element_nodes(mesh->dim - 1);
    double *reaction =
        frame_reserve(frame, "reaction", ARRAY_REAL, EXTENT(mesh->face_count, count, mesh->dim));
    for (int f = 0; f < mesh->face_count; f++)
        for (int a = 0; a < count; a++)
            vector_copy(mesh->dim, nodal + (long)mesh_face_node(mesh, &mesh->faces[f], a) * mesh->dim,
                        reaction + ((long)f * count + a) * mesh->dim);
}

static bool find_flow(Cache *cache, const Problem *problem, Frame *frame, Error *error)
{
    const Case *setup = problem->domain->setup;
    const Mesh *mesh = &problem->domain->mesh;
    const Extent each_body = EXTENT(setup->body_count, DIRECTIONS);
    double *velocity, *pressure, *body_velocities;
    Hydrostatic still;
    if (!(velocity = frame_reals(frame, "velocity", EXTENT(mesh->node_count, mesh->dim), error)) ||
        !(pressure = frame_reals(frame, "pressure", EXTENT(mesh->cell_count, 1 + mesh->dim), error)) ||
        !(body_velocities = frame_reals(frame, "body.velocity", each_body, error)) ||
        !hydrostatic_read(&still, problem->domain, frame, error))
        return false;
    const double tolerance = setup->method.solver_tolerance > 0 ? setup->method.solver_tolerance
                             : setup->time.steady ? frame_real(frame, "solver.tolerance", STEADY_TOLERANCE)
                                                  : STEP_TOLERANCE;
    hydrostatic_add(&still, mesh, -1, pressure);
    if (!solve(cache, problem, problem->given, problem->force, tolerance, velocity, pressure, error))
        return false;
    hydrostatic_add(&still, mesh, 1, pressure);
    problem_hull_velocity(problem, body_velocities, cache->hull);
    problem_react(problem, problem->force, cache->hull, cache->state, cache->reaction,
                  frame_put_reals(frame, "body.load", each_body, problem->loads));
    put_reaction(mesh, cache->reaction, frame);
    return true;
}

/* The flow of a unit motion in each free direction, with the same factors. */
static bool find_modes(Cache *cache, const Problem *problem, Frame *frame, Error *error)
{
    const Mesh *mesh = &problem->domain->mesh;
    const long velocities = system_velocities(&problem->system),
               pressures = system_size(&problem->system) - velocities;
    const long components = (long)problem->domain->setup->body_count * DIRECTIONS;
    const Modes modes = modes_renew(problem->domain, frame);
    double *unit = NEW(double, components);
    bool ok = true;
    for (long m = 0; ok && m < modes.count; m++) {
        vector_zero(components, unit);
        unit[modes.directions[m]] = 1;
        problem_hull_velocity(problem, unit, cache->hull);
        for (long k = 0; k < velocities; k++)
            cache->force[k] = problem->friction[k / mesh->dim] * cache->hull[k];
        ok = solve(cache, problem, cache->hull, cache->force, MODE_TOLERANCE, modes.velocity + m * velocities,
                   modes.pressure + m * pressures, error);
        problem_react(problem, cache->force, cache->hull, cache->state, cache->reaction,
                      modes.response + m * components);
    }
    free(unit);
    return ok;
}

static bool run(void **slot, Domain *domain, Frame *frame, Error *error)
{
    Cache *cache = *slot = *slot ? *slot : NEW(Cache, 1);
    Problem problem;
    if (!problem_view(&problem, domain, frame, error))
        return false;
    recall(cache, &problem);
    if (frame_find(frame, "afresh"))
        saddle_forget(cache->solver);
    const bool steered = domain->setup->method.coupling == COUPLING_ACCELERATED;
    const bool ok =
        find_flow(cache, &problem, frame, error) &&
        (!steered || modes_view(domain, frame).count || find_modes(cache, &problem, frame, error));
    frame_remove(frame, "system.");
    return ok;
}

const Stage fluidstep_stage = {"fluidstep", run, release};
