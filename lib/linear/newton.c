/* The damping, the control of the shift, and the stopping rule. */
#include "linear/newton.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/dynamics.h"
#include "domain/arrays.h"
#include "fluid/hydrostatic.h"
#include "fluid/viscosity_iteration.h"
#include "linear/steady_remesh.h"
#include "mesh/geometry.h"

/* The least shift, as a fraction of the slowest rate; and the factors by which the shift rises and falls. */
static const double LEAST_SHIFT = 1e-6, SHIFT_RISE = 8, SHIFT_FALL = 3;
/* A shift of this many times 1 / T is a time step too short to be worth taking. */
static const double GREATEST_SHIFT = 1e4;
/* Below this relative change, the iterations are near enough to a solution to drop the shift. */
static const double NEAR_SOLUTION = 1e-3;
/* The most that a step may move the boundary, as a fraction of the domain; and turn a body, in radians. */
static const double LONGEST_MOVE = 0.2, LONGEST_TURN = 0.25;
static const double GMRES_TOLERANCE = 1e-4;
/* A surface of heights is tracked once its normal's vertical component is below this. */
static const double STEEP_NORMAL = 0.2;
/* The gauge's source may be this fraction of the speed, for the error of the discrete inflow. */
static const double MOST_SOURCE = 1e-3;
/* A component of a load counts as zero below this fraction of the whole force. */
static const double ROUNDED_LOAD = 1e-8;
enum { MOST_HALVINGS = 10, MOST_DAMPINGS = 3 };

Combination newton_matrix(const Coupled *system)
{
    return (Combination){1, LEAST_SHIFT * system->slowest_rate, 0};
}

bool newton_may_rest(const Coupled *system)
{
    const Case *setup = system->domain.setup;
    Hydrostatic hydrostatic;
    bool rests = system->at_rest && expression_is_zero(setup->fluid.force) &&
                 hydrostatic_read(&hydrostatic, &system->domain, &system->frame, &(Error){0}) &&
                 vector_norm(3, hydrostatic.driving) <= 1e-12 * vector_norm(3, hydrostatic.gradient);
    for (int k = 0; k < setup->boundary_count; k++)
        rests &= expression_is_zero(setup->boundaries[k].traction);
    return rests;
}

/* A joint may carry another body's load, so bodies with joints are left free. */
bool newton_hold_unloaded_bodies(Coupled *system, Error *error)
{
    Bodies bodies;
    if (!bodies_view(&bodies, &system->domain, &system->frame, error))
        return false;
    for (long body = 0; !system->joints.rank && body < bodies.count; body++) {
        double load[DIRECTIONS] = {0};
        if (!dynamics_add_applied_loads(&bodies, (int)body, 0, system->base.poses + body * POSE_SIZE,
                                        system->base.body_velocities + body * DIRECTIONS, load, error))
            return false;
        for (long i = 0, k = body * DIRECTIONS; i < DIRECTIONS; i++, k++)
            if (!system->active[system->starts[BLOCK_POSITION] + k] && system->base.body_velocities[k] == 0 &&
                fabs(load[i]) <= ROUNDED_LOAD * vector_norm(3, load) * (i < 3 ? 1 : system->length))
                system->active[system->starts[BLOCK_BODY_VELOCITY] + k] = false;
    }
    return true;
}

static double block_norm(const Coupled *system, const double *change, Block block)
{
    return coupled_norm(system, change, block, block);
}

static void remove_velocities(const Coupled *system, double *change)
{
    vector_zero(coupled_count(system, BLOCK_VELOCITY), change);
    vector_zero(coupled_count(system, BLOCK_BODY_VELOCITY), change + system->starts[BLOCK_BODY_VELOCITY]);
}

static double motion_of(const Coupled *system, const double *change)
{
    return fmax(block_norm(system, change, BLOCK_HEIGHT), block_norm(system, change, BLOCK_POSITION));
}

