/* Remeshes, and then at each time level interpolates the surface's heights, restores the volume,
 * interpolates the flow and projects the velocity to zero divergence. The results are gathered in a
 * separate frame, and copied only if all of that succeeds. */
#include "remap/rebuild.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/periodic_images.h"
#include "domain/rheology.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "remap/field_transfer.h"
#include "remap/remesh.h"
#include "remap/solenoidal_projection.h"
#include "remap/vertical_projection.h"

#include <math.h>
#include <string.h>

enum { SURFACE_ITERATIONS = 3 };

/* The ratio of inertia to viscosity in a cell, density w0 h^2 / viscosity, below which past velocities
 * hardly affect a step. w0 is the time scheme's leading weight. */
static const double NEGLIGIBLE_INERTIA = 0.1;

/* The state at one time level, on the old mesh or the new. The arrays are borrowed. */
typedef struct {
    Mesh mesh;
    double *heights;
    FlowFields fields;
} LevelState;

/* In each array of levels, index 0 is the present, and the past levels follow, newest first. */
typedef struct {
    const Domain *old;
    int level_count;
    Placement placements[1 + MOST_LEVELS]; /* with the old heights */
    LevelState from[1 + MOST_LEVELS], to[1 + MOST_LEVELS];
    double *old_nodes; /* [past levels][node_count][dim] */
    Frame rebuilt;     /* the arrays that will replace the frame's */
    Domain domain;     /* loaded from `rebuilt` */
    MeshMotion *motion;
    bool seam_moved;            /* the new mesh covers other periodic images than the old */
    SurfaceLocation *locations; /* each new surface node on the old surface, at level 1 */
} RebuildJob;

/* Level k of an array, of `size` values a level. Returns NULL for a past level if `past` is NULL. */
static double *level_of(double *now, double *past, int k, long size)
{
    return k == 0 ? now : past ? past + (k - 1) * size : NULL;
}

/* Gathers the old mesh's levels. Its past nodes are recomputed, so that they agree with the past poses and
 * heights to rounding. */
static bool read_levels(RebuildJob *job, MeshMotion *motion, const Clock *clock, const Frame *frame,
                        Error *error)
{
    const Domain *old = job->old;
    const Mesh *mesh = &old->mesh;
    const long nodal = (long)mesh->node_count * mesh->dim, cellwise = mesh->cell_count * (1L + mesh->dim);
    double *poses = domain_past(old, clock, frame, FRAME_BODY_POSE, error);
    double *heights = poses ? domain_past(old, clock, frame, FRAME_SURFACE_HEIGHT, error) : NULL;
    double *velocity = heights ? domain_past(old, clock, frame, FRAME_VELOCITY, error) : NULL;
    double *pressure = domain_past(old, clock, frame, FRAME_PRESSURE, NULL);
    job->old_nodes = NEW(double, clock->levels *nodal);
    for (int k = 0; velocity && k < job->level_count; k++) {
        LevelState *level = &job->from[k];
        *level = (LevelState){
            *mesh,
            level_of(domain_reals(old, frame, FRAME_SURFACE_HEIGHT, NULL), heights, k, old->surface_count),
            {level_of(domain_reals(old, frame, FRAME_VELOCITY, NULL), velocity, k, nodal),
             level_of(domain_reals(old, frame, FRAME_PRESSURE, NULL), pressure, k, cellwise)}};
        level->mesh.nodes = level_of(mesh->nodes, job->old_nodes, k, nodal);
        job->placements[k] = (Placement){k ? clock->past[k - 1] : clock->time,
                                         level_of(domain_reals(old, frame, FRAME_BODY_POSE, NULL), poses, k,
                                                  (long)old->setup->body_count * POSE_SIZE),
                                         level->heights};
        if (k && !mesh_motion_place(motion, old, &job->placements[k], level->mesh.nodes, error))
            return false;
    }
    return velocity != NULL;
}

