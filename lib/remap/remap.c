/* The sequence of the remap stage: move the mesh, rebuild it if need be in a step's first pass (coupling
 * iteration), check it, and difference the nodes in time. The mesh motion is cached, and remade whenever the
 * frame's reference mesh changes. */
#include "remap/remap.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "mesh/geometry.h"
#include "remap/boundary_spacing.h"
#include "remap/graph_limits.h"
#include "remap/inversion_cause.h"
#include "remap/rebuild.h"
#include "remap/remesh.h"
#include "remap/remeshing_criterion.h"
#include "tracking/tracked_start.h"
#include "tracking/tracking.h"

#include <string.h>

typedef struct {
    int revision; /* the domain's revision when `motion` was made */
    MeshMotion *motion;
    double *valid_nodes; /* [node_count][dim]: the last nodes found to invert no cell, or NULL */
} RemapCache;

static void clear_cache(RemapCache *cache)
{
    mesh_motion_free(cache->motion);
    free(cache->valid_nodes);
    *cache = (RemapCache){0};
}

static void free_cache(void *cache)
{
    if (cache)
        clear_cache(cache);
    free(cache);
}

static bool same_bits(long count, const double *a, const double *b)
{
    return memcmp(a, b, (size_t)count * sizeof(double)) == 0;
}

/* Remakes the cached mesh motion, unless it is already that of the frame's remap.nodes and remap.pose. */
static bool prepare_cache(RemapCache *cache, const Domain *domain, const Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const long bodies = domain->setup->body_count;
    const double *nodes = domain_reals(domain, frame, FRAME_REMAP_NODES, error);
    const double *poses = nodes ? domain_reals(domain, frame, FRAME_REMAP_POSE, error) : NULL;
    if (!poses)
        return false;
    const ReferenceMesh *reference = cache->motion ? mesh_motion_reference(cache->motion) : NULL;
    if (reference && cache->revision == domain->revision && reference->mesh.node_count == mesh->node_count &&
        same_bits((long)mesh->node_count * mesh->dim, reference->mesh.nodes, nodes) &&
        same_bits(bodies * POSE_SIZE, reference->poses, poses))
        return true;
    clear_cache(cache);
    Mesh reference_view = *mesh;
    reference_view.nodes = COPY(double, nodes, (long)mesh->node_count * mesh->dim);
    cache->valid_nodes = reference_view.nodes;
    if (!mesh_check_cells(&reference_view, error))
        return fail_within(error, "in the mesh as it was built");
    cache->revision = domain->revision;
    cache->motion = mesh_motion_new(domain, nodes, poses, error);
    return cache->motion != NULL;
}

static bool read_placement(const Domain *domain, const Frame *frame, Placement *placement, Error *error)
{
    const long bodies = domain->setup->body_count;
    placement->time = frame_real(frame, FRAME_TIME, 0);
    if (!(placement->poses = domain_reals(domain, frame, FRAME_BODY_POSE, error)) ||
        !(placement->heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, error)))
        return false;
    if (!vector_finite(bodies * POSE_SIZE, placement->poses) ||
        !vector_finite(domain->surface_count, placement->heights))
        return fail_as(error, FAILURE_NOT_FINITE,
                       "a body's pose or the surface's height is NaN or infinite; check the stage "
                       "that set it");
    return true;
}

/* Moves the domain's nodes, which are the frame's mesh.nodes. */
static bool move_mesh(RemapCache *cache, Domain *domain, const Frame *frame, Error *error)
{
    Placement placement;
    return prepare_cache(cache, domain, frame, error) && read_placement(domain, frame, &placement, error) &&
           mesh_motion_place(cache->motion, domain, &placement, domain->mesh.nodes, error);
}

/* Fails if a cell is inverted. The check is skipped if no node has moved since it last passed. */
static bool check_cells(RemapCache *cache, const Mesh *mesh, Error *error)
{
    const long size = (long)mesh->node_count * mesh->dim;
    if (same_bits(size, cache->valid_nodes, mesh->nodes))
        return true;
    if (!mesh_check_cells(mesh, error))
        return false;
    vector_copy(size, mesh->nodes, cache->valid_nodes);
    return true;
}

/* Fails if the neck of a jet about the x axis is thinner than this fraction of the jet's largest radius. The
 * radius is a parabola on each face, so its minimum may lie between nodes. */
