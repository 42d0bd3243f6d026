#include "remap/contact_line_hull_2d.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/topology_change.h"

/* A corner has a node if one lies within this share of a face from it. */
static const double AT_CORNER = 0.05;
/* The most that a face bulges, as a share of its chord: enough for a right angle. */
static const double BULGE = 0.375;
/* On a hull less steep than this, the least rise sends a waterline so far that no step can follow it. */
static const double LEVEL = 0.1;

static void built_local(const ReferenceMesh *layout, const WettedArc *wetted, int index, double local[2])
{
    pose_to_body(2, layout->poses + (long)wetted->body * POSE_SIZE,
                 mesh_node(&layout->mesh, wetted->chain->nodes[index]), local);
}

/* A hull with no `shape` is known only as far as it is wet. */
static bool trace(const ReferenceMesh *layout, const Shape *shape, WettedArc *wetted, Error *error)
{
    const int count = 2 * wetted->chain->count + 1;
    double *local = NEW(double, 2 * count);
    for (int k = 0; k < count; k++)
        built_local(layout, wetted, k, local + 2L * k);
    const bool drawn = !shape_is_given(shape);
    if (drawn) {
        outline_through(&wetted->outline, wetted->chain->count, local);
        outline_extend(&wetted->outline);
    }
    const bool ok = drawn || outline_of_shape(&wetted->outline, shape, error);
    wetted->along = NEW(double, count);
    for (int k = 0; ok && k < count; k++)
        wetted->along[k] = outline_nearest(&wetted->outline, local + 2L * k, k ? wetted->along[k - 1] : 0);
    free(local);
    return ok;
}

static void list_corners(WettedArc *wetted)
{
    const Outline *outline = &wetted->outline;
    const double lap = outline_length(outline), end = wetted->along[2L * wetted->chain->count] + lap;
    double at = wetted->along[0] - lap;
    while ((at = outline_next_corner(outline, at)) < end)
        APPEND(wetted->corners, wetted->corner_count, at);
}

double wetted_arc_next_corner(const WettedArc *wetted, double after)
{
    for (int k = 0; k < wetted->corner_count; k++)
        if (wetted->corners[k] > after)
            return wetted->corners[k];
    return INFINITY;
}

/* Twice the area of a triangle, positive if it goes clockwise. */
static double clockwise(const double a[2], const double b[2], const double c[2])
{
    return (b[1] - a[1]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[1] - a[1]);
}

/* A parabola's segment is 4/3 of the triangle on its middle, or 2/3 of its chord times its bulge. */
void wetted_arc_middle(const WettedArc *wetted, double from, double to, double middle[2])
{
    outline_point(&wetted->outline, (from + to) / 2, middle);
    if (wetted_arc_next_corner(wetted, from) >= to)
        return;
    double first[2], start[2], end[2], area = 0;
    outline_point(&wetted->outline, from, first);
    vector_copy(2, first, end);
    for (double at = from; at < to;) {
        const double next = fmin(wetted_arc_next_corner(wetted, at), to);
        vector_copy(2, end, start);
        outline_point(&wetted->outline, (at + next) / 2, middle);
        outline_point(&wetted->outline, next, end);
        area += clockwise(first, start, end) / 2 + 2 * clockwise(start, middle, end) / 3;
        at = next;
    }
    const double chord[2] = {end[0] - first[0], end[1] - first[1]};
    const double bulge = fmin(fmax(1.5 * area / vector_dot(2, chord, chord), -BULGE), BULGE);
    middle[0] = first[0] + chord[0] / 2 - bulge * chord[1];
    middle[1] = first[1] + chord[1] / 2 + bulge * chord[0];
}

static void find_holds(WettedArc *wetted)
{
    const double *along = wetted->along;
    const int last = 2 * wetted->chain->count;
    wetted->hold[0] = along[last];
    wetted->hold[1] = along[0];
    for (int k = 2; k < last; k += 2) {
        const double slack = AT_CORNER * fmin(along[k] - along[k - 2], along[k + 2] - along[k]);
        if (wetted_arc_next_corner(wetted, along[k] - slack) < along[k] + slack) {
            wetted->hold[0] = fmin(wetted->hold[0], along[k]);
            wetted->hold[1] = along[k];
        }
    }
}

HullContactLines2d *hull_contact_lines_2d_new(const ReferenceMesh *layout, const Domain *domain, Error *error)
{
    HullContactLines2d *made = NEW(HullContactLines2d, 1);
    made->layout = layout;
    made->chains = chains_find(domain, &made->chain_count);
    made->wetted = NEW(WettedArc, made->chain_count);
    for (const BoundaryChain *chain = made->chains; chain < made->chains + made->chain_count; chain++) {
        const int body = domain->roles[chain->side].body;
        if (body == NO_BODY || !layout->afloat[body])
            continue;
        WettedArc *wetted = &made->wetted[made->wetted_count++];
        *wetted = (WettedArc){.body = body, .chain = chain};
        for (int end = 0; end < 2; end++)
            wetted->afloat[end] = layout->roles[chain_end(chain, end)].surface;
        if (!trace(layout, &domain->setup->bodies[body].shape, wetted, error)) {
            hull_contact_lines_2d_free(made);
            return NULL;
        }
        list_corners(wetted);
        find_holds(wetted);
    }
    return made;
}