/* Points the placements at the poses of the bodies' new images, if remesh has given any. */
static void follow_seam(RebuildJob *job, const Clock *clock)
{
    double *now = domain_reals(job->old, &job->rebuilt, FRAME_BODY_POSE, NULL),
           *past = domain_past(job->old, clock, &job->rebuilt, FRAME_BODY_POSE, NULL);
    job->seam_moved = now != NULL;
    for (int k = 0; job->seam_moved && k < job->level_count; k++)
        job->placements[k].poses = level_of(now, past, k, (long)job->old->setup->body_count * POSE_SIZE);
}

/* Finds the point of the old surface that is above or below x, or one of its periodic images. */
static SurfaceLocation locate_on_old_surface(const RebuildJob *job, const VerticalProjection *vertical,
                                             const double *x)
{
    SurfaceLocation location = vertical_projection_locate(vertical, x);
    for (int k = -1; job->seam_moved && !location.exact && k <= 1; k++) {
        const double laps = periodic_laps(job->old, x, mesh_cell_centre(&job->old->mesh, 0)) + k;
        const SurfaceLocation image =
            vertical_projection_locate(vertical, (double[]){x[0] + laps * job->old->periods[0][0], x[1]});
        location = image.exact ? image : location;
    }
    return location;
}

/* Builds the new mesh at level 1, makes it the reference mesh, and locates its surface nodes on the old
 * surface. */
static bool make_mesh(RebuildJob *job, const MeshMotion *motion, const Clock *clock, const Frame *frame,
                      Error *error)
{
    const Placement *placement = &job->placements[1];
    if (!remesh(motion, job->old, frame, placement, &job->from[1].mesh, &job->rebuilt, error))
        return false;
    follow_seam(job, clock);
    frame_put_text(&job->rebuilt, FRAME_CASE, job->old->setup->text);
    if (!domain_load(&job->domain, &job->rebuilt, error) || !mesh_check_cells(&job->domain.mesh, error))
        return false;
    const Mesh *mesh = &job->domain.mesh;
    domain_put_reals(&job->domain, &job->rebuilt, FRAME_REMAP_NODES, mesh->nodes);
    domain_put_reals(&job->domain, &job->rebuilt, FRAME_REMAP_POSE, placement->poses);
    domain_put_integers(&job->domain, &job->rebuilt, FRAME_SURFACE_NODES, job->domain.surface_nodes);
    frame_put_integer(&job->rebuilt, FRAME_MESH_GENERATION,
                      frame_integer(frame, FRAME_MESH_GENERATION, 0) + 1);
    job->locations = NEW(SurfaceLocation, job->domain.surface_count);
    VerticalProjection *vertical = vertical_projection_new(job->old, &job->from[1].mesh);
    for (int s = 0; s < job->domain.surface_count; s++)
        job->locations[s] =
            locate_on_old_surface(job, vertical, mesh_node(mesh, job->domain.surface_nodes[s]));
    vertical_projection_free(vertical);
    job->motion = mesh_motion_new(&job->domain, mesh->nodes, placement->poses, error);
    return job->motion != NULL;
}

/* Interpolates every array on the surface's nodes, with its time history: the heights, and any that
 * another stage has added. */
static void transfer_surface_arrays(RebuildJob *job, const Frame *frame)
{
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++) {
        const char *suffix = strrchr(array->name, '.');
        const int node_axis = suffix && strcmp(suffix, FRAME_PAST_SUFFIX) == 0;
        Extent extent = array->extent;
        if (!array_is_surface_field(array->name) || array->type != ARRAY_REAL || extent.rank <= node_axis ||
            extent.size[node_axis] != job->old->surface_count)
            continue;
        extent.size[node_axis] = 1;
        const long levels = node_axis ? extent.size[0] : 1,
                   width = levels ? extent_count(extent) / levels : 0;
        extent.size[node_axis] = job->domain.surface_count;
        const double *old = array->data;
        double *values = frame_put_reals(&job->rebuilt, array->name, extent, NULL);
        for (long k = 0; k < levels; k++)
            for (int s = 0; s < job->domain.surface_count; s++)
                for (long i = 0; i < width; i++)
                    *values++ = surface_location_value(&job->locations[s],
                                                       old + k * job->old->surface_count * width + i, width);
    }
}

