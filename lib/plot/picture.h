/* What post plot is to draw, and the drawing of it: panels, one under another, in a gnuplot script. */
#ifndef FLOTSAM_PLOT_PICTURE_H
#define FLOTSAM_PLOT_PICTURE_H

#include "plot/gnuplot.h"
#include "plot/scene.h"

enum { MOST_CHARTS = 8 };

/* The box inside a panel's axes, in pixels from the picture's top left corner. */
typedef struct {
    double left, top, width, height;
} Box;

/* It owns the curves and the words. */
typedef struct {
    const char *format; /* as style.gp's canvas takes it, or "gp" for the script itself */
    const char *title;  /* or NULL */
    bool moving;        /* every frame of the film is drawn in turn */

    bool has_scene;
    View view;
    int shade; /* or NO_SHADE */
    bool mesh, arrows, streamlines, paths;
    double stretch; /* of the vertical */
    Curves poses;   /* the bodies at earlier times */

    bool has_profile; /* a chart of a 2D surface */
    Curves profiles;  /* one for each frame of the film */

    int chart_count;
    Words charts[MOST_CHARTS]; /* the columns of the series that each shows */

    /* From picture_lay_out. */
    double width, height;
    Box scene_box, bar_box, chart_boxes[1 + MOST_CHARTS]; /* the profile's is first */
    double pixel[2];                                      /* in the scene's units */
} Picture;

/* Needs the view's window, and a width, which it may lessen. */
void picture_lay_out(Picture *picture);
/* The style and the terminal. */
void picture_begin(const Picture *picture, GnuplotScript *script);
/* The film's frame `index`, which the snapshot holds if there is a scene. */
void picture_draw(const Picture *picture, const FrameSequence *film, int index, Snapshot *snapshot,
                  GnuplotScript *script);
void picture_clear(Picture *picture);

#endif
