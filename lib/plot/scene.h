/* One frame as curves in a plane: what both post plot and post report draw. */
#ifndef FLOTSAM_PLOT_SCENE_H
#define FLOTSAM_PLOT_SCENE_H

#include "plot/view.h"

/* It owns the sheet, and borrows the rest. */
typedef struct {
    Snapshot *snapshot;
    const View *view;
    Triangulation sheet;
} Scene;

Scene scene_make(Snapshot *snapshot, const View *view);
void scene_clear(Scene *scene);
/* At the sheet's vertices. The caller frees it. */
double *scene_values(const Scene *scene, int shade);

typedef enum {
    LAYER_FLUID, /* its outline, tagged as by contour_bands with one band */
    LAYER_MESH,
    LAYER_STREAMLINES, /* the view must want SHADE_STREAM */
    LAYER_ARROWS,      /* the view must want FIELD_SPEED */
    LAYER_WALLS,       /* all of the boundary that is neither surface nor hull */
    LAYER_SURFACE,
    LAYER_BODIES, /* closed, and tagged with the body */
    LAYER_SPOKES  /* from each 2D body's centre along its own x axis, to show it turn */
} Layer;

/* The caller clears these. `pixel` is the size of one along each axis, and sets how much detail is kept. */
Curves scene_layer(const Scene *scene, Layer layer, const double pixel[2]);
/* As contour_bands, on the view's scale. */
Curves scene_bands(const Scene *scene, int shade, const double pixel[2]);
/* Each body's path up to the scene's time. */
Curves scene_paths(const Scene *scene, const SeriesEnvelope *history, const double pixel[2]);

#endif