static double *put_zero_past(RebuildJob *job, const char *name)
{
    const Extent extent = domain_extent(&job->domain, name);
    double *past = clock_reserve_past(&job->rebuilt, name, extent, job->level_count - 1);
    vector_zero((job->level_count - 1) * extent_count(extent), past);
    return past;
}

/* Adds the new mesh's fields and their time histories to `rebuilt`, and points job->to at them. */
static void allocate_levels(RebuildJob *job, const Clock *clock)
{
    const Domain *domain = &job->domain;
    const Mesh *mesh = &domain->mesh;
    Frame *rebuilt = &job->rebuilt;
    const long dim = mesh->dim, nodes = mesh->node_count, cells = mesh->cell_count,
               surface = domain->surface_count;
    double *positions = put_zero_past(job, FRAME_MESH_NODES);
    double *heights = domain_past(domain, clock, rebuilt, FRAME_SURFACE_HEIGHT, NULL);
    const FlowFields now = {domain_put_reals(domain, rebuilt, FRAME_VELOCITY, NULL),
                            domain_put_reals(domain, rebuilt, FRAME_PRESSURE, NULL)};
    const FlowFields past = {put_zero_past(job, FRAME_VELOCITY), put_zero_past(job, FRAME_PRESSURE)};
    for (int k = 0; k < job->level_count; k++) {
        job->to[k] = (LevelState){
            *mesh,
            level_of(domain_reals(domain, rebuilt, FRAME_SURFACE_HEIGHT, NULL), heights, k, surface),
            {level_of(now.velocity, past.velocity, k, nodes * dim),
             level_of(now.pressure, past.pressure, k, cells * (1 + dim))}};
        job->to[k].mesh.nodes = level_of(mesh->nodes, positions, k, nodes * dim);
    }
}

/* Whether a surface node is on no wall or hull. The contact lines are the same in both meshes, but the
 * other nodes may move sideways differently, so their heights must be interpolated again. */
static bool is_off_contact_line(const RebuildJob *job, int node)
{
    const NodeRole *role = &mesh_motion_reference(job->motion)->roles[node];
    return !role->wall && role->body == NO_BODY;
}

/* The volume that is added when every surface node off the contact lines rises by one unit. */
static double volume_per_unit_rise(const RebuildJob *job, const Mesh *mesh)
{
    double area = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int q = 0;
             q < element_nodes(mesh->dim - 1) && domain_role(&job->domain, face)->type == BOUNDARY_SURFACE;
             q++) {
            Point point;
            face_point(mesh, face, q, &point);
            for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
                area += is_off_contact_line(job, mesh_face_node(mesh, face, k)) *
                        point.basis->value[element_face_node(face->face, k)] * point.normal[mesh->dim - 1] *
                        point.measure * point.ring;
        }
    return area;
}

/* Moves the new mesh to level k. The first iteration puts its surface on the old one, and the others raise
 * the surface uniformly so that the volume is that of the old mesh. */
static bool place_level(RebuildJob *job, int k, Error *error)
{
    const LevelState *from = &job->from[k], *to = &job->to[k];
    const Domain *domain = &job->domain;
    const Placement placement = {job->placements[k].time, job->placements[k].poses, to->heights};
    VerticalProjection *vertical = vertical_projection_new(job->old, &from->mesh);
    bool ok = mesh_motion_place(job->motion, domain, &placement, to->mesh.nodes, error);
    for (int iteration = 0; ok && domain->surface_count && iteration < SURFACE_ITERATIONS; iteration++) {
        const double rise =
            (mesh_volume(&from->mesh) - mesh_volume(&to->mesh)) / volume_per_unit_rise(job, &to->mesh);
        for (int s = 0; s < domain->surface_count; s++) {
            const int node = domain->master[domain->surface_nodes[s]];
            if (!is_off_contact_line(job, node))
                continue;
            if (iteration == 0) {
                const SurfaceLocation location =
                    locate_on_old_surface(job, vertical, mesh_node(&to->mesh, node));
                to->heights[s] = surface_location_value(&location, from->heights, 1);
            } else if (isfinite(rise))
                to->heights[s] += rise;
        }
        ok = mesh_motion_place(job->motion, domain, &placement, to->mesh.nodes, error);
    }
    vertical_projection_free(vertical);
    return ok;
}