static bool check_pinch_off(const Domain *domain, double fraction, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    double largest = 0;
    for (int s = 0; mesh->axis == 0 && s < domain->surface_count; s++)
        largest = fmax(largest, mesh_node(mesh, domain->surface_nodes[s])[1]);
    for (const Face *face = mesh->faces; mesh->axis == 0 && face < mesh->faces + mesh->face_count; face++) {
        double r[3];
        for (int k = 0; k < 3; k++)
            r[k] = mesh_node(mesh, mesh_face_node(mesh, face, k))[1];
        const double linear = fabs(r[2] - r[0]) / 2, quadratic = (r[0] + r[2]) / 2 - r[1];
        const double min_radius =
            linear < 2 * quadratic ? r[1] - linear * linear / (4 * quadratic) : fmin(r[0], r[2]);
        if (min_radius < fraction * largest && domain_role(domain, face)->type == BOUNDARY_SURFACE)
            return fail_as(error, FAILURE_TOPOLOGY_CHANGE,
                           "the jet pinches off near x = %.5g; a surface that is a height cannot follow "
                           "that. End the run sooner",
                           mesh_node(mesh, mesh_face_node(mesh, face, 1))[0]);
    }
    return true;
}

/* Always fails. The cells in a jet's neck invert before its radius reaches zero, so a thin neck is taken as
 * the cause. */
static bool explain_inversion(const Domain *domain, const char *rebuild_failure, Error *error)
{
    const double thin_neck = 0.2;
    return check_pinch_off(domain, thin_neck, error) &&
           fail_explain_inversion(domain, false, rebuild_failure, error);
}

/* The mesh velocity is the time scheme's backward difference of the nodes' positions. */
static bool set_mesh_velocity(const Domain *domain, const Clock *clock, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const double *past = clock->levels ? domain_past(domain, clock, frame, FRAME_MESH_NODES, error) : NULL;
    if (clock->levels && !past)
        return false;
    clock_rate(clock, (long)mesh->node_count * mesh->dim, mesh->nodes, past,
               domain_reserve(domain, frame, FRAME_MESH_VELOCITY));
    return true;
}

/* Whether to rebuild the mesh now. remap.time is the time of the level at which a rebuild was last tried.
 * A repeated step does not try again, because it would get the same mesh. */
static bool rebuild_due(const RemapCache *cache, const Domain *domain, const Clock *clock, const Frame *frame)
{
    const ReferenceMesh *reference = mesh_motion_reference(cache->motion);
    const Mesh *mesh = &domain->mesh;
    if (!remesh_possible(domain) || frame_real(frame, FRAME_REMAP_TIME, NAN) == clock->past[0] ||
        same_bits((long)mesh->node_count * mesh->dim, reference->mesh.nodes, mesh->nodes))
        return false;
    const HullContactLines2d *contact_lines = mesh_motion_contact_lines(cache->motion);
    const double *spacing = domain_reals(domain, frame, FRAME_REMAP_SPACING, NULL);
    Placement placement;
    Error unused;
    return mesh_needs_rebuild(reference, mesh->nodes) ||
           (contact_lines && spacing && clock->levels > 1 &&
            read_placement(domain, frame, &placement, &unused) &&
            boundary_spacing_needs_rebuild(contact_lines, domain, &placement, spacing));
}

/* If no new mesh can be made, the run continues on the old one until a cell inverts. */
static bool try_rebuild(RemapCache *cache, Domain *domain, const Clock *clock, Frame *frame, Error *error)
{
    Error rebuild_error;
    frame_put_real(frame, FRAME_REMAP_TIME, clock->past[0]);
    if (rebuild(cache->motion, domain, clock, frame, &rebuild_error))
        return domain_load(domain, frame, error) && move_mesh(cache, domain, frame, error);
    return check_cells(cache, &domain->mesh, error) ||
           explain_inversion(domain, rebuild_error.message, error);
}

/* `moved` says that the mesh is already at the frame's heights and poses. */
static bool move_graph(RemapCache *cache, Domain *domain, const Clock *clock, bool moved, Frame *frame,
                       Error *error)
{
    if ((!moved && !move_mesh(cache, domain, frame, error)) ||
        (clock->pass == 1 && clock->levels && rebuild_due(cache, domain, clock, frame) &&
         !try_rebuild(cache, domain, clock, frame, error)))
        return false;
    return check_pinch_off(domain, 0, error) &&
           (check_cells(cache, &domain->mesh, error) || explain_inversion(domain, NULL, error));
}

