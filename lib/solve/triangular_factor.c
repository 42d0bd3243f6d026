#include "solve/triangular_factor.h"

#include "base/memory.h"
#include "base/multiversion.h"
#include "base/resources.h"

#include <string.h>

/* Eight rows a panel were no faster, and held a fifth more zeros. Values are fetched this many bytes ahead.
 */
enum { ROWS = 4, AHEAD = 4096 };
typedef double Rows __attribute__((vector_size(ROWS * sizeof(double))));
typedef float ShortRows __attribute__((vector_size(ROWS * sizeof(float))));

/* A branch with less than this share of the entries is not divided. */
static const double TWIG = 1.0 / 32;

/* Rows first to first + count - 1, each in its lane. Its entries are first the columns outside it, and then
 * its own, in the order of solving. */
typedef struct {
    int first, count;
    long start, outside;
} Panel;

/* A run of panels that needs only itself and, in a lower triangle, segments of lower levels. */
typedef struct {
    int first, end; /* rows */
    int level;
    int first_panel, end_panel;
} Segment;

struct TriangularFactor {
    bool upper, single;
    int size, panel_count, segment_count, levels;
    Panel *panels;
    Segment *segments;
    long entry_count;
    int *columns;
    void *block;
    char *values; /* Rows or ShortRows; aligned, within the block */
};

INLINE size_t entry_size(bool single)
{
    return single ? sizeof(ShortRows) : sizeof(Rows);
}

void triangular_factor_free(TriangularFactor *triangle)
{
    if (!triangle)
        return;
    free(triangle->panels);
    free(triangle->segments);
    free(triangle->columns);
    free(triangle->block);
    free(triangle);
}

/* For each line, the first of the shortest range that ends there and needs nothing before itself. */
static int *find_branches(const CompressedLines *lines)
{
    int *first = NEW(int, lines->size);
    for (int k = 0; k < lines->size; k++) {
        const int64_t needed = lines->starts[k] < lines->starts[k + 1] ? lines->indices[lines->starts[k]] : k;
        for (first[k] = k; first[k] > needed;)
            first[k] = first[first[k] - 1];
    }
    return first;
}

static void divide(TriangularFactor *triangle, const CompressedLines *lines)
{
    int *first = find_branches(lines), count = 0;
    Segment *reversed = RESIZE(Segment, NULL, lines->size);
    const double twig = lines->size < THREADED_ENTRIES ? 1 : TWIG;
    for (int end = lines->size; end > 0; end = reversed[count++].first) {
        const int branch = first[end - 1];
        int from = branch;
        if ((double)(lines->starts[end] - lines->starts[branch]) > twig * (double)lines->starts[lines->size])
            for (from = end - 1; from > branch && first[from - 1] == branch;)
                from--;
        reversed[count] = (Segment){.first = from, .end = end};
    }
    triangle->segments = NEW(Segment, count);
    triangle->segment_count = count;
    for (int s = 0; s < count; s++) {
        Segment *segment = &triangle->segments[s];
        *segment = reversed[count - 1 - s];
        for (int t = s - 1; t >= 0 && triangle->segments[t].end > first[segment->end - 1]; t--)
            if (segment->level <= triangle->segments[t].level)
                segment->level = triangle->segments[t].level + 1;
        triangle->levels = segment->level < triangle->levels ? triangle->levels : segment->level + 1;
        segment->first_panel = triangle->panel_count;
        segment->end_panel = triangle->panel_count += (segment->end - segment->first + ROWS - 1) / ROWS;
    }
    free(reversed);
    free(first);
}

static TriangularFactor *lay_out(const CompressedLines *lines, bool upper, bool single)
{
    TriangularFactor *triangle = NEW(TriangularFactor, 1);
    triangle->upper = upper;
    triangle->single = single;
    triangle->size = lines->size;
    divide(triangle, lines);
    Panel *panel = triangle->panels = NEW(Panel, triangle->panel_count);
    for (const Segment *segment = triangle->segments; segment < triangle->segments + triangle->segment_count;
         segment++)
        for (int row = segment->first; row < segment->end; row += ROWS)
            *panel++ = (Panel){.first = row, .count = segment->end - row < ROWS ? segment->end - row : ROWS};
    return triangle;
}

