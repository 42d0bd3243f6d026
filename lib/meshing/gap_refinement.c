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

/* The longest that a face of curve `own` may be at x, up to `most`. Curves of the same loop are ignored,
 * unless the two are the hulls of different bodies. */
static double longest_face(const RegionBoundary *boundary, const int *loops, int own, const double x[2],
                           double most)
{
    const int body = boundary->curves[own].body;
    for (int s = 0; s < boundary->count; s++) {
        const BoundaryCurve *other = &boundary->curves[s];
        const Outline *curve = other->faces.count ? &other->faces : &other->curve;
        const double widths = other->faces.count ? STAGGERED_FACE_LIMIT : ALIGNED_FACE_LIMIT;
        if ((loops[s] == loops[own] && (body < 0 || other->body < 0 || other->body == body)) ||
            widths * (vector_distance(2, x, outline_end(curve, 0)) - outline_length(curve)) > most)
            continue;
        double nearest[2];
        outline_point(curve, outline_nearest(curve, x, 0), nearest);
        most = fmin(most, widths * vector_distance(2, x, nearest));
    }
    return most;
}

/* Returns whether any pair of faces was bisected. */
static bool halve_long_faces(RegionBoundary *boundary, const int *loops, int own, double length_factor)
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
            longest_face(boundary, loops, own, start + 2, length / length_factor) < length / length_factor)
            any = halved[k] = halved[k ^ 1] = true;
    }
    outline_halve(faces, halved);
    free(halved);
    return any;
}

void refine_narrow_gaps(RegionBoundary *boundary, double length_factor)
{
    int *loops = number_loops(boundary);
    for (int s = 0; s < boundary->count; s++)
        for (int round = 0; round < MOST_HALVINGS; round++)
            if (!boundary->curves[s].faces.count || boundary->curves[s].type == BOUNDARY_PERIODIC ||
                !halve_long_faces(boundary, loops, s, length_factor))
                break;
    free(loops);
}
