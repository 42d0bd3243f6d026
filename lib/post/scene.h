/* One frame as curves in a plane: what both post plot and post report draw. */
#ifndef FLOTSAM_POST_SCENE_H
#define FLOTSAM_POST_SCENE_H

#include "post/contour.h"
#include "post/film.h"

/* What colours can show: a Field, or one of these. */
enum { SHADE_STREAM = FIELD_COUNT, SHADE_HEIGHT, SHADE_COUNT, NO_SHADE = -1 };

typedef struct {
    const char *name, *label;
    bool is_signed, spiky;
} Shade;

extern const Shade SHADES[SHADE_COUNT];

/* What all the frames of a picture share. */
typedef struct {
    Plane plane;
    Window window;
    bool zoomed;
    int detail; /* for sheet_make */
    bool wanted[SHADE_COUNT];
    Scale scales[SHADE_COUNT];
    Range ranges[SHADE_COUNT]; /* before rounding */
} View;

/* Reads --slice and --zoom. With no --slice, a 3D mesh is cut across y, through its first body or its middle.
 */
bool view_parse(View *view, const Arguments *arguments, const Snapshot *snapshot, Error *error);
/* Fits the window, and the scale of each wanted shade, to the film's frames from `first` on. */
bool view_fit(View *view, Film *film, int first, Snapshot *snapshot, Error *error);

/* It owns all but the snapshot and the view. */
typedef struct {
    Snapshot *snapshot;
    const View *view;
    Sheet sheet;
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
Curves scene_bands(const Scene *scene, int shade, const double pixel[2]);
/* Each body's path up to the scene's time. */
Curves scene_paths(const Scene *scene, const History *history, const double pixel[2]);

#endif