/* Once each panel's outside columns are counted. The entries lie in the order of solving. */
static void make_room(TriangularFactor *triangle)
{
    for (int p = 0; p < triangle->panel_count; p++) {
        Panel *panel = &triangle->panels[triangle->upper ? triangle->panel_count - 1 - p : p];
        panel->start = triangle->entry_count;
        triangle->entry_count += panel->outside + ROWS - 1;
    }
    triangle->columns = NEW(int, triangle->entry_count);
    char *block = triangle->block =
        memory_new((size_t)triangle->entry_count * entry_size(triangle->single) + 2L * AHEAD, 1);
    triangle->values = block + sizeof(Rows) - (uintptr_t)block % sizeof(Rows);
}

static void put(TriangularFactor *triangle, long entry, long lane, double value)
{
    void *values = triangle->values;
    if (triangle->single)
        ((ShortRows *)values)[entry][lane] = (float)value;
    else
        ((Rows *)values)[entry][lane] = value;
}

/* `slots` [size] holds, for each column, 1 + the entry that it last had. Without values, it only counts. */
static void fill_lower(TriangularFactor *triangle, const CompressedLines *rows, long *slots)
{
    long used = 0;
    for (Panel *panel = triangle->panels; panel < triangle->panels + triangle->panel_count; panel++) {
        const long start = used;
        for (int lane = 0; lane < panel->count; lane++)
            for (int64_t k = rows->starts[panel->first + lane]; k < rows->starts[panel->first + lane + 1];
                 k++) {
                const int64_t column = rows->indices[k], own = column - panel->first;
                if (own < 0 && slots[column] <= start)
                    slots[column] = ++used;
                if (!triangle->values || own == lane)
                    continue;
                const long entry = own < 0 ? slots[column] - 1 : start + panel->outside + own;
                triangle->columns[entry] = (int)column;
                put(triangle, entry, lane, rows->values[k]);
            }
        panel->outside = used - start;
        used += ROWS - 1;
    }
}

TriangularFactor *triangular_factor_lower(const CompressedLines *rows, bool single)
{
    TriangularFactor *triangle = lay_out(rows, false, single);
    long *slots = NEW(long, rows->size);
    fill_lower(triangle, rows, slots);
    make_room(triangle);
    memset(slots, 0, (size_t)rows->size * sizeof(long));
    fill_lower(triangle, rows, slots);
    free(slots);
    return triangle;
}

/* `owners` [size] gives each row's panel, and `filled` [panel_count] counts each panel's entries so far. */
static void fill_upper(TriangularFactor *triangle, const CompressedLines *columns, const double *scales,
                       const int *owners, long *filled)
{
    for (int column = 0; column < columns->size; column++)
        for (int64_t k = columns->starts[column], end = columns->starts[column + 1]; k < end;) {
            const int p = owners[columns->indices[k]];
            const Panel *panel = &triangle->panels[p];
            const int own = column - panel->first,
                      stop = own < panel->count ? column : panel->first + panel->count;
            if (columns->indices[k] == column)
                break;
            const long entry =
                panel->start + (own < panel->count ? panel->outside + ROWS - 1 - own : filled[p]++);
            if (triangle->values)
                triangle->columns[entry] = column;
            for (; k < end && columns->indices[k] < stop; k++)
                if (triangle->values)
                    put(triangle, entry, columns->indices[k] - panel->first,
                        columns->values[k] * scales[columns->indices[k]]);
        }
}

