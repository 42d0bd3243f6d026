#include "meshing/keys.h"

#include "base/memory.h"

#include <stdint.h>
#include <string.h>

static Key key_of(const int *nodes, int count)
{
    Key key = {{-1, -1, -1, -1, -1, -1, -1, -1}};
    for (int i = 0; i < count; i++) {
        int place = i;
        for (; place > 0 && key.nodes[place - 1] > nodes[i]; place--)
            key.nodes[place] = key.nodes[place - 1];
        key.nodes[place] = nodes[i];
    }
    return key;
}

/* The slot that holds the key, else the empty one where it belongs. */
static int *slot_of(const Keys *keys, const Key *key)
{
    uint64_t hash = 0;
    for (int i = 0; i < MOST_KEY_NODES && key->nodes[i] >= 0; i++)
        hash = (hash + (uint64_t)key->nodes[i] + 1) * 0x9e3779b97f4a7c15U;
    const uint64_t mask = 2 * (uint64_t)keys->capacity - 1;
    uint64_t at = (hash >> 32) & mask;
    while (keys->slots[at] && memcmp(&keys->keys[keys->slots[at] - 1], key, sizeof *key) != 0)
        at = (at + 1) & mask;
    return &keys->slots[at];
}

static void grow(Keys *keys)
{
    keys->capacity = keys->capacity ? 2 * keys->capacity : 256;
    keys->keys = RESIZE(Key, keys->keys, keys->capacity);
    free(keys->slots);
    keys->slots = NEW(int, 2L * keys->capacity);
    for (int i = 0; i < keys->count; i++)
        *slot_of(keys, &keys->keys[i]) = i + 1;
}

int keys_add(Keys *keys, const int *nodes, int count)
{
    if (keys->count == keys->capacity)
        grow(keys);
    const Key key = key_of(nodes, count);
    int *slot = slot_of(keys, &key);
    if (!*slot) {
        keys->keys[keys->count] = key;
        *slot = ++keys->count;
    }
    return *slot - 1;
}

int keys_find(const Keys *keys, const int *nodes, int count)
{
    const Key key = key_of(nodes, count);
    return keys->count ? *slot_of(keys, &key) - 1 : -1;
}

void keys_free(Keys *keys)
{
    free(keys->keys);
    free(keys->slots);
    *keys = (Keys){0};
}
