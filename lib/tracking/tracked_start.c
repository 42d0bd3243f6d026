/* Checks where the bodies lie, finds the liquid's shape, and meshes it as any later remeshing would. */
#include "tracking/tracked_start.h"

#include "base/memory.h"
#include "domain/arrays.h"
#include "domain/contact_line.h"
#include "domain/free_surface.h"
#include "mesh/geometry.h"
#include "mesh/level_set_contour.h"
#include "meshing/placement_errors.h"
#include "tracking/dry_inflows.h"
#include "tracking/solid_outline.h"
#include "tracking/tracked_motion.h"
#include "tracking/tracked_remesh.h"

/* As fractions of `finest`: the error of a fill's outline, and the least distance between two solids. */
static const double FILL_TOLERANCE = 1e-4, LEAST_GAP = 1e-3;

static bool has_faces(const Domain *domain, int body)
{
    bool any = false;
    for (int f = 0; f < domain->mesh.face_count; f++)
        any |= domain_role(domain, &domain->mesh.faces[f])->body == body;
    return any;
}

bool tracked_start_is_needed(const Domain *domain)
{
    const Case *setup = domain->setup;
    bool needed = setup->fluid.fill || surface_overhang(domain, NULL) || surface_angle_on_floor(domain) >= 0;
    for (int body = 0; body < setup->body_count; body++)
        needed |= !has_faces(domain, body) || setup->bodies[body].pinned;
    return needed;
}

bool tracked_start_is_needed_in_steady(const Domain *domain)
{
    return domain->setup->time.steady && domain->surface_count && solid_outline_is_known(domain) &&
           (surface_overhang(domain, NULL) || surface_angle_on_floor(domain) >= 0);
}

static bool is_on_axis(const Domain *domain, const SolidPart *part)
{
    bool on = domain->mesh.axis != NO_AXIS && part->body == NO_BODY;
    for (int n = 0; on && n <= 2 * part->curve.count; n++)
        on = fabs(part->curve.points[n][1 - domain->mesh.axis]) < 1e-9 * outline_length(&part->curve);
    return on;
}

static bool chords_meet(Vec2 a, Vec2 b, Vec2 p, Vec2 q, double gap)
{
    return vec2_ray_to_segment(a, vec2_minus(b, a), p, q) <= 1 || vec2_distance_to_segment(a, p, q) < gap ||
           vec2_distance_to_segment(p, a, b) < gap;
}

static bool parts_meet(const TrackedState *state, const SolidPart *first, const SolidPart *second,
                       Vec2 *place)
{
    for (int i = 0; i < 2 * first->curve.count; i++) {
        const Vec2 a = *place = part_sample(first, state->poses, i),
                   b = part_sample(first, state->poses, i + 1);
        for (int j = 0; j < 2 * second->curve.count; j++)
            if (chords_meet(a, b, part_sample(second, state->poses, j),
                            part_sample(second, state->poses, j + 1), LEAST_GAP * state->finest))
                return true;
    }
    return false;
}

/* A body that crosses nothing is wholly inside or outside of the container, and of each other body. It is in
 * the open if adding it to the other solids leaves less room for the fluid. */
static bool is_in_the_open(const LiquidShape *shape, int loop)
{
    RegionPool *pool = region_pool_new();
    Polygon *others = COPY(Polygon, shape->solids.list, shape->solids.count);
    others[loop] = others[shape->solids.count - 1];
    const double taken = region_area(pool, region_of(pool, shape->solids.count - 1, others)) -
                         region_area(pool, region_of(pool, shape->solids.count, shape->solids.list));
    free(others);
    region_pool_free(pool);
    return taken > 1e-3 * fabs(polygon_area(&shape->solids.list[loop]));
}

/* Reports a body that is not in the open as being inside another body, if it is, or else outside the
 * container. */
static bool fail_body_enclosed(const TrackedState *state, const LiquidShape *shape, const SolidPart *part,
                               Error *error)
{
    const Case *setup = state->domain->setup;
    const Vec2 x = part_point(part, state->poses, outline_length(&part->curve) / 2);
    for (const SolidPart *other = state->parts.list; other < state->parts.list + state->parts.count; other++)
        if (other->body != NO_BODY && other->body != part->body &&
            polygon_contains(&shape->solids.list[other->loop], x))
            return fail_body_meets(setup, part->body, other->body, 2, (const double[]){x.x, x.y}, error);
    return fail_body_outside(&setup->bodies[part->body], error);
}

