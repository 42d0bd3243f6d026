/* A plane curve of quadratic pieces, whose points go by their distance along it. */
#ifndef FLOTSAM_MESH_OUTLINE_H
#define FLOTSAM_MESH_OUTLINE_H

#include "case/shape.h"

/* It owns its arrays. A closed one takes any distance; an open one stops at its ends. */
typedef struct {
    int count;           /* of pieces */
    double (*points)[2]; /* [2 count + 1] */
    double *arc_length;  /* [count + 1]: the distance at which each piece starts */
    bool closed;
} Outline;

/* The closed curve of shape_outline: clockwise, in the body's axes. */
bool outline_of_shape(Outline *outline, const Shape *shape, Error *error);
/* Through points [2 count + 1][2]. */
void outline_through(Outline *outline, int count, const double *points);
/* Carries an open one on beyond both ends, round their osculating circles. */
void outline_extend(Outline *outline);
/* An open curve along the part of another between two distances. */
void outline_part(const Outline *outline, double from, double to, Outline *part);
/* Halves the pieces of an open one for which halved[piece] is true. The curve and its points stay. */
void outline_halve(Outline *outline, const bool *halved);
/* Accepts a zeroed Outline. */
void outline_clear(Outline *outline);

static inline double outline_length(const Outline *outline)
{
    return outline->arc_length[outline->count];
}

/* Its first point (end 0) or its last. */
static inline double *outline_end(const Outline *outline, int end)
{
    return outline->points[2L * end * outline->count];
}

void outline_point(const Outline *outline, double s, double point[2]);
/* The unit normal toward the left, at points[index]. Between two pieces it is their mean. */
void outline_normal(const Outline *outline, int index, double normal[2]);
/* The distance along it of its nearest point; if it is closed, on the lap that is nearest to `about`. */
double outline_nearest(const Outline *outline, const double point[2], double about);
/* The first corner beyond a distance, or INFINITY. */
double outline_next_corner(const Outline *outline, double after);
/* The angle between the end of one piece and the start of the next, each given as its points [3][2]. */
double segment_kink_angle(const double *before, const double *after);

/* Of the polygon through its points; the area is positive if that goes anticlockwise. Where several outlines
 * bound a region together, their areas add, and it holds a point if an odd count of them do. */
double outline_area(const Outline *outline);
bool outline_contains(const Outline *outline, const double point[2]);

/* Of the places where normal . x grows through `level` as the distance does, the one nearest to `point`, on
 * the lap nearest to `about`. NAN if there is none. */
double outline_crossing(const Outline *outline, const double normal[2], double level, const double point[2],
                        double about);

#endif
