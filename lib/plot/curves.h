/* Polylines in the plane of a picture: building them from segments, clipping them and simplifying them. */
#ifndef FLOTSAM_PLOT_CURVES_H
#define FLOTSAM_PLOT_CURVES_H

#include <stdbool.h>
#include <stdint.h>

/* A rectangle aligned with the picture's axes. */
typedef struct {
    double low[2], high[2];
} Window;

/* Returns a window that contains no point. window_add enlarges a window to contain a point. */
Window window_empty(void);
void window_add(Window *window, const double x[2]);

typedef struct {
    double (*points)[2]; /* [count]; a closed curve repeats its first point at the end */
    int count;
    int tag; /* the caller's label, such as a colour band or a body */
} Curve;

/* Initialise to {0}. The list owns its curves' points. */
typedef struct {
    Curve *items;
    int count;
} Curves;

/* Appends an empty curve. The pointer is valid until another curve is appended. */
Curve *curves_start(Curves *curves, int tag);
void curve_add(Curve *curve, const double x[2]);
/* The signed area that a closed curve encloses: positive if the curve runs anticlockwise. */
double curve_area(const Curve *curve);
/* Clips a polygon to the window, by the Sutherland-Hodgman algorithm. The caller frees the result's
 * points. */
Curve curve_clipped(const Curve *curve, const Window *window);
/* Drops the points whose removal moves a curve by less than the tolerance, which is given for each axis (the
 * Douglas-Peucker algorithm). */
void curves_simplify(Curves *curves, const double tolerance[2]);
void curves_clear(Curves *curves);

/* A directed line segment from x[0] to x[1]. Ends that have the same key are the same point. */
typedef struct {
    uint64_t key[2];
    double x[2][2];
} CurveSegment;

/* Initialise to {0}. */
typedef struct {
    CurveSegment *items;
    int count;
} CurveSegments;

void segments_add(CurveSegments *segments, CurveSegment segment);
/* Joins the segments end to start, appends the resulting curves to `curves`, and frees the segments. */
void segments_join(CurveSegments *segments, int tag, Curves *curves);

#endif
