#include "remap/rebuild.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "remap/field_transfer.h"
#include "remap/remesh.h"
#include "remap/solenoidal_projection.h"
#include "remap/vertical_projection.h"

#include <math.h>
#include <string.h>

enum { SURFACE_ROUNDS = 3 };

/* A ratio of inertia to viscosity in a cell, below which the flow has no memory to speak of. */
static const double CREEPING = 0.1;

/* One time level on one mesh. */
typedef struct {
    Mesh mesh;
    double *heights;
    FlowFields fields;
} Level;

/* In each array of levels, the present comes first, and then the past. */
typedef struct {
    const Domain *old;
    int level_count;
    Placement placements[1 + MOST_LEVELS]; /* with the old heights */
    Level from[1 + MOST_LEVELS], to[1 + MOST_LEVELS];
    double *old_nodes; /* [past levels][node_count][dim] */
    Frame fresh;       /* all that will replace the frame's arrays */
    Domain domain;     /* of that */
    MeshMotion *motion;
    SurfacePlace *places; /* of each new surface node on the old surface, at the newest past level */
} Rebuild;

/* Level k of an array and its past, which may be NULL. */
static double *level_of(double *now, double *past, int k, long size)
{
    return k == 0 ? now : past ? past + (k - 1) * size : NULL;
}

/* The old mesh's past is placed anew, so that it agrees with the poses and heights to rounding. */
static bool read_levels(Rebuild *job, MeshMotion *motion, const Clock *clock, const Frame *frame,
                        Error *error)
{
    const Mesh *mesh = &job->old->mesh;
    const Extent nodal = EXTENT(mesh->node_count, mesh->dim),
                 cellwise = EXTENT(mesh->cell_count, 1 + mesh->dim);
    const Extent bodies = EXTENT(job->old->setup->body_count, POSE_SIZE),
                 surface = EXTENT(job->old->surface_count);
    double *poses = clock_past(clock, frame, FRAME_BODY_POSE, bodies, error);
    double *heights = poses ? clock_past(clock, frame, FRAME_SURFACE_HEIGHT, surface, error) : NULL;
    double *velocity = heights ? clock_past(clock, frame, FRAME_VELOCITY, nodal, error) : NULL;
    double *pressure = clock_past(clock, frame, FRAME_PRESSURE, cellwise, NULL);
    job->old_nodes = NEW(double, clock->levels *extent_count(nodal));
    for (int k = 0; velocity && k < job->level_count; k++) {
        Level *level = &job->from[k];
        *level = (Level){
            *mesh,
            level_of(frame_reals(frame, FRAME_SURFACE_HEIGHT, surface, NULL), heights, k,
                     extent_count(surface)),
            {level_of(frame_reals(frame, FRAME_VELOCITY, nodal, NULL), velocity, k, extent_count(nodal)),
             level_of(frame_reals(frame, FRAME_PRESSURE, cellwise, NULL), pressure, k,
                      extent_count(cellwise))}};
        level->mesh.nodes = level_of(mesh->nodes, job->old_nodes, k, extent_count(nodal));
        job->placements[k] = (Placement){
            k ? clock->past[k - 1] : clock->time,
            level_of(frame_reals(frame, FRAME_BODY_POSE, bodies, NULL), poses, k, extent_count(bodies)),
            level->heights};
        if (k && !mesh_motion_place(motion, job->old, &job->placements[k], level->mesh.nodes, error))
            return false;
    }
    return velocity != NULL;
}

static bool make_mesh(Rebuild *job, const MeshMotion *motion, const Frame *frame, Error *error)
{
    const Placement *placement = &job->placements[1];
    if (!remesh(motion, job->old, frame, placement, &job->from[1].mesh, &job->fresh, error))
        return false;
    frame_put_text(&job->fresh, FRAME_CASE, job->old->setup->text);
    if (!domain_load(&job->domain, &job->fresh, error) || !mesh_check_cells(&job->domain.mesh, error))
        return false;
    const Mesh *mesh = &job->domain.mesh;
    frame_put_reals(&job->fresh, FRAME_REMAP_NODES, EXTENT(mesh->node_count, mesh->dim), mesh->nodes);
    frame_put_reals(&job->fresh, FRAME_REMAP_POSE, EXTENT(job->old->setup->body_count, POSE_SIZE),
                    placement->poses);
    frame_put_integers(&job->fresh, FRAME_SURFACE_NODES, EXTENT(job->domain.surface_count),
                       job->domain.surface_nodes);
    frame_put_integer(&job->fresh, FRAME_MESH_GENERATION, frame_integer(frame, FRAME_MESH_GENERATION, 0) + 1);
    job->places = NEW(SurfacePlace, job->domain.surface_count);
    VerticalProjection *plumb = vertical_projection_new(job->old, &job->from[1].mesh);
    for (int s = 0; s < job->domain.surface_count; s++)
        job->places[s] = vertical_projection_locate(plumb, mesh_node(mesh, job->domain.surface_nodes[s]));
    vertical_projection_free(plumb);
    job->motion = mesh_motion_new(&job->domain, mesh->nodes, placement->poses, error);
    return job->motion != NULL;
}

