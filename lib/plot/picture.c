#include "plot/picture.h"

#include "base/memory.h"
#include "base/vector.h"
#include "plot/contour.h"
#include "plot/embedded.h"

#include <string.h>

/* In pixels: the room on each side of a panel, for a title and for a colour bar; the bar's thickness. */
enum { LEFT = 96, RIGHT = 24, TOP = 30, TITLE = 22, BELOW = 54, BAR_BESIDE = 112, BAR_BELOW = 60, BAR = 12 };
/* Half a label's height, a digit's width, the shortest upright bar, the narrowest picture; between tics. */
enum { LABEL_EDGE = 12, DIGIT = 8, LEAST_BAR = 150, LEAST_WIDTH = 420, TIC_ACROSS = 56, TIC_UP = 32 };

static bool has_bar(const Picture *picture)
{
    return picture->has_scene && picture->shade != NO_SHADE;
}

/* Returns how far down the picture the scene reaches. The colour bar goes under a low scene. */
static double lay_out_scene(Picture *picture, double top)
{
    const Window *window = &picture->view.window;
    const double across = window->high[0] - window->low[0], up = window->high[1] - window->low[1];
    const double aspect = picture->stretch * up / across;
    const bool under = has_bar(picture) && aspect * (picture->width - LEFT - BAR_BESIDE) < LEAST_BAR;
    const double right = has_bar(picture) && !under ? BAR_BESIDE : RIGHT;
    const double width = fmin(picture->width - LEFT - right, 0.8 * picture->width / aspect);
    picture->width = fmax(ceil(LEFT + width + right), fmin(picture->width, LEAST_WIDTH));
    const Box box = {LEFT + (picture->width - LEFT - width - right) / 2, top, width, aspect * width};
    const double bottom = top + box.height + BELOW;
    picture->scene_box = box;
    picture->bar_box = under ? (Box){box.left + width / 6, bottom + 4, width * 2 / 3, BAR}
                             : (Box){box.left + width + BAR, top, BAR, box.height};
    picture->pixel[0] = across / box.width;
    picture->pixel[1] = up / box.height;
    return bottom + (under ? BAR_BELOW : 0);
}

void picture_lay_out(Picture *picture)
{
    double top = TOP + (picture->title ? TITLE : 0), bottom = 0;
    if (picture->has_scene) {
        bottom = lay_out_scene(picture, top);
        top = bottom + TOP - 10;
    }
    const int count = picture->has_profile + picture->chart_count;
    const double height = picture->width * (picture->has_scene ? 0.2 : count == 1 ? 0.48 : 0.28);
    const bool aligned = picture->has_scene && picture->scene_box.left == LEFT;
    const double width = aligned ? picture->scene_box.width : picture->width - LEFT - RIGHT;
    for (int i = 0; i < count; i++) {
        picture->chart_boxes[i] = (Box){LEFT, top, width, height};
        bottom = top + height + BELOW;
        top = bottom + TOP - 10;
    }
    picture->height = ceil(bottom);
}

static bool is_script(const Picture *picture)
{
    return strcmp(picture->format, "gp") == 0;
}

/* A saved script of one panel leaves its place to whoever loads it, so that it can be part of a figure. */
static bool is_placed(const Picture *picture)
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

static void begin_panel(const Picture *picture, Box box, FILE *file)
{
    if (is_placed(picture))
        fprintf(file, "set margins at screen %g, at screen %g, at screen %g, at screen %g\n",
                box.left / picture->width, (box.left + box.width) / picture->width,
                1 - (box.top + box.height) / picture->height, 1 - box.top / picture->height);
}

static void end_panel(GnuplotScript *script)
{
    script_plot(script);
    fputs("unset label\nunset arrow\nunset title\n", script->file);
}

/* Returns how far from the axis, in pixels, a label must be to clear the tics' numbers. */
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
    return fmin(LEFT - LABEL_EDGE, 2 * LABEL_EDGE + DIGIT * digits);
}

/* Where gnuplot would put an axis's label depends on the terminal, and can be on the tics or off the page. */
static void place_label(const Picture *picture, const char *label, double x, double y, int angle, FILE *file)
{
    char *quoted = gnuplot_quote(label);
    fprintf(file, "set label %s at screen %g,%g center rotate by %d noenhanced textcolor rgb INK\n", quoted,
            x / picture->width, 1 - y / picture->height, angle);
    free(quoted);
}

