#include "couple/grid_sequencing.h"

#include "couple/bound_history.h"
#include "frame/arrays.h"
#include "meshing/box.h"
#include "meshing/meshing.h"
#include "remap/field_transfer.h"

#include <math.h>
#include <stdlib.h>

/* Near enough for Newton's method on the next mesh. */
static const double TOLERANCE = 3e-2;
/* The fewest cells along the longest side; and the most in all in 3D, beyond which the library's own solver
 * could cost more than one that --loop names. */
enum { FEWEST_ALONG = 12, MOST_SOLID_CELLS = 2000, MOST_PASSES = 30 };

/* The case with its box's cells halved so many times. It borrows all that it points to. */
static Case coarsen(const Case *setup, int halvings)
{
    Case coarse = *setup;
    for (int a = 0; a < setup->mesh.box_dim; a++) {
        const double count = ldexp(box_count(&setup->mesh, a), setup->mesh.refine);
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
        longest = fmax(longest, ldexp(box_count(&setup->mesh, a), setup->mesh.refine));
    return (int)floor(log2(longest / FEWEST_ALONG));
}

static bool begin(Coupler *coarse, const Case *outline)
{
    Error unused;
    Case *setup = meshing_make(outline, &coarse->frame, &unused) ? case_parse(outline->text, &unused) : NULL;
    if (!setup || !domain_start(&coarse->domain, setup, &coarse->frame, &unused) ||
        !coupler_start(coarse, &unused))
        return false;
    frame_put_integer(&coarse->frame, FRAME_STEP, 1);
    coarse->stages = stages_start(NULL, &unused);
    return true;
}

static void end(Coupler *coarse)
{
    Error unused;
    stages_end(coarse->stages, true, &unused);
    coupler_clear(coarse);
}

static FlowFields fields_of(const Coupler *coupler)
{
    const Mesh *mesh = &coupler->domain.mesh;
    return (FlowFields){
        frame_reals(&coupler->frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), NULL),
        frame_reals(&coupler->frame, FRAME_PRESSURE, EXTENT(mesh->cell_count, 1 + mesh->dim), NULL)};
}

static void carry(const Coupler *from, Coupler *to)
{
    const FlowFields known = fields_of(from), wanted = fields_of(to);
    transfer_fields(&from->domain.mesh, &known, &to->domain.mesh, &wanted);
}

static bool solve(SteadyIteration *search, Coupler *coarse, bool near)
{
    Coupler *fine = search->loop.coupler;
    const int most = search->loop.most;
    Error unused;
    bound_history_copy(&fine->frame, &coarse->frame);
    search->loop.coupler = coarse;
    search->loop.most = search->loop.number + (most - search->loop.number) / 2;
    search->loop.most = search->loop.most < search->loop.number + MOST_PASSES
                            ? search->loop.most
                            : search->loop.number + MOST_PASSES;
    const bool found = steady_iterate(search, TOLERANCE, near, &unused);
    search->loop.coupler = fine;
    search->loop.most = most;
    fine->passes += coarse->passes;
    bound_history_copy(&coarse->frame, &fine->frame);
    return found;
}

bool grid_sequencing_guess(SteadyIteration *search)
{
    Coupler *fine = search->loop.coupler, best = {0};
    const Case *setup = fine->domain.setup;
    if (!setup->mesh.box_dim || setup->body_count || fine->domain.surface_count ||
        setup->fluid.density == 0 || setup->method.iteration != ITERATION_AUTO)
        return false;
    bool found = false;
    for (int halvings = most_halvings(setup); halvings > 0; halvings--) {
        const Case outline = coarsen(setup, halvings);
        const int *cells = outline.mesh.cells;
        if (outline.mesh.box_dim == 3 && (long)cells[0] * cells[1] * cells[2] > MOST_SOLID_CELLS)
            break;
        Coupler coarse = {.provenance = fine->provenance, .quiet = fine->quiet};
        const bool begun = begin(&coarse, &outline);
        if (begun && found)
            carry(&best, &coarse);
        found = begun && solve(search, &coarse, found);
        end(&best);
        best = coarse;
    }
    if (found)
        carry(&best, fine);
    end(&best);
    return found;
}
