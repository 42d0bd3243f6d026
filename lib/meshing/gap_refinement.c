/* Bisects each face repeatedly, until it is short enough for its distance from the other curves and is nearly
 * straight. */
#include "meshing/gap_refinement.h"

#include "base/memory.h"
#include "base/vector.h"

enum { MOST_HALVINGS = 6 };

/* The longest face, in widths of the gap. The first limit applies opposite a curve that is already divided,
 * and is large enough for the default gap at which bodies rest in contact. The second applies opposite a side
 * whose nodes can still be aligned with the face's. */
static const double STAGGERED_FACE_LIMIT = 4.4, ALIGNED_FACE_LIMIT = 12;
/* The greatest distance of a face's middle node from the middle of its chord, as a fraction of its length. A
 * quarter of a circle is within this limit. */
static const double MAX_SAGITTA = 0.2;

/* Returns, for each curve, a number that identifies its closed loop. The caller frees the numbers. */
static int *number_loops(const RegionBoundary *boundary)
{
    int *loops = NEW(int, boundary->count);
    for (int first = 0; first < boundary->count; first++)
        for (int s = first; !loops[s]; s = region_boundary_next(boundary, s))
            loops[s] = first + 1;
    return loops;
}

static bool curve_meets_body(const RegionBoundary *boundary, int curve, int body)
{
    bool meets = boundary->curves[region_boundary_next(boundary, curve)].body == body;
    for (int s = 0; s < boundary->count && !meets; s++)
        meets = boundary->curves[s].body == body && region_boundary_next(boundary, s) == curve;
    return meets;
}

/* Sets opposite [count] for the curves that can form a gap with curve `own`. They are those of other loops
 * and, if it is a hull, the other bodies' hulls and the walls that its body does not meet. */
static void find_opposite_curves(const RegionBoundary *boundary, const int *loops, int own, bool *opposite)
{
    const int body = boundary->curves[own].body;
    for (int s = 0; s < boundary->count; s++) {
        const BoundaryCurve *other = &boundary->curves[s];
        const bool wall = other->type != BOUNDARY_SURFACE && other->type != BOUNDARY_PERIODIC;
        opposite[s] = loops[s] != loops[own] ||
                      (body >= 0 && (other->body >= 0 ? other->body != body
                                                      : wall && !curve_meets_body(boundary, s, body)));
    }
}

/* The longest that a face may be at x, up to `most`. `aligned` says that meshing/hull_alignment.h has
 * divided its curve. */
static double longest_face(const RegionBoundary *boundary, const bool *opposite, bool aligned,
                           const double x[2], double most)
{
    for (int s = 0; s < boundary->count; s++) {
        const BoundaryCurve *other = &boundary->curves[s];
        const Outline *curve = other->faces.count ? &other->faces : &other->curve;
        /* Among grains, a hull that is not aligned is on an axis or in a surface. Its lubrication needs short
         * faces. */
        const bool staggered =
            other->faces.count ? !(aligned && other->whole) : boundary->granular && !aligned;
        const double widths = staggered ? STAGGERED_FACE_LIMIT : ALIGNED_FACE_LIMIT;
        if (!opposite[s] ||
            widths * (vector_distance(2, x, outline_end(curve, 0)) - outline_length(curve)) > most)
            continue;
        double nearest[2];
        outline_point(curve, outline_nearest(curve, x, 0), nearest);
        most = fmin(most, widths * vector_distance(2, x, nearest));
    }
    return most;
}

/* Returns whether any pair of faces was bisected. */
static bool halve_long_faces(RegionBoundary *boundary, const bool *opposite, int own, double length_factor)
{
    Outline *faces = &boundary->curves[own].faces;
    bool *halved = NEW(bool, faces->count), any = false;
    for (int k = 0; k < faces->count; k++) {
        const double length = faces->arc_length[k + 1] - faces->arc_length[k];
        const double *start = faces->points[2L * k];
        const double sagitta =
            hypot(start[2] - (start[0] + start[4]) / 2, start[3] - (start[1] + start[5]) / 2);
        /* A hull's face at a contact line may cut across a corner of the shape. Its halves would not lie on
         * the hull, so it is allowed twice the sagitta. */
        const bool is_hull_end =
            boundary->curves[own].body >= 0 && (k == 0 || k == faces->count - 1) && length_factor == 1;
        if (sagitta > (is_hull_end ? 2 : length_factor) * MAX_SAGITTA * length ||
            longest_face(boundary, opposite, boundary->granular && boundary->curves[own].whole, start + 2,
                         length / length_factor) < length / length_factor)
            any = halved[k] = halved[k ^ 1] = true;
    }
    outline_halve(faces, halved);
    free(halved);
    return any;
}

void refine_narrow_gaps(RegionBoundary *boundary, double length_factor)
{
    int *loops = number_loops(boundary);
    bool *opposite = NEW(bool, boundary->count);
    for (int s = 0; s < boundary->count; s++) {
        if (!boundary->curves[s].faces.count || boundary->curves[s].type == BOUNDARY_PERIODIC)
            continue;
        find_opposite_curves(boundary, loops, s, opposite);
        for (int round = 0; round < MOST_HALVINGS; round++)
            if (!halve_long_faces(boundary, opposite, s, length_factor))
                break;
    }
    free(opposite);
    free(loops);
}
