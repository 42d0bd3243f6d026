/* The neighbour search: which of a set of balls overlap, in a space that may be periodic. */
#ifndef FLOTSAM_BODY_NEIGHBOURS_H
#define FLOTSAM_BODY_NEIGHBOURS_H

#include "domain/domain.h"

enum { MOST_IMAGES = 27 };

typedef struct {
    double centre[3], radius;
} Ball;

typedef struct {
    int balls[2];    /* the first is the greater */
    double image[3]; /* the periodic translation of the second */
} NeighbourPair;

/* Fills `images` with the periodic translations that take x to within one and a half periods of `origin`, and
 * returns their number. The first takes it nearest. Without periodic sides there is only zero. */
int neighbours_images(const Domain *domain, const double x[3], const double origin[3],
                      double images[MOST_IMAGES][3]);

/* Returns the *count pairs of `balls` [ball_count] that overlap, which the caller frees. */
NeighbourPair *neighbours_find(const Domain *domain, int ball_count, const Ball *balls, int *count);

#endif
