#include "couple/pass.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/body.h"
#include "body/dynamics.h"
#include "couple/bound_history.h"
#include "couple/interrupt.h"
#include "domain/unit_response.h"
#include "frame/arrays.h"

enum { BODY_STATE = POSE_SIZE + DIRECTIONS };

/* What a pass gives, in the frame. */
typedef struct {
    Bodies bodies;
    double *velocity, *pressure, *heights;
    long velocities, pressures;
} State;

static bool state_view(State *state, const Domain *domain, const Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    state->velocities = (long)mesh->node_count * mesh->dim;
    state->pressures = (long)mesh->cell_count * (1 + mesh->dim);
    return bodies_view(&state->bodies, domain, frame, error) &&
           (state->velocity =
                frame_reals(frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), error)) &&
           (state->pressure =
                frame_reals(frame, FRAME_PRESSURE, EXTENT(mesh->cell_count, 1 + mesh->dim), error)) &&
           (state->heights = frame_reals(frame, FRAME_SURFACE_HEIGHT, EXTENT(domain->surface_count), error));
}

bool pass_is_uncoupled(const Domain *domain)
{
    return !domain->surface_count && !domain_has_free_body(domain);
}

void pass_prepare(Coupler *coupler, int number)
{
    frame_put_integer(&coupler->frame, FRAME_PASS, number);
    frame_put_text(&coupler->frame, FRAME_PROVENANCE, coupler->provenance);
}

/* Adds the modes, for the change in the bodies' velocities from these. */
static void add_modes(const Domain *domain, const Frame *frame, const State *state, const double *velocities)
{
    const UnitResponses modes = unit_responses_view(domain, frame);
    for (long m = 0; modes.velocity && modes.pressure && m < modes.count; m++) {
        const double change = state->bodies.velocities[modes.directions[m]] - velocities[modes.directions[m]];
        vector_add(state->velocities, change, modes.velocity + m * state->velocities, state->velocity);
        vector_add(state->pressures, change, modes.pressure + m * state->pressures, state->pressure);
        if (modes.heights)
            vector_add(domain->surface_count, change, modes.heights + m * domain->surface_count,
                       state->heights);
    }
}

/* The bodies' state less another, as lengths at their hulls. */
static void differ(const Bodies *bodies, const double *poses, const double *velocities, double time,
                   double *difference)
{
    for (long body = 0; body < bodies->count; body++) {
        const double *pose = bodies->poses + body * POSE_SIZE,
                     *velocity = bodies->velocities + body * DIRECTIONS;
        const double radius = hull_radius(bodies->domain, (int)body, pose);
        for (int i = 0; i < POSE_SIZE; i++)
            *difference++ = (pose[i] - poses[body * POSE_SIZE + i]) * (i < 3 ? 1 : radius);
        for (int i = 0; i < DIRECTIONS; i++)
            *difference++ = (velocity[i] - velocities[body * DIRECTIONS + i]) * time * (i < 3 ? 1 : radius);
    }
}

/* `before` is the bodies' poses and then their velocities, as they came in. The heights came in as the mesh
 * has them, however it has been renumbered. */
static void measure(const Frame *frame, const State *state, const double *before, double time, Pass *pass)
{
    const Bodies *bodies = &state->bodies;
    const Domain *domain = bodies->domain;
    const int count = domain->surface_count;
    pass->size = count + (long)bodies->count * BODY_STATE;
    pass->residual = RESIZE(double, pass->residual, pass->size);
    const double *past = clock_past(&bodies->clock, frame, FRAME_SURFACE_HEIGHT, EXTENT(count), NULL);
    pass->motion = 0;
    if (bodies->clock.levels && past) {
        for (int s = 0; s < count; s++)
            pass->residual[s] = state->heights[s] - past[s];
        differ(bodies, bodies->past_poses, bodies->past_velocities, time, pass->residual + count);
        pass->motion = vector_largest(pass->size, pass->residual);
    }
    for (int s = 0; s < count; s++)
        pass->residual[s] =
            state->heights[s] - mesh_node(&domain->mesh, domain->surface_nodes[s])[domain->mesh.dim - 1];
    differ(bodies, before, before + (long)bodies->count * POSE_SIZE, time, pass->residual + count);
    pass->change = vector_largest(pass->size, pass->residual);
    pass->speed = vector_largest(state->velocities, state->velocity);
    if (!pass->rebuilt)
        vector_add(state->velocities, -1, state->velocity, pass->velocity);
    pass->speed_change = pass->rebuilt ? pass->speed : vector_largest(state->velocities, pass->velocity);
}