/* Each array of the surface, with its past: the heights, and whatever another stage keeps beside them. */
static void carry_surface_arrays(Rebuild *job, const Frame *frame)
{
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++) {
        const char *suffix = strrchr(array->name, '.');
        const int axis =
            suffix && strcmp(suffix, FRAME_PAST_SUFFIX) == 0; /* the one that runs over the nodes */
        Extent extent = array->extent;
        if (!array_is_surface_field(array->name) || array->type != ARRAY_REAL || extent.rank <= axis ||
            extent.size[axis] != job->old->surface_count)
            continue;
        extent.size[axis] = 1;
        const long levels = axis ? extent.size[0] : 1, width = levels ? extent_count(extent) / levels : 0;
        extent.size[axis] = job->domain.surface_count;
        const double *old = array->data;
        double *values = frame_put_reals(&job->fresh, array->name, extent, NULL);
        for (long k = 0; k < levels; k++)
            for (int s = 0; s < job->domain.surface_count; s++)
                for (long i = 0; i < width; i++)
                    *values++ = surface_place_value(&job->places[s],
                                                    old + k * job->old->surface_count * width + i, width);
    }
}

static double *put_zero_past(Rebuild *job, const char *name)
{
    const Extent extent = domain_extent(&job->domain, name);
    double *past = clock_reserve_past(&job->fresh, name, extent, job->level_count - 1);
    vector_zero((job->level_count - 1) * extent_count(extent), past);
    return past;
}

static void make_levels(Rebuild *job, const Clock *clock)
{
    const Domain *domain = &job->domain;
    const Mesh *mesh = &domain->mesh;
    Frame *fresh = &job->fresh;
    const long dim = mesh->dim, nodes = mesh->node_count, cells = mesh->cell_count,
               surface = domain->surface_count;
    double *positions = put_zero_past(job, FRAME_MESH_NODES);
    double *heights = domain_past(domain, clock, fresh, FRAME_SURFACE_HEIGHT, NULL);
    const FlowFields now = {domain_put_reals(domain, fresh, FRAME_VELOCITY, NULL),
                            domain_put_reals(domain, fresh, FRAME_PRESSURE, NULL)};
    const FlowFields then = {put_zero_past(job, FRAME_VELOCITY), put_zero_past(job, FRAME_PRESSURE)};
    for (int k = 0; k < job->level_count; k++) {
        job->to[k] = (Level){
            *mesh,
            level_of(frame_reals(fresh, FRAME_SURFACE_HEIGHT, EXTENT(surface), NULL), heights, k, surface),
            {level_of(now.velocity, then.velocity, k, nodes * dim),
             level_of(now.pressure, then.pressure, k, cells * (1 + dim))}};
        job->to[k].mesh.nodes = level_of(mesh->nodes, positions, k, nodes * dim);
    }
}

/* The surface's ends are the old ones. Its other nodes may drift sideways otherwise than the old did. */
static bool is_inner(const Rebuild *job, int node)
{
    const NodeRole *role = &mesh_motion_reference(job->motion)->roles[node];
    return !role->wall && role->body == NO_BODY;
}

/* The volume that a unit rise of those inner nodes adds. */
static double inner_area(const Rebuild *job, const Mesh *mesh)
{
    double area = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int q = 0;
             q < element_nodes(mesh->dim - 1) && domain_role(&job->domain, face)->type == BOUNDARY_SURFACE;
             q++) {
            Point point;
            face_point(mesh, face, q, &point);
            for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
                area += is_inner(job, mesh_face_node(mesh, face, k)) *
                        point.basis->value[element_face_node(face->face, k)] * point.normal[mesh->dim - 1] *
                        point.measure * point.ring;
        }
    return area;
}