double newton_measure(const Coupled *system, double tolerance, bool *resting, double *change)
{
    const double motion = motion_of(system, change),
                 flow = system->speed * fmax(block_norm(system, change, BLOCK_VELOCITY),
                                             block_norm(system, change, BLOCK_BODY_VELOCITY));
    *resting = *resting && system->at_rest && (motion > tolerance || flow <= system->noise);
    if (*resting)
        remove_velocities(system, change);
    return *resting ? motion : fmax(motion, flow / system->speed);
}

bool newton_check_volume(const Coupled *system, const double *change, Error *error)
{
    const double source = change[system->starts[BLOCK_GAUGE]];
    return !system->keeps_volume || fabs(source) <= MOST_SOURCE * system->speed ||
           fail_input(
               error,
               "the sides' velocities %s the liquid, so there is no steady state; balance them, make a "
               "side `type = outflow`, or add a [time] section",
               source < 0 ? "add to" : "drain");
}

static bool is_steep(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    bool steep = false;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int q = 0;
             domain_role(domain, face)->type == BOUNDARY_SURFACE && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            face_point(mesh, face, q, &point);
            steep |= point.normal[mesh->dim - 1] < STEEP_NORMAL;
        }
    return steep;
}

bool newton_renew_mesh(bool is_distorted, bool may_track, Domain *domain, Frame *frame)
{
    Error unused;
    return (may_track && !domain->directions && is_steep(domain) &&
            steady_remesh(domain, frame, true, &unused)) ||
           (is_distorted && steady_remesh(domain, frame, false, &unused));
}

/* The state of a solve. The vectors are those of one iteration. */
typedef struct {
    Coupled system;
    Linearised linear;
    double shift;      /* 0 stands for the least */
    double last_shift; /* that of the last step in pseudo-time that was taken in full */
    bool resting;
    double *residual, *step, *work;
} NewtonState;

/* The norm of the simplified Newton step for a residual, which is overwritten. The pressures and the loads
 * are left out, since the equations are linear in them. */
static double merit(NewtonState *state, double *residual)
{
    const Coupled *system = &state->system;
    if (!linearised_solve_real(&state->linear, 1, residual, &(Error){0}))
        return INFINITY;
    if (state->resting)
        remove_velocities(system, residual);
    double sum = 0;
    for (Block block = BLOCK_VELOCITY; block <= BLOCK_POSITION; block++)
        for (long k = system->starts[block]; block != BLOCK_PRESSURE && k < system->starts[block + 1]; k++)
            sum += pow(residual[k] / system->scales[k], 2) / (double)coupled_count(system, block);
    return sqrt(sum);
}

static double longest_fraction(const Coupled *system, const double *step)
{
    double excess = motion_of(system, step) / LONGEST_MOVE;
    for (long k = 0; k < coupled_count(system, BLOCK_POSITION); k++)
        if (k % DIRECTIONS >= 3)
            excess = fmax(excess, fabs(step[system->starts[BLOCK_POSITION] + k]) / LONGEST_TURN);
    return 1 / fmax(1, excess);
}

/* work += s M step. */
static void add_pseudo_inertia(NewtonState *state)
{
    const long size = state->system.size;
    double complex *step = NEW(double complex, 2 * size), *inertia = step + size;
    for (long k = 0; k < size; k++)
        step[k] = state->step[k];
    linearised_multiply_roughly(&state->linear, (Combination){0, state->linear.shifted.m, 0}, step, inertia);
    for (long k = 0; k < size; k++)
        state->work[k] += creal(inertia[k]);
    free(step);
}

/* Scales the step by the fraction that passes, and returns that; or 0, with the reason in the error. A
 * fraction that spoils the mesh says nothing against the linearisation, so more such halvings are allowed. */
