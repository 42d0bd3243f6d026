/* Panels, labels and the colour bar are placed at explicit positions, computed here in pixels, so that every
 * output format has the same layout. */
#include "plot/picture.h"

#include "base/memory.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "plot/contour.h"
#include "plot/embedded.h"
#include "plot/gauge_curves.h"

#include <string.h>

/* Sizes in pixels. */
enum {
    MARGIN_LEFT = 96,
    MARGIN_RIGHT = 24,
    MARGIN_TOP = 30,
    MARGIN_BELOW = 54,
    TITLE_HEIGHT = 22,
    BAR_BESIDE = 112, /* the space for a colour bar beside the scene */
    BAR_BELOW = 60,   /* the space for a colour bar below the scene */
    BAR_THICKNESS = 12,
    LEAST_BAR = 150, /* the length of the shortest vertical colour bar */
    LABEL_EDGE = 12, /* half a label's height */
    DIGIT_WIDTH = 8,
    LEAST_WIDTH = 420, /* the narrowest that the picture is made to fit a tall scene */
    TIC_ACROSS = 56,   /* the spacing of tics on a horizontal axis */
    TIC_UP = 32        /* the spacing of tics on a vertical axis */
};

static bool has_colour_bar(const Picture *picture)
{
    return picture->has_scene && picture->quantity != NO_QUANTITY;
}

/* Places the scene and its colour bar, and returns the position of their lower edge. The bar goes below a
 * scene that is too short to have it alongside. */
static double lay_out_scene(Picture *picture, double top)
{
    const Window *window = &picture->view.window;
    const double across = window->high[0] - window->low[0], up = window->high[1] - window->low[1];
    const double aspect = picture->stretch * up / across;
    const bool under =
        has_colour_bar(picture) && aspect * (picture->width - MARGIN_LEFT - BAR_BESIDE) < LEAST_BAR;
    const double right = has_colour_bar(picture) && !under ? BAR_BESIDE : MARGIN_RIGHT;
    const double width = fmin(picture->width - MARGIN_LEFT - right, 0.8 * picture->width / aspect);
    picture->width = fmax(ceil(MARGIN_LEFT + width + right), fmin(picture->width, LEAST_WIDTH));
    const PanelBox box = {MARGIN_LEFT + (picture->width - MARGIN_LEFT - width - right) / 2, top, width,
                          aspect * width};
    const double bottom = top + box.height + MARGIN_BELOW;
    picture->scene_box = box;
    picture->bar_box = under ? (PanelBox){box.left + width / 6, bottom + 4, width * 2 / 3, BAR_THICKNESS}
                             : (PanelBox){box.left + width + BAR_THICKNESS, top, BAR_THICKNESS, box.height};
    picture->pixel[0] = across / box.width;
    picture->pixel[1] = up / box.height;
    return bottom + (under ? BAR_BELOW : 0);
}

void picture_lay_out(Picture *picture)
{
    double top = MARGIN_TOP + (picture->title ? TITLE_HEIGHT : 0), bottom = 0;
    if (picture->has_scene) {
        bottom = lay_out_scene(picture, top);
        top = bottom + MARGIN_TOP - 10;
    }
    const int count = picture->has_profile + picture->chart_count;
    const double height = picture->width * (picture->has_scene ? 0.2 : count == 1 ? 0.48 : 0.28);
    const bool aligned = picture->has_scene && picture->scene_box.left == MARGIN_LEFT;
    const double width = aligned ? picture->scene_box.width : picture->width - MARGIN_LEFT - MARGIN_RIGHT;
    for (int i = 0; i < count; i++) {
        picture->chart_boxes[i] = (PanelBox){MARGIN_LEFT, top, width, height};
        bottom = top + height + MARGIN_BELOW;
        top = bottom + MARGIN_TOP - 10;
    }
    picture->height = ceil(bottom);
}

static bool is_script(const Picture *picture)
{
    return strcmp(picture->format, "gp") == 0;
}

/* Whether the script sets its panels' positions. A saved script of one panel does not, so that it can be
 * loaded as part of a larger figure. */
static bool has_fixed_layout(const Picture *picture)
{
    return !is_script(picture) || picture->has_scene + picture->has_profile + picture->chart_count > 1;
}

void picture_begin(const Picture *picture, GnuplotScript *script)
{
    fputs(POST_STYLE, script->file);
    if (!is_script(picture))
        fprintf(script->file, "eval canvas('%s', %.0f, %.0f)\n", picture->format, picture->width,
                picture->height);
}

