/* Halves the box's cell counts as often as it can, and then solves on each mesh from the coarsest, starting
 * from the interpolated solution of the one before. */
#include "couple/grid_sequencing.h"

#include "base/memory.h"
#include "couple/bound_history.h"
#include "domain/arrays.h"
#include "meshing/box.h"
#include "meshing/meshing.h"
#include "remap/field_transfer.h"

#include <math.h>
#include <stdlib.h>

/* The tolerance on each coarse mesh, which is close enough for Newton's method to converge on the next. */
static const double TOLERANCE = 3e-2;
enum {
    FEWEST_CELLS_ALONG = 12, /* the coarsest mesh has at least this many cells along some axis */
    MOST_CELLS_3D = 2000,    /* beyond this the built-in solver could cost more than one that --loop names */
    MOST_PASSES = 30         /* on each coarse mesh */
};

/* A shallow copy of the case, with the box's cell counts halved this many times, but not to below 4. It
 * shares the original's pointers, and must not be freed. */
static Case coarsen(const Case *setup, int halvings)
{
    Case coarse = *setup;
    for (int a = 0; a < setup->mesh.box_dim; a++) {
        const double count = ldexp(box_cell_count(&setup->mesh, a), setup->mesh.refine);
        coarse.mesh.cells[a] = (int)fmax(fmin(count, 4), ceil(ldexp(count, -halvings)));
    }
    coarse.mesh.size = 0;
    coarse.mesh.refine = 0;
    return coarse;
}

static int most_halvings(const Case *setup)
{
    double longest = 0;
    for (int a = 0; a < setup->mesh.box_dim; a++)
        longest = fmax(longest, ldexp(box_cell_count(&setup->mesh, a), setup->mesh.refine));
    return (int)floor(log2(longest / FEWEST_CELLS_ALONG));
}

/* A domain owns its case, so the coarse one is given its own, parsed again from the case's text. */
static bool start_coarse(Coupler *coarse, const Case *coarse_case)
{
    Error unused;
    Case *setup =
        meshing_make(coarse_case, &coarse->frame, &unused) ? case_parse(coarse_case->text, &unused) : NULL;
    if (!setup || !domain_start(&coarse->domain, setup, &coarse->frame, &unused) ||
        !coupler_start(coarse, &unused))
        return false;
    frame_put_integer(&coarse->frame, FRAME_STEP, 1);
    coarse->stages = stages_start(NULL, &unused);
    return true;
}

static void end_coarse(Coupler *coarse)
{
    Error unused;
    stages_end(coarse->stages, true, &unused);
    coupler_clear(coarse);
}

static FlowFields fields_of(const Coupler *coupler)
{
    return (FlowFields){domain_reals(&coupler->domain, &coupler->frame, FRAME_VELOCITY, NULL),
                        domain_reals(&coupler->domain, &coupler->frame, FRAME_PRESSURE, NULL)};
}

static void interpolate_flow(const Coupler *from, Coupler *to)
{
    const FlowFields source = fields_of(from), target = fields_of(to);
    Location *locations = NULL;
    transfer_fields(&from->domain.mesh, &source, &to->domain.mesh, &target, &locations);
    free(locations);
    const double *scales = domain_reals(&from->domain, &from->frame, FRAME_VISCOUS_SCALES, NULL);
    if (scales)
        domain_put_reals(&to->domain, &to->frame, FRAME_VISCOUS_SCALES, scales);
    to->domain.viscosity = from->domain.viscosity;
}

/* Points the steady iteration at the coarse problem for at most MOST_PASSES passes, and at most half of those
 * that remain. */
static bool solve_coarse(SteadyIteration *steady, Coupler *coarse, bool good_guess)
{
    Coupler *fine = steady->loop.coupler;
    const int limit = steady->loop.limit, count = steady->loop.count;
    Error error;
    bound_history_copy(&fine->frame, &coarse->frame);
    steady->loop.coupler = coarse;
    steady->loop.limit = steady->loop.count + (limit - steady->loop.count) / 2;
    steady->loop.limit = steady->loop.limit < steady->loop.count + MOST_PASSES
                             ? steady->loop.limit
                             : steady->loop.count + MOST_PASSES;
    const bool found = steady_iterate(steady, TOLERANCE, good_guess, &error);
    /* Some input is checked only in a solve's first pass, so the fine mesh must still have that pass to make.
     */
    if (!found && error.failure == FAILURE_BAD_INPUT)
        steady->loop.count = count;
    steady->loop.coupler = fine;
    steady->loop.limit = limit;
    fine->passes += coarse->passes;
    bound_history_copy(&coarse->frame, &fine->frame);
    return found;
}

bool grid_sequencing_guess(SteadyIteration *steady)
{
    Coupler *fine = steady->loop.coupler, previous = {0};
    const Case *setup = fine->domain.setup;
    if (!setup->mesh.box_dim || setup->body_count || fine->domain.surface_count ||
        setup->fluid.density == 0 || setup->method.iteration != ITERATION_AUTO)
        return false;
    bool found = false;
    for (int halvings = most_halvings(setup); halvings > 0; halvings--) {
        const Case coarse_case = coarsen(setup, halvings);
        const int *cells = coarse_case.mesh.cells;
        if (coarse_case.mesh.box_dim == 3 && (long)cells[0] * cells[1] * cells[2] > MOST_CELLS_3D)
            break;
        Coupler coarse = {.provenance = fine->provenance, .quiet = fine->quiet};
        const bool started = start_coarse(&coarse, &coarse_case);
        if (started && found)
            interpolate_flow(&previous, &coarse);
        found = started && solve_coarse(steady, &coarse, found);
        end_coarse(&previous);
        previous = coarse;
    }
    if (found)
        interpolate_flow(&previous, fine);
    end_coarse(&previous);
    return found;
}
