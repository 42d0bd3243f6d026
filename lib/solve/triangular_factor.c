/* Divides the rows into segments along the elimination tree, and each segment into panels. An "entry" here is
 * one column of a panel: a column index, and a SIMD vector with a value for each of the panel's rows. */
#include "solve/triangular_factor.h"

#include "base/memory.h"
#include "base/multiversion.h"
#include "base/resources.h"

#include <string.h>

/* PANEL_ROWS is 4 because panels of 8 rows were no faster, and held a fifth more zeros. Values are prefetched
 * PREFETCH_BYTES ahead of their use. */
enum { PANEL_ROWS = 4, PREFETCH_BYTES = 4096 };
typedef double PanelColumn __attribute__((vector_size(PANEL_ROWS * sizeof(double))));
typedef float SinglePanelColumn __attribute__((vector_size(PANEL_ROWS * sizeof(float))));

/* A subtree with less than this fraction of the factor's entries is not divided among threads. */
static const double LEAST_DIVIDED_FRACTION = 1.0 / 32;

/* The rows from `first` to first + count - 1, one in each SIMD lane. The panel's entries begin at `start`.
 * The first `outside` of them are the columns outside its diagonal block. PANEL_ROWS - 1 more follow for the
 * columns of that block, in the order in which they are solved. */
typedef struct {
    int first, count;
    long start, outside;
} Panel;

/* Consecutive rows that one thread solves. In L they depend only on each other and on segments of lower
 * levels, and in U on segments of higher levels, so the segments of one level can be solved at the same
 * time. */
typedef struct {
    int first, end; /* rows */
    int level;
    int first_panel, end_panel;
} RowSegment;

struct TriangularFactor {
    bool upper, single;
    int panel_count, segment_count, levels;
    Panel *panels;
    RowSegment *segments;
    long entry_count;
    int *columns; /* [entry_count] */
    void *block;  /* the allocation that holds `values` */
    char *values; /* [entry_count] of PanelColumn or SinglePanelColumn, aligned */
};

INLINE size_t entry_size(bool single)
{
    return single ? sizeof(SinglePanelColumn) : sizeof(PanelColumn);
}

void triangular_factor_free(TriangularFactor *factor)
{
    if (!factor)
        return;
    free(factor->panels);
    free(factor->segments);
    free(factor->columns);
    free(factor->block);
    free(factor);
}

/* For each line k, the first line of its subtree: the start of the shortest range of lines that ends at k and
 * refers to nothing before itself. The caller frees the array. */
static int *find_subtrees(const CompressedLines *lines)
{
    int *first = NEW(int, lines->size);
    for (int k = 0; k < lines->size; k++) {
        const int64_t needed = lines->starts[k] < lines->starts[k + 1] ? lines->indices[lines->starts[k]] : k;
        for (first[k] = k; first[k] > needed;)
            first[k] = first[first[k] - 1];
    }
    return first;
}

/* Makes the segments, working down from the root of the elimination tree. A small subtree becomes one
 * segment. Of a large subtree, the chain of rows above its first branching becomes a segment, and its
 * branches are divided in turn. A segment's level is one more than the highest level below it in the tree. */
static void make_segments(TriangularFactor *factor, const CompressedLines *lines)
{
    int *first = find_subtrees(lines), count = 0;
    RowSegment *reversed = RESIZE(RowSegment, NULL, lines->size);
    const double least_divided = lines->size < THREADED_ENTRIES ? 1 : LEAST_DIVIDED_FRACTION;
    for (int end = lines->size; end > 0; end = reversed[count++].first) {
        const int subtree = first[end - 1];
        int from = subtree;
        if ((double)(lines->starts[end] - lines->starts[subtree]) >
            least_divided * (double)lines->starts[lines->size])
            for (from = end - 1; from > subtree && first[from - 1] == subtree;)
                from--;
        reversed[count] = (RowSegment){.first = from, .end = end};
    }
    factor->segments = NEW(RowSegment, count);
    factor->segment_count = count;
    for (int s = 0; s < count; s++) {
        RowSegment *segment = &factor->segments[s];
        *segment = reversed[count - 1 - s];
        for (int t = s - 1; t >= 0 && factor->segments[t].end > first[segment->end - 1]; t--)
            if (segment->level <= factor->segments[t].level)
                segment->level = factor->segments[t].level + 1;
        factor->levels = segment->level < factor->levels ? factor->levels : segment->level + 1;
        segment->first_panel = factor->panel_count;
        segment->end_panel = factor->panel_count +=
            (segment->end - segment->first + PANEL_ROWS - 1) / PANEL_ROWS;
    }
    free(reversed);
    free(first);
}

