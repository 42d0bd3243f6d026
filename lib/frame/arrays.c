/* Expands frame/array_table.h into the symbols and the rows, and looks names up in those. */
#include "frame/arrays.h"

#include "base/memory.h"

#include <string.h>

#define ROW(symbol, name, ...) const char symbol[] = name;
#include "frame/array_table.h"
#undef ROW

#define SHAPE(...) __VA_ARGS__
#define ROW(symbol, name, type, writers, rebuild, shape, flags)                                              \
    {symbol, ARRAY_##type, writers, ON_REBUILD_##rebuild, {shape}, flags},
const ArraySpec ARRAY_SPECS[] = {
#include "frame/array_table.h"
    {0}};

/* The row for the first `length` characters of the name, or NULL. */
static const ArraySpec *find(const char *name, size_t length)
{
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++)
        if (spec->name[0] == name[0] && strncmp(spec->name, name, length) == 0 && !spec->name[length])
            return spec;
    return NULL;
}

static bool has_prefix(const char *name, const char *prefix)
{
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

/* The suffix must begin with a dot, and have no other. */
static bool has_suffix(const char *name, const char *suffix)
{
    const char *dot = strrchr(name, '.');
    return dot && strcmp(dot, suffix) == 0;
}

/* Most callers pass one of the table's own symbols, which is found faster by its address. */
const ArraySpec *array_spec(const char *name)
{
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++)
        if (spec->name == name)
            return spec;
    return find(name, strlen(name));
}

const ArraySpec *array_spec_of_past(const char *name)
{
    const ArraySpec *spec =
        has_suffix(name, FRAME_PAST_SUFFIX) ? find(name, strlen(name) - strlen(FRAME_PAST_SUFFIX)) : NULL;
    return spec && spec->flags & HAS_HISTORY ? spec : NULL;
}

/* A user's array is stored unless it is named like one of the tools' working arrays. */
bool array_is_stored(const char *name)
{
    static const char *const working[] = {"couple.", FRAME_REMAP_PREFIX, FRAME_SYSTEM_PREFIX, "time.",
                                          "solver."};
    const ArraySpec *spec = find(name, strlen(name));
    if (spec)
        return spec->flags & STORED;
    bool stored = !has_suffix(name, FRAME_PAST_SUFFIX) && !has_suffix(name, ".modes");
    for (int k = 0; k < COUNT_OF(working); k++)
        stored &= !has_prefix(name, working[k]);
    return stored;
}

bool array_is_surface_field(const char *name)
{
    const ArraySpec *spec = array_spec(name);
    return has_prefix(name, FRAME_SURFACE_PREFIX) && (!spec || spec->on_rebuild == ON_REBUILD_INTERPOLATE);
}

void frame_replace_rebuilt(Frame *frame, const Frame *rebuilt)
{
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++)
        if (spec->on_rebuild == ON_REBUILD_DROP)
            frame_remove(frame, spec->name);
    for (const Array *array = rebuilt->arrays; array < rebuilt->arrays + rebuilt->count; array++)
        frame_put(frame, array->name, array->type, array->extent, array->data);
}
