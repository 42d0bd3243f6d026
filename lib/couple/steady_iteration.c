#include "couple/steady_iteration.h"

#include "base/vector.h"

#include "domain/arrays.h"
#include "fluid/hydrostatic.h"
#include "frame/arrays.h"

/* The linear solver's tolerance where nothing less than its best will do. */
static const double SOLVED_FULLY = 1e-9;
/* The tightest that it is asked for; and the share of the pressure that rounding may leave unbalanced. */
static const double SOLVED_AT_MOST = 1e-12, ROUNDING = 1e-16;
/* Newton's method takes over below this change of velocity. Below the second its passes are mixed too, since
 * they leave out how the convection's damping depends on the velocity. */
static const double NEWTON_RANGE = 0.15, NEWTON_TAIL = 0.01;
/* A surface's or a body's passes are mixed, and the modes kept, below this change. */
static const double LINEAR_RANGE = 0.02;
/* The flow that a pseudo-time step drives by moving the surface is at most this many times faster than the
 * surface. */
static const double FLOWING = 10;
/* How many passes may fail to better the best. */
enum { PATIENCE_NEWTON = 2, PATIENCE_MIXED = 4, PATIENCE = 12, PATIENCE_LAGGING = 60 };

/* What the passes at one Reynolds number have come to. */
typedef struct {
    SteadyIteration *search;
    double tolerance;
    bool linear; /* the equations are, so that one pass solves them */
    bool flow_only, automatic, newton;
    int count, stalled;
    double least; /* of the changes' sizes */
} Course;

/* A flow that dies away, as a meniscus's does, is measured by how far it moves the surface. A change that the
 * pressure's rounding could make is none. */
static double flow_change(const SteadyIteration *search)
{
    const double least = search->pseudo_step > 0 ? search->length / search->pseudo_step : 0;
    return search->loop.pass.speed_change > search->noise
               ? search->loop.pass.speed_change / fmax(search->loop.pass.speed, least)
               : 0;
}

/* The linear solver's tolerance is a share of velocity and pressure together. So where the pressure does
 * little but balance a force, the velocity is known less well than that. */
static void weigh_pressure(SteadyIteration *search)
{
    const Coupler *coupler = search->loop.coupler;
    const Mesh *mesh = &coupler->domain.mesh;
    const FluidSection *fluid = &coupler->domain.setup->fluid;
    const double *pressure =
        frame_reals(&coupler->frame, FRAME_PRESSURE, EXTENT(mesh->cell_count, 1 + mesh->dim), NULL);
    const double speed = search->loop.pass.speed,
                 width = search->length * pow(mesh->cell_count, -1.0 / mesh->dim);
    double whole = 0, dynamic = 0;
    Hydrostatic still;
    Error unused;
    if (!hydrostatic_read(&still, &coupler->domain, &coupler->frame, &unused))
        return;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        double centre[3];
        vector_pad(mesh->dim, mesh_cell_centre(mesh, cell), centre);
        whole = fmax(whole, fabs(pressure[(long)cell * (1 + mesh->dim)]));
        dynamic =
            fmax(dynamic, fabs(pressure[(long)cell * (1 + mesh->dim)] - hydrostatic_at(&still, centre)));
    }
    const double driven = (dynamic - 10 * fluid->density * speed * speed) * width / fluid->viscosity;
    search->tightening = driven > 10 * speed ? 10 * speed / driven : 1;
    search->noise = ROUNDING * whole * search->length / fluid->viscosity;
}

static long velocities_of(const SteadyIteration *search)
{
    return (long)search->loop.coupler->domain.mesh.node_count * search->loop.coupler->domain.mesh.dim;
}

/* A pass is solved no better than Newton's method could use. */
static void prepare_pass(void *context)
{
    const Course *course = context;
    SteadyIteration *search = course->search;
    const double tolerance = course->tolerance;
    Coupler *coupler = search->loop.coupler;
    const Case *setup = coupler->domain.setup;

    const double last = fmin(1, search->change);
    search->solver_tolerance = course->linear || search->tightening == 0 || search->pseudo_step > 0 ||
                                       setup->method.iteration == ITERATION_PICARD
                                   ? fmin(SOLVED_FULLY, 0.1 * tolerance)
                                   : fmax(0.1 * fmin(tolerance, 0.1), 0.02 * last * last);
    const double tightening = search->tightening > 0 ? search->tightening : 1;
    frame_put_real(&coupler->frame, FRAME_SOLVER_TOLERANCE,
                   fmax(search->solver_tolerance * tightening, SOLVED_AT_MOST));
    frame_put_integer(&coupler->frame, FRAME_NEWTON, course->newton);
    /* The bodies' velocities are judged through the fluid's, on their hulls. */
    const double speed =
        fmax(search->loop.pass.speed, search->pseudo_step > 0 ? search->length / search->pseudo_step : 0);
    search->loop.time = search->loop.pass.speed > search->noise ? 1e-2 * search->length / speed : 0;
}

/* Passes that shrink the change by c leave the last change times c / (1 - c). Only Newton's, on the flow
 * alone, keep up their c well enough to be trusted. */
