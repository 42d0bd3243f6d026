/* The new arrays are gathered in a separate frame, and copied only if everything succeeds. */
#include "tracking/tracked_remesh.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "domain/pockets.h"
#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"
#include "tracking/contact_points.h"
#include "tracking/level_transfer.h"
#include "tracking/slivers.h"
#include "tracking/topology.h"
#include "tracking/triangulate.h"
#include "tracking/volume_return.h"

#include <string.h>

enum { MOST_COARSENING = 6, MOST_SLIVER_ROUNDS = 3 };

static const double COARSENING_FACTOR = 1.5;
/* A remeshing should cut no more than the first fraction of the liquid as too thin, or the second at the
 * start of a run. A default `finest` is multiplied by the third until that holds. */
static const double MOST_THIN = 0.05, MOST_THIN_AT_START = 0.005, REFINING_FACTOR = 0.7;

/* Whatever keeps the liquid from being meshed, or spoils its mesh, is added to the rule's slivers. */
static bool mesh_liquid(const TrackedState *state, const Frame *frame, const LiquidShape *shape,
                        const Polygons *boundary, TopologyRule *rule, Mesh *mesh, Error *error)
{
    const Domain *domain = state->domain;
    const double finest = rule->finest;
    const DryingRule drying = {surface_first_side(domain), finest, state->drying};
    BoundaryRuns runs = boundary_runs_of(boundary, shape, &state->parts, state->poses_before, &drying);
    if (!runs.count && state->clock.levels)
        return fail_as(error, FAILURE_TOPOLOGY_CHANGE,
                       "the liquid has run out, or is all thinner than [mesh] finest = %g; end the run "
                       "sooner, or make that smaller",
                       finest);
    if (!runs.count)
        return fail_input(error,
                          "%s: no liquid is left that is thicker than [mesh] finest = %g; make that smaller",
                          domain->setup->name, finest);
    SizeField sizes = cell_sizes_of_case(domain, frame, &state->parts, state->poses_before);
    cell_sizes_add_shape(&sizes, &runs, boundary, finest);
    BoundaryEdges edges = boundary_edges_divide(&runs, &sizes, &state->edges);
    const int inner = state->edges.count ? triangle_vertex_count(&state->before) - state->edges.count : 0;
    const TriangulationJob job = {&state->parts, state->poses_before,
                                  &sizes,        finest,
                                  inner,         (const Vec2 *)mesh_node(&state->before, state->edges.count)};
    const bool ok = triangulate(&job, &edges, mesh, error);
    if (ok)
        slivers_add_flat(domain, mesh, rule, &rule->slivers);
    else
        slivers_add_crossings(&edges, finest, &rule->slivers);
    free(edges.list);
    size_field_free(&sizes);
    boundary_runs_clear(&runs);
    return ok;
}

/* The index of the old surface's nearest node to each node of the new one. The caller frees the result. */
static int *match_surface_nodes(const TrackedState *state, const Domain *domain)
{
    const Domain *old = state->domain;
    int *nearest = NEW(int, domain->surface_count);
    for (int s = 0; s < domain->surface_count; s++) {
        const Vec2 x = vec2_at(mesh_node(&domain->mesh, domain->surface_nodes[s]));
        double least = INFINITY;
        for (int k = 0; k < old->surface_count; k++) {
            const Vec2 offset = vec2_minus(x, vec2_at(mesh_node(&state->before, old->surface_nodes[k])));
            if (vec2_dot(offset, offset) < least) {
                least = vec2_dot(offset, offset);
                nearest[s] = k;
            }
        }
    }
    return nearest;
}