static bool check_result(const Frame *frame, const Domain *domain, State *state, Error *error)
{
    const char *failure = frame_text(frame, FRAME_FAILURE, NULL);
    if (failure)
        return fail_as(error, stage_failure(frame), "%s", failure);
    if (!state_view(state, domain, frame, error))
        return false;
    const long bodies = state->bodies.count;
    return (vector_finite(state->velocities, state->velocity) &&
            vector_finite(state->pressures, state->pressure) &&
            vector_finite(domain->surface_count, state->heights) &&
            vector_finite(bodies * POSE_SIZE, state->bodies.poses) &&
            vector_finite(bodies * DIRECTIONS, state->bodies.velocities)) ||
           fail_as(error, FAILURE_NOT_FINITE, "a stage gave a state that is NaN or infinite");
}

bool pass_run(Coupler *coupler, double time, Pass *pass, Error *error)
{
    Frame *frame = &coupler->frame;
    State state;
    if (!interrupt_check(error) || !state_view(&state, &coupler->domain, frame, error))
        return false;
    const long poses = (long)state.bodies.count * POSE_SIZE, velocities = state.velocities;
    const int generation = frame_integer(frame, FRAME_MESH_GENERATION, 0);
    double *before = NEW(double, state.bodies.count *BODY_STATE);
    vector_copy(poses, state.bodies.poses, before);
    vector_copy((long)state.bodies.count * DIRECTIONS, state.bodies.velocities, before + poses);
    pass->velocity = RESIZE(double, pass->velocity, velocities);
    vector_copy(velocities, state.velocity, pass->velocity);
    frame_remove(frame, FRAME_REACTION);
    coupler->passes++;
    const bool ok = stages_apply(coupler->stages, &coupler->domain, frame, error) &&
                    check_result(frame, &coupler->domain, &state, error);
    frame_remove(frame, FRAME_AFRESH);
    pass->rebuilt =
        frame_integer(frame, FRAME_MESH_GENERATION, 0) != generation || state.velocities != velocities;
    if (ok) {
        add_modes(&coupler->domain, frame, &state, before + poses);
        measure(frame, &state, before, time, pass);
    }
    free(before);
    if (!ok || !coupler->domain.setup->method.bound)
        return ok;
    return bound_history_add(
        coupler, vector_sum_sizes(state.velocities, pass->rebuilt ? state.velocity : pass->velocity), error);
}

void pass_accelerate(Coupler *coupler, const Pass *pass)
{
    State state;
    Error unused;
    if (!state_view(&state, &coupler->domain, &coupler->frame, &unused))
        return;
    const struct {
        long size;
        double *data;
    } parts[] = {{state.velocities, state.velocity},
                 {state.pressures, state.pressure},
                 {coupler->domain.surface_count, state.heights},
                 {(long)state.bodies.count * POSE_SIZE, state.bodies.poses},
                 {(long)state.bodies.count * DIRECTIONS, state.bodies.velocities}};
    const long size = state.velocities + state.pressures + pass->size;
    double *whole = RESIZE(double, NULL, size), *at = whole;
    for (int k = 0; k < COUNT_OF(parts); at += parts[k++].size)
        vector_copy(parts[k].size, parts[k].data, at);
    anderson_mix(&coupler->anderson, pass->size, pass->residual, size, at = whole);
    for (int k = 0; k < COUNT_OF(parts); at += parts[k++].size)
        vector_copy(parts[k].size, at, parts[k].data);
    free(whole);
}

void pass_clear(Pass *pass)
{
    free(pass->residual);
    free(pass->velocity);
    *pass = (Pass){0};
}
