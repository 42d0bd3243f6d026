/* What the mesher does with the pieces of an outline, each of which is a face. */
#ifndef FLOTSAM_MESHING_PIECES_H
#define FLOTSAM_MESHING_PIECES_H

#include "mesh/outline.h"

/* Halves the pieces of an open one for which halved[piece] is true. The curve and its points stay. */
void outline_halve(Outline *outline, const bool *halved);
/* An open curve along the part of another between two distances. */
void outline_part(const Outline *outline, double from, double to, Outline *part);
/* The unit normal toward the left, at node `index` of the 2 count + 1. Between two pieces it is their mean.
 */
void outline_normal(const Outline *outline, int index, double normal[2]);
/* The angle between the end of one quadratic piece and the start of the next, each of three points. */
double pieces_kink(const double *before, const double *after);

static inline double *outline_end(const Outline *outline, int end)
{
    return outline->points[2L * end * outline->count];
}

#endif
