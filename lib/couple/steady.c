/* The steady state. It is sought at the case's Reynolds number, and if that fails, by raising the Reynolds
 * number in steps from rest. */
#include "couple/steady.h"

#include "base/vector.h"
#include "couple/bound_history.h"
#include "couple/continuation.h"
#include "couple/grid_sequencing.h"
#include "couple/remedy.h"
#include "domain/free_surface.h"
#include "fluid/hydrostatic.h"
#include "fluid/picard_bound.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

#include <stdio.h>

/* Changes, as shares of the speed and of the domain: at the end, and on the way to the full Reynolds number.
 */
static const double TOLERANCE = 1e-7, STAGE_TOLERANCE = 1e-2;
/* The share of its depth that a stream goes by in a pass with a lag. */
static const double LAG = 0.4;
/* Beyond so many cells in 3D, the bound's own factors could cost more than the solver that --loop names. */
enum { MOST_PASSES = 400, MOST_BOUNDED_SOLID_CELLS = 4000 };

/* Far longer than the surface takes to settle, under gravity and tension, against viscosity and inertia. */
static bool find_pseudo_step(SteadyIteration *search, Error *error)
{
    const Domain *domain = &search->loop.coupler->domain;
    const Mesh *mesh = &domain->mesh;
    const FluidSection *fluid = &domain->setup->fluid;
    Hydrostatic still;
    if (!domain->surface_count || steady_surface_is_streamline(domain))
        return true;
    if (!hydrostatic_read(&still, domain, &search->loop.coupler->frame, error))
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
    search->pseudo_step =
        1e4 * fluid->viscosity / stress + 1e3 * search->length * sqrt(fluid->density / stress);
    frame_put_real(&search->loop.coupler->frame, FRAME_TIME_PSEUDO, search->pseudo_step);
    return true;
}

/* The bound only guides the steps, so they do without it where it cannot be had. */
static double bound_slope(const Coupler *coupler)
{
    const Mesh *mesh = &coupler->domain.mesh;
    double bound = 0;
    Error unused;
    if ((mesh->dim == 3 && mesh->cell_count > MOST_BOUNDED_SOLID_CELLS) ||
        !picard_bound(&coupler->domain, &coupler->frame, false, &bound, &unused) || !isfinite(bound))
        return 0;
    return bound / frame_real(&coupler->frame, FRAME_CONTINUATION, 1);
}

/* What may be tried after an attempt has failed: nothing, once the passes are used up. */
static Remedy remedy_left(const SteadyIteration *search, const Error *error)
{
    return search->loop.number < search->loop.most ? remedy_for(error->failure) : (Remedy){0};
}

static bool go_back(Coupler *coupler, Frame *earlier, Error *error)
{
    bound_history_copy(&coupler->frame, earlier);
    frame_copy(&coupler->frame, earlier);
    return domain_load(&coupler->domain, &coupler->frame, error);
}

/* From rest, one pass gives creeping flow. */
static double first_slope(SteadyIteration *search)
{
    Error unused;
    return steady_iterate(search, INFINITY, false, &unused) ? bound_slope(search->loop.coupler) : 0;
}

/* `reached` starts as the frame at rest. */
static bool raise_reynolds(SteadyIteration *search, double tolerance, Frame *reached, Continuation *steps,
                           Error *error)
{
    Coupler *coupler = search->loop.coupler;
    if (!go_back(coupler, reached, error))
        return false;
    steps->slope = first_slope(search);
    for (bool found = false;;) {
        if (!found && !(go_back(coupler, reached, error) && continuation_shorten_step(steps)))
            return false;
        frame_put_real(&coupler->frame, FRAME_CONTINUATION, steps->next);
        found =
            steady_iterate(search, steps->next < 1 ? STAGE_TOLERANCE : tolerance, steps->reached > 0, error);
        if (found ? steps->next == 1 : !remedy_left(search, error).continuation)
            return found;
        if (found) {
            frame_copy(reached, &coupler->frame);
            continuation_advance(steps, search->contraction, bound_slope(coupler));
        }
    }
}

static void explain(const Domain *domain, double share, Error *error)
{
    const MethodSection *method = &domain->setup->method;
    const Error cause = *error;
    char reached[64] = "";
    if (share > 0)
        snprintf(reached, sizeof reached, " beyond %.3g of its Reynolds number", share);
    const char *cure = method->coupling == COUPLING_PLAIN && !pass_is_uncoupled(domain)
                           ? "Set [method] coupling = accelerated. Or there"
                       : method->iteration == ITERATION_PICARD ? "Set [method] iteration = auto. Or there"
                                                               : "There";
    error_raise(error, cause.failure,
                "%s: no steady state was found%s: %.1500s. %s may be none, or none on so coarse a mesh; "
                "give the case a [time] section",
                domain->setup->name, reached, cause.message, cure);
}

