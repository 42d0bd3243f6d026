/* Decides, for each attempt at a step, whether and how coarsely to remesh. */
#include "tracking/tracking.h"

#include "base/vector.h"
#include "case/surface_rules.h"
#include "domain/arrays.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"
#include "tracking/contact_points.h"
#include "tracking/distortion.h"
#include "tracking/slivers.h"
#include "tracking/solid_outline.h"
#include "tracking/tracked_motion.h"
#include "tracking/tracked_remesh.h"
#include "tracking/tracked_start.h"
#include "tracking/ventilation.h"

/* A step that has failed remeshes more coarsely for each failure beyond the first number, or for each halving
 * of the case's step beyond the second. */
enum { FAILURES_BEFORE_COARSENING = 2, HALVINGS_BEFORE_COARSENING = 4 };

bool tracking_is_possible(const Domain *domain)
{
    return case_allows_tracking(domain->setup, domain->mesh.dim) && solid_outline_is_known(domain);
}

static bool place(const TrackedState *state, const Frame *frame, Error *error)
{
    const Domain *domain = state->domain;
    double *heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, error);
    if (heights && (!vector_finite(domain->surface_count, heights) ||
                    !vector_finite((long)domain->setup->body_count * POSE_SIZE, state->poses)))
        return fail_as(
            error, FAILURE_NOT_FINITE,
            "a body's pose or the surface's height is NaN or infinite; check the stage that set it");
    return heights && tracked_motion_place(state, heights,
                                           domain_reals(domain, frame, FRAME_SURFACE_DIRECTION, NULL), error);
}

static bool predict(const TrackedState *state, Frame *frame, Error *error)
{
    return tracked_motion_predict(state, frame, error) && place(state, frame, error);
}

/* Leaves the state loaded, and the mesh predicted. */
static bool remesh(TrackedState *state, Domain *domain, RemeshRequest request, Frame *frame, Error *error)
{
    LiquidShape shape = liquid_shape_of_mesh(domain, &state->before, &state->parts, state->poses_before);
    bool rebuilt;
    const bool ok = tracked_remesh(state, &shape, request, frame, &rebuilt, error);
    liquid_shape_clear(&shape);
    if (!rebuilt)
        return ok;
    frame_put_real(frame, FRAME_REMAP_TIME, state->clock.past[0]);
    tracked_state_clear(state);
    return domain_load(domain, frame, error) && tracked_state_read(state, domain, frame, error) &&
           predict(state, frame, error);
}

static int coarsening_after(const TrackedState *state, int failures)
{
    const double halvings =
        log2(state->domain->setup->time.step / (state->clock.time - state->clock.past[0]));
    return failures ? (int)fmax(0, fmax(failures - FAILURES_BEFORE_COARSENING,
                                        fmin(halvings - HALVINGS_BEFORE_COARSENING, 2 + failures)))
                    : 0;
}

/* If no new mesh can be made, the old one serves until a cell inverts. */
static bool try_remesh(TrackedState *state, Domain *domain, RemeshRequest request, Frame *frame, Error *error)
{
    const int generation = frame_integer(frame, FRAME_MESH_GENERATION, 0);
    return remesh(state, domain, request, frame, error) ||
           (!remesh_failure_is_final(error) && generation == frame_integer(frame, FRAME_MESH_GENERATION, 0));
}

static bool has_inverted_slivers(const TrackedState *state)
{
    Polygons slivers = slivers_inverted(state);
    const bool any = slivers.count > 0;
    polygons_clear(&slivers);
    return any;
}

/* A repeated attempt at a step remeshes again only if it is to do so more coarsely. */
static bool start_step(TrackedState *state, Domain *domain, Frame *frame, Error *error)
{
    const int failures = frame_integer(frame, FRAME_TRACK, 0), coarsening = coarsening_after(state, failures);
    const double *heights = domain_past(domain, &state->clock, frame, FRAME_SURFACE_HEIGHT, error);
    double *reference = heights ? domain_reals(domain, frame, FRAME_REMAP_NODES, error) : NULL;
    if (reference)
        tracked_motion_settle(state, heights);
    bool ok = reference && predict(state, frame, error);
    if (ok && (coarsening || frame_real(frame, FRAME_REMAP_TIME, NAN) != state->clock.past[0])) {
        state->drying = ventilated_arcs(state, frame);
        contact_points_add_recessions(state, &state->drying);
        const bool needed = failures || state->drying.count || contact_points_have_overrun(state) ||
                            tracked_mesh_is_distorted(state, frame, reference);
        ok = try_remesh(state, domain, (RemeshRequest){.only_if_changed = !needed, .coarsening = coarsening},
                        frame, error);
    }
    return ok && (!has_inverted_slivers(state) ||
                  try_remesh(state, domain, (RemeshRequest){.cut_inverted = true}, frame, error));
}

static bool check_mesh(const TrackedState *state, const Frame *frame, Error *error)
{
    if (mesh_check_cells(&state->domain->mesh, error))
        return state->clock.pass > 1
                   ? tracked_check_first_step(state, error)
                   : tracked_check_penetration(state, frame, error) && tracked_check_stretch(state, error);
    error_append(error,
                 ": the liquid deforms faster there than the mesh can follow. Use a shorter [time] step, or "
                 "a larger [mesh] finest");
    return false;
}

bool tracking_move(Domain *domain, Frame *frame, Error *error)
{
    TrackedState state;
    const bool ok =
        tracked_state_read(&state, domain, frame, error) &&
        (!state.clock.levels ||
         ((state.clock.pass == 1 ? start_step(&state, domain, frame, error) : place(&state, frame, error)) &&
          check_mesh(&state, frame, error)));
    tracked_state_clear(&state);
    return ok;
}

/* The solids are those of the step's start, and the sizes are those of the mesh as it was built. */
static bool record_solids(const Domain *domain, Frame *frame, Error *error)
{
    Clock clock;
    Domain before = *domain;
    Mesh built = domain->mesh;
    const double *poses = NULL, *built_poses = NULL;
    return clock_view(&clock, frame, error) &&
           (before.mesh.nodes = domain_past(domain, &clock, frame, FRAME_MESH_NODES, error)) &&
           (poses = domain_past(domain, &clock, frame, FRAME_BODY_POSE, error)) &&
           (built.nodes = domain_reals(domain, frame, FRAME_REMAP_NODES, error)) &&
           (built_poses = domain_reals(domain, frame, FRAME_REMAP_POSE, error)) &&
           tracked_record_solids(&before, poses, &built, built_poses, frame, error);
}

bool tracking_begin(Domain *domain, Frame *frame, Error *error)
{
    TrackedState state = {0};
    const bool ok = record_solids(domain, frame, error) && tracked_state_read(&state, domain, frame, error) &&
                    remesh(&state, domain, (RemeshRequest){0}, frame, error) &&
                    check_mesh(&state, frame, error);
    tracked_state_clear(&state);
    if (!frame_find(frame, FRAME_SURFACE_DIRECTION) && !domain_has_free_body(domain))
        frame_remove(frame, FRAME_SOLID_OUTLINE);
    /* The domain points to the outline, which has been replaced. */
    return domain_load(domain, frame, ok ? error : &(Error){0}) && ok;
}