/* A factor with its segments and panels, but no entries yet. */
static TriangularFactor *make_panels(const CompressedLines *lines, bool upper, bool single)
{
    TriangularFactor *factor = NEW(TriangularFactor, 1);
    factor->upper = upper;
    factor->single = single;

    make_segments(factor, lines);
    Panel *panel = factor->panels = NEW(Panel, factor->panel_count);
    for (const RowSegment *segment = factor->segments; segment < factor->segments + factor->segment_count;
         segment++)
        for (int row = segment->first; row < segment->end; row += PANEL_ROWS)
            *panel++ = (Panel){.first = row,
                               .count = segment->end - row < PANEL_ROWS ? segment->end - row : PANEL_ROWS};
    return factor;
}

/* Allocates the entries, once each panel's outside columns have been counted. The panels are stored in the
 * order in which they are solved. */
static void allocate_entries(TriangularFactor *factor)
{
    for (int p = 0; p < factor->panel_count; p++) {
        Panel *panel = &factor->panels[factor->upper ? factor->panel_count - 1 - p : p];
        panel->start = factor->entry_count;
        factor->entry_count += panel->outside + PANEL_ROWS - 1;
    }
    factor->columns = NEW(int, factor->entry_count);
    char *block = factor->block =
        memory_new((size_t)factor->entry_count * entry_size(factor->single) + 2L * PREFETCH_BYTES, 1);
    factor->values = block + sizeof(PanelColumn) - (uintptr_t)block % sizeof(PanelColumn);
}

static void set_value(TriangularFactor *factor, long entry, long lane, double value)
{
    void *values = factor->values;
    if (factor->single)
        ((SinglePanelColumn *)values)[entry][lane] = (float)value;
    else
        ((PanelColumn *)values)[entry][lane] = value;
}

/* Copies L into the panels or, before the entries are allocated, only counts each panel's outside columns.
 * `slots` [size] holds, for each column, 1 + the index of its latest entry. */
static void fill_lower(TriangularFactor *factor, const CompressedLines *rows, long *slots)
{
    long used = 0;
    for (Panel *panel = factor->panels; panel < factor->panels + factor->panel_count; panel++) {
        const long start = used;
        for (int lane = 0; lane < panel->count; lane++)
            for (int64_t k = rows->starts[panel->first + lane]; k < rows->starts[panel->first + lane + 1];
                 k++) {
                const int64_t column = rows->indices[k], block_column = column - panel->first;
                if (block_column < 0 && slots[column] <= start)
                    slots[column] = ++used;
                if (!factor->values || block_column == lane)
                    continue;
                const long entry =
                    block_column < 0 ? slots[column] - 1 : start + panel->outside + block_column;
                factor->columns[entry] = (int)column;
                set_value(factor, entry, lane, rows->values[k]);
            }
        panel->outside = used - start;
        used += PANEL_ROWS - 1;
    }
}

TriangularFactor *triangular_factor_lower(const CompressedLines *rows, bool single)
{
    TriangularFactor *factor = make_panels(rows, false, single);
    long *slots = NEW(long, rows->size);
    fill_lower(factor, rows, slots);
    allocate_entries(factor);
    memset(slots, 0, (size_t)rows->size * sizeof(long));
    fill_lower(factor, rows, slots);
    free(slots);
    return factor;
}

/* Copies U into the panels or, before the entries are allocated, only counts. `owners` [size] gives each
 * row's panel, and `filled` [panel_count] counts each panel's outside columns so far. */
static void fill_upper(TriangularFactor *factor, const CompressedLines *columns, const double *scales,
                       const int *owners, long *filled)
{
    for (int column = 0; column < columns->size; column++)
        for (int64_t k = columns->starts[column], end = columns->starts[column + 1]; k < end;) {
            const int p = owners[columns->indices[k]];
            const Panel *panel = &factor->panels[p];
            const int block_column = column - panel->first,
                      stop = block_column < panel->count ? column : panel->first + panel->count;
            if (columns->indices[k] == column)
                break;
            const long entry =
                panel->start +
                (block_column < panel->count ? panel->outside + PANEL_ROWS - 1 - block_column : filled[p]++);
            if (factor->values)
                factor->columns[entry] = column;
            for (; k < end && columns->indices[k] < stop; k++)
                if (factor->values)
                    set_value(factor, entry, columns->indices[k] - panel->first,
                              columns->values[k] * scales[columns->indices[k]]);
        }
}