/* Places the new mesh at a level, with its surface on the old one and the same volume under it. */
static bool place_level(Rebuild *job, int k, Error *error)
{
    const Level *from = &job->from[k], *to = &job->to[k];
    const Domain *domain = &job->domain;
    const Placement placement = {job->placements[k].time, job->placements[k].poses, to->heights};
    VerticalProjection *plumb = vertical_projection_new(job->old, &from->mesh);
    bool ok = mesh_motion_place(job->motion, domain, &placement, to->mesh.nodes, error);
    for (int round = 0; ok && domain->surface_count && round < SURFACE_ROUNDS; round++) {
        const double rise = (mesh_volume(&from->mesh) - mesh_volume(&to->mesh)) / inner_area(job, &to->mesh);
        for (int s = 0; s < domain->surface_count; s++) {
            const int node = domain->master[domain->surface_nodes[s]];
            if (!is_inner(job, node))
                continue;
            if (round == 0) {
                const SurfacePlace place = vertical_projection_locate(plumb, mesh_node(&to->mesh, node));
                to->heights[s] = surface_place_value(&place, from->heights, 1);
            } else if (isfinite(rise))
                to->heights[s] += rise;
        }
        ok = mesh_motion_place(job->motion, domain, &placement, to->mesh.nodes, error);
    }
    vertical_projection_free(plumb);
    return ok;
}

/* Only the levels in the difference formula can kick the load, and those only if inertia counts in a cell. */
static int levels_to_project(const Domain *domain, const Clock *clock)
{
    const FluidSection *fluid = &domain->setup->fluid;
    double width = 0;
    for (int cell = 0; cell < domain->mesh.cell_count; cell++)
        width = fmax(width, cell_width(&domain->mesh, cell));
    return fluid->density * clock->weights[0] * width * width < CREEPING * fluid->viscosity
               ? 0
               : clock_order(clock);
}

/* The present level is only a guess. If its mesh is folded, it is read on that of the level before. */
static bool carry_levels(Rebuild *job, const Clock *clock, Error *error)
{
    const int projected = levels_to_project(&job->domain, clock);
    SolenoidalProjection *projection = solenoidal_projection_new(&job->domain);
    bool ok = true;
    for (int k = 0; ok && k < job->level_count; k++)
        ok = place_level(job, k, error);
    for (int k = 0; ok && k < job->level_count; k++) {
        Error unused;
        const Level *to = &job->to[k];
        const bool sound =
            mesh_check_cells(&job->from[k].mesh, &unused) && mesh_check_cells(&to->mesh, &unused);
        const int where = k || sound ? k : 1;
        transfer_fields(&job->from[where].mesh, &job->from[k].fields, &job->to[where].mesh, &to->fields);
        ok = !k || k > projected || !sound ||
             solenoidal_projection_apply(
                 projection, to->mesh.nodes,
                 integrate_velocity_square(&job->from[k].mesh, job->from[k].fields.velocity),
                 to->fields.velocity, error);
    }
    solenoidal_projection_free(projection);
    return ok;
}

static void replace_arrays(const Frame *fresh, Frame *frame)
{
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++)
        if (spec->on_rebuild == ON_REBUILD_DROP)
            frame_remove(frame, spec->name);
    for (const Array *array = fresh->arrays; array < fresh->arrays + fresh->count; array++)
        frame_put(frame, array->name, array->type, array->extent, array->data);
}

bool rebuild(MeshMotion *motion, const Domain *domain, const Clock *clock, Frame *frame, Error *error)
{
    Rebuild job = {.old = domain, .level_count = 1 + clock->levels};
    bool ok = read_levels(&job, motion, clock, frame, error) && make_mesh(&job, motion, frame, error);
    if (ok) {
        carry_surface_arrays(&job, frame);
        make_levels(&job, clock);
        ok = carry_levels(&job, clock, error);
    }
    if (ok)
        replace_arrays(&job.fresh, frame);
    mesh_motion_free(job.motion);
    domain_clear(&job.domain);
    frame_clear(&job.fresh);
    free(job.places);
    free(job.old_nodes);
    return ok;
}