/* Whether the surface is to be tracked from this step on. Only a surfstep that has said so can move it then,
 * so in a run's first step the change waits for the second pass. Sets `moved` if it has moved the mesh to
 * find out. */
static bool tracking_due(RemapCache *cache, Domain *domain, const Clock *clock, const Frame *frame,
                         bool *moved)
{
    Error unused;
    if (clock->pass > (clock->levels == 1 ? 2 : 1) || !frame_find(frame, FRAME_SURFACE_DIRECTED) ||
        !tracking_is_possible(domain))
        return false;
    if (frame_find(frame, FRAME_TRACK) || !(*moved = move_mesh(cache, domain, frame, &unused)))
        return true;
    const ReferenceMesh *reference = mesh_motion_reference(cache->motion);
    return graph_is_at_its_limit(reference, domain, frame) ||
           (floating_hull_is_inertial(reference, domain, frame) && rebuild_due(cache, domain, clock, frame));
}

/* Moves the newest earlier level of the mesh to that level's own heights and poses, if it can go there. */
static void settle_graph(RemapCache *cache, const Domain *domain, const Clock *clock, const Frame *frame)
{
    Error unused;
    const Placement placement = {clock->past[0], domain_past(domain, clock, frame, FRAME_BODY_POSE, NULL),
                                 domain_past(domain, clock, frame, FRAME_SURFACE_HEIGHT, NULL)};
    double *past = domain_past(domain, clock, frame, FRAME_MESH_NODES, NULL);
    if (past && placement.poses && placement.heights && prepare_cache(cache, domain, frame, &unused) &&
        mesh_motion_place(cache->motion, domain, &placement, domain->mesh.nodes, &unused) &&
        mesh_check_cells(&domain->mesh, &unused))
        vector_copy((long)domain->mesh.node_count * domain->mesh.dim, domain->mesh.nodes, past);
}

static bool run_remap(void **slot, Domain *domain, Frame *frame, Error *error)
{
    RemapCache *cache = *slot = *slot ? *slot : NEW(RemapCache, 1);
    Clock clock;
    if (!clock_view(&clock, frame, error))
        return false;
    bool ok, moved = false;
    if (domain->directions)
        ok = tracking_move(domain, frame, error);
    else if (clock.levels && tracking_due(cache, domain, &clock, frame, &moved)) {
        settle_graph(cache, domain, &clock, frame);
        /* A pipeline's frame lacks this, so removing it puts the new arrays in the same order either way. */
        frame_remove(frame, FRAME_MESH_VELOCITY);
        ok = tracking_begin(domain, frame, error) ||
             (!domain->directions && move_graph(cache, domain, &clock, false, frame, error));
    } else
        ok = move_graph(cache, domain, &clock, moved, frame, error);
    return ok && set_mesh_velocity(domain, &clock, frame, error);
}

const Stage remap_stage = {"remap", run_remap, free_cache};

bool remap_start(Domain *domain, Frame *frame, Error *error)
{
    Placement placement;
    if (!domain_load(domain, frame, error) || !read_placement(domain, frame, &placement, error))
        return false;
    const Mesh *mesh = &domain->mesh;
    domain_put_reals(domain, frame, FRAME_REMAP_NODES, mesh->nodes);
    domain_put_reals(domain, frame, FRAME_REMAP_POSE, placement.poses);
    frame_put_integer(frame, FRAME_MESH_GENERATION, 0);
    const bool trackable = tracking_is_possible(domain);
    if (trackable ? tracked_start_is_needed(domain) : tracked_start_is_needed_in_steady(domain))
        return tracked_start(domain, frame, error);
    RemapCache cache = {0};
    const bool ok = move_mesh(&cache, domain, frame, error) &&
                    (check_cells(&cache, mesh, error) || fail_explain_inversion(domain, true, NULL, error));
    if (ok && mesh_motion_contact_lines(cache.motion))
        boundary_spacing_measure(mesh_motion_contact_lines(cache.motion), domain,
                                 domain_put_reals(domain, frame, FRAME_REMAP_SPACING, NULL));
    clear_cache(&cache);
    if (ok || !trackable)
        return ok;
    vector_copy(2L * mesh->node_count, domain_reals(domain, frame, FRAME_REMAP_NODES, NULL), mesh->nodes);
    return tracked_start(domain, frame, error);
}