/* Newton's method may need a better guess than a coarser mesh's; Picard's seldom does. */
static bool seek_directly(SteadyIteration *search, double tolerance, Error *error)
{
    if (!grid_sequencing_guess(search))
        return steady_iterate(search, tolerance, false, error);
    Frame guess = {0};
    frame_copy(&guess, &search->loop.coupler->frame);
    const bool found =
        steady_iterate(search, tolerance, true, error) ||
        (remedy_exists(remedy_left(search, error)) && go_back(search->loop.coupler, &guess, error) &&
         steady_iterate(search, tolerance, false, error));
    frame_clear(&guess);
    return found;
}

/* Whether gravity or tension resists a change in the surface's shape. */
static bool surface_is_stiff(const Domain *domain)
{
    bool stiff = domain->setup->fluid.gravity != NULL;
    for (int k = 0; k < domain->setup->boundary_count; k++)
        stiff |= domain->setup->boundaries[k].tension != NULL;
    return stiff && domain->surface_count;
}

/* A stream's surface is first sought as a streamline, which forgets its stiffness, and a pool's as a balance
 * of stresses, which forgets the flow along it. Where both matter, each pass is made a step in time for the
 * surface alone, in which the stream goes by a share of its depth. That is slower, but stable. */
static bool seek_with_lag(SteadyIteration *search, double tolerance, Frame *rest, Error *error)
{
    Coupler *coupler = search->loop.coupler;
    const Mesh *mesh = &coupler->domain.mesh;
    const Error cause = *error;
    if (!go_back(coupler, rest, error))
        return false;
    double low[3], high[3];
    mesh_bounds(mesh, low, high);
    const bool moved = steady_iterate(search, INFINITY, false, error);
    if (!moved || search->loop.pass.speed <= search->noise) {
        if (moved || remedy_exists(remedy_for(error->failure)))
            *error = cause;
        return false;
    }
    const double lag = LAG * (high[mesh->dim - 1] - low[mesh->dim - 1]) / search->loop.pass.speed;
    frame_put_real(rest, FRAME_TIME_LAG, search->pseudo_step > 0 ? fmin(lag, search->pseudo_step) : lag);
    frame_remove(rest, FRAME_TIME_PSEUDO);
    search->pseudo_step = 0;
    search->lagging = true;
    return go_back(coupler, rest, error) && steady_iterate(search, tolerance, false, error);
}

static bool find_steady(SteadyIteration *search, Error *error)
{
    Coupler *coupler = search->loop.coupler;
    const Case *setup = coupler->domain.setup;
    const double tolerance =
        setup->method.coupling_tolerance > 0 ? setup->method.coupling_tolerance : TOLERANCE;
    Continuation steps = CONTINUATION_START;
    Frame reached = {0};
    frame_put_integer(&coupler->frame, FRAME_RETRY, 1);
    frame_copy(&reached, &coupler->frame);
    bool found = seek_directly(search, tolerance, error);
    if (!found && remedy_left(search, error).lag_surface && setup->method.coupling == COUPLING_ACCELERATED &&
        surface_is_stiff(&coupler->domain))
        found = seek_with_lag(search, tolerance, &reached, error);
    if (!found && remedy_left(search, error).continuation && setup->fluid.density > 0)
        found = raise_reynolds(search, tolerance, &reached, &steps, error);
    frame_clear(&reached);
    if (!found && remedy_exists(remedy_for(error->failure)))
        explain(&coupler->domain, steps.reached, error);
    return found;
}

bool coupler_solve_steady(Coupler *coupler, Error *error)
{
    double low[3], high[3];
    const int most = coupler->domain.setup->method.passes;
    SteadyIteration search = {.loop = {.coupler = coupler, .most = most ? most : MOST_PASSES},
                              .length = mesh_bounds(&coupler->domain.mesh, low, high),
                              .progress =
                                  progress_start(coupler->quiet || coupler->domain.setup->method.bound, 0)};
    frame_put_integer(&coupler->frame, FRAME_STEP, 1);
    pass_prepare(coupler, 1);
    if (!find_pseudo_step(&search, error))
        return false;
    if (coupler->predict)
        return true;
    const bool ok = find_steady(&search, error);
    progress_end(&search.progress);
    pass_clear(&search.loop.pass);
    return ok && coupler_record(coupler, search.loop.number, error);
}
