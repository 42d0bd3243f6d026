/* Finds the unknowns that nothing covers (the "corners"), has CHOLMOD order their graph, and places every
 * other unknown before the earliest corner that covers it. A last symbolic analysis postorders the result and
 * counts its fill. */
#include "solve/ordering.h"

#include "base/memory.h"

/* Nested dissection takes longer to compute than minimum degree, and repays that time for a matrix of about
 * this many entries or more. */
enum { DISSECTED_ENTRIES = 1000000 };

static long block_count(const Pattern *pattern, int unknown)
{
    return pattern->first_use[unknown + 1] - pattern->first_use[unknown];
}

/* Whether every block that contains j also contains i. Of two unknowns with the same blocks, the one with the
 * lower index covers the other. */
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

/* The least key among j and the unknowns that cover it. `keys` is [size], and a negative key is ignored
 * unless there is no other. */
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

/* Numbers the corners in `corners` [size], and gives the other unknowns -1. Returns the number of corners. */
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

/* CHOLMOD's symbolic analysis, with the ordering that `method` finds or else the `given` one. The resulting
 * permutation is a postorder of the elimination tree. */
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

/* Orders the graph of the corners, and replaces each corner's number by its position in that order. */
static bool order_corners(const Pattern *pattern, int count, int *corners, cholmod_common *common)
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
    Index *positions = starts;
    for (int k = 0; ok && k < count; k++)
        positions[((const Index *)factor->Perm)[k]] = k;
    for (int j = 0; ok && j < pattern->size; j++)
        if (corners[j] >= 0)
            corners[j] = (int)positions[corners[j]];
    cholmod_l_free_factor(&factor, common);
    free(starts);
    free(rows);
    return ok;
}

typedef struct {
    int position, blocks, unknown;
} EliminationKey;

static int compare_keys(const void *a, const void *b)
{
    const EliminationKey *first = a, *second = b;
    return first->position != second->position ? first->position - second->position
           : first->blocks != second->blocks   ? first->blocks - second->blocks
                                               : first->unknown - second->unknown;
}

/* Sorts all the unknowns by the position of the earliest corner that covers them. Among those of one corner,
 * the unknowns in fewer blocks come first. */
static void order_by_corners(const Pattern *pattern, const int *positions, Index *order)
{
    EliminationKey *keys = NEW(EliminationKey, pattern->size);
    for (int j = 0; j < pattern->size; j++)
        keys[j] = (EliminationKey){least_key(pattern, j, positions), (int)block_count(pattern, j), j};
    qsort(keys, (size_t)pattern->size, sizeof(EliminationKey), compare_keys);
    for (int k = 0; k < pattern->size; k++)
        order[k] = keys[k].unknown;
    free(keys);
}

cholmod_factor *ordering_analyse_given(const Pattern *pattern, Index *given, int kind, cholmod_common *common)
{
    common->supernodal = kind;
    return analyse(pattern, CHOLMOD_GIVEN, given, common);
}

cholmod_factor *ordering_analyse(const Pattern *pattern, int kind, cholmod_common *common)
{
    int *corners = NEW(int, pattern->size);
    Index *order = NEW(Index, pattern->size);
    cholmod_factor *factor = NULL;
    common->supernodal = CHOLMOD_SIMPLICIAL;
    if (order_corners(pattern, find_corners(pattern, corners), corners, common)) {
        order_by_corners(pattern, corners, order);
        factor = ordering_analyse_given(pattern, order, kind, common);
    }
    free(corners);
    free(order);
    return factor;
}

bool ordering_find(const Pattern *pattern, Index *order, Fill *fill)
{
    cholmod_common common;
    cholmod_l_start(&common);
    common.print = 0;
    cholmod_factor *factor = ordering_analyse(pattern, CHOLMOD_SIMPLICIAL, &common);
    const bool ok = factor;
    *fill = (Fill){.entries = common.lnz, .flops = common.fl};
    for (int k = 0; ok && k < pattern->size; k++) {
        const double length = (double)((const Index *)factor->ColCount)[k];
        order[k] = ((const Index *)factor->Perm)[k];
        fill->longest_column = length > fill->longest_column ? length : fill->longest_column;
    }
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
    return ok;
}
