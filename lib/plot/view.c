/* The table of the quantities that can be plotted, and the parsing of the options that choose a view. */
#include "plot/view.h"

#include "base/text.h"
#include "fem/rigid.h"
#include "frame/arrays.h"
#include "plot/solid_curves.h"
#include "post/numbers.h"

#include <math.h>
#include <string.h>

/* A slice's default position is rounded, to about this fraction of the mesh's size. */
static const double SLICE_ROUNDING = 1e-4;

const PlotQuantity QUANTITIES[QUANTITY_COUNT] = {
    [FIELD_U] = {"u", "velocity u", true, false},
    [FIELD_V] = {"v", "velocity v", true, false},
    [FIELD_W] = {"w", "velocity w", true, false},
    [FIELD_SPEED] = {"speed", "speed", false, false},
    [FIELD_PRESSURE] = {"p", "pressure", true, true},
    [FIELD_DYNAMIC] = {"dynamic", "dynamic pressure", true, true},
    [FIELD_VORTICITY] = {"vorticity", "vorticity", true, true},
    [FIELD_RATE] = {"rate", "shear rate", false, true},
    [FIELD_VISCOSITY] = {"viscosity", "log10 of the viscosity", false, false},
    [FIELD_STRESS] = {"stress", "shear stress", false, true},
    [FIELD_YIELDED] = {"yielded", "yielded fraction", false, false},
    [QUANTITY_STREAM] = {"stream", "stream function", true, false},
    [QUANTITY_HEIGHT] = {"height", "height", true, false}};

static bool parse_slice(SlicePlane *plane, const char *text, const Snapshot *snapshot, Error *error)
{
    *plane = (SlicePlane){2, 0, false};
    if (snapshot->mesh.dim == 2)
        return !text || fail_input(error, "--slice is for a run in 3D, and this one is in 2D");
    if (text && (!strchr("xyz", text[0]) || !text[0] ||
                 (text[1] && (text[1] != '=' || !numbers_parse(text + 2, 0, &plane->level, 1)))))
        return fail_input(error, "--slice takes an axis or a plane, such as z or y=0.2, not '%s'", text);
    plane->normal = text ? text[0] - 'x' : 1;
    if (text && text[1])
        return true;
    const double *pose = frame_reals(snapshot->frame, FRAME_BODY_POSE, EXTENT(ANY_SIZE, POSE_SIZE), NULL);
    double low[3], high[3];
    const double unit = round_step(SLICE_ROUNDING * mesh_bounds(&snapshot->mesh, low, high));
    plane->level = pose && frame_size(snapshot->frame, FRAME_BODY_POSE, 0)
                       ? pose[plane->normal]
                       : (low[plane->normal] + high[plane->normal]) / 2;
    plane->level = unit * round(plane->level / unit) + 0.0; /* adding 0.0 turns -0 into 0 */
    return true;
}

bool view_parse(View *view, const Arguments *arguments, const Snapshot *snapshot, Error *error)
{
    const char *zoom = arguments_value(arguments, "zoom");
    double box[4] = {0};
    if (zoom && !(numbers_parse(zoom, 0, box, 4) == 4 && box[0] < box[1] && box[2] < box[3]))
        return fail_input(error, "--zoom takes LEFT,RIGHT,BOTTOM,TOP, such as 0,1,-0.5,0, not '%s'", zoom);
    view->is_3d = snapshot->mesh.dim == 3;
    solid_curves_add(snapshot, NO_BODY, &view->container);
    view->open_container = container_is_open(snapshot);
    view->zoomed = zoom != NULL;
    view->window = zoom ? (Window){{box[0], box[2]}, {box[1], box[3]}} : window_empty();
    return parse_slice(&view->plane, arguments_value(arguments, "slice"), snapshot, error);
}

void view_clear(View *view)
{
    curves_clear(&view->container);
}

const char *view_palette(const View *view, int quantity)
{
    if (view->container.count)
        return view->scales[quantity].diverging ? "LIQUID_DIVERGING" : "LIQUID_SEQUENTIAL";
    return view->scales[quantity].diverging ? "DIVERGING" : "SEQUENTIAL";
}

bool view_shows_magnitude(const View *view, int quantity)
{
    return quantity == FIELD_VORTICITY && view->is_3d;
}

char *view_label(const View *view, int quantity)
{
    return text_format("%s%s%s", QUANTITIES[quantity].label,
                       view_shows_magnitude(view, quantity) ? " magnitude" : "",
                       view->scales[quantity].range.clipped ? " (peaks cut off)" : "");
}
