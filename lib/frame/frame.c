/* Keeps the arrays in a list, in the order in which they were added, and finds them by linear search.
 * Replacing an array by one of the same size reuses its memory. */
#include "frame/frame.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"

#include <stdio.h>
#include <string.h>

long extent_count(Extent extent)
{
    long count = 1;
    for (int axis = 0; axis < extent.rank; axis++)
        count *= extent.size[axis];
    return count;
}

size_t array_bytes(const Array *array)
{
    static const size_t width[] = {sizeof(double), sizeof(int), 1};
    return (size_t)extent_count(array->extent) * width[array->type];
}

void frame_clear(Frame *frame)
{
    for (int i = 0; i < frame->count; i++)
        free(frame->arrays[i].data);
    free(frame->arrays);
    *frame = (Frame){0};
}

static void remove_at(Frame *frame, int index)
{
    free(frame->arrays[index].data);
    frame->count--;
    memmove(&frame->arrays[index], &frame->arrays[index + 1], (size_t)(frame->count - index) * sizeof(Array));
}

void frame_copy(Frame *to, const Frame *from)
{
    frame_clear(to);
    for (int i = 0; i < from->count; i++) {
        const Array *array = &from->arrays[i];
        frame_put(to, array->name, array->type, array->extent, array->data);
    }
}

static Array *find(const Frame *frame, const char *name)
{
    for (int i = 0; i < frame->count; i++)
        if (frame->arrays[i].name[0] == name[0] && strcmp(frame->arrays[i].name, name) == 0)
            return &frame->arrays[i];
    return NULL;
}

const Array *frame_find(const Frame *frame, const char *name)
{
    return find(frame, name);
}

long frame_size(const Frame *frame, const char *name, int axis)
{
    const Array *array = find(frame, name);
    return array && axis < array->extent.rank ? array->extent.size[axis] : 0;
}

void *frame_reserve(Frame *frame, const char *name, ArrayType type, Extent extent)
{
    Array *array = find(frame, name);
    if (!array) {
        Array added = {0};
        snprintf(added.name, sizeof added.name, "%s", name);
        frame->arrays = RESIZE(Array, frame->arrays, frame->count + 1);
        array = &frame->arrays[frame->count++];
        *array = added;
    }
    const size_t before = array_bytes(array);
    array->type = type;
    array->extent = extent;
    const size_t bytes = array_bytes(array);
    if (!array->data || bytes != before) {
        free(array->data);
        array->data = RESIZE(char, NULL, bytes + 1);
        ((char *)array->data)[bytes] = 0;
    }
    return array->data;
}

void *frame_put(Frame *frame, const char *name, ArrayType type, Extent extent, const void *values)
{
    const size_t bytes = array_bytes(&(Array){.type = type, .extent = extent});
    void *data = frame_reserve(frame, name, type, extent);
    if (type != ARRAY_REAL)
        return values ? memmove(data, values, bytes) : memset(data, 0, bytes);
    /* vector_copy and vector_zero use several threads for a long array. */
    if (values)
        vector_copy(extent_count(extent), values, data);
    else
        vector_zero(extent_count(extent), data);
    return data;
}

double *frame_put_reals(Frame *frame, const char *name, Extent extent, const double *values)
{
    return frame_put(frame, name, ARRAY_REAL, extent, values);
}

int *frame_put_integers(Frame *frame, const char *name, Extent extent, const int *values)
{
    return frame_put(frame, name, ARRAY_INTEGER, extent, values);
}

void frame_put_real(Frame *frame, const char *name, double value)
{
    frame_put_reals(frame, name, SCALAR, &value);
}

void frame_put_integer(Frame *frame, const char *name, int value)
{
    frame_put_integers(frame, name, SCALAR, &value);
}

void frame_put_text(Frame *frame, const char *name, const char *text)
{
    frame_put(frame, name, ARRAY_TEXT, EXTENT((long)strlen(text)), text);
}

void frame_take(Frame *frame, Array *array)
{
    free(frame_reserve(frame, array->name, ARRAY_TEXT, EXTENT(0)));
    *find(frame, array->name) = *array;
    array->data = NULL;
}

void frame_remove(Frame *frame, const char *name)
{
    const size_t length = strlen(name);
    const size_t compared = length && name[length - 1] == '.' ? length : length + 1;
    for (int i = frame->count - 1; i >= 0; i--)
        if (strncmp(frame->arrays[i].name, name, compared) == 0)
            remove_at(frame, i);
}

/* A type and shape in words, for a message. The caller frees the string. */
static char *describe(ArrayType type, Extent extent)
{
    static const char *const kinds[] = {"reals", "integers", "text"};
    Text text = {0};
    text_append(&text, "%s of shape (", kinds[type]);
    for (int axis = 0; axis < extent.rank; axis++) {
        if (extent.size[axis] == ANY_SIZE)
            text_append(&text, "%sany", axis ? ", " : "");
        else
            text_append(&text, "%s%ld", axis ? ", " : "", extent.size[axis]);
    }
    text_append(&text, ")");
    return text.data;
}

static void *require(const Frame *frame, const char *name, ArrayType type, Extent extent, Error *error)
{
    const Array *array = find(frame, name);
    if (!array) {
        if (error)
            note_input(error,
                       "the frame has no array '%s'; start from `couple CASE --predict`, keep the order "
                       "remap | assemble | fluidstep | surfstep | bodystep, and pass every array on",
                       name);
        return NULL;
    }
    bool fits = array->type == type && array->extent.rank == extent.rank;
    for (int axis = 0; fits && axis < extent.rank; axis++)
        fits = extent.size[axis] == ANY_SIZE || extent.size[axis] == array->extent.size[axis];
    if (!fits && error) {
        char *found = describe(array->type, array->extent), *wanted = describe(type, extent);
        note_input(error, "the frame's array '%s' holds %s; the stage that wrote it must give %s", name,
                   found, wanted);
        free(found);
        free(wanted);
    }
    return fits ? array->data : NULL;
}

double *frame_reals(const Frame *frame, const char *name, Extent extent, Error *error)
{
    return require(frame, name, ARRAY_REAL, extent, error);
}

int *frame_integers(const Frame *frame, const char *name, Extent extent, Error *error)
{
    return require(frame, name, ARRAY_INTEGER, extent, error);
}

const char *frame_text(const Frame *frame, const char *name, Error *error)
{
    return require(frame, name, ARRAY_TEXT, EXTENT(ANY_SIZE), error);
}

double frame_real(const Frame *frame, const char *name, double otherwise)
{
    const double *value = frame_reals(frame, name, SCALAR, NULL);
    return value ? *value : otherwise;
}

int frame_integer(const Frame *frame, const char *name, int otherwise)
{
    const int *value = frame_integers(frame, name, SCALAR, NULL);
    return value ? *value : otherwise;
}
