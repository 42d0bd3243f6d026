/* A plane curve made of quadratic segments, parametrised by arc length s. The arc length is approximate: a
 * segment's length is that of the two chords through its three points, and s is linear in the segment's own
 * parameter. A closed curve is periodic in s. On an open one, s is clamped to the ends. */
#ifndef FLOTSAM_MESH_OUTLINE_H
#define FLOTSAM_MESH_OUTLINE_H

#include "case/shape.h"

/* An Outline owns its arrays. */
typedef struct {
    int count;           /* the number of segments */
    double (*points)[2]; /* [2 * count + 1]: neighbouring segments share an end */
    double *arc_length;  /* [count + 1]: s at the start of each segment, and at the end of the last */
    bool closed;
} Outline;

/* Makes the closed curve of shape_outline, which is clockwise and in the body's axes. */
bool outline_of_shape(Outline *outline, const Shape *shape, Error *error);
/* Makes an open curve of `count` segments from a copy of `points` [2 * count + 1][2]. */
void outline_through(Outline *outline, int count, const double *points);
/* Extends an open curve beyond both ends, along its osculating circles there. */
void outline_extend(Outline *outline);
/* Makes an open curve from the part of another that lies between two arc lengths. */
void outline_part(const Outline *outline, double from, double to, Outline *part);
/* Bisects those segments k of an open curve for which halved[k] is true. The curve's shape is unchanged, and
 * its old points are kept. */
void outline_halve(Outline *outline, const bool *halved);
/* Frees the arrays. Accepts a zeroed Outline. */
void outline_clear(Outline *outline);

static inline double outline_length(const Outline *outline)
{
    return outline->arc_length[outline->count];
}

/* The first point (end 0) or the last (end 1). */
static inline double *outline_end(const Outline *outline, int end)
{
    return outline->points[2L * end * outline->count];
}

void outline_point(const Outline *outline, double s, double point[2]);
/* The unit normal, pointing left, at points[index]. Where two segments meet it is the mean of theirs. */
void outline_normal(const Outline *outline, int index, double normal[2]);
/* The arc length of the curve's closest point. On a closed curve, the period nearest to `about` is chosen. */
double outline_nearest(const Outline *outline, const double point[2], double about);
/* The arc length of the first corner beyond `after`, or INFINITY if there is none. */
double outline_next_corner(const Outline *outline, double after);
/* The angle between the tangents at the end of one segment and the start of the next. Each segment is given
 * as its points [3][2]. */
double segment_kink_angle(const double *before, const double *after);

/* The signed area of the polygon through the points, which is positive if it is anticlockwise, and whether
 * that polygon contains a point. Where several outlines bound a region together, their areas add, and the
 * region contains a point if an odd number of them do. */
double outline_area(const Outline *outline);
bool outline_contains(const Outline *outline, const double point[2]);

/* Finds where the curve crosses the line normal . x = level, with normal . x increasing in s. Returns the arc
 * length of the crossing that is closest to `point`, in the period nearest to `about`, or NAN if there is
 * none. */
double outline_crossing(const Outline *outline, const double normal[2], double level, const double point[2],
                        double about);

#endif
