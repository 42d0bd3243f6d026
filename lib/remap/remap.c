#include "remap/remap.h"

#include "base/memory.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "remap/boundary_spacing.h"
#include "remap/inversion_cause.h"
#include "remap/rebuild.h"
#include "remap/remesh.h"
#include "remap/remeshing_criterion.h"

#include <string.h>

typedef struct {
    int revision;
    MeshMotion *motion;
    double *sound; /* [node_count][dim]: the last nodes found to invert no cell, or NULL */
} Cache;

static void forget(Cache *cache)
{
    mesh_motion_free(cache->motion);
    free(cache->sound);
    *cache = (Cache){0};
}

static void release(void *cache)
{
    if (cache)
        forget(cache);
    free(cache);
}

static bool same(long count, const double *a, const double *b)
{
    return memcmp(a, b, (size_t)count * sizeof(double)) == 0;
}

/* Brings the cache up to the frame's remap.* arrays. */
static bool recall(Cache *cache, const Domain *domain, const Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const long bodies = domain->setup->body_count;
    const double *nodes = frame_reals(frame, FRAME_REMAP_NODES, EXTENT(mesh->node_count, mesh->dim), error);
    const double *poses =
        nodes ? frame_reals(frame, FRAME_REMAP_POSE, EXTENT(bodies, POSE_SIZE), error) : NULL;
    if (!poses)
        return false;
    const ReferenceMesh *layout = cache->motion ? mesh_motion_reference(cache->motion) : NULL;
    if (layout && cache->revision == domain->revision && layout->mesh.node_count == mesh->node_count &&
        same((long)mesh->node_count * mesh->dim, layout->mesh.nodes, nodes) &&
        same(bodies * POSE_SIZE, layout->poses, poses))
        return true;
    forget(cache);
    Mesh built = *mesh;
    built.nodes = COPY(double, nodes, (long)mesh->node_count * mesh->dim);
    cache->sound = built.nodes;
    if (!mesh_check_cells(&built, error))
        return fail_within(error, "in the mesh as it was built");
    cache->revision = domain->revision;
    cache->motion = mesh_motion_new(domain, nodes, poses, error);
    return cache->motion != NULL;
}

static bool read_placement(const Domain *domain, const Frame *frame, Placement *placement, Error *error)
{
    const long bodies = domain->setup->body_count;
    placement->time = frame_real(frame, FRAME_TIME, 0);
    if (!(placement->poses = frame_reals(frame, FRAME_BODY_POSE, EXTENT(bodies, POSE_SIZE), error)) ||
        !(placement->heights =
              frame_reals(frame, FRAME_SURFACE_HEIGHT, EXTENT(domain->surface_count), error)))
        return false;
    if (!vector_finite(bodies * POSE_SIZE, placement->poses) ||
        !vector_finite(domain->surface_count, placement->heights))
        return fail_as(error, FAILURE_NOT_FINITE,
                       "a body's pose or the surface's height is NaN or infinite; check the stage "
                       "that set it");
    return true;
}

/* Sets the domain's nodes, which are the frame's. */
static bool move(Cache *cache, Domain *domain, const Frame *frame, Error *error)
{
    Placement placement;
    return recall(cache, domain, frame, error) && read_placement(domain, frame, &placement, error) &&
           mesh_motion_place(cache->motion, domain, &placement, domain->mesh.nodes, error);
}

static bool check_cells(Cache *cache, const Mesh *mesh, Error *error)
{
    const long size = (long)mesh->node_count * mesh->dim;
    if (same(size, cache->sound, mesh->nodes))
        return true;
    if (!mesh_check_cells(mesh, error))
        return false;
    vector_copy(size, mesh->nodes, cache->sound);
    return true;
}

/* A round jet's radius is a parabola on each face, and may reach the axis between nodes. */
static bool check_neck(const Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; mesh->axis == 0 && face < mesh->faces + mesh->face_count; face++) {
        double r[3];
        for (int k = 0; k < 3; k++)
            r[k] = mesh_node(mesh, mesh_face_node(mesh, face, k))[1];
        const double slope = fabs(r[2] - r[0]) / 2, bend = (r[0] + r[2]) / 2 - r[1];
        const double least = slope < 2 * bend ? r[1] - slope * slope / (4 * bend) : fmin(r[0], r[2]);
        if (least < 0 && domain_role(domain, face)->type == BOUNDARY_SURFACE)
            return fail_as(error, FAILURE_TOPOLOGY_CHANGE,
                           "the jet pinches off near x = %.5g; a surface that is a height cannot follow "
                           "that. End the run sooner",
                           mesh_node(mesh, mesh_face_node(mesh, face, 1))[0]);
    }
    return true;
}

