/* The steady state: Picard's passes and then Newton's, with the Reynolds number raised in stages if those
 * fail, while Anderson's mixing moves the surface and the bodies. */
#include "base/vector.h"
#include "couple/pass.h"
#include "couple/progress.h"
#include "couple/trace.h"
#include "domain/rim.h"
#include "fluid/hydrostatic.h"
#include "mesh/geometry.h"

/* Changes, as shares of the speed and of the domain: at the end, and on the way to the full Reynolds number.
 */
static const double TOLERANCE = 1e-7, STAGE_TOLERANCE = 1e-2;
/* Newton's method takes over below this change of velocity. */
static const double NEWTON_RANGE = 0.25;
enum { MOST_PASSES = 400, STALLED_PASSES = 12 };

typedef struct {
    Coupler *coupler;
    double length;
    double time; /* the pseudo-time step, or 0 */
    int number;  /* of passes so far */
    int most;
    double change; /* in the last */
    Pass pass;
    Progress progress;
} Search;

/* Far longer than the surface takes to settle, under gravity and tension, against viscosity and inertia. */
static bool find_pseudo_step(Search *search, Error *error)
{
    const Domain *domain = &search->coupler->domain;
    const Mesh *mesh = &domain->mesh;
    const FluidSection *fluid = &domain->setup->fluid;
    Hydrostatic still;
    if (!domain->surface_count || rim_streams(domain))
        return true;
    if (!hydrostatic_read(&still, domain, &search->coupler->frame, error))
        return false;
    double stress = fmax(0, -still.gradient[mesh->dim - 1]) * search->length, tension[3];
    for (int side = 0; side < mesh->side_count; side++) {
        if (domain->roles[side].type != BOUNDARY_SURFACE)
            continue;
        if (!expression_at(domain->roles[side].section->tension, mesh->dim, still.datum, 0, tension, error))
            return false;
        stress += fabs(tension[0]) / search->length;
    }
    if (stress == 0)
        return fail_input(error,
                          "%s: nothing decides the steady surface's shape; give the fluid `gravity` or the "
                          "surface `tension`, or add a [time] section",
                          domain->setup->name);
    search->time = 1e4 * fluid->viscosity / stress + 1e3 * search->length * sqrt(fluid->density / stress);
    frame_put_real(&search->coupler->frame, "time.pseudo", search->time);
    return true;
}

/* A flow that dies away, as a meniscus's does, is measured by how far it moves the surface. */
static double flow_change(const Search *search)
{
    const double least = search->time > 0 ? search->length / search->time : 0;
    return search->pass.speed_change > 0 ? search->pass.speed_change / fmax(search->pass.speed, least) : 0;
}

static bool take_pass(Search *search, double tolerance, Error *error)
{
    Coupler *coupler = search->coupler;
    const Case *setup = coupler->domain.setup;
    const bool linear = setup->fluid.density == 0 && pass_is_uncoupled(&coupler->domain);
    const double near = fmin(1, search->change);
    frame_put_real(&coupler->frame, "solver.tolerance",
                   linear || search->time > 0 ? 1e-2 * TOLERANCE
                                              : fmax(1e-1 * tolerance, 1e-2 * near * near));
    pass_prepare(coupler, ++search->number);
    /* The bodies' velocities are judged through the fluid's, on their hulls. */
    if (!pass_run(coupler, search->pass.speed > 0 ? 1e-2 * search->length / search->pass.speed : 0,
                  &search->pass, error))
        return false;
    search->change = linear ? 0 : fmax(flow_change(search), search->pass.change / search->length);
    progress_pass(&search->progress, search->number, search->change);
    return true;
}

/* Iterates at one Reynolds number. *fatal says whether another is worth trying after a failure. */
static bool converge(Search *search, double tolerance, bool newton, bool *fatal, Error *error)
{
    Coupler *coupler = search->coupler;
    const MethodSection *method = &coupler->domain.setup->method;
    double least = INFINITY;
    search->change = 1;
    anderson_restart(&coupler->anderson);
    frame_remove(&coupler->frame, "body.response");
    for (int stalled = 0; search->number < search->most; stalled++) {
        if (method->iteration == ITERATION_AUTO)
            frame_put_integer(&coupler->frame, "newton", newton);
        if (!take_pass(search, tolerance, error)) {
            *fatal = !frame_find(&coupler->frame, "failure");
            return false;
        }
        if (search->change <= tolerance)
            return true;
        if (search->change < least) {
            least = search->change;
            stalled = 0;
        }
        if (stalled > (pass_is_uncoupled(&coupler->domain) ? 2 : STALLED_PASSES))
            break;
        newton |= flow_change(search) < NEWTON_RANGE;
        if (search->change > 0.02) {
            frame_remove(&coupler->frame, "body.response");
            anderson_restart(&coupler->anderson);
        }
        if (!pass_is_uncoupled(&coupler->domain))
            pass_accelerate(coupler, &search->pass);
    }
    *fatal = search->number >= search->most;
    return fail_compute(error, "the passes still change the state by %.1e after %d of them", search->change,
                        search->number);
}

static bool search_steady(Search *search, Error *error)
{
    Coupler *coupler = search->coupler;
    const Case *setup = coupler->domain.setup;
    const double tolerance =
        setup->method.coupling_tolerance > 0 ? setup->method.coupling_tolerance : TOLERANCE;
    Frame reached = {0};
    frame_put_integer(&coupler->frame, "retry", 1);
    frame_copy(&reached, &coupler->frame);
    bool fatal = false, ok = false;
    double share = 0;
    for (double stride = 1; share < 1 && !fatal && stride > 1e-3 * fmax(share, 0.1);) {
        const double next = fmin(1, share + stride);
        frame_put_real(&coupler->frame, "continuation", next);
        ok = converge(search, next < 1 ? STAGE_TOLERANCE : tolerance, share > 0, &fatal, error);
        stride = (next - share) * (ok ? 1.5 : 0.3);
        share = ok ? next : share;
        fatal |= !ok && setup->fluid.density == 0;
        if (ok && share < 1)
            frame_copy(&reached, &coupler->frame);
        if (!ok && !fatal) {
            trace_keep(&coupler->frame, &reached);
            frame_copy(&coupler->frame, &reached);
            fatal = !domain_load(&coupler->domain, &coupler->frame, error);
        }
    }
    frame_clear(&reached);
    if (share < 1 && error->status == STATUS_FAILED) {
        const Error cause = *error;
        note_compute(
            error,
            "%s: no steady state was found: %.1500s. There may be none; give the case a [time] section",
            setup->name, cause.message);
    }
    return share == 1;
}

bool coupler_settle(Coupler *coupler, Error *error)
{
    double low[3], high[3];
    const int most = coupler->domain.setup->method.passes;
    Search search = {.coupler = coupler,
                     .length = mesh_bounds(&coupler->domain.mesh, low, high),
                     .most = most ? most : MOST_PASSES,
                     .progress = progress_start(coupler->quiet || coupler->domain.setup->method.bound, 0)};
    frame_put_integer(&coupler->frame, "step", 1);
    pass_prepare(coupler, 1);
    if (!find_pseudo_step(&search, error))
        return false;
    if (coupler->predict)
        return true;
    const bool ok = search_steady(&search, error);
    progress_end(&search.progress);
    pass_clear(&search.pass);
    return ok && record_step(&coupler->record, &coupler->domain, &coupler->frame, search.number, error);
}