/* Each real array that has a row for each surface node, and its time history, takes the nearest old row. */
static void transfer_surface_arrays(const Frame *frame, int old_count, const int *nearest, int count,
                                    Frame *rebuilt)
{
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++) {
        const char *suffix = strrchr(array->name, '.');
        const int axis = suffix && strcmp(suffix, FRAME_PAST_SUFFIX) == 0;
        Extent extent = array->extent;
        if (!array_is_surface_field(array->name) || array->type != ARRAY_REAL || extent.rank <= axis ||
            extent.size[axis] != old_count)
            continue;
        extent.size[axis] = 1;
        const long levels = axis ? extent.size[0] : 1, width = levels ? extent_count(extent) / levels : 0;
        extent.size[axis] = count;
        double *values = frame_put_reals(rebuilt, array->name, extent, NULL);
        for (long k = 0; old_count && k < levels * count; k++)
            vector_copy(width,
                        (const double *)array->data + (k / count * old_count + nearest[k % count]) * width,
                        values + k * width);
    }
}

static bool transfer(const TrackedState *state, const Frame *frame, const Domain *domain, Frame *rebuilt,
                     Error *error)
{
    int *nearest = match_surface_nodes(state, domain);
    transfer_surface_arrays(frame, state->domain->surface_count, nearest, domain->surface_count, rebuilt);
    Location *locations = state->clock.levels ? locate_new_nodes(&state->before, &domain->mesh) : NULL;
    const Array *solids = frame_find(frame, FRAME_SOLID_OUTLINE);
    frame_put(rebuilt, solids->name, solids->type, solids->extent, solids->data);
    const bool ok = (!locations || transfer_time_levels(state, frame, locations, domain, rebuilt, error)) &&
                    pockets_renew(domain, rebuilt, state->poses_before, state->clock.levels,
                                  locations ? frame : NULL, nearest, error);
    if (ok && locations)
        volume_return(state, locations, domain, domain_integers(domain, rebuilt, FRAME_SURFACE_POCKET, NULL),
                      domain_past(domain, &state->clock, rebuilt, FRAME_MESH_NODES, NULL));
    free(locations);
    free(nearest);
    return ok;
}

static bool replace_mesh(const TrackedState *state, Mesh mesh, double cut, Frame *frame, Error *error)
{
    Frame rebuilt = {0};
    Domain domain = {0};
    mesh.sides = state->before.sides;
    mesh.side_count = state->before.side_count;
    mesh_store(&mesh, &rebuilt);
    frame_put_text(&rebuilt, FRAME_CASE, state->domain->setup->text);
    frame_put_integer(&rebuilt, FRAME_STEP, state->clock.step);
    const bool ok = domain_load(&domain, &rebuilt, error) && transfer(state, frame, &domain, &rebuilt, error);
    if (ok) {
        domain_put_reals(&domain, &rebuilt, FRAME_REMAP_NODES, domain.mesh.nodes);
        domain_put_reals(&domain, &rebuilt, FRAME_REMAP_POSE, state->poses_before);
        domain_put_integers(&domain, &rebuilt, FRAME_SURFACE_NODES, domain.surface_nodes);
        domain_put_reals(&domain, &rebuilt, FRAME_SURFACE_DIRECTION, NULL);
        frame_put_integer(&rebuilt, FRAME_MESH_GENERATION,
                          frame_integer(frame, FRAME_MESH_GENERATION, 0) + (state->clock.levels > 0));
        frame_put_real(&rebuilt, FRAME_VOLUME_CUT,
                       state->clock.levels ? frame_real(frame, FRAME_VOLUME_CUT, 0) + cut : 0);
        frame_replace_rebuilt(frame, &rebuilt);
    }
    domain_clear(&domain);
    frame_clear(&rebuilt);
    return ok;
}

typedef enum { REMESH_FAILED, REMESH_TOO_COARSE, REMESH_NEEDLESS, REMESH_DONE } RemeshOutcome;

/* If the new mesh has slivers, they are cut away too, and the rest is meshed again. The rule is too coarse if
 * it finds more than the fraction `most_thin` of the liquid too thin. */
