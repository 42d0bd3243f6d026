/* Saves the state, runs the stages, superposes the unit-velocity responses, and compares the result with what
 * was saved. */
#include "couple/pass.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/dynamics.h"
#include "couple/bound_history.h"
#include "couple/interrupt.h"
#include "couple/remedy.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "domain/hull.h"
#include "domain/stage.h"
#include "domain/unit_response.h"
#include "fluid/viscosity_iteration.h"

enum { BODY_STATE_SIZE = POSE_SIZE + DIRECTIONS };

/* A view of the unknowns in a frame. */
typedef struct {
    Bodies bodies;
    double *velocity, *pressure, *heights;
    long velocity_count, pressure_count;
} StateView;

static bool state_view(StateView *state, const Domain *domain, const Frame *frame, Error *error)
{
    state->velocity_count = extent_count(domain_extent(domain, FRAME_VELOCITY));
    state->pressure_count = extent_count(domain_extent(domain, FRAME_PRESSURE));
    return bodies_view(&state->bodies, domain, frame, error) &&
           (state->velocity = domain_reals(domain, frame, FRAME_VELOCITY, error)) &&
           (state->pressure = domain_reals(domain, frame, FRAME_PRESSURE, error)) &&
           (state->heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, error));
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

static void add_pocket_response(const Frame *frame, long response_count, long m, double change)
{
    const long count = frame_size(frame, FRAME_POCKET_VOLUME, 0);
    const double *modes = frame_reals(frame, FRAME_RESPONSE_POCKET, EXTENT(response_count, 2, count), NULL);
    double *pressures = frame_reals(frame, FRAME_POCKET_PRESSURE, EXTENT(count), NULL),
           *volumes = frame_reals(frame, FRAME_POCKET_VOLUME, EXTENT(count), NULL);
    if (modes && pressures && volumes) {
        vector_add(count, change, modes + 2 * m * count, pressures);
        vector_add(count, change, modes + (2 * m + 1) * count, volumes);
    }
}

/* fluidstep solved with the bodies' old `velocities`, which bodystep has since changed. The flow is linear in
 * them, so it is corrected by superposition: v += sum_m (U_m - old U_m) v_m, where v_m is the response to a
 * unit velocity in the free direction m. The pressure, the heights and the pockets are corrected in the same
 * way. */
static void add_unit_responses(const Domain *domain, const Frame *frame, const StateView *state,
                               const double *velocities)
{
    const UnitResponses responses = unit_responses_view(domain, frame);
    for (long m = 0; responses.velocity && responses.pressure && m < responses.count; m++) {
        const double change =
            state->bodies.velocities[responses.directions[m]] - velocities[responses.directions[m]];
        vector_add(state->velocity_count, change, responses.velocity + m * state->velocity_count,
                   state->velocity);
        vector_add(state->pressure_count, change, responses.pressure + m * state->pressure_count,
                   state->pressure);
        if (responses.heights)
            vector_add(domain->surface_count, change, responses.heights + m * domain->surface_count,
                       state->heights);
        add_pocket_response(frame, responses.count, m, change);
    }
}

/* Sets difference [body_count][BODY_STATE_SIZE] to the bodies' state minus the given one, scaled to lengths
 * as PassChange describes. */
static void scaled_body_difference(const Bodies *bodies, const double *poses, const double *velocities,
                                   double time_scale, double *difference)
{
    for (long body = 0; body < bodies->count; body++) {
        const double *pose = bodies->poses + body * POSE_SIZE,
                     *velocity = bodies->velocities + body * DIRECTIONS;
        const double radius = hull_radius(bodies->domain, (int)body, pose);
        for (int i = 0; i < POSE_SIZE; i++)
            *difference++ = (pose[i] - poses[body * POSE_SIZE + i]) * (i < 3 ? 1 : radius);
        for (int i = 0; i < DIRECTIONS; i++)
            *difference++ =
                (velocity[i] - velocities[body * DIRECTIONS + i]) * time_scale * (i < 3 ? 1 : radius);
    }
}

/* `before` holds all the bodies' poses and then all their velocities, from the start of the pass. The heights
 * at the start are read from the mesh, which remap fitted to them, so they are valid after a rebuild too. */
static void measure_change(const Frame *frame, const StateView *state, const double *before,
                           double time_scale, PassChange *pass)
{
    const Bodies *bodies = &state->bodies;
    const Domain *domain = bodies->domain;
    const int count = domain->surface_count;
    pass->interface_size = count + (long)bodies->count * BODY_STATE_SIZE;
    pass->interface_update = RESIZE(double, pass->interface_update, pass->interface_size);
    const double *past = domain_past(domain, &bodies->clock, frame, FRAME_SURFACE_HEIGHT, NULL);
    pass->step_motion = 0;
    if (bodies->clock.levels && past) {
        for (int s = 0; s < count; s++)
            pass->interface_update[s] = surface_node_is_held(domain, s) ? 0 : state->heights[s] - past[s];
        scaled_body_difference(bodies, bodies->past_poses, bodies->past_velocities, time_scale,
                               pass->interface_update + count);
        pass->step_motion = vector_largest(pass->interface_size, pass->interface_update);
    }
    for (int s = 0; s < count; s++)
        pass->interface_update[s] = state->heights[s] - surface_mesh_height(domain, s);
    scaled_body_difference(bodies, before, before + (long)bodies->count * POSE_SIZE, time_scale,
                           pass->interface_update + count);
    pass->interface_change = vector_largest(pass->interface_size, pass->interface_update);
    pass->speed = vector_largest(state->velocity_count, state->velocity);
    /* Velocities on two meshes cannot be compared, so the whole of the new one counts as the change. */
    if (pass->mesh_rebuilt) {
        pass->velocity_difference = RESIZE(double, pass->velocity_difference, state->velocity_count);
        vector_zero(state->velocity_count, pass->velocity_difference);
    }
    vector_add(state->velocity_count, -1, state->velocity, pass->velocity_difference);
    pass->velocity_change = vector_largest(state->velocity_count, pass->velocity_difference);
}