static void begin_panel(const Picture *picture, PanelBox box, FILE *file)
{
    if (has_fixed_layout(picture))
        fprintf(file, "set margins at screen %g, at screen %g, at screen %g, at screen %g\n",
                box.left / picture->width, (box.left + box.width) / picture->width,
                1 - (box.top + box.height) / picture->height, 1 - box.top / picture->height);
}

void picture_end_panel(GnuplotScript *script)
{
    gnuplot_plot(script);
    fputs("unset label\nunset arrow\nunset title\n", script->file);
}

/* Sets an axis's label, range and about `tics` tics. Returns how far from the axis, in pixels, a label must
 * be to clear the tics' numbers. */
static double set_axis(FILE *file, const char *axis, const char *label, double low, double high, double tics)
{
    const double step = round_step((high - low) / fmax(tics, 2.5));
    char *quoted = gnuplot_quote(label);
    fprintf(file,
            "set %slabel %s noenhanced textcolor rgb INK\nset %srange [%.15g:%.15g]\nset %stics %.15g\n",
            axis, quoted, axis, low, high, axis, step);
    free(quoted);
    double digits = 0;
    for (int k = 0; k <= (high - low) / step; k++) {
        char number[32];
        const int length = snprintf(number, sizeof number, "%g", (ceil(low / step) + k) * step);
        digits = fmax(digits, length + (strchr(number, 'e') ? 1.5 : 0)); /* shown as a power of ten */
    }
    return fmin(MARGIN_LEFT - LABEL_EDGE, 2 * LABEL_EDGE + DIGIT_WIDTH * digits);
}

/* Labels are placed explicitly, because gnuplot's own position for an axis's label depends on the terminal,
 * and can be on top of the tics or off the page. */
static void place_label(const Picture *picture, const char *label, double x, double y, int angle, FILE *file)
{
    char *quoted = gnuplot_quote(label);
    fprintf(file, "set label %s at screen %g,%g center rotate by %d noenhanced textcolor rgb INK\n", quoted,
            x / picture->width, 1 - y / picture->height, angle);
    free(quoted);
}

static void set_vertical_axis(const Picture *picture, PanelBox box, const char *label, double low,
                              double high, double tics, FILE *file)
{
    const double label_distance =
        set_axis(file, "y", has_fixed_layout(picture) ? "" : label, low, high, tics);
    if (has_fixed_layout(picture))
        place_label(picture, label, box.left - label_distance, box.top + box.height / 2, 90, file);
}

static void set_colour_bar(const Picture *picture, FILE *file)
{
    const ColourScale *scale = &picture->view.scales[picture->quantity];
    const PanelBox bar = picture->bar_box;
    const bool under = bar.width > bar.height;
    char *label = view_label(&picture->view, picture->quantity);
    const double label_distance =
        set_axis(file, "cb", has_fixed_layout(picture) ? "" : label, scale->range.low, scale->range.high,
                 under ? bar.width / TIC_ACROSS : bar.height / TIC_UP);
    fprintf(file, "eval colours(%s)\nset palette maxcolors %d\n",
            view_palette(&picture->view, picture->quantity), scale->count);
    if (has_fixed_layout(picture)) {
        place_label(picture, label,
                    bar.left + (under ? bar.width / 2 : BAR_THICKNESS + label_distance - LABEL_EDGE / 2.0),
                    bar.top + (under ? BAR_BELOW - LABEL_EDGE : bar.height / 2), under ? 0 : 90, file);
        fputs(under ? "set cbtics offset 0,0.4\n" : "", file);
        fprintf(file, "set colorbox %s user origin screen %g,%g size screen %g,%g\n",
                under ? "horizontal" : "vertical", bar.left / picture->width,
                1 - (bar.top + bar.height) / picture->height, bar.width / picture->width,
                bar.height / picture->height);
    }
    free(label);
}

/* Writes the vertical stretch, the slice and the time above the scene's top right corner. */
static void set_caption(const Picture *picture, const Snapshot *snapshot, FILE *file)
{
    const SlicePlane plane = picture->view.plane;
    Text caption = {0};
    if (picture->stretch != 1)
        text_append(&caption, ",  heights × %g", picture->stretch);
    if (snapshot->mesh.dim == 3 && !plane.surface)
        text_append(&caption, ",  %c = %.4g", 'x' + plane.normal, plane.level);
    if (snapshot->domain.setup && !snapshot->domain.setup->time.steady)
        text_append(&caption, picture->animated ? ",  t = %#.3g" : ",  t = %.6g", snapshot->time);
    const double *rate = frame_reals(snapshot->frame, FRAME_MODE_RATE, EXTENT(2), NULL);
    if (rate)
        text_append(&caption, ",  growth = %.4g,  omega = %.4g", rate[0], rate[1]);
    if (caption.length)
        fprintf(file, "set label '%s' at graph 1,1 right offset 0,0.7 noenhanced textcolor rgb INK\n",
                caption.data + 3);
    free(caption.data);
}

