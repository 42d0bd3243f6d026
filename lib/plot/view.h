/* What all the images of a picture or an animation share: the plane that is shown, the window on it, and the
 * colour scales. */
#ifndef FLOTSAM_PLOT_VIEW_H
#define FLOTSAM_PLOT_VIEW_H

#include "base/options.h"
#include "plot/scale.h"
#include "plot/triangulation.h"

/* A quantity that colours can show is a Field of post/snapshot.h, or one of these. */
enum { QUANTITY_STREAM = FIELD_COUNT, QUANTITY_HEIGHT, QUANTITY_COUNT, NO_QUANTITY = -1 };

typedef struct {
    const char *name;  /* as --field takes it */
    const char *label; /* of its colour bar */
    bool is_signed;    /* its colours may diverge from zero */
    bool has_spikes;   /* it may have spikes, at a corner or a sudden start, which its scale omits */
} PlotQuantity;

extern const PlotQuantity QUANTITIES[QUANTITY_COUNT];

typedef struct {
    SlicePlane plane;
    Window window;
    bool zoomed;
    int detail;                  /* for triangulation_make */
    bool wanted[QUANTITY_COUNT]; /* the quantities whose ranges view_fit is to find */
    ColourScale scales[QUANTITY_COUNT];
    ValueRange ranges[QUANTITY_COUNT]; /* before rounding */
    bool is_3d;
    /* If the run's surface comes to have any shape: its container's walls, which the view owns. They are
     * drawn in the earlier frames too. */
    Curves container;
    bool open_container;
} View;

/* Reads --slice and --zoom. Without --slice, a 3D mesh is cut by a plane of constant y, through its first
 * body's centre or else through its own middle. The snapshot must hold the last frame that is to be shown. */
bool view_parse(View *view, const Arguments *arguments, const Snapshot *snapshot, Error *error);
void view_clear(View *view);

/* The name in style.gp of the colours of a quantity's scale. Liquid that is surrounded by air has no white
 * among them. */
const char *view_palette(const View *view, int quantity);

/* Whether the view shows only the quantity's magnitude, as it does for the vorticity in 3D. */
bool view_shows_magnitude(const View *view, int quantity);

/* The label of a quantity's colour bar, which also says if the scale leaves values out. The caller frees
 * it. */
char *view_label(const View *view, int quantity);

#endif
