/* A surface of heights is rebuilt as in a time step whose earlier level equals the present one. A tracked
 * surface is meshed as at the start of a run. */
#include "linear/steady_remesh.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "remap/field_transfer.h"
#include "remap/rebuild.h"
#include "remap/remesh.h"
#include "tracking/tracked_motion.h"
#include "tracking/tracked_remesh.h"
#include "tracking/tracked_start.h"

#include <stdio.h>

double *steady_add_past(Frame *frame, const char *name)
{
    const Array array = *frame_find(frame, name);
    double *past = clock_reserve_past(frame, name, array.extent, 1);
    vector_copy(extent_count(array.extent), array.data, past);
    return past;
}

void steady_set_clock(Frame *frame, double interval)
{
    const long levels = interval > 0;
    for (const ArraySpec *spec = ARRAY_SPECS; !levels && spec->name; spec++) {
        char name[ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", spec->name, FRAME_PAST_SUFFIX);
        frame_remove(frame, name);
    }
    const double rate = levels ? 1 / interval : 0;
    frame_put_real(frame, FRAME_TIME, 0);
    frame_put_reals(frame, FRAME_TIME_PAST, EXTENT(levels), (const double[]){-interval});
    frame_put_reals(frame, FRAME_TIME_WEIGHTS, EXTENT(1 + levels), (const double[]){rate, -rate});
}

bool steady_transfer_flow(const Domain *domain, Frame *frame, const Mesh *mesh, const Frame *source,
                          Error *error)
{
    FlowFields from = {frame_reals(source, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), error), NULL};
    if (!from.velocity || !(from.pressure = frame_reals(source, FRAME_PRESSURE,
                                                        EXTENT(mesh->cell_count, 1 + mesh->dim), error)))
        return false;
    Location *locations = NULL;
    const FlowFields to = {domain_put_reals(domain, frame, FRAME_VELOCITY, NULL),
                           domain_put_reals(domain, frame, FRAME_PRESSURE, NULL)};
    transfer_fields(mesh, &from, &domain->mesh, &to, &locations);
    free(locations);
    domain_put_reals(domain, frame, FRAME_MESH_VELOCITY, NULL);
    return true;
}

/* The interval is so long that the rebuild sees no inertia, and projects nothing. */
static bool rebuild_heights(Domain *domain, Frame *frame, Error *error)
{
    static const char *const levels[] = {FRAME_BODY_POSE, FRAME_SURFACE_HEIGHT, FRAME_VELOCITY,
                                         FRAME_PRESSURE};
    if (!remesh_possible(domain))
        return fail_as(error, FAILURE_MESHING, "this mesh cannot be rebuilt");
    for (int k = 0; k < COUNT_OF(levels); k++)
        steady_add_past(frame, levels[k]);
    steady_set_clock(frame, 1e100);
    Clock clock;
    MeshMotion *motion = mesh_motion_new(domain, domain_reals(domain, frame, FRAME_REMAP_NODES, NULL),
                                         domain_reals(domain, frame, FRAME_REMAP_POSE, NULL), error);
    const bool ok = motion && clock_view(&clock, frame, error) &&
                    rebuild(motion, domain, &clock, frame, error) && domain_load(domain, frame, error);
    mesh_motion_free(motion);
    steady_set_clock(frame, 0);
    if (ok)
        domain_put_reals(domain, frame, FRAME_MESH_VELOCITY, NULL);
    return ok;
}

/* Records the solids and the cells' sizes, from the mesh as it was built. */
static bool record_solids(Domain *domain, Frame *frame, Error *error)
{
    Mesh built = domain->mesh;
    built.nodes = domain_reals(domain, frame, FRAME_REMAP_NODES, NULL);
    return tracked_record_solids(domain, domain_reals(domain, frame, FRAME_BODY_POSE, NULL), &built,
                                 domain_reals(domain, frame, FRAME_REMAP_POSE, NULL), frame, error) &&
           domain_load(domain, frame, error);
}

bool steady_remesh_tracked(Domain *domain, Frame *frame, const Domain *source, const double *poses,
                           Error *error)
{
    TrackedState state = {0};
    bool rebuilt, ok = domain->directions || record_solids(domain, frame, error);
    domain_put_reals(domain, frame, FRAME_BODY_POSE, poses);
    ok = ok && tracked_state_read(&state, domain, frame, error);
    if (ok) {
        LiquidShape shape = liquid_shape_of_mesh(source, &source->mesh, &state.parts, state.poses);
        ok = tracked_remesh(&state, &shape, (RemeshRequest){0}, frame, &rebuilt, error);
        liquid_shape_clear(&shape);
    }
    tracked_state_clear(&state);
    ok = ok && domain_load(domain, frame, error) && tracked_state_read(&state, domain, frame, error) &&
         tracked_motion_predict(&state, frame, error);
    tracked_state_clear(&state);
    return ok;
}

bool steady_remesh(Domain *domain, Frame *frame, bool track, Error *error)
{
    Frame old = {0};
    frame_copy(&old, frame);
    Mesh mesh;
    bool ok = mesh_view(&mesh, &old, error);
    if (track || domain->directions) {
        ok = ok &&
             steady_remesh_tracked(domain, frame, domain, domain_reals(domain, frame, FRAME_BODY_POSE, NULL),
                                   error) &&
             steady_transfer_flow(domain, frame, &mesh, &old, error);
        frame_put_integer(frame, FRAME_MESH_GENERATION, frame_integer(&old, FRAME_MESH_GENERATION, 0) + 1);
    } else
        ok = ok && rebuild_heights(domain, frame, error);
    if (!ok) {
        frame_copy(frame, &old);
        domain_load(domain, frame, &(Error){0});
    }
    frame_clear(&old);
    return ok;
}
