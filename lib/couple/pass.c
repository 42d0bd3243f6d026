#include "couple/pass.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/dynamics.h"
#include "body/hull_radius.h"
#include "couple/bound_history.h"
#include "couple/interrupt.h"
#include "couple/remedy.h"
#include "domain/arrays.h"
#include "domain/stage.h"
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
static void measure(const Frame *frame, const State *state, const double *before, double time,
                    PassChange *pass)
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

/* Turns a stage's `failure` into the error, and leaves the frame fit for another attempt. */
static bool take_failure(Frame *frame, Error *error)
{
    const char *failure = frame_text(frame, FRAME_FAILURE, NULL);
    if (!failure)
        return true;
    error_raise(error, stage_failure(frame), "%s", failure);
    frame_remove(frame, FRAME_FAILURE);
    frame_remove(frame, FRAME_FAILURE_CODE);
    frame_remove(frame, FRAME_SYSTEM_PREFIX);
    return false;
}

static bool check_finite(const Domain *domain, const Frame *frame, Error *error)
{
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++) {
        if (!(spec->flags & UNKNOWN))
            continue;
        const double *values = domain_reals(domain, frame, spec->name, error);
        if (!values)
            return false;
        if (!vector_finite(extent_count(domain_extent(domain, spec->name)), values))
            return fail_as(error, FAILURE_STAGE, "a stage gave a state that is NaN or infinite, in `%s`",
                           spec->name);
    }
    return true;
}

/* A failure that did not come back in the frame leaves no state to try again from, whatever its cause. */
static bool apply_stages(Coupler *coupler, Error *error)
{
    if (stages_apply(coupler->stages, &coupler->domain, &coupler->frame, error))
        return take_failure(&coupler->frame, error) && check_finite(&coupler->domain, &coupler->frame, error);
    if (remedy_exists(remedy_for(error->failure)))
        error->failure = FAILURE_STAGE;
    return false;
}

bool pass_run(Coupler *coupler, double time, PassChange *pass, Error *error)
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
    const bool ok = apply_stages(coupler, error) && state_view(&state, &coupler->domain, frame, error);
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

/* Copies the arrays of the solution, one after another, to `whole` or back from it. Returns their size; given
 * NULL, it only counts. */
static long copy_unknowns(const Coupler *coupler, bool back, double *whole)
{
    long size = 0;
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++) {
        const Array *array = spec->flags & UNKNOWN ? frame_find(&coupler->frame, spec->name) : NULL;
        if (array && whole)
            vector_copy(extent_count(array->extent), back ? whole + size : array->data,
                        back ? array->data : whole + size);
        size += array ? extent_count(array->extent) : 0;
    }
    return size;
}

void pass_accelerate(Coupler *coupler, const PassChange *pass)
{
    const long size = copy_unknowns(coupler, false, NULL);
    double *whole = RESIZE(double, NULL, size);
    copy_unknowns(coupler, false, whole);
    anderson_mix(&coupler->anderson, pass->size, pass->residual, size, whole);
    copy_unknowns(coupler, true, whole);
    free(whole);
}

void pass_clear(PassChange *pass)
{
    free(pass->residual);
    free(pass->velocity);
    *pass = (PassChange){0};
}