/* If a stage put a `failure` in the frame, moves it to the error. Any unsolved linear system is removed too,
 * so that the frame can be used for another attempt. */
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
        if (!(spec->flags & UNKNOWN) || (spec->flags & OPTIONAL && !frame_find(frame, spec->name)))
            continue;
        const double *values = domain_reals(domain, frame, spec->name, error);
        if (!values)
            return false;
        if (!vector_finite(extent_count(frame_find(frame, spec->name)->extent), values))
            return fail_as(error, FAILURE_STAGE, "a stage gave a state that is NaN or infinite, in `%s`",
                           spec->name);
    }
    return true;
}

/* A failure that was not reported in the frame, such as a dead process, leaves no state from which to try
 * again. Its kind is therefore changed to one that has no remedy. */
static bool apply_stages(Coupler *coupler, Error *error)
{
    if (stages_apply(coupler->stages, &coupler->domain, &coupler->frame, error))
        return take_failure(&coupler->frame, error) && check_finite(&coupler->domain, &coupler->frame, error);
    if (remedy_exists(remedy_for(error->failure)))
        error->failure = FAILURE_STAGE;
    return false;
}

/* Whether two velocities are equal at the cells' centre nodes, which no boundary condition sets. */
static bool same_at_centres(const Mesh *mesh, const double *first, const double *second)
{
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const long start = (long)mesh_cell(mesh, cell)[element_nodes(mesh->dim) / 2] * mesh->dim;
        if (vector_distance(mesh->dim, first + start, second + start) > 0)
            return false;
    }
    return true;
}

/* A remeshing may move bodies to other periodic images. So poses are compared across it with their travel
 * added (sign 1), and then taken off again (sign -1). */
static void add_travel(const Bodies *bodies, double sign, double *poses)
{
    for (long body = 0; bodies->travel && body < bodies->count; body++)
        vector_add(3, sign, bodies->travel + 3 * body, poses + body * POSE_SIZE);
}

bool pass_run(Coupler *coupler, double time_scale, PassChange *pass, Error *error)
{
    Frame *frame = &coupler->frame;
    StateView state;
    if (!interrupt_check(error) || !state_view(&state, &coupler->domain, frame, error))
        return false;
    const long poses = (long)state.bodies.count * POSE_SIZE, velocity_count = state.velocity_count;
    const int generation = frame_integer(frame, FRAME_MESH_GENERATION, 0);
    double *before = NEW(double, state.bodies.count *BODY_STATE_SIZE);
    vector_copy(poses, state.bodies.poses, before);
    add_travel(&state.bodies, 1, before);
    vector_copy((long)state.bodies.count * DIRECTIONS, state.bodies.velocities, before + poses);
    pass->velocity_difference = RESIZE(double, pass->velocity_difference, velocity_count);
    vector_copy(velocity_count, state.velocity, pass->velocity_difference);
    frame_remove(frame, FRAME_REACTION);
    coupler->passes++;
    const bool ok = apply_stages(coupler, error) && state_view(&state, &coupler->domain, frame, error);
    frame_remove(frame, FRAME_AFRESH);
    pass->mesh_rebuilt = frame_integer(frame, FRAME_MESH_GENERATION, 0) != generation ||
                         state.velocity_count != velocity_count;
    pass->idle = ok && !pass->mesh_rebuilt && stages_are_piped(coupler->stages) &&
                 same_at_centres(&coupler->domain.mesh, pass->velocity_difference, state.velocity);
    if (ok) {
        add_travel(&state.bodies, -1, before);
        add_unit_responses(&coupler->domain, frame, &state, before + poses);
        measure_change(frame, &state, before, time_scale, pass);
    }
    if (ok && poses)
        domain_put_reals(&coupler->domain, frame, FRAME_MESH_POSE, before);
    free(before);
    if (ok && !viscosity_advance(&coupler->domain, frame, &pass->stress_misfit, error))
        return false;
    if (!ok || !coupler->domain.setup->method.bound)
        return ok;
    return bound_history_add(coupler, vector_sum_sizes(state.velocity_count, pass->velocity_difference),
                             error);
}

/* Packs the frame's unknowns into one vector or, if `unpack`, copies them back from it. Returns the vector's
 * length. If `packed` is NULL, nothing is copied. */
static long copy_unknowns(const Coupler *coupler, bool unpack, double *packed)
{
    long size = 0;
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++) {
        const Array *array = spec->flags & UNKNOWN ? frame_find(&coupler->frame, spec->name) : NULL;
        if (array && packed)
            vector_copy(extent_count(array->extent), unpack ? packed + size : array->data,
                        unpack ? array->data : packed + size);
        size += array ? extent_count(array->extent) : 0;
    }
    return size;
}

void pass_accelerate(Coupler *coupler, const PassChange *pass)
{
    const long size = copy_unknowns(coupler, false, NULL);
    double *packed = RESIZE(double, NULL, size);
    copy_unknowns(coupler, false, packed);
    anderson_mix(&coupler->anderson, pass->interface_size, pass->interface_update, size, packed);
    copy_unknowns(coupler, true, packed);
    free(packed);
}

void pass_clear(PassChange *pass)
{
    free(pass->interface_update);
    free(pass->velocity_difference);
    *pass = (PassChange){0};
}
