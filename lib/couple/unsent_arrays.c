/* Leaves time levels out by shortening an array's first extent, which needs no copy because the newest levels
 * come first. */
#include "couple/unsent_arrays.h"

#include "base/memory.h"
#include "domain/clock.h"
#include "frame/arrays.h"

#include <string.h>

/* The stages need the BDF formula's levels, and at least the two from which the advecting velocity may be
 * extrapolated. */
static long levels_needed(const Frame *frame)
{
    Clock clock;
    Error unused;
    if (!clock_view(&clock, frame, &unused))
        return MOST_LEVELS;
    return clock_order(&clock) > 2 ? clock_order(&clock) : 2;
}

/* Shortens a NAME.past array, or time.weights, to this many levels. Returns whether it had more. */
static bool trim_levels(Array *array, long levels)
{
    const long rows = strcmp(array->name, FRAME_TIME_WEIGHTS) == 0 ? levels + 1 : levels;
    if (array->extent.size[0] <= rows || (rows == levels && !array_spec_of_past(array->name)))
        return false;
    array->extent.size[0] = rows;
    return true;
}

static bool is_unsent_response(const Frame *frame, const Array *array)
{
    const ArraySpec *spec = array_spec(array->name);
    return spec && spec->flags & SENT_FOR_RENEWAL && frame_find(frame, FRAME_RESPONSE_LOAD);
}

Frame unsent_arrays_omit(const Frame *frame)
{
    const long levels = levels_needed(frame);
    Frame view = {NEW(Array, frame->count), 0};
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        if (!is_unsent_response(frame, array)) {
            view.arrays[view.count] = *array;
            trim_levels(&view.arrays[view.count++], levels);
        }
    return view;
}

/* On a tracked surface remap revises the earlier nodes and heights, so the levels that come back are kept. */
static void keep_returned_levels(const Array *sent, const Frame *back)
{
    const Array *returned = frame_find(back, sent->name);
    if (frame_find(back, FRAME_SURFACE_DIRECTION) && returned && returned->type == sent->type &&
        array_bytes(returned) == array_bytes(sent))
        memcpy(sent->data, returned->data, array_bytes(sent));
}

void unsent_arrays_restore(Frame *frame, Frame *back)
{
    const long levels = levels_needed(frame);
    const bool same_mesh =
        frame_integer(frame, FRAME_MESH_GENERATION, 0) == frame_integer(back, FRAME_MESH_GENERATION, 0);
    for (Array *array = frame->arrays; same_mesh && array < frame->arrays + frame->count; array++) {
        Array sent = *array;
        const bool trimmed = trim_levels(&sent, levels);
        if (trimmed)
            keep_returned_levels(&sent, back);
        if (trimmed || (is_unsent_response(frame, array) && !frame_find(back, array->name)))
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
        trim_levels(array, levels);
}