TriangularFactor *triangular_factor_upper(const CompressedLines *columns, const double *diagonal, bool single)
{
    TriangularFactor *triangle = lay_out(columns, true, single);
    int *owners = NEW(int, columns->size);
    long *filled = NEW(long, triangle->panel_count);
    double *scales = NEW(double, columns->size);
    for (int p = 0; p < triangle->panel_count; p++)
        for (int row = triangle->panels[p].first; row < triangle->panels[p].first + triangle->panels[p].count;
             row++) {
            owners[row] = p;
            scales[row] = 1 / diagonal[row];
        }
    fill_upper(triangle, columns, scales, owners, filled);
    for (int p = 0; p < triangle->panel_count; p++) {
        triangle->panels[p].outside = filled[p];
        filled[p] = 0;
    }
    make_room(triangle);
    fill_upper(triangle, columns, scales, owners, filled);
    free(scales);
    free(filled);
    free(owners);
    return triangle;
}

/* sum += factor times entry k. */
INLINE void accumulate(bool single, const void *values, long k, double factor, Rows *sum)
{
    const ShortRows *entry = (const ShortRows *)values + k;
    *sum += factor *
            (single ? (Rows){(*entry)[0], (*entry)[1], (*entry)[2], (*entry)[3]} : ((const Rows *)values)[k]);
}

INLINE void solve_panel(bool upper, bool single, const TriangularFactor *triangle, const Panel *panel,
                        double *x)
{
    const long size = (long)entry_size(single);
    const char *values = triangle->values + panel->start * size;
    const int *columns = triangle->columns + panel->start;
    Rows sums[4] = {{0}}, own = {0};
    long k = 0;
    for (; k + 4 <= panel->outside; k += 4) {
        for (long line = 0; line < 4 * size; line += CACHE_LINE_DOUBLES * (long)sizeof(double))
            __builtin_prefetch(values + k * size + line + AHEAD, 0, 2);
#pragma GCC unroll 4
        for (int j = 0; j < 4; j++)
            accumulate(single, values, k + j, x[columns[k + j]], &sums[j]);
    }
    for (; k < panel->outside; k++)
        accumulate(single, values, k, x[columns[k]], &sums[0]);
    if (panel->count == ROWS)
        memcpy(&own, x + panel->first, sizeof own);
    else
        memcpy(&own, x + panel->first, (size_t)panel->count * sizeof(double));
    own -= (sums[0] + sums[1]) + (sums[2] + sums[3]);
#pragma GCC unroll 7
    for (int j = 0; j < ROWS - 1; j++)
        accumulate(single, values, k + j, -own[upper ? ROWS - 1 - j : j], &own);
    if (panel->count == ROWS)
        memcpy(x + panel->first, &own, sizeof own);
    else
        memcpy(x + panel->first, &own, (size_t)panel->count * sizeof(double));
}

INLINE void solve_panels(bool single, const TriangularFactor *triangle, const Segment *segment, double *x)
{
    if (triangle->upper)
        for (int p = segment->end_panel - 1; p >= segment->first_panel; p--)
            solve_panel(true, single, triangle, &triangle->panels[p], x);
    else
        for (int p = segment->first_panel; p < segment->end_panel; p++)
            solve_panel(false, single, triangle, &triangle->panels[p], x);
}

MULTIVERSIONED static void solve_segment(const TriangularFactor *triangle, const Segment *segment, double *x)
{
    if (triangle->single)
        solve_panels(true, triangle, segment, x);
    else
        solve_panels(false, triangle, segment, x);
}

void triangular_factor_solve(const TriangularFactor *triangle, double *x)
{
#pragma omp parallel if (triangle->levels > 1)
    for (int k = 0; k < triangle->levels; k++) {
        const int level = triangle->upper ? triangle->levels - 1 - k : k;
#pragma omp for schedule(dynamic)
        for (int s = 0; s < triangle->segment_count; s++)
            if (triangle->segments[s].level == level)
                solve_segment(triangle, &triangle->segments[s], x);
    }
}

double triangular_factor_bytes(const TriangularFactor *triangle)
{
    return (double)triangle->entry_count * (double)(entry_size(triangle->single) + sizeof(int));
}
