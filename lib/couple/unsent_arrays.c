#include "couple/unsent_arrays.h"

#include "base/memory.h"
#include "domain/clock.h"
#include "frame/arrays.h"

#include <string.h>

/* The difference formula's levels, or the two of an extrapolated convection. */
static long levels_needed(const Frame *frame)
{
    Clock clock;
    Error unused;
    if (!clock_view(&clock, frame, &unused))
        return MOST_LEVELS;
    return clock_order(&clock) > 2 ? clock_order(&clock) : 2;
}

/* Whether it had rows beyond those needed, which its extent now leaves out. */
static bool trim(Array *array, long levels)
{
    const long rows = strcmp(array->name, FRAME_TIME_WEIGHTS) == 0 ? levels + 1 : levels;
    if (array->extent.size[0] <= rows || (rows == levels && !array_spec_of_past(array->name)))
        return false;
    array->extent.size[0] = rows;
    return true;
}

static bool is_idle_mode(const Frame *frame, const Array *array)
{
    const ArraySpec *spec = array_spec(array->name);
    return spec && spec->flags & SENT_FOR_RENEWAL && frame_find(frame, FRAME_RESPONSE_LOAD);
}

Frame unsent_arrays_omit(const Frame *frame)
{
    const long levels = levels_needed(frame);
    Frame view = {NEW(Array, frame->count), 0};
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        if (!is_idle_mode(frame, array)) {
            view.arrays[view.count] = *array;
            trim(&view.arrays[view.count++], levels);
        }
    return view;
}

void unsent_arrays_restore(Frame *frame, Frame *back)
{
    const long levels = levels_needed(frame);
    const bool same =
        frame_integer(frame, FRAME_MESH_GENERATION, 0) == frame_integer(back, FRAME_MESH_GENERATION, 0);
    for (Array *array = frame->arrays; same && array < frame->arrays + frame->count; array++) {
        Array sent = *array;
        if (is_idle_mode(frame, array) ? !frame_find(back, array->name) : trim(&sent, levels))
            frame_take(back, array);
    }
    frame_clear(frame);
    *frame = *back;
    *back = (Frame){0};
}

void unsent_arrays_drop(Frame *frame)
{
    const long levels = levels_needed(frame);
    for (Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        trim(array, levels);
}