static RemeshOutcome remesh_by_rule(const TrackedState *state, const LiquidShape *shape, TopologyRule rule,
                                    double most_thin, RemeshRequest request, Frame *frame, Error *error)
{
    RemeshOutcome outcome = REMESH_FAILED;
    rule.slivers = request.cut_inverted ? slivers_inverted(state) : (Polygons){0};
    bool again = true;
    for (int round = 0; again; round++) {
        NewTopology topology;
        Mesh mesh = {0};
        const bool found = topology_apply(shape, &rule, state->before.axis, &topology, error);
        if (found && request.only_if_changed && !topology.changed)
            outcome = REMESH_NEEDLESS;
        if (found && topology.thin_fraction > most_thin)
            outcome = REMESH_TOO_COARSE;
        const int sliver_count = rule.slivers.count;
        const bool meshed =
            found && !outcome && mesh_liquid(state, frame, shape, &topology.boundary, &rule, &mesh, error);
        again = round < MOST_SLIVER_ROUNDS && rule.slivers.count > sliver_count;
        if (meshed && !again && mesh_check_cells(&mesh, error) &&
            replace_mesh(state, mesh, topology.cut, frame, error))
            outcome = REMESH_DONE;
        mesh_release(&mesh);
        polygons_clear(&topology.boundary);
    }
    polygons_clear(&rule.slivers);
    return outcome;
}

/* A liquid that has spread into a shallow layer is resolved rather than cut, by lowering `finest` for the
 * rest of the run. */
static RemeshOutcome remesh_finely_enough(TrackedState *state, const LiquidShape *shape, TopologyRule rule,
                                          RemeshRequest request, Frame *frame, Error *error)
{
    const double most_thin = state->clock.levels ? MOST_THIN : MOST_THIN_AT_START;
    rule.finest = state->finest;
    RemeshOutcome outcome = remesh_by_rule(state, shape, rule, most_thin, request, frame, error);
    while (outcome == REMESH_TOO_COARSE) {
        const double least = cell_sizes_least_finest(state->domain, frame, &state->parts);
        rule.finest = state->finest = fmax(least, REFINING_FACTOR * state->finest);
        frame_put_real(frame, FRAME_REMAP_FINEST, state->finest);
        outcome = remesh_by_rule(state, shape, rule, state->finest > least ? most_thin : INFINITY, request,
                                 frame, error);
    }
    return outcome;
}

/* A coarsened rule is there to get past one bad place, so it must not take the bulk of a shallow liquid. */
static RemeshOutcome remesh_coarsely(const TrackedState *state, const LiquidShape *shape, TopologyRule rule,
                                     int level, RemeshRequest request, Frame *frame, Error *error)
{
    rule.finest = state->finest * pow(COARSENING_FACTOR, level - 1);
    const RemeshOutcome outcome = remesh_by_rule(state, shape, rule, 2 * MOST_THIN, request, frame, error);
    if (outcome != REMESH_TOO_COARSE)
        return outcome;
    error_raise(error, FAILURE_MESHING,
                "the liquid cannot be meshed without cutting much of it away; use a smaller [mesh] size");
    return REMESH_FAILED;
}

bool tracked_remesh(TrackedState *state, const LiquidShape *shape, RemeshRequest request, Frame *frame,
                    bool *rebuilt, Error *error)
{
    TopologyRule rule = {.wetted = contact_points_advance(state)};
    for (int k = 0; request.added && k < request.added->count; k++) {
        const Polygon *added = &request.added->list[k];
        APPEND(rule.wetted.list, rule.wetted.count,
               (Polygon){added->count, COPY(Vec2, added->points, added->count)});
    }
    RemeshOutcome outcome;
    int level = request.coarsening;
    do {
        rule.keep_wedges = level == 0;
        outcome = level > 1 ? remesh_coarsely(state, shape, rule, level, request, frame, error)
                            : remesh_finely_enough(state, shape, rule, request, frame, error);
        request.only_if_changed = false;
    } while (outcome == REMESH_FAILED && !remesh_failure_is_final(error) && ++level <= MOST_COARSENING);
    polygons_clear(&rule.wetted);
    *rebuilt = outcome == REMESH_DONE;
    return outcome != REMESH_FAILED;
}