/* The bodies that are in the mesh have been checked already. */
static bool check_bodies(const TrackedState *state, const LiquidShape *shape, Error *error)
{
    const Domain *domain = state->domain;
    const SolidPart *end = state->parts.list + state->parts.count;
    for (const SolidPart *part = state->parts.list; part < end; part++)
        for (const SolidPart *other = state->parts.list; other < end; other++) {
            Vec2 place;
            if (part->body > other->body && !has_faces(domain, part->body) && !is_on_axis(domain, other) &&
                !solids_may_be_joined(domain->setup, part->body, other->body) &&
                parts_meet(state, part, other, &place))
                return fail_body_meets(domain->setup, part->body, other->body, 2,
                                       (const double[]){place.x, place.y}, error);
        }
    for (const SolidPart *part = state->parts.list; part < end; part++)
        if (part->body != NO_BODY && part->before >= part - state->parts.list &&
            !is_in_the_open(shape, part->loop))
            return fail_body_enclosed(state, shape, part, error);
    return true;
}

static bool shape_of_fill(const TrackedState *state, LiquidShape *shape, Error *error)
{
    const Domain *domain = state->domain;
    double low[3], high[3];
    mesh_bounds(&domain->mesh, low, high);
    Outline *curves = NULL;
    int count = 0;
    if (!condition_contours(domain->setup->fluid.fill, low, high, state->finest,
                            FILL_TOLERANCE * state->finest, &curves, &count, error))
        return false;

    *shape = liquid_shape_of_curves(count, curves, surface_first_side(domain), &state->parts, state->poses);
    for (int k = 0; k < count; k++)
        outline_clear(&curves[k]);
    free(curves);
    return true;
}

static bool fail_empty_fill(const TrackedState *state, Error *error)
{
    return fail_input(error,
                      "%s: `fill` holds nowhere in the mesh, or only where it is thinner than [mesh] "
                      "finest = %g; check the condition, such as `y < 0.1`",
                      state->domain->setup->name, state->finest);
}

bool tracked_record_solids(const Domain *domain, const double *poses, const Mesh *built,
                           const double *built_poses, Frame *frame, Error *error)
{
    SolidParts parts = {0};
    const bool ok = solid_outline_make(domain, poses, frame, error) &&
                    solid_parts_read(&parts, domain, frame, error) &&
                    cell_sizes_record(domain, built, &parts, built_poses, frame, error);
    solid_parts_clear(&parts);
    return ok;
}

/* The contact points go to their heights along the walls, and the surface's other nodes follow them sideways.
 */
static LiquidShape shape_at_heights(const TrackedState *state, const double *heights)
{
    const Domain *domain = state->domain;
    Mesh raised = domain->mesh;
    raised.nodes = COPY(double, raised.nodes, 2L * raised.node_count);
    for (int s = 0; s < domain->surface_count; s++)
        mesh_node(&raised, domain->surface_nodes[s])[1] = heights[s];
    const LiquidShape shape = liquid_shape_of_mesh(domain, &raised, &state->parts, state->poses);
    free(raised.nodes);
    return shape;
}

bool tracked_start(Domain *domain, Frame *frame, Error *error)
{
    TrackedState state = {0};
    LiquidShape shape = {0};
    Polygons layers = {0};
    const double *poses = domain_reals(domain, frame, FRAME_BODY_POSE, error);
    bool rebuilt, ok = poses && tracked_record_solids(domain, poses, &domain->mesh, poses, frame, error) &&
                       tracked_state_read(&state, domain, frame, error);
    if (ok && domain->setup->fluid.fill)
        ok = shape_of_fill(&state, &shape, error) && dry_inflows_cover(&state, &shape, &layers, error) &&
             (shape.liquid.count || layers.count || fail_empty_fill(&state, error));
    else if (ok)
        shape = shape_at_heights(&state, domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, NULL));
    ok = ok && check_bodies(&state, &shape, error) &&
         tracked_remesh(&state, &shape, (RemeshRequest){.added = &layers}, frame, &rebuilt, error);
    polygons_clear(&layers);
    liquid_shape_clear(&shape);
    tracked_state_clear(&state);
    ok = ok && domain_load(domain, frame, error) && tracked_state_read(&state, domain, frame, error) &&
         dry_inflows_check(&state, error) && tracked_motion_predict(&state, frame, error);
    tracked_state_clear(&state);
    frame_put_real(frame, FRAME_VOLUME_CORRECTED, 0);
    return ok;
}
