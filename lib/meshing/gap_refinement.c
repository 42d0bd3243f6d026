#include "meshing/gap_refinement.h"

#include "base/memory.h"
#include "base/vector.h"

enum { MOST_HALVINGS = 6 };

/* The longest face, in widths of the gap: opposite faces that are laid already, and opposite a side whose
 * nodes can still be put across from its own. The first allows the film on which bodies rest unless told
 * otherwise. */
static const double STAGGERED = 4.4, ALIGNED = 12;
/* The most that a face bulges, over its length. A quarter of a circle is within it. */
static const double SAG = 0.2;

/* For each stretch, the first of its loop. */
static int *number_loops(const RegionBoundary *border)
{
    int *loops = NEW(int, border->count);
    for (int first = 0; first < border->count; first++)
        for (int s = first; !loops[s]; s = region_boundary_next(border, s))
            loops[s] = first + 1;
    return loops;
}

/* The longest that a face at x may be, up to `most`. A stretch's own loop counts only at another body. */
static double longest_face(const RegionBoundary *border, const int *loops, int own, const double x[2],
                           double most)
{
    const int body = border->stretches[own].body;
    for (int s = 0; s < border->count; s++) {
        const BoundaryCurve *other = &border->stretches[s];
        const Outline *curve = other->faces.count ? &other->faces : &other->curve;
        const double widths = other->faces.count ? STAGGERED : ALIGNED;
        if ((loops[s] == loops[own] && (body < 0 || other->body < 0 || other->body == body)) ||
            widths * (vector_distance(2, x, outline_end(curve, 0)) - outline_length(curve)) > most)
            continue;
        double nearest[2];
        outline_point(curve, outline_nearest(curve, x, 0), nearest);
        most = fmin(most, widths * vector_distance(2, x, nearest));
    }
    return most;
}

/* Returns whether any pair was halved. */
static bool halve_stretch(RegionBoundary *border, const int *loops, int own, double share)
{
    Outline *faces = &border->stretches[own].faces;
    bool *halved = NEW(bool, faces->count), any = false;
    for (int k = 0; k < faces->count; k++) {
        const double length = faces->along[k + 1] - faces->along[k];
        const double *start = faces->points[2L * k];
        const double sag = hypot(start[2] - (start[0] + start[4]) / 2, start[3] - (start[1] + start[5]) / 2);
        /* A waterline's face may be drawn across a corner, where halves of it would not lie on the hull. */
        const bool end = border->stretches[own].body >= 0 && (k == 0 || k == faces->count - 1) && share == 1;
        if (sag > (end ? 2 : share) * SAG * length ||
            longest_face(border, loops, own, start + 2, length / share) < length / share)
            any = halved[k] = halved[k ^ 1] = true;
    }
    outline_halve(faces, halved);
    free(halved);
    return any;
}

void refine_narrow_gaps(RegionBoundary *border, double share)
{
    int *loops = number_loops(border);
    for (int s = 0; s < border->count; s++)
        for (int round = 0; round < MOST_HALVINGS; round++)
            if (!border->stretches[s].faces.count || border->stretches[s].type == BOUNDARY_PERIODIC ||
                !halve_stretch(border, loops, s, share))
                break;
    free(loops);
}