TriangularFactor *triangular_factor_upper(const CompressedLines *columns, const double *diagonal, bool single)
{
    TriangularFactor *factor = make_panels(columns, true, single);
    int *owners = NEW(int, columns->size);
    long *filled = NEW(long, factor->panel_count);
    double *scales = NEW(double, columns->size);
    for (int p = 0; p < factor->panel_count; p++)
        for (int row = factor->panels[p].first; row < factor->panels[p].first + factor->panels[p].count;
             row++) {
            owners[row] = p;
            scales[row] = 1 / diagonal[row];
        }
    fill_upper(factor, columns, scales, owners, filled);
    for (int p = 0; p < factor->panel_count; p++) {
        factor->panels[p].outside = filled[p];
        filled[p] = 0;
    }
    allocate_entries(factor);
    fill_upper(factor, columns, scales, owners, filled);
    free(scales);
    free(filled);
    free(owners);
    return factor;
}

/* sum += multiplier times entry k. */
INLINE void accumulate(bool single, const void *values, long k, double multiplier, PanelColumn *sum)
{
    const SinglePanelColumn *entry = (const SinglePanelColumn *)values + k;
    *sum += multiplier * (single ? (PanelColumn){(*entry)[0], (*entry)[1], (*entry)[2], (*entry)[3]}
                                 : ((const PanelColumn *)values)[k]);
}

/* Subtracts the outside columns' terms from the panel's rows of x, in four partial sums, and then substitutes
 * within the diagonal block. */
INLINE void solve_panel(bool upper, bool single, const TriangularFactor *factor, const Panel *panel,
                        double *x)
{
    const long size = (long)entry_size(single);
    const char *values = factor->values + panel->start * size;
    const int *columns = factor->columns + panel->start;
    PanelColumn sums[4] = {{0}}, unknowns = {0};
    long k = 0;
    for (; k + 4 <= panel->outside; k += 4) {
        for (long line = 0; line < 4 * size; line += CACHE_LINE_DOUBLES * (long)sizeof(double))
            __builtin_prefetch(values + k * size + line + PREFETCH_BYTES, 0, 2);
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++)
            accumulate(single, values, k + j, x[columns[k + j]], &sums[j]);
    }
    for (; k < panel->outside; k++)
        accumulate(single, values, k, x[columns[k]], &sums[0]);
    if (panel->count == PANEL_ROWS)
        memcpy(&unknowns, x + panel->first, sizeof unknowns);
    else
        memcpy(&unknowns, x + panel->first, (size_t)panel->count * sizeof(double));
    unknowns -= (sums[0] + sums[1]) + (sums[2] + sums[3]);
#pragma GCC unroll 7
    for (int j = 0; j < PANEL_ROWS - 1; j++)
        accumulate(single, values, k + j, -unknowns[upper ? PANEL_ROWS - 1 - j : j], &unknowns);
    if (panel->count == PANEL_ROWS)
        memcpy(x + panel->first, &unknowns, sizeof unknowns);
    else
        memcpy(x + panel->first, &unknowns, (size_t)panel->count * sizeof(double));
}

INLINE void solve_panels(bool single, const TriangularFactor *factor, const RowSegment *segment, double *x)
{
    if (factor->upper)
        for (int p = segment->end_panel - 1; p >= segment->first_panel; p--)
            solve_panel(true, single, factor, &factor->panels[p], x);
    else
        for (int p = segment->first_panel; p < segment->end_panel; p++)
            solve_panel(false, single, factor, &factor->panels[p], x);
}

MULTIVERSIONED static void solve_segment(const TriangularFactor *factor, const RowSegment *segment, double *x)
{
    if (factor->single)
        solve_panels(true, factor, segment, x);
    else
        solve_panels(false, factor, segment, x);
}

void triangular_factor_solve(const TriangularFactor *factor, double *x)
{
    if (factor->levels == 1) {
        for (int s = 0; s < factor->segment_count; s++)
            solve_segment(factor, &factor->segments[s], x);
        return;
    }
#pragma omp parallel
    for (int k = 0; k < factor->levels; k++) {
        const int level = factor->upper ? factor->levels - 1 - k : k;
#pragma omp for schedule(dynamic)
        for (int s = 0; s < factor->segment_count; s++)
            if (factor->segments[s].level == level)
                solve_segment(factor, &factor->segments[s], x);
    }
}

double triangular_factor_bytes(const TriangularFactor *factor)
{
    return (double)factor->entry_count * (double)(entry_size(factor->single) + sizeof(int));
}
