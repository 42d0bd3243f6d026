/* Lines in the plane of a picture. */
#ifndef FLOTSAM_PLOT_CURVES_H
#define FLOTSAM_PLOT_CURVES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double low[2], high[2];
} Window;

/* Holds nothing, and grows by window_add. */
Window window_empty(void);
void window_add(Window *window, const double x[2]);

typedef struct {
    double (*points)[2]; /* a closed curve ends with its first point */
    int count;
    int tag; /* the band that fills it, or its body */
} Curve;

/* Start from {0}. It owns the points. */
typedef struct {
    Curve *items;
    int count;
} Curves;

/* An empty curve at the end of the list. It holds until the next is started. */
Curve *curves_start(Curves *curves, int tag);
void curve_add(Curve *curve, const double x[2]);
/* Positive if it runs anticlockwise. */
double curve_area(const Curve *curve);
/* The part of a closed curve's inside that is in the window (Sutherland and Hodgman). Free its points. */
Curve curve_clipped(const Curve *curve, const Window *window);
/* Drops the points that move no curve by more than the tolerance along each axis (Douglas and Peucker). */
void curves_simplify(Curves *curves, const double tolerance[2]);
void curves_clear(Curves *curves);

/* A piece of a curve. Ends with the same key are the same point. */
typedef struct {
    uint64_t key[2];
    double x[2][2];
} Segment;

/* Start from {0}. */
typedef struct {
    Segment *items;
    int count;
} Segments;

void segments_add(Segments *segments, Segment segment);
/* Joins them head to tail, adds the curves to the list, and frees them. */
void segments_join(Segments *segments, int tag, Curves *curves);

#endif
