/* Lists the blocks of each unknown, and then sweeps the rows twice: once to count each column's entries, and
 * once to store them. */
#include "solve/pattern.h"

#include "base/memory.h"

static void list_uses(Pattern *pattern, long entries)
{
    long *first = pattern->first_use;
    for (long e = 0; e < entries; e++)
        if (pattern->indices[e] >= 0)
            first[pattern->indices[e]]++;
    for (int j = 0; j < pattern->size; j++)
        first[j + 1] += first[j];
    for (long e = entries - 1; e >= 0; e--)
        if (pattern->indices[e] >= 0)
            pattern->uses[--first[pattern->indices[e]]] = e;
}

/* Appends each row, in ascending order, to the columns that share a block with it, so that the columns need
 * no sorting. `ends` [size] counts each column's rows. While pattern->rows is NULL, nothing else is
 * stored. */
static void add_rows(Pattern *pattern, int *ends)
{
    const int width = pattern->width;
    int *last = NEW(int, pattern->size); /* 1 + the column's latest row */
    for (int i = 0; i < pattern->size; i++) {
        const long first = pattern->first_use[i], end = pattern->first_use[i + 1];
        if (first == end && ++ends[i] && pattern->rows)
            pattern->rows[pattern->starts[i]] = i;
        for (long u = first; u < end; u++) {
            const long a = pattern->uses[u] % width, block = pattern->uses[u] - a;
            for (long use = block; use < block + width; use++) {
                const int j = pattern->indices[use];
                if (j < 0)
                    continue;
                ends[j] += last[j] != i + 1;
                last[j] = i + 1;
                if (pattern->rows) {
                    pattern->rows[pattern->starts[j] + ends[j] - 1] = i;
                    pattern->offsets[use * width + a] = ends[j] - 1;
                }
            }
        }
    }
    free(last);
}

Pattern pattern_make(int size, int block_count, int width, const int *indices)
{
    const long entries = (long)block_count * width;
    Pattern pattern = {.size = size,
                       .width = width,
                       .starts = NEW(Index, size + 1),
                       .indices = COPY(int, indices, entries),
                       .offsets = NEW(int, entries *width),
                       .first_use = NEW(long, size + 1),
                       .uses = NEW(long, entries)};
    list_uses(&pattern, entries);
    int *ends = NEW(int, size);
    add_rows(&pattern, ends);
    for (int j = 0; j < size; j++) {
        pattern.starts[j + 1] = pattern.starts[j] + ends[j];
        ends[j] = 0;
    }
    pattern.rows = RESIZE(Index, NULL, pattern.starts[size]);
    add_rows(&pattern, ends);
    free(ends);
    return pattern;
}

void pattern_clear(Pattern *pattern)
{
    free(pattern->starts);
    free(pattern->rows);
    free(pattern->indices);
    free(pattern->offsets);
    free(pattern->first_use);
    free(pattern->uses);
    *pattern = (Pattern){0};
}
