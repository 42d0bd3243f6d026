/* A few heights that sum up a free surface, so that a chart can show its motion against time. */
#ifndef FLOTSAM_PLOT_SURFACE_HEIGHTS_H
#define FLOTSAM_PLOT_SURFACE_HEIGHTS_H

#include "plot/series_envelope.h"

#define SURFACE_LEFT "surface: left"
#define SURFACE_RIGHT "surface: right"

/* Adds a row with the columns t, SURFACE_LEFT, SURFACE_RIGHT, "surface: highest" and "surface: lowest".
 * Left and right are the surface's nodes with the least and the greatest x, or in 3D x + y. A frame with no
 * surface adds nothing. */
bool surface_heights_add(SeriesEnvelope *heights, const Frame *frame, Error *error);

#endif
