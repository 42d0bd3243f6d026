/* Parametrises each floating hull's outline by arc length, finds the contact points on it, and
 * interpolates the other nodes' arc lengths between them. */
#include "remap/contact_line_hull_2d.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/topology_change.h"

/* A corner has a node if a node lies within this fraction of a face's length from it. */
static const double CORNER_TOLERANCE = 0.05;
/* The greatest offset of a face's middle from its chord, as a fraction of the chord. It is enough to keep
 * the area across a right angle. */
static const double MAX_SAGITTA = 0.375;
/* The least sine of the hull's slope at a contact line. On a flatter hull, a slight rise of the surface
 * moves the contact line further than a time step can follow. */
static const double MIN_STEEPNESS = 0.1;

static void reference_body_point(const ReferenceMesh *reference, const WettedArc *wetted, int index,
                                 double local[2])
{
    pose_to_body(2, reference->poses + (long)wetted->body * POSE_SIZE,
                 mesh_node(&reference->mesh, wetted->chain->nodes[index]), local);
}

/* Builds the outline and finds each node's arc length. A body with no `shape` is known only from its
 * wetted faces, whose curve is extrapolated beyond both ends. */
static bool make_outline(const ReferenceMesh *reference, const Shape *shape, WettedArc *wetted, Error *error)
{
    const int count = 2 * wetted->chain->count + 1;
    double *local = NEW(double, 2 * count);
    for (int k = 0; k < count; k++)
        reference_body_point(reference, wetted, k, local + 2L * k);
    const bool from_mesh = !shape_is_given(shape);
    if (from_mesh) {
        outline_through(&wetted->outline, wetted->chain->count, local);
        outline_extend(&wetted->outline);
    }
    const bool ok = from_mesh || outline_of_shape(&wetted->outline, shape, error);
    wetted->arc_length = NEW(double, count);
    for (int k = 0; ok && k < count; k++)
        wetted->arc_length[k] =
            outline_nearest(&wetted->outline, local + 2L * k, k ? wetted->arc_length[k - 1] : 0);
    free(local);
    return ok;
}

static void list_corners(WettedArc *wetted)
{
    const Outline *outline = &wetted->outline;
    const double perimeter = outline_length(outline),
                 end = wetted->arc_length[2L * wetted->chain->count] + perimeter;
    double at = wetted->arc_length[0] - perimeter;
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

/* Twice the area of a triangle, positive if its vertices go clockwise. */
static double twice_clockwise_area(const double a[2], const double b[2], const double c[2])
{
    return (b[1] - a[1]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[1] - a[1]);
}

/* The area of a parabolic segment is 4/3 that of the triangle through its ends and middle, or 2/3 of its
 * chord times its sagitta. */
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
        area +=
            twice_clockwise_area(first, start, end) / 2 + 2 * twice_clockwise_area(start, middle, end) / 3;
        at = next;
    }
    const double chord[2] = {end[0] - first[0], end[1] - first[1]};
    const double sagitta = fmin(fmax(1.5 * area / vector_dot(2, chord, chord), -MAX_SAGITTA), MAX_SAGITTA);
    middle[0] = first[0] + chord[0] / 2 - sagitta * chord[1];
    middle[1] = first[1] + chord[1] / 2 + sagitta * chord[0];
}

static void find_slide_limits(WettedArc *wetted)
{
    const double *arc_length = wetted->arc_length;
    const int last = 2 * wetted->chain->count;
    wetted->slide_limit[0] = arc_length[last];
    wetted->slide_limit[1] = arc_length[0];
    for (int k = 2; k < last; k += 2) {
        const double tolerance =
            CORNER_TOLERANCE * fmin(arc_length[k] - arc_length[k - 2], arc_length[k + 2] - arc_length[k]);
        if (wetted_arc_next_corner(wetted, arc_length[k] - tolerance) < arc_length[k] + tolerance) {
            wetted->slide_limit[0] = fmin(wetted->slide_limit[0], arc_length[k]);
            wetted->slide_limit[1] = arc_length[k];
        }
    }
}

HullContactLines2d *hull_contact_lines_2d_new(const ReferenceMesh *reference, const Domain *domain,
                                              Error *error)
{
    HullContactLines2d *made = NEW(HullContactLines2d, 1);
    made->reference = reference;
    made->chains = chains_find(domain, &made->chain_count);
    made->wetted = NEW(WettedArc, made->chain_count);
    for (const BoundaryChain *chain = made->chains; chain < made->chains + made->chain_count; chain++) {
        const int body = domain->roles[chain->side].body;
        if (body == NO_BODY || !reference->floating[body])
            continue;
        WettedArc *wetted = &made->wetted[made->wetted_count++];
        *wetted = (WettedArc){.body = body, .chain = chain};
        for (int end = 0; end < 2; end++)
            wetted->at_contact_line[end] = reference->roles[chain_end(chain, end)].surface;
        if (!make_outline(reference, &domain->setup->bodies[body].shape, wetted, error)) {
            hull_contact_lines_2d_free(made);
            return NULL;
        }
        list_corners(wetted);
        find_slide_limits(wetted);
    }
    return made;
}

void hull_contact_lines_2d_free(HullContactLines2d *contact_lines)
{
    if (!contact_lines)
        return;
    for (int w = 0; w < contact_lines->wetted_count; w++) {
        outline_clear(&contact_lines->wetted[w].outline);
        free(contact_lines->wetted[w].arc_length);
        free(contact_lines->wetted[w].corners);
    }
    free(contact_lines->wetted);
    chains_free(contact_lines->chains, contact_lines->chain_count);
    free(contact_lines);
}