static bool settled(const SteadyIteration *search, bool newton, double before, double tolerance)
{
    const double c = search->change / before;
    return search->change <= tolerance ||
           (newton && before < NEWTON_TAIL && c < 0.25 && search->solver_tolerance <= tolerance &&
            search->change * c / (1 - c) <= tolerance);
}

static void mix_flow(SteadyIteration *search, bool restart)
{
    Coupler *coupler = search->loop.coupler;
    const Mesh *mesh = &coupler->domain.mesh;
    if (restart)
        anderson_restart(&coupler->anderson);
    anderson_mix(&coupler->anderson, velocities_of(search), search->loop.pass.velocity, velocities_of(search),
                 frame_reals(&coupler->frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), NULL));
}

/* A pseudo-time step makes the nodal normal velocity vanish, which satisfies the kinematic condition only in
 * a liquid at rest. Once the flow is much faster than the surface's last move explains, surface.offset is
 * added, and assemble corrects for the difference. */
static void request_offset_if_flowing(const SteadyIteration *search, double tolerance)
{
    Coupler *coupler = search->loop.coupler;
    const PassChange *pass = &search->loop.pass;
    if (pass->speed * search->pseudo_step > FLOWING * fmax(pass->change, tolerance * search->length) &&
        pass->speed > search->noise && !frame_find(&coupler->frame, FRAME_SURFACE_OFFSET))
        domain_put_reals(&coupler->domain, &coupler->frame, FRAME_SURFACE_OFFSET, NULL);
}

static void mix_stages(SteadyIteration *search)
{
    Coupler *coupler = search->loop.coupler;
    if (search->change > LINEAR_RANGE) {
        frame_remove(&coupler->frame, FRAME_RESPONSE_LOAD);
        anderson_restart(&coupler->anderson);
    }
    if (coupler->domain.setup->method.coupling == COUPLING_ACCELERATED)
        pass_accelerate(coupler, &search->loop.pass);
}

/* The change as a share of the speed stays near one while the flow alone diverges, so its size is watched. */
static bool astray(const SteadyIteration *search, Course *course)
{
    const double size = course->flow_only ? search->size : search->change;
    course->stalled = size < course->least ? 0 : course->stalled + 1;
    course->least = fmin(course->least, size);
    if (course->flow_only && course->newton)
        return course->stalled > PATIENCE_NEWTON ||
               (size > 3 * course->least && search->change > NEWTON_RANGE);
    if (search->lagging)
        return course->stalled > PATIENCE_LAGGING;
    return course->stalled > (course->flow_only && course->automatic ? PATIENCE_MIXED : PATIENCE);
}

/* The first pass from rest is no guide to the later ones, nor are Picard's to Newton's. */
static void accelerate(void *context)
{
    Course *course = context;
    SteadyIteration *search = course->search;
    request_offset_if_flowing(search, course->tolerance);
    if (!course->flow_only)
        mix_stages(search);
    else if (course->automatic)
        mix_flow(search, course->newton ? search->change > NEWTON_TAIL : course->count <= 2);
    if (course->automatic && !course->newton && flow_change(search) < NEWTON_RANGE) {
        course->newton = true;
        if (course->flow_only)
            anderson_restart(&search->loop.coupler->anderson);
    }
}

static PassVerdict judge_pass(void *context)
{
    Course *course = context;
    SteadyIteration *search = course->search;
    const double before = search->change, size = search->size;
    weigh_pressure(search);
    search->change =
        course->linear ? 0 : fmax(flow_change(search), search->loop.pass.change / search->length);
    search->size = vector_norm(velocities_of(search), search->loop.pass.velocity);
    progress_pass(&search->progress, search->loop.number, search->change);

    course->count++;
    if (course->count == 2 || course->count == 3)
        search->contraction = fmax(search->contraction, search->size / size);
    if (settled(search, course->flow_only && course->newton, before, course->tolerance))
        return VERDICT_CONVERGED;
    return astray(search, course) ? VERDICT_DIVERGED : VERDICT_CONTINUE;
}

static void explain_divergence(void *context, Error *error)
{
    const SteadyIteration *search = ((const Course *)context)->search;
    error_raise(error, FAILURE_COUPLING, "the passes still change the state by %.1e after %d of them",
                search->change, search->loop.number);
}

bool steady_iterate(SteadyIteration *search, double tolerance, bool near, Error *error)
{
    Coupler *coupler = search->loop.coupler;
    const Iteration iteration = coupler->domain.setup->method.iteration;
    static const PassControl control = {prepare_pass, judge_pass, accelerate, explain_divergence};
    Course course = {.search = search,
                     .tolerance = tolerance,
                     .linear =
                         coupler->domain.setup->fluid.density == 0 && pass_is_uncoupled(&coupler->domain),
                     .flow_only = pass_is_uncoupled(&coupler->domain),
                     .automatic = iteration == ITERATION_AUTO,
                     .newton = iteration == ITERATION_AUTO ? near : iteration == ITERATION_NEWTON,
                     .least = INFINITY};
    search->change = 1;
    search->contraction = 0;
    search->tightening = near ? search->tightening : 0;
    frame_remove(&coupler->frame, FRAME_RESPONSE_LOAD);
    return pass_loop_run(&search->loop, &control, &course, error);
}
