/* What all the frames of a picture share: the plane, the window on it, and the scales of the colours. */
#ifndef FLOTSAM_PLOT_VIEW_H
#define FLOTSAM_PLOT_VIEW_H

#include "plot/frame_sequence.h"
#include "plot/scale.h"
#include "plot/triangulation.h"

/* What colours can show: a Field, or one of these. */
enum { SHADE_STREAM = FIELD_COUNT, SHADE_HEIGHT, SHADE_COUNT, NO_SHADE = -1 };

typedef struct {
    const char *name;  /* as --field takes it */
    const char *label; /* of its colour bar */
    bool is_signed;    /* its colours may diverge from zero */
    bool spiky;        /* it may peak at a corner or a sudden start, and its scale leaves that out */
} Shade;

extern const Shade SHADES[SHADE_COUNT];

typedef struct {
    SlicePlane plane;
    Window window;
    bool zoomed;
    int detail;               /* for triangulation_make */
    bool wanted[SHADE_COUNT]; /* the shades that view_fit is to measure */
    Scale scales[SHADE_COUNT];
    ValueRange ranges[SHADE_COUNT]; /* before rounding */
} View;

/* Reads --slice and --zoom. With no --slice, a 3D mesh is cut across y, through its first body or its middle.
 */
bool view_parse(View *view, const Arguments *arguments, const Snapshot *snapshot, Error *error);
/* Fits the window, and the scale of each wanted shade, to the film's frames from `first` on. */
bool view_fit(View *view, FrameSequence *film, int first, Snapshot *snapshot, Error *error);

/* The label of a shade's colour bar, which says if the scale leaves values out. The caller frees it. */
char *view_label(const View *view, int shade);

#endif