static void set_upright_axis(const Picture *picture, Box box, const char *label, double low, double high,
                             double tics, FILE *file)
{
    const double clearance = set_axis(file, "y", is_placed(picture) ? "" : label, low, high, tics);
    if (is_placed(picture))
        place_label(picture, label, box.left - clearance, box.top + box.height / 2, 90, file);
}

static void set_bar(const Picture *picture, FILE *file)
{
    const Scale *scale = &picture->view.scales[picture->shade];
    const Box bar = picture->bar_box;
    const bool under = bar.width > bar.height;
    char *label = view_label(&picture->view, picture->shade);
    const double clearance =
        set_axis(file, "cb", is_placed(picture) ? "" : label, scale->range.low, scale->range.high,
                 under ? bar.width / TIC_ACROSS : bar.height / TIC_UP);
    fprintf(file, "eval colours(%s)\nset palette maxcolors %d\n",
            scale->diverging ? "DIVERGING" : "SEQUENTIAL", scale->count);
    if (is_placed(picture)) {
        place_label(picture, label, bar.left + (under ? bar.width / 2 : BAR + clearance - LABEL_EDGE / 2.0),
                    bar.top + (under ? BAR_BELOW - LABEL_EDGE : bar.height / 2), under ? 0 : 90, file);
        fputs(under ? "set cbtics offset 0,0.4\n" : "", file);
        fprintf(file, "set colorbox %s user origin screen %g,%g size screen %g,%g\n",
                under ? "horizontal" : "vertical", bar.left / picture->width,
                1 - (bar.top + bar.height) / picture->height, bar.width / picture->width,
                bar.height / picture->height);
    }
    free(label);
}

/* What the axes cannot say, over the top right corner. */
static void set_caption(const Picture *picture, const Snapshot *snapshot, FILE *file)
{
    const SlicePlane plane = picture->view.plane;
    Text caption = {0};
    if (picture->stretch != 1)
        text_append(&caption, ",  heights × %g", picture->stretch);
    if (snapshot->mesh.dim == 3 && !plane.surface)
        text_append(&caption, ",  %c = %.4g", 'x' + plane.normal, plane.level);
    if (snapshot->domain.setup && !snapshot->domain.setup->time.steady)
        text_append(&caption, picture->moving ? ",  t = %#.3g" : ",  t = %.6g", snapshot->time);
    if (caption.length)
        fprintf(file, "set label '%s' at graph 1,1 right offset 0,0.7 noenhanced textcolor rgb INK\n",
                caption.data + 3);
    free(caption.data);
}

/* gnuplot clips a polygon wrongly, so it is given none that leaves the window. */
static void fill_curve(const Picture *picture, const Curve *curve, const char *colour, GnuplotScript *script)
{
    Curve shown = curve_clipped(curve, &picture->view.window);
    script_draw(script, &shown, 1, "notitle with filledcurves closed fillstyle solid noborder fillcolor %s",
                colour);
    free(shown.points);
}

static void draw_fill(const Picture *picture, const Scene *scene, GnuplotScript *script)
{
    Curves bands = has_bar(picture) ? scene_bands(scene, picture->shade, picture->pixel)
                                    : scene_layer(scene, LAYER_FLUID, picture->pixel);
    for (int i = 0; i < bands.count; i++) {
        const int band = bands.items[i].tag;
        char *colour = band != NO_BAND && has_bar(picture)
                           ? text_format("palette cb %.15g",
                                         scale_level(&picture->view.scales[picture->shade], band + 0.5))
                           : text_format("rgb %s", band == NO_BAND ? "'white'" : "FLUID");
        fill_curve(picture, &bands.items[i], colour, script);
        free(colour);
    }
    curves_clear(&bands);
}