void hull_contact_lines_2d_free(HullContactLines2d *waterlines)
{
    if (!waterlines)
        return;
    for (int w = 0; w < waterlines->wetted_count; w++) {
        outline_clear(&waterlines->wetted[w].outline);
        free(waterlines->wetted[w].along);
        free(waterlines->wetted[w].corners);
    }
    free(waterlines->wetted);
    chains_free(waterlines->chains, waterlines->chain_count);
    free(waterlines);
}

/* How far a node was built off the outline. It keeps that, so that the built pose gives the built mesh. */
static void built_offset(const ReferenceMesh *layout, const WettedArc *wetted, int index, double offset[2])
{
    double point[2];
    built_local(layout, wetted, index, offset);
    if (index % 2)
        wetted_arc_middle(wetted, wetted->along[index - 1], wetted->along[index + 1], point);
    else
        outline_point(&wetted->outline, wetted->along[index], point);
    vector_add(2, -1, point, offset);
}

/* The outline's unit tangent, in the world's axes. It goes clockwise, so to the right along a deck. */
static void heading(const Outline *outline, const double *pose, double distance, double tangent[2])
{
    const double turned[POSE_SIZE] = {[POSE_TURN] = pose[POSE_TURN]}, step = 1e-7 * outline_length(outline);
    double behind[2], ahead[2];
    outline_point(outline, distance - step, behind);
    outline_point(outline, distance + step, ahead);
    vector_add(2, -1, behind, ahead);
    pose_to_world(2, turned, ahead, tangent);
    vector_scale(2, 1 / vector_norm(2, tangent), tangent);
}

/* The waterline is the crossing nearest to where it was built, shifted with the body but not turned. */
static bool find_end(const ReferenceMesh *layout, const WettedArc *wetted, const Domain *domain,
                     const Placement *placement, int end, double *distance, Error *error)
{
    const int node = chain_end(wetted->chain, end), index = end * 2 * wetted->chain->count;
    const double *pose = placement->poses + (long)wetted->body * POSE_SIZE;
    const double *built = layout->poses + (long)wetted->body * POSE_SIZE,
                 *was = mesh_node(&layout->mesh, node);
    const double place[2] = {was[0] + pose[0] - built[0], placement->heights[domain->surface_index[node]]};
    /* The hull rises out of the water beyond the run's last node, and sinks into it at the first. */
    const double sense = end ? 1 : -1,
                 rising[2] = {sense * sin(pose[POSE_TURN]), sense * cos(pose[POSE_TURN])};
    double local[2], offset[2];
    pose_to_body(2, pose, place, local);
    built_offset(layout, wetted, index, offset);
    vector_add(2, -1, offset, local);
    const double laps = (pose[POSE_TURN] - built[POSE_TURN]) / (2 * M_PI);
    *distance = outline_crossing(&wetted->outline, rising, vector_dot(2, rising, local), local,
                                 wetted->along[index] + laps * outline_length(&wetted->outline));
    if (!isnan(*distance)) {
        double tangent[2];
        heading(&wetted->outline, pose, *distance, tangent);
        return fabs(tangent[1]) > LEVEL ||
               fail_hull_leaves_surface(domain, wetted->body, tangent[0] > 0, place, error);
    }
    double keel[2];
    outline_point(&wetted->outline, wetted->along[wetted->chain->count], keel);
    vector_add(2, -1, local, keel);
    return fail_hull_leaves_surface(domain, wetted->body, sense * vector_dot(2, rising, keel) < 0, place,
                                    error);
}

bool wetted_arc_ends(const ReferenceMesh *layout, const WettedArc *wetted, const Domain *domain,
                     const Placement *placement, double ends[2], Error *error)
{
    for (int end = 0; end < 2; end++) {
        ends[end] = wetted->along[end ? 2 * wetted->chain->count : 0];
        if (wetted->afloat[end] && !find_end(layout, wetted, domain, placement, end, &ends[end], error))
            return false;
    }
    return true;
}

/* Where the run's node k has slid to. */
static double slid(const WettedArc *wetted, const double ends[2], int k)
{
    double distance = wetted->along[k];
    for (int end = 0; end < 2; end++) {
        const double from = wetted->along[end ? 2 * wetted->chain->count : 0];
        distance +=
            (ends[end] - from) * fmax(0, (wetted->hold[end] - wetted->along[k]) / (wetted->hold[end] - from));
    }
    return distance;
}

static void slide(const ReferenceMesh *layout, const WettedArc *wetted, const double *pose,
                  const double ends[2], double *nodes)
{
    for (int k = 0; k <= 2 * wetted->chain->count; k++) {
        double local[2], offset[2];
        if (k % 2)
            wetted_arc_middle(wetted, slid(wetted, ends, k - 1), slid(wetted, ends, k + 1), local);
        else
            outline_point(&wetted->outline, slid(wetted, ends, k), local);
        built_offset(layout, wetted, k, offset);
        vector_add(2, 1, offset, local);
        pose_to_world(2, pose, local, nodes + 2L * wetted->chain->nodes[k]);
    }
}

bool hull_contact_lines_2d_place(const HullContactLines2d *waterlines, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error)
{
    for (int w = 0; w < waterlines->wetted_count; w++) {
        const WettedArc *wetted = &waterlines->wetted[w];
        double ends[2];
        if (!wetted_arc_ends(waterlines->layout, wetted, domain, placement, ends, error))
            return false;
        slide(waterlines->layout, wetted, placement->poses + (long)wetted->body * POSE_SIZE, ends, nodes);
    }
    return true;
}