/* The number of past velocities to project. A divergence error causes a spike in the loads only through
 * the levels in the backward difference formula, and only if inertia matters at the scale of a cell. */
static int levels_to_project(const Domain *domain, const Clock *clock)
{
    const FluidSection *fluid = &domain->setup->fluid;
    double width = 0;
    for (int cell = 0; cell < domain->mesh.cell_count; cell++)
        width = fmax(width, cell_width(&domain->mesh, cell));
    return fluid->density * clock->weights[0] * width * width < NEGLIGIBLE_INERTIA * viscosity_least(domain)
               ? 0
               : clock_order(clock);
}

/* Interpolates level k's flow between the meshes of level `mesh_level`. If the seam has moved, each new node
 * takes the flow at its image in the old mesh. */
static void transfer_level(const RebuildJob *job, int k, int mesh_level, Location **locations)
{
    const Mesh *from = &job->from[mesh_level].mesh;
    Mesh to = job->to[mesh_level].mesh;
    double *images = job->seam_moved ? COPY(double, to.nodes, (long)to.node_count *to.dim) : NULL;
    if (images) {
        Locator *locator = locator_new(from);
        to.nodes = images;
        for (int n = 0; n < to.node_count; n++)
            periodic_image_in_mesh(job->old, from, locator, mesh_node(&to, n));
        locator_free(locator);
    }
    transfer_fields(from, &job->from[k].fields, &to, &job->to[k].fields, locations);
    free(images);
}

/* Transfers the flow at every level. The present level is only an initial guess, so if either of its
 * meshes has an inverted cell, it is interpolated between the meshes of level 1. */
static bool transfer_levels(RebuildJob *job, const Clock *clock, Error *error)
{
    for (int k = 0; k < job->level_count; k++)
        if (!place_level(job, k, error))
            return false;
    const int most_projected = levels_to_project(&job->domain, clock);
    int projected = 0;
    double squares[MOST_LEVELS];
    Location *locations = NULL;
    for (int k = 0; k < job->level_count; k++) {
        Error unused;
        const LevelState *from = &job->from[k], *to = &job->to[k];
        const bool valid = mesh_check_cells(&from->mesh, &unused) && mesh_check_cells(&to->mesh, &unused);
        transfer_level(job, k, k || valid ? k : 1, &locations);
        if (valid && k == projected + 1 && k <= most_projected)
            squares[projected++] =
                integrate_velocity_product(&from->mesh, from->fields.velocity, from->fields.velocity);
    }
    free(locations);
    return solenoidal_projection(&job->domain, projected, job->to[1].mesh.nodes, squares,
                                 job->to[1].fields.velocity, error);
}

bool rebuild(MeshMotion *motion, const Domain *domain, const Clock *clock, Frame *frame, Error *error)
{
    RebuildJob job = {.old = domain, .level_count = 1 + clock->levels};
    bool ok = read_levels(&job, motion, clock, frame, error) && make_mesh(&job, motion, clock, frame, error);
    if (ok) {
        transfer_surface_arrays(&job, frame);
        allocate_levels(&job, clock);
        ok = transfer_levels(&job, clock, error);
    }
    if (ok)
        frame_replace_rebuilt(frame, &job.rebuilt);
    mesh_motion_free(job.motion);
    domain_clear(&job.domain);
    frame_clear(&job.rebuilt);
    free(job.locations);
    free(job.old_nodes);
    return ok;
}