/* The offset from the outline of a node of the reference mesh. The node keeps this offset as it slides, so
 * that the reference pose reproduces the reference mesh. */
static void reference_offset(const ReferenceMesh *reference, const WettedArc *wetted, int index,
                             double offset[2])
{
    double point[2];
    reference_body_point(reference, wetted, index, offset);
    if (index % 2)
        wetted_arc_middle(wetted, wetted->arc_length[index - 1], wetted->arc_length[index + 1], point);
    else
        outline_point(&wetted->outline, wetted->arc_length[index], point);
    vector_add(2, -1, point, offset);
}

/* The outline's unit tangent, in the world's axes. The outline runs clockwise, so the tangent points to
 * the right on a deck. */
static void outline_tangent(const Outline *outline, const double *pose, double arc_length, double tangent[2])
{
    const double rotation[POSE_SIZE] = {[POSE_TURN] = pose[POSE_TURN]}, step = 1e-7 * outline_length(outline);
    double behind[2], ahead[2];
    outline_point(outline, arc_length - step, behind);
    outline_point(outline, arc_length + step, ahead);
    vector_add(2, -1, behind, ahead);
    pose_to_world(2, rotation, ahead, tangent);
    vector_scale(2, 1 / vector_norm(2, tangent), tangent);
}

/* Finds the arc length at which the outline crosses the surface's height. Of several crossings it takes
 * the nearest to the node's reference position, translated with the body but not rotated. */
static bool find_contact_point(const ReferenceMesh *reference, const WettedArc *wetted, const Domain *domain,
                               const Placement *placement, int end, double *arc_length, Error *error)
{
    const int node = chain_end(wetted->chain, end), index = end * 2 * wetted->chain->count;
    const double *pose = placement->poses + (long)wetted->body * POSE_SIZE;
    const double *reference_pose = reference->poses + (long)wetted->body * POSE_SIZE,
                 *reference_node = mesh_node(&reference->mesh, node);
    const double estimate[2] = {reference_node[0] + pose[0] - reference_pose[0],
                                placement->heights[domain->surface_index[node]]};
    /* The outline enters the water at the chain's first node, and leaves it at the last. */
    const double sense = end ? 1 : -1,
                 rising[2] = {sense * sin(pose[POSE_TURN]), sense * cos(pose[POSE_TURN])};
    double local[2], offset[2];
    pose_to_body(2, pose, estimate, local);
    reference_offset(reference, wetted, index, offset);
    vector_add(2, -1, offset, local);
    const double revolutions = (pose[POSE_TURN] - reference_pose[POSE_TURN]) / (2 * M_PI);
    *arc_length =
        outline_crossing(&wetted->outline, rising, vector_dot(2, rising, local), local,
                         wetted->arc_length[index] + revolutions * outline_length(&wetted->outline));
    if (!isnan(*arc_length)) {
        double tangent[2];
        outline_tangent(&wetted->outline, pose, *arc_length, tangent);
        return fabs(tangent[1]) > MIN_STEEPNESS ||
               fail_hull_leaves_surface(domain, wetted->body, tangent[0] > 0, estimate, error);
    }
    double wetted_middle[2];
    outline_point(&wetted->outline, wetted->arc_length[wetted->chain->count], wetted_middle);
    vector_add(2, -1, local, wetted_middle);
    return fail_hull_leaves_surface(domain, wetted->body, sense * vector_dot(2, rising, wetted_middle) < 0,
                                    estimate, error);
}

bool wetted_arc_ends(const ReferenceMesh *reference, const WettedArc *wetted, const Domain *domain,
                     const Placement *placement, double ends[2], Error *error)
{
    for (int end = 0; end < 2; end++) {
        ends[end] = wetted->arc_length[end ? 2 * wetted->chain->count : 0];
        if (wetted->at_contact_line[end] &&
            !find_contact_point(reference, wetted, domain, placement, end, &ends[end], error))
            return false;
    }
    return true;
}

/* The arc length of the chain's node k when its ends are at `ends`. */
static double slid_arc_length(const WettedArc *wetted, const double ends[2], int k)
{
    double arc_length = wetted->arc_length[k];
    for (int end = 0; end < 2; end++) {
        const double from = wetted->arc_length[end ? 2 * wetted->chain->count : 0];
        arc_length += (ends[end] - from) * fmax(0, (wetted->slide_limit[end] - wetted->arc_length[k]) /
                                                       (wetted->slide_limit[end] - from));
    }
    return arc_length;
}

static void slide_nodes(const ReferenceMesh *reference, const WettedArc *wetted, const double *pose,
                        const double ends[2], double *nodes)
{
    for (int k = 0; k <= 2 * wetted->chain->count; k++) {
        double local[2], offset[2];
        if (k % 2)
            wetted_arc_middle(wetted, slid_arc_length(wetted, ends, k - 1),
                              slid_arc_length(wetted, ends, k + 1), local);
        else
            outline_point(&wetted->outline, slid_arc_length(wetted, ends, k), local);
        reference_offset(reference, wetted, k, offset);
        vector_add(2, 1, offset, local);
        pose_to_world(2, pose, local, nodes + 2L * wetted->chain->nodes[k]);
    }
}

bool hull_contact_lines_2d_place(const HullContactLines2d *contact_lines, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error)
{
    for (int w = 0; w < contact_lines->wetted_count; w++) {
        const WettedArc *wetted = &contact_lines->wetted[w];
        double ends[2];
        if (!wetted_arc_ends(contact_lines->reference, wetted, domain, placement, ends, error))
            return false;
        slide_nodes(contact_lines->reference, wetted, placement->poses + (long)wetted->body * POSE_SIZE, ends,
                    nodes);
    }
    return true;
}