static double damp(NewtonState *state, Error *error)
{
    Coupled *system = &state->system;
    vector_copy(system->size, state->residual, state->work);
    const double before = merit(state, state->work);
    double fraction = longest_fraction(system, state->step);
    vector_scale(system->size, fraction, state->step);
    for (int halvings = 0, dampings = 0; halvings <= MOST_HALVINGS && dampings <= MOST_DAMPINGS; halvings++) {
        if (coupled_evaluate(system, (Trial){.change = state->step}, state->work, error)) {
            add_pseudo_inertia(state);
            if (merit(state, state->work) <= (1 - fraction / 4) * before)
                return fraction;
            error_raise(error, FAILURE_COUPLING, "no part of Newton's step reduces the residual");
            dampings++;
        }
        fraction /= 2;
        vector_scale(system->size, 0.5, state->step);
    }
    return 0;
}

static bool find_step(NewtonState *state, Error *error)
{
    const Coupled *system = &state->system;
    for (long k = 0; k < system->size; k++)
        state->step[k] = -state->residual[k];
    return linearised_factor(&state->linear,
                             state->shift > 0 ? (Combination){1, state->shift, 0} : newton_matrix(system),
                             error) &&
           linearised_solve_real(&state->linear, GMRES_TOLERANCE, state->step, error);
}

static void lower_shift(NewtonState *state, double change)
{
    if (state->shift > 0)
        state->last_shift = state->shift;
    state->shift /= change < NEAR_SOLUTION ? SHIFT_FALL * SHIFT_FALL * SHIFT_FALL : SHIFT_FALL;
    if (state->shift < NEAR_SOLUTION / state->system.interval && change < NEAR_SOLUTION)
        state->shift = 0;
}

/* Finds a step that passes, raising the shift until one does. */
static bool take_step(NewtonState *state, double tolerance, double *change, bool *converged, Error *error)
{
    const double rate = 1 / state->system.interval;
    for (;;) {
        if (find_step(state, error)) {
            *change = newton_measure(&state->system, tolerance, &state->resting, state->step);
            *converged = *change <= tolerance && state->shift == 0;
            const double fraction = *change <= NEAR_SOLUTION * NEAR_SOLUTION ? 1 : damp(state, error);
            if (fraction == 1)
                lower_shift(state, *change);
            if (fraction > 0)
                return true;
        }
        if (error->status == STATUS_BAD_INPUT || state->shift > GREATEST_SHIFT * rate)
            return false;
        state->shift = state->shift > 0        ? SHIFT_RISE * state->shift
                       : state->last_shift > 0 ? state->last_shift
                                               : rate;
    }
}

static bool linearise(NewtonState *state, const Frame *frame, Error *error)
{
    if (!coupled_load(&state->system, frame, error))
        return false;
    const long size = state->system.size;
    state->residual = RESIZE(double, state->residual, 3 * size);
    state->step = state->residual + size;
    state->work = state->step + size;
    state->resting = state->resting && newton_may_rest(&state->system);
    return (!state->resting || newton_hold_unloaded_bodies(&state->system, error)) &&
           linearised_make(&state->linear, &state->system, 0, error) &&
           coupled_evaluate(&state->system, (Trial){0}, state->residual, error);
}

bool newton_solve(NewtonSolve *solve, Domain *domain, Frame *frame, Error *error)
{
    NewtonState state = {.resting = true};
    bool ok = true, converged = false;
    double change = INFINITY;
    while (ok && !converged && solve->count < solve->limit) {
        ok = linearise(&state, frame, error) &&
             take_step(&state, solve->tolerance, &change, &converged, error) &&
             coupled_store(&state.system, state.step, frame, error) && domain_load(domain, frame, error) &&
             solve->report(solve->context, ++solve->count, change, error);
        double misfit = 0; /* 1 if a yield stress's regularisation has changed */
        ok = ok && viscosity_advance(domain, frame, &misfit, error);
        converged &= misfit < 1;
        if (ok && !converged)
            newton_renew_mesh(mesh_placer_is_distorted(state.system.placer), solve->may_track, domain, frame);
    }
    ok = ok && (converged ? newton_check_volume(&state.system, state.step, error)
                          : fail_as(error, FAILURE_COUPLING,
                                    "Newton's iterations still change the state by %.1e after %d of them",
                                    change, solve->count));
    linearised_clear(&state.linear);
    coupled_clear(&state.system);
    free(state.residual);
    return ok;
}