static void draw_lines(GnuplotScript *script, const Curves *lines, const char *colour, double width)
{
    script_draw(script, lines->items, lines->count, "notitle with lines linewidth %g linecolor rgb %s", width,
                colour);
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

static void draw_scene(const Picture *picture, const FrameSequence *film, Snapshot *snapshot,
                       GnuplotScript *script)
{
    static const char *const NAMES[] = {"x", "y", "z"};
    const View *view = &picture->view;
    begin_panel(picture, picture->scene_box, script->file);
    if (!is_placed(picture))
        fprintf(script->file, "set size ratio %g\n", -picture->stretch);
    const Box box = picture->scene_box;
    set_axis(script->file, "x", NAMES[plane_axis(view->plane, 0)], view->window.low[0], view->window.high[0],
             box.width / TIC_ACROSS);
    set_upright_axis(picture, box, NAMES[plane_axis(view->plane, 1)], view->window.low[1],
                     view->window.high[1], box.height / TIC_UP / 1.4, script->file);
    fputs("unset grid\nset border 3\n", script->file);
    if (has_bar(picture))
        set_bar(picture, script->file);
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
    draw_lines(script, &picture->poses, "INK", 0.8);
    draw_layer(picture, &scene, LAYER_BODIES, "INK", 1.2, script);
    draw_layer(picture, &scene, LAYER_SPOKES, "INK", 0.8, script);
    Curves paths = picture->paths ? scene_paths(&scene, &film->history, picture->pixel) : (Curves){0};
    draw_lines(script, &paths, "TRAIL", 1.6);
    curves_clear(&paths);
    scene_clear(&scene);
    end_panel(script);
}

/* Sets axes that hold the curves, and gives the size of a pixel. */
static void begin_chart(const Picture *picture, Box box, const Curves *curves, const char *across,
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
    set_upright_axis(picture, box, up, y.low, y.high, box.height / TIC_UP * 1.6, file);
    pixel[0] = (x.high - x.low) / box.width;
    pixel[1] = (y.high - y.low) / box.height;
    fputs("set border 3\nset grid\nunset colorbox\nset key at graph 1,1 bottom right horizontal maxrows 1\n",
          file);
}

static void draw_profiles(const Picture *picture, const FrameSequence *film, int index, GnuplotScript *script)
{
    double pixel[2];
    const Curves *profiles = &picture->profiles;
    begin_chart(picture, picture->chart_boxes[0], profiles, "x", "surface height", pixel, script->file);
    for (int c = 0; c < profiles->count; c++) {
        const int frame = profiles->items[c].tag;
        if (picture->moving && frame != index)
            continue;
        const bool timed = film->history.rows > 1 && (c == 0 || profiles->items[c - 1].tag != frame);
        char *title =
            timed ? text_format("title 't = %.3g'", film->marks[frame].time) : text_format("notitle");
        script_draw(script, &profiles->items[c], 1, "%s with lines linetype %d", title,
                    picture->moving ? 1 : frame + 1);
        free(title);
    }
    end_panel(script);
}

static void draw_chart(const Picture *picture, const FrameSequence *film, int chart, double time,
                       GnuplotScript *script)
{
    const Words *columns = &picture->charts[chart];
    Curves curves = {0};
    double pixel[2];
    for (int i = 0; i < columns->count; i++)
        series_envelope_curve(&film->history, words_find(&film->history.last.names, columns->items[i]),
                              &curves);
    begin_chart(picture, picture->chart_boxes[picture->has_profile + chart], &curves, "t",
                columns->count == 1 ? columns->items[0] : "", pixel, script->file);
    vector_scale(2, 0.05, pixel);
    curves_simplify(&curves, pixel);
    if (picture->moving || (picture->has_scene && time < row_value(&film->history.last, "t")))
        fprintf(script->file, "set arrow from %.15g, graph 0 to %.15g, graph 1 nohead linecolor rgb INK\n",
                time, time);
    for (int i = 0; i < curves.count; i++) {
        char *title = gnuplot_quote(columns->count == 1 ? "" : columns->items[i]);
        script_draw(script, &curves.items[i], 1, "title %s with %s linetype %d", title,
                    curves.items[i].count == 1 ? "points" : "lines", i + 1);
        free(title);
    }
    curves_clear(&curves);
    end_panel(script);
}

void picture_draw(const Picture *picture, const FrameSequence *film, int index, Snapshot *snapshot,
                  GnuplotScript *script)
{
    char *title = gnuplot_quote(picture->title ? picture->title : "");
    if (is_placed(picture))
        fputs("set multiplot\n", script->file);
    if (picture->title && is_placed(picture))
        place_label(picture, picture->title, picture->width / 2, 0.8 * TITLE, 0, script->file);
    else if (picture->title)
        fprintf(script->file, "set title %s noenhanced textcolor rgb INK\n", title);
    free(title);
    if (picture->has_scene)
        draw_scene(picture, film, snapshot, script);
    if (picture->has_profile)
        draw_profiles(picture, film, index, script);
    for (int chart = 0; chart < picture->chart_count; chart++)
        draw_chart(picture, film, chart, film->marks[index].time, script);
    if (is_placed(picture))
        fputs("unset multiplot\n", script->file);
}

void picture_clear(Picture *picture)
{
    curves_clear(&picture->poses);
    curves_clear(&picture->profiles);
    for (int chart = 0; chart < picture->chart_count; chart++)
        words_clear(&picture->charts[chart]);
}
