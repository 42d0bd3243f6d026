#include "solve/ordering.h"

#include "base/memory.h"

#include <cholmod.h>

/* Nested dissection takes longer to find than minimum degree, and repays that from about this many entries.
 */
enum { DISSECTED_ENTRIES = 1000000 };

static long block_count(const Pattern *pattern, int unknown)
{
    return pattern->first_use[unknown + 1] - pattern->first_use[unknown];
}

/* Whether all the blocks of j hold i. Of two with the same blocks, the first covers the other. */
static bool covers(const Pattern *pattern, int i, int j)
{
    if (i < 0 || block_count(pattern, i) < block_count(pattern, j) + (i > j))
        return false;
    const long *use = pattern->uses + pattern->first_use[i], *end = use + block_count(pattern, i);
    for (long u = pattern->first_use[j]; u < pattern->first_use[j + 1]; u++) {
        const long block = pattern->uses[u] / pattern->width * pattern->width;
        while (use < end && *use < block)
            use++;
        if (use == end || *use >= block + pattern->width)
            return false;
    }
    return true;
}

/* Of j and the unknowns that cover it, the least of the `keys` [size] that are not negative. */
static int least_key(const Pattern *pattern, int j, const int *keys)
{
    int least = keys[j];
    if (!block_count(pattern, j))
        return least;
    const int *block =
        pattern->indices + pattern->uses[pattern->first_use[j]] / pattern->width * pattern->width;
    for (const int *i = block; i < block + pattern->width; i++)
        if (*i >= 0 && keys[*i] >= 0 && (least < 0 || keys[*i] < least) && covers(pattern, *i, j))
            least = keys[*i];
    return least;
}

/* Numbers the unknowns that no other covers, and gives the rest -1. Returns their count. */
static int find_corners(const Pattern *pattern, int *corners)
{
    int count = 0;
    for (int j = 0; j < pattern->size; j++)
        corners[j] = 0;
    for (int j = 0; j < pattern->size; j++) {
        corners[j] = -1;
        if (least_key(pattern, j, corners) < 0)
            corners[j] = count++;
    }
    return count;
}

/* By `method`, or in the `given` order. The result is in the postorder of its elimination tree. */
static cholmod_factor *analyse(const Pattern *pattern, int method, Index *given, cholmod_common *common)
{
    cholmod_sparse graph = {.nrow = (size_t)pattern->size,
                            .ncol = (size_t)pattern->size,
                            .nzmax = (size_t)pattern->starts[pattern->size],
                            .p = pattern->starts,
                            .i = pattern->rows,
                            .stype = 1,
                            .itype = CHOLMOD_LONG,
                            .xtype = CHOLMOD_PATTERN,
                            .sorted = true,
                            .packed = true};
    common->nmethods = 1;
    common->method[0].ordering = method;
    return cholmod_l_analyze_p(&graph, given, NULL, 0, common);
}

/* Turns each corner's number into its rank. */
static bool rank_corners(const Pattern *pattern, int count, int *corners, cholmod_common *common)
{
    Index *starts = NEW(Index, count + 1), *rows = RESIZE(Index, NULL, pattern->starts[pattern->size]),
          used = 0;
    for (int j = 0; j < pattern->size; j++) {
        if (corners[j] < 0)
            continue;
        for (Index k = pattern->starts[j]; pattern->rows[k] < j; k++)
            if (corners[pattern->rows[k]] >= 0)
                rows[used++] = corners[pattern->rows[k]];
        starts[corners[j] + 1] = used;
    }
    const int method = pattern->starts[pattern->size] < DISSECTED_ENTRIES ? CHOLMOD_AMD : CHOLMOD_METIS;
    cholmod_factor *factor =
        analyse(&(Pattern){.size = count, .starts = starts, .rows = rows}, method, NULL, common);
    const bool ok = factor;
    Index *ranks = starts;
    for (int k = 0; ok && k < count; k++)
        ranks[((const Index *)factor->Perm)[k]] = k;
    for (int j = 0; ok && j < pattern->size; j++)
        if (corners[j] >= 0)
            corners[j] = (int)ranks[corners[j]];
    cholmod_l_free_factor(&factor, common);
    free(starts);
    free(rows);
    return ok;
}

typedef struct {
    int rank, blocks, unknown;
} Turn;

static int by_turn(const void *a, const void *b)
{
    const Turn *first = a, *second = b;
    return first->rank != second->rank       ? first->rank - second->rank
           : first->blocks != second->blocks ? first->blocks - second->blocks
                                             : first->unknown - second->unknown;
}

/* Each unknown goes with the first corner that covers it, and before those that are in more blocks. */
static void follow_corners(const Pattern *pattern, const int *ranks, Index *order)
{
    Turn *turns = NEW(Turn, pattern->size);
    for (int j = 0; j < pattern->size; j++)
        turns[j] = (Turn){least_key(pattern, j, ranks), (int)block_count(pattern, j), j};
    qsort(turns, (size_t)pattern->size, sizeof(Turn), by_turn);
    for (int k = 0; k < pattern->size; k++)
        order[k] = turns[k].unknown;
    free(turns);
}

static bool count_fill(const Pattern *pattern, Index *order, Fill *fill, cholmod_common *common)
{
    cholmod_factor *factor = analyse(pattern, CHOLMOD_GIVEN, order, common);
    if (!factor)
        return false;
    *fill = (Fill){.entries = common->lnz, .flops = common->fl};
    for (int k = 0; k < pattern->size; k++) {
        const double length = (double)((const Index *)factor->ColCount)[k];
        order[k] = ((const Index *)factor->Perm)[k];
        fill->longest = length > fill->longest ? length : fill->longest;
    }
    cholmod_l_free_factor(&factor, common);
    return true;
}

bool ordering_find(const Pattern *pattern, Index *order, Fill *fill)
{
    cholmod_common common;
    cholmod_l_start(&common);
    common.supernodal = CHOLMOD_SIMPLICIAL;
    common.print = 0;
    int *corners = NEW(int, pattern->size);
    bool ok = rank_corners(pattern, find_corners(pattern, corners), corners, &common);
    if (ok)
        follow_corners(pattern, corners, order);
    ok = ok && count_fill(pattern, order, fill, &common);
    free(corners);
    cholmod_l_finish(&common);
    return ok;
}