static bool set_mesh_velocity(const Mesh *mesh, const Clock *clock, Frame *frame, Error *error)
{
    const Extent extent = EXTENT(mesh->node_count, mesh->dim);
    const double *past = clock->levels ? clock_past(clock, frame, FRAME_MESH_NODES, extent, error) : NULL;
    if (clock->levels && !past)
        return false;
    clock_rate(clock, extent_count(extent), mesh->nodes, past,
               frame_reserve(frame, FRAME_MESH_VELOCITY, ARRAY_REAL, extent));
    return true;
}

/* remap.time is that of the level for which a rebuild was last tried: a step that is taken again would only
 * get the same mesh again. */
static bool rebuild_due(const Cache *cache, const Domain *domain, const Clock *clock, const Frame *frame)
{
    const ReferenceMesh *layout = mesh_motion_reference(cache->motion);
    const Mesh *mesh = &domain->mesh;
    if (!remesh_possible(domain) || frame_real(frame, FRAME_REMAP_TIME, NAN) == clock->past[0] ||
        same((long)mesh->node_count * mesh->dim, layout->mesh.nodes, mesh->nodes))
        return false;
    const HullContactLines2d *waterlines = mesh_motion_contact_lines(cache->motion);
    const double *spacing = frame_reals(frame, FRAME_REMAP_SPACING, EXTENT(layout->body_count + 1), NULL);
    Placement placement;
    Error unused;
    return mesh_needs_rebuild(layout, mesh->nodes) ||
           (waterlines && spacing && read_placement(domain, frame, &placement, &unused) &&
            boundary_spacing_needs_rebuild(waterlines, domain, &placement, spacing));
}

/* If no new mesh can be made, the old one serves for as long as it is sound. */
static bool renew(Cache *cache, Domain *domain, const Clock *clock, Frame *frame, Error *error)
{
    Error why;
    frame_put_real(frame, FRAME_REMAP_TIME, clock->past[0]);
    if (rebuild(cache->motion, domain, clock, frame, &why))
        return domain_load(domain, frame, error) && move(cache, domain, frame, error);
    return check_cells(cache, &domain->mesh, error) ||
           fail_explain_inversion(domain, false, why.message, error);
}

static bool run(void **slot, Domain *domain, Frame *frame, Error *error)
{
    Cache *cache = *slot = *slot ? *slot : NEW(Cache, 1);
    Clock clock;
    if (!clock_view(&clock, frame, error) || !move(cache, domain, frame, error))
        return false;
    if (clock.pass == 1 && clock.levels && rebuild_due(cache, domain, &clock, frame) &&
        !renew(cache, domain, &clock, frame, error))
        return false;
    if (!check_neck(domain, error))
        return false;
    if (!check_cells(cache, &domain->mesh, error))
        return fail_explain_inversion(domain, false, NULL, error);
    return set_mesh_velocity(&domain->mesh, &clock, frame, error);
}

const Stage remap_stage = {"remap", run, release};

bool remap_start(Domain *domain, Frame *frame, Error *error)
{
    Placement placement;
    if (!domain_load(domain, frame, error) || !read_placement(domain, frame, &placement, error))
        return false;
    const Mesh *mesh = &domain->mesh;
    frame_put_reals(frame, FRAME_REMAP_NODES, EXTENT(mesh->node_count, mesh->dim), mesh->nodes);
    frame_put_reals(frame, FRAME_REMAP_POSE, EXTENT(domain->setup->body_count, POSE_SIZE), placement.poses);
    frame_put_integer(frame, FRAME_MESH_GENERATION, 0);
    Cache cache = {0};
    const bool ok = move(&cache, domain, frame, error) &&
                    (check_cells(&cache, mesh, error) || fail_explain_inversion(domain, true, NULL, error));
    if (ok && mesh_motion_contact_lines(cache.motion))
        boundary_spacing_measure(
            mesh_motion_contact_lines(cache.motion), domain,
            frame_put_reals(frame, FRAME_REMAP_SPACING, EXTENT(domain->setup->body_count + 1), NULL));
    forget(&cache);
    return ok;
}
