/* Chooses between the two mesh motions, and keeps what each starts from. */
#include "linear/mesh_placer.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "remap/mesh_motion.h"
#include "remap/remeshing_criterion.h"
#include "tracking/distortion.h"
#include "tracking/tracked_motion.h"

struct MeshPlacer {
    Domain *domain;
    const Frame *frame;
    MeshMotion *motion; /* NULL under a tracked surface, which has the rest */
    TrackedState state;
    double *nodes, *poses; /* from which the motion starts */
};

/* The frame's earlier level, if it has one, is no part of a steady mesh. */
static bool start_tracked(MeshPlacer *placer, Frame *frame, Error *error)
{
    const Domain *domain = placer->domain;
    TrackedState *state = &placer->state;
    if (!tracked_state_read(state, domain, frame, error))
        return false;
    state->clock.levels = 0;
    state->clock.pass = 2;
    if (!tracked_motion_predict(state, frame, error))
        return false;
    state->before.nodes = placer->nodes = COPY(double, domain->mesh.nodes, 2L * domain->mesh.node_count);
    state->poses_before = placer->poses =
        COPY(double, state->poses, (long)POSE_SIZE * domain->setup->body_count);
    tracked_state_read_edges(state);
    return true;
}

MeshPlacer *mesh_placer_new(Domain *domain, Frame *frame, Error *error)
{
    MeshPlacer *placer = NEW(MeshPlacer, 1);
    *placer = (MeshPlacer){.domain = domain, .frame = frame};
    const double *nodes = domain_reals(domain, frame, FRAME_REMAP_NODES, error),
                 *poses = nodes ? domain_reals(domain, frame, FRAME_REMAP_POSE, error) : NULL;
    if (poses &&
        (domain->directions ? start_tracked(placer, frame, error)
                            : (placer->motion = mesh_motion_new(domain, nodes, poses, error)) != NULL))
        return placer;
    mesh_placer_free(placer);
    return NULL;
}

void mesh_placer_free(MeshPlacer *placer)
{
    if (!placer)
        return;
    mesh_motion_free(placer->motion);
    tracked_state_clear(&placer->state);
    free(placer->nodes);
    free(placer->poses);
    free(placer);
}

/* A time step would straighten an edge that folds its triangle. That is not a smooth motion, so here it is a
 * failure. */
static bool place_tracked(MeshPlacer *placer, const double *poses, const double *heights, Error *error)
{
    const Domain *domain = placer->domain;
    const long count = domain->surface_count;
    double *kept = COPY(double, heights, count), *directions = COPY(double, domain->directions, 2 * count);
    vector_copy(2L * domain->mesh.node_count, placer->nodes, domain->mesh.nodes);
    placer->state.poses = poses;
    const bool ok = tracked_motion_place(&placer->state, kept, directions, error) &&
                    (vector_distance(2 * count, directions, domain->directions) == 0 ||
                     fail_as(error, FAILURE_INVERTED_CELL, "the surface bends too sharply for its cells"));
    placer->state.poses = placer->poses;
    free(kept);
    free(directions);
    return ok;
}

bool mesh_placer_place(MeshPlacer *placer, const double *poses, const double *heights, Error *error)
{
    return placer->motion ? mesh_motion_place(placer->motion, placer->domain, &(Placement){0, poses, heights},
                                              placer->domain->mesh.nodes, error)
                          : place_tracked(placer, poses, heights, error);
}

bool mesh_placer_is_distorted(const MeshPlacer *placer)
{
    const Domain *domain = placer->domain;
    if (!placer->motion)
        return tracked_mesh_is_distorted(&placer->state, placer->frame,
                                         domain_reals(domain, placer->frame, FRAME_REMAP_NODES, NULL));
    return mesh_needs_rebuild(mesh_motion_reference(placer->motion), domain->mesh.nodes);
}
