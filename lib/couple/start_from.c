/* The case's own mesh is moved to the source's poses and heights, in steps, and is rebuilt on the way if it
 * must be. A tracked surface is meshed anew from the source's outline. */
#include "couple/start_from.h"

#include "base/memory.h"
#include "base/vector.h"
#include "couple/steady.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "fem/rigid.h"
#include "frame/stream.h"
#include "linear/mesh_placer.h"
#include "linear/steady_remesh.h"
#include "mesh/geometry.h"
#include "remap/solenoidal_projection.h"
#include "remap/vertical_projection.h"

#include <string.h>

enum { MOST_MOVES = 200, MOST_HALVINGS = 12 };

/* The other run's state. */
typedef struct {
    const Frame *frame;
    Domain domain;
    const double *poses, *velocities, *heights;
} SourceState;

static bool read_source(SourceState *source, const Domain *domain, Error *error)
{
    const Domain *other = &source->domain;
    if (!domain_load(&source->domain, source->frame, error) ||
        !(source->poses = domain_reals(other, source->frame, FRAME_BODY_POSE, error)) ||
        !(source->velocities = domain_reals(other, source->frame, FRAME_BODY_VELOCITY, error)) ||
        !(source->heights = domain_reals(other, source->frame, FRAME_SURFACE_HEIGHT, error)) ||
        !mesh_check_cells(&other->mesh, error))
        return false;
    if (other->mesh.dim != domain->mesh.dim || other->mesh.axis != domain->mesh.axis)
        return fail_input(error,
                          "its dimension or its axis is not the case's; give a run of the same geometry");
    if (frame_size(source->frame, FRAME_POCKET_VOLUME, 0))
        return fail_input(
            error, "it has pockets of gas, which cannot be carried over; extend that run with --resume");
    return !domain->surface_count || domain->setup->method.surface != SURFACE_HERMITE ||
           fail_input(error,
                      "the slopes of surface = hermite cannot be carried over; set [method] surface = supg");
}

/* Sets the body's entries of `poses`, which are the case's on entry, and its velocities in the frame. */
static void take_body(const Coupler *coupler, const SourceState *source, long body, long other, double *poses)
{
    const Domain *domain = &coupler->domain;
    const BodySection *section = &domain->setup->bodies[body];
    double *velocities = domain_reals(domain, &coupler->frame, FRAME_BODY_VELOCITY, NULL);
    const bool driven = !domain->setup->time.steady &&
                        !(expression_is_zero(section->velocity) && expression_is_zero(section->spin));
    for (int i = 0; i < DIRECTIONS; i++) {
        const bool free = domain_direction_free(domain, (int)body, i);
        const long first = i < 3 ? i : POSE_TURN;
        if (free || driven)
            vector_copy(i < 3 ? 1 : POSE_SIZE - POSE_TURN, source->poses + other * POSE_SIZE + first,
                        poses + body * POSE_SIZE + first);
        if (free)
            velocities[body * DIRECTIONS + i] = source->velocities[other * DIRECTIONS + i];
    }
}

/* Returns the poses to go to, which the caller frees. */
static double *take_bodies(const Coupler *coupler, const SourceState *source)
{
    const Case *setup = coupler->domain.setup, *other = source->domain.setup;
    double *poses = COPY(double, domain_reals(&coupler->domain, &coupler->frame, FRAME_BODY_POSE, NULL),
                         (long)POSE_SIZE * setup->body_count);
    for (int body = 0; body < setup->body_count; body++)
        for (int k = 0; k < other->body_count; k++)
            if (strcmp(setup->bodies[body].name, other->bodies[k].name) == 0)
                take_body(coupler, source, body, k, poses);
    return poses;
}

/* The source's heights over the nodes of the present mesh, except where the case holds them. The caller frees
 * the result. */
static double *target_heights(const Coupler *coupler, const SourceState *source)
{
    const Domain *domain = &coupler->domain;
    double *heights = COPY(double, domain_reals(domain, &coupler->frame, FRAME_SURFACE_HEIGHT, NULL),
                           domain->surface_count);
    if (!domain->surface_count || !source->domain.surface_count)
        return heights;
    HeightConstraint *constraints = NEW(HeightConstraint, domain->surface_count);
    surface_constraints(domain, domain_reals(domain, &coupler->frame, FRAME_VELOCITY, NULL), constraints);
    VerticalProjection *projection = vertical_projection_new(&source->domain, &source->domain.mesh);
    for (int s = 0; s < domain->surface_count; s++) {
        const SurfaceLocation location = vertical_projection_locate(
            projection, mesh_node(&domain->mesh, domain->master[domain->surface_nodes[s]]));
        if (constraints[s] == HEIGHT_FREE)
            heights[s] = surface_location_value(&location, source->heights, 1);
    }
    vertical_projection_free(projection);
    free(constraints);
    return heights;
}

static void blend(long count, const double *from, const double *to, double fraction, double *between)
{
    for (long k = 0; k < count; k++)
        between[k] = to[k] + (1 - fraction) * (from[k] - to[k]);
}

/* Moves the mesh as far toward the poses and the source's surface as it will go, and sets that fraction of
 * the way. */