/* gnuplot clips filled polygons wrongly, so they are clipped to the window here. */
static void fill_curve(const Picture *picture, const Curve *curve, const char *colour, GnuplotScript *script)
{
    Curve shown = curve_clipped(curve, &picture->view.window);
    gnuplot_add_curves(script, &shown, 1,
                       "notitle with filledcurves closed fillstyle solid noborder fillcolor %s", colour);
    free(shown.points);
}

static void draw_fill(const Picture *picture, const Scene *scene, GnuplotScript *script)
{
    const char *fluid = picture->view.container.count ? "LIQUID" : "FLUID";
    Curves bands = has_colour_bar(picture) ? scene_bands(scene, picture->quantity, picture->pixel)
                                           : scene_layer(scene, LAYER_FLUID, picture->pixel);
    for (int i = 0; i < bands.count; i++) {
        const int band = bands.items[i].tag;
        char *colour = band != NO_BAND && has_colour_bar(picture)
                           ? text_format("palette cb %.15g",
                                         scale_level(&picture->view.scales[picture->quantity], band + 0.5))
                           : text_format("rgb %s", band == NO_BAND ? "'white'" : fluid);
        fill_curve(picture, &bands.items[i], colour, script);
        free(colour);
    }
    curves_clear(&bands);
}

static void draw_lines(GnuplotScript *script, const Curves *lines, const char *colour, double width)
{
    gnuplot_add_curves(script, lines->items, lines->count, "notitle with lines linewidth %g linecolor rgb %s",
                       width, colour);
}

static void draw_layer(const Picture *picture, const Scene *scene, Layer layer, const char *colour,
                       double width, GnuplotScript *script)
{
    Curves curves = scene_layer(scene, layer, picture->pixel);
    for (int i = 0; layer == LAYER_BODIES && i < curves.count; i++)
        fill_curve(picture, &curves.items[i], "rgb BODY", script);
    draw_lines(script, &curves, colour, width);
    curves_clear(&curves);
}

static void draw_scene(const Picture *picture, const FrameSequence *sequence, Snapshot *snapshot,
                       GnuplotScript *script)
{
    static const char *const NAMES[] = {"x", "y", "z"};
    const View *view = &picture->view;
    begin_panel(picture, picture->scene_box, script->file);
    if (!has_fixed_layout(picture))
        fprintf(script->file, "set size ratio %g\n", -picture->stretch);
    const PanelBox box = picture->scene_box;
    set_axis(script->file, "x", NAMES[plane_axis(view->plane, 0)], view->window.low[0], view->window.high[0],
             box.width / TIC_ACROSS);
    set_vertical_axis(picture, box, NAMES[plane_axis(view->plane, 1)], view->window.low[1],
                      view->window.high[1], box.height / TIC_UP / 1.4, script->file);
    fputs("unset grid\nset border 3\n", script->file);
    if (has_colour_bar(picture))
        set_colour_bar(picture, script->file);
    set_caption(picture, snapshot, script->file);
    Scene scene = scene_make(snapshot, view);
    draw_fill(picture, &scene, script);
    if (picture->mesh)
        draw_layer(picture, &scene, LAYER_MESH, "CELL_EDGE", 0.5, script);
    if (picture->streamlines)
        draw_layer(picture, &scene, LAYER_STREAMLINES, "STREAMLINE", 0.7, script);
    if (picture->arrows)
        draw_layer(picture, &scene, LAYER_ARROWS, "INK", 0.8, script);
    draw_layer(picture, &scene, LAYER_WALLS, "INK", 1.4, script);
    draw_layer(picture, &scene, LAYER_SURFACE, "SURFACE", 2, script);
    draw_lines(script, &picture->earlier_bodies, "INK", 0.8);
    draw_layer(picture, &scene, LAYER_BODIES, "INK", 1.2, script);
    draw_layer(picture, &scene, LAYER_SPOKES, "INK", 0.8, script);
    draw_layer(picture, &scene, LAYER_LINES, "LINK", 1.8, script);
    draw_layer(picture, &scene, LAYER_JOINTS, "LINK", 1.8, script);
    Curves gauges = gauge_curves(snapshot, view->plane, picture->pixel);
    draw_lines(script, &gauges, "GAUGE", 1.4);
    curves_clear(&gauges);
    Curves paths = picture->paths ? scene_paths(&scene, &sequence->series, picture->pixel) : (Curves){0};
    draw_lines(script, &paths, "TRAIL", 1.6);
    curves_clear(&paths);
    scene_clear(&scene);
    picture_end_panel(script);
}

