/* Builds the initial frame from each stage's own starting function, and hands accepted steps to the
 * recorder. */
#include "couple/coupler.h"

#include "body/coulomb_step.h"
#include "body/initial_state.h"
#include "body/joint_start.h"
#include "couple/blend.h"
#include "couple/budget.h"
#include "couple/contact_report.h"
#include "couple/gauges.h"
#include "domain/arrays.h"
#include "fluid/initial_state.h"
#include "fluid/viscosity_iteration.h"
#include "mesh/geometry.h"
#include "remap/remap.h"
#include "surface/initial_state.h"
#include "tracking/solid_outline.h"

#include <math.h>

/* Bodies meet the dry parts of walls and hulls, and the surface meets theirs, even while it is a graph.
 * Coulomb contact needs outlines that do not change with the mesh. */
static bool start_outlines(Domain *domain, Frame *frame, Error *error)
{
    const Case *setup = domain->setup;
    if (domain->directions) {
        body_start_tracked(domain, frame);
        return true;
    }
    const bool has_surface =
        !setup->time.steady && setup->method.mesh == MESH_REBUILD && domain->surface_count;
    if (domain->mesh.dim != 2 || !(has_surface || (coulomb_is_used(frame) && !domain->surface_count)) ||
        !setup->body_count || !solid_outline_is_known(domain))
        return true;
    return solid_outline_make(domain, domain_reals(domain, frame, FRAME_BODY_POSE, NULL), frame, error) &&
           domain_load(domain, frame, error);
}

bool coupler_start(Coupler *coupler, Error *error)
{
    Domain *domain = &coupler->domain;
    Frame *frame = &coupler->frame;
    frame_put_real(frame, FRAME_TIME, 0);
    frame_put_integer(frame, FRAME_STEP, 0);
    frame_put_reals(frame, FRAME_TIME_PAST, EXTENT(0), NULL);
    frame_put_reals(frame, FRAME_TIME_WEIGHTS, EXTENT(1), NULL);
    frame_put_text(frame, FRAME_PROVENANCE, coupler->provenance);
    if (!body_start(domain, frame, error) || !surface_start(domain, frame, error) ||
        !remap_start(domain, frame, error) || !start_outlines(domain, frame, error) ||
        !fluid_start(domain, frame, error) || !viscosity_start(domain, frame, error) ||
        !gauges_check(domain, frame, error))
        return false;
    domain_put_reals(domain, frame, FRAME_SURFACE_RATE, NULL);
    frame_put_real(frame, FRAME_VOLUME, mesh_volume(&domain->mesh));
    blend_start(domain, frame);
    joint_start_loads(domain, frame);
    return true;
}

bool coupler_record(Coupler *coupler, int passes, Error *error)
{
    if ((coupler->domain.setup->time.steady && !budget_start(&coupler->domain, &coupler->frame, error)) ||
        !recorder_add_step(&coupler->recorder, &coupler->domain, &coupler->frame, passes, error))
        return false;
    if (!coupler->quiet && !coupler->noted_contact)
        coupler->noted_contact = contact_report_note(&coupler->domain, &coupler->frame);
    if (!coupler->residual)
        return true;
    if (!residual_evaluate(coupler->residual, &coupler->frame, error)) {
        /* The last pass's heights may invert a sliver of a splash, which the next step's remeshing removes.
         */
        const bool skipped = coupler->domain.directions && error->failure == FAILURE_INVERTED_CELL;
        coupler->steps_without_residual += skipped;
        return skipped || fail_within(error, "%s: in --print-residual", coupler->domain.setup->name);
    }
    for (int block = 0; block < RESIDUAL_BLOCKS; block++)
        coupler->largest_residuals[block] =
            fmax(coupler->largest_residuals[block], residual_norm(coupler->residual, (ResidualBlock)block));
    return true;
}

void coupler_clear(Coupler *coupler)
{
    anderson_clear(&coupler->anderson);
    domain_clear(&coupler->domain);
    frame_clear(&coupler->frame);
}