static bool move_toward(Coupler *coupler, const SourceState *source, const double *target, double *fraction,
                        Error *error)
{
    Domain *domain = &coupler->domain;
    const long count = (long)POSE_SIZE * domain->setup->body_count;
    double *poses = domain_reals(domain, &coupler->frame, FRAME_BODY_POSE, NULL),
           *heights = domain_reals(domain, &coupler->frame, FRAME_SURFACE_HEIGHT, NULL);
    double *first_poses = COPY(double, poses, count),
           *first_heights = COPY(double, heights, domain->surface_count),
           *last_heights = target_heights(coupler, source);
    MeshPlacer *placer = mesh_placer_new(domain, &coupler->frame, error);
    bool ok = false;
    for (int halvings = 0; placer && !ok && halvings <= MOST_HALVINGS; halvings++) {
        *fraction = ldexp(1, -halvings);
        blend(count, first_poses, target, *fraction, poses);
        blend(domain->surface_count, first_heights, last_heights, *fraction, heights);
        for (long k = 0; k < count; k += POSE_SIZE)
            pose_normalise(domain->mesh.dim, poses + k);
        ok = mesh_placer_place(placer, poses, heights, error) && mesh_check_cells(&domain->mesh, error);
    }
    const bool distorted = ok && mesh_placer_is_distorted(placer);
    mesh_placer_free(placer);
    if (distorted)
        steady_remesh(domain, &coupler->frame, false, &(Error){0});
    free(first_poses);
    free(first_heights);
    free(last_heights);
    return ok;
}

/* The surface's nodes may move sideways, so their heights are read again until the whole way has been gone
 * thrice. */
static bool move_mesh(Coupler *coupler, const SourceState *source, const double *poses, Error *error)
{
    int arrivals = 0;
    for (int moves = 0; arrivals < 3 && moves < MOST_MOVES; moves++) {
        double fraction = 0;
        if (!move_toward(coupler, source, poses, &fraction, error))
            break;
        arrivals += fraction == 1;
    }
    return arrivals == 3 ||
           fail_input(
               error,
               "the case's mesh cannot be moved to its bodies and surface; give the bodies a `centre` and an "
               "`angle` near to where that run left them");
}

static bool mesh_outline(Coupler *coupler, const SourceState *source, const double *poses, Error *error)
{
    Domain *domain = &coupler->domain;
    if (!steady_may_track(domain) || strcmp(domain->mesh.sides, source->domain.mesh.sides) != 0)
        return fail_input(
            error,
            "its surface is not the graph of a height, so the case must have the same sides and bodies, "
            "and a [method] that can track a surface");
    if (!steady_remesh_tracked(domain, &coupler->frame, &source->domain, poses, error))
        return false;
    domain_put_reals(domain, &coupler->frame, FRAME_SURFACE_RATE, NULL);
    return true;
}

/* On another mesh the interpolated velocity has some divergence, which the first step would remove by a spike
 * in the pressure. */
static bool project_velocity(Coupler *coupler, const SourceState *source, Error *error)
{
    const Domain *domain = &coupler->domain;
    const Mesh *other = &source->domain.mesh;
    if (domain->setup->time.steady ||
        (other->node_count == domain->mesh.node_count && other->cell_count == domain->mesh.cell_count))
        return true;
    return solenoidal_projection(domain, 1, domain->mesh.nodes, (const double[]){INFINITY},
                                 domain_reals(domain, &coupler->frame, FRAME_VELOCITY, NULL), error);
}

static void copy_if_alike(const Frame *source, const char *name, Frame *frame)
{
    const Array *own = frame_find(frame, name);
    const double *values = own ? frame_reals(source, name, own->extent, NULL) : NULL;
    if (values)
        vector_copy(extent_count(own->extent), values, own->data);
}

/* The first transfer of the flow only shows where it enters, and so which heights the case holds. */
bool start_from_frame(Coupler *coupler, const Frame *frame, Error *error)
{
    Domain *domain = &coupler->domain;
    SourceState source = {.frame = frame};
    bool ok = read_source(&source, domain, error) &&
              steady_transfer_flow(domain, &coupler->frame, &source.domain.mesh, frame, error);
    double *poses = ok ? take_bodies(coupler, &source) : NULL;
    ok = ok &&
         (domain->directions || (source.domain.directions && domain->surface_count)
              ? mesh_outline
              : move_mesh)(coupler, &source, poses, error) &&
         steady_transfer_flow(domain, &coupler->frame, &source.domain.mesh, frame, error) &&
         project_velocity(coupler, &source, error);
    if (ok && !domain->setup->time.steady)
        frame_put_real(&coupler->frame, FRAME_VOLUME, mesh_volume(&domain->mesh));
    copy_if_alike(frame, FRAME_JOINT_STATE, &coupler->frame);
    copy_if_alike(frame, FRAME_BODY_LOAD, &coupler->frame);
    coupler->has_guess = true;
    free(poses);
    domain_clear(&source.domain);
    return ok;
}

/* A run that was cut short still has its earlier frames. */
bool start_from_run(Coupler *coupler, const char *path, Error *error)
{
    Reader reader = {0};
    Frame frame = {0}, last = {0};
    ReadResult result = reader_open(&reader, path, error) ? READ_FRAME : READ_BAD;
    while (result == READ_FRAME && (result = reader_next(&reader, &frame, error)) == READ_FRAME)
        if (frame_find(&frame, FRAME_VELOCITY) && !frame_find(&frame, FRAME_MODE_RATE)) {
            const Frame older = last;
            last = frame;
            frame = older;
        }
    const bool ok =
        result != READ_BAD &&
        (last.count || fail_input(error, "it has no frame with fields; give a run that couple stored")) &&
        start_from_frame(coupler, &last, error);
    reader_close(&reader);
    frame_clear(&frame);
    frame_clear(&last);
    return ok || fail_within(error, "--from %s", path);
}