void picture_begin_chart(const Picture *picture, PanelBox box, const Curves *curves, const char *across,
                         const char *up, double pixel[2], FILE *file)
{
    Window window = window_empty();
    for (int c = 0; c < curves->count; c++)
        for (int i = 0; i < curves->items[c].count; i++)
            window_add(&window, curves->items[c].points[i]);
    begin_panel(picture, box, file);
    const ValueRange x = range_padded(window.low[0], window.high[0], 0),
                     y = range_padded(window.low[1], window.high[1], 0.06);
    set_axis(file, "x", across, x.low, x.high, box.width / TIC_ACROSS);
    set_vertical_axis(picture, box, up, y.low, y.high, box.height / TIC_UP * 1.6, file);
    pixel[0] = (x.high - x.low) / box.width;
    pixel[1] = (y.high - y.low) / box.height;
    fputs("set border 3\nset grid\nunset colorbox\nset key at graph 1,1 bottom right horizontal maxrows 1\n",
          file);
}

static void draw_profiles(const Picture *picture, const FrameSequence *sequence, int index,
                          GnuplotScript *script)
{
    double pixel[2];
    const Curves *profiles = &picture->profiles;
    picture_begin_chart(picture, picture->chart_boxes[0], profiles, "x", "surface height", pixel,
                        script->file);
    for (int c = 0; c < profiles->count; c++) {
        const int frame = profiles->items[c].tag;
        if (picture->animated && frame != index)
            continue;
        const bool timed = sequence->series.rows > 1 && (c == 0 || profiles->items[c - 1].tag != frame);
        char *title =
            timed ? text_format("title 't = %.3g'", sequence->bookmarks[frame].time) : text_format("notitle");
        gnuplot_add_curves(script, &profiles->items[c], 1, "%s with lines linetype %d", title,
                           picture->animated ? 1 : frame + 1);
        free(title);
    }
    picture_end_panel(script);
}

static void draw_chart(const Picture *picture, const FrameSequence *sequence, int chart, double time,
                       GnuplotScript *script)
{
    const Words *columns = &picture->charts[chart];
    Curves curves = {0};
    double pixel[2];
    for (int i = 0; i < columns->count; i++)
        series_envelope_curve(&sequence->series, words_find(&sequence->series.last.names, columns->items[i]),
                              &curves);
    picture_begin_chart(picture, picture->chart_boxes[picture->has_profile + chart], &curves, "t",
                        columns->count == 1 ? columns->items[0] : "", pixel, script->file);
    vector_scale(2, 0.05, pixel);
    curves_simplify(&curves, pixel);
    if (picture->animated || (picture->has_scene && time < row_value(&sequence->series.last, "t")))
        fprintf(script->file, "set arrow from %.15g, graph 0 to %.15g, graph 1 nohead linecolor rgb INK\n",
                time, time);
    for (int i = 0; i < curves.count; i++) {
        char *title = gnuplot_quote(columns->count == 1 ? "" : columns->items[i]);
        gnuplot_add_curves(script, &curves.items[i], 1, "title %s with %s linetype %d", title,
                           curves.items[i].count == 1 ? "points" : "lines", i + 1);
        free(title);
    }
    curves_clear(&curves);
    picture_end_panel(script);
}

void picture_draw(const Picture *picture, const FrameSequence *sequence, int index, Snapshot *snapshot,
                  GnuplotScript *script)
{
    char *title = gnuplot_quote(picture->title ? picture->title : "");
    if (has_fixed_layout(picture))
        fputs("set multiplot\n", script->file);
    if (picture->title && has_fixed_layout(picture))
        place_label(picture, picture->title, picture->width / 2, 0.8 * TITLE_HEIGHT, 0, script->file);
    else if (picture->title)
        fprintf(script->file, "set title %s noenhanced textcolor rgb INK\n", title);
    free(title);
    if (picture->has_scene)
        draw_scene(picture, sequence, snapshot, script);
    if (picture->has_profile)
        draw_profiles(picture, sequence, index, script);
    for (int chart = 0; chart < picture->chart_count; chart++)
        draw_chart(picture, sequence, chart, sequence->bookmarks[index].time, script);
    if (has_fixed_layout(picture))
        fputs("unset multiplot\n", script->file);
}

void picture_clear(Picture *picture)
{
    view_clear(&picture->view);
    curves_clear(&picture->earlier_bodies);
    curves_clear(&picture->profiles);
    for (int chart = 0; chart < picture->chart_count; chart++)
        words_clear(&picture->charts[chart]);
}
