/* Evaluates the size field by a branch-and-bound search of a k-d tree. */
#include "gmsh/size_field.h"

#include "base/list.h"
#include "base/vector.h"
#include "mesh/bounds.h"
#include "mesh/quality.h"

enum { SOURCE_REALS = sizeof(SizeSource) / sizeof(double) };

/* The tree is implicit in the order of the sources. A subtree is a contiguous range of them, whose root is
 * the middle one, and the node at that index describes the whole range. */
typedef struct SizeTreeNode {
    Bounds bounds;
    double size, growth; /* the least of each in the subtree */
} SizeTreeNode;

void size_field_add(SizeField *sizes, int dim, const double *x, double size, double growth)
{
    SizeSource source = {.size = size, .growth = growth};
    vector_pad(dim, x, source.x);
    if (size < sizes->far)
        APPEND(sizes->sources, sizes->count, source);
}

static int by_coordinate(const void *a, const void *b, void *axis)
{
    const double first = ((const SizeSource *)a)->x[*(int *)axis],
                 second = ((const SizeSource *)b)->x[*(int *)axis];
    return (first > second) - (first < second);
}

static void build_subtree(SizeSource *sources, SizeTreeNode *tree, int count)
{
    if (!count)
        return;
    SizeTreeNode all = {EMPTY_BOUNDS, INFINITY, INFINITY};
    for (const SizeSource *source = sources; source < sources + count; source++) {
        all.size = fmin(all.size, source->size);
        all.growth = fmin(all.growth, source->growth);
        bounds_add(&all.bounds, 3, source->x);
    }
    const double *low = all.bounds.low, *high = all.bounds.high;
    int axis = 0;
    for (int i = 1; i < 3; i++)
        axis = high[i] - low[i] > high[axis] - low[axis] ? i : axis;
    qsort_r(sources, (size_t)count, sizeof *sources, by_coordinate, &axis);
    const int middle = count / 2;
    tree[middle] = all;
    build_subtree(sources, tree, middle);
    build_subtree(sources + middle + 1, tree + middle + 1, count - middle - 1);
}

void size_field_build_tree(SizeField *sizes)
{
    free(sizes->tree);
    sizes->tree = NEW(SizeTreeNode, sizes->count);
    build_subtree(sizes->sources, sizes->tree, sizes->count);
}

/* A lower bound on the size that any source of the subtree gives at x. */
static double subtree_lower_bound(const SizeTreeNode *tree, int count, const double x[3])
{
    if (!count)
        return INFINITY;
    const SizeTreeNode *all = &tree[count / 2];
    return all->size + all->growth * bounds_distance(&all->bounds, 3, x);
}

static double search_subtree(const SizeSource *sources, const SizeTreeNode *tree, int count,
                             const double x[3], double least)
{
    const int middle = count / 2, first[2] = {0, middle + 1}, counts[2] = {middle, count - middle - 1};
    const double own =
        sources[middle].size + sources[middle].growth * vector_distance(3, sources[middle].x, x);
    const double bounds[2] = {subtree_lower_bound(tree, counts[0], x),
                              subtree_lower_bound(tree + first[1], counts[1], x)};
    least = own < least ? own : least;
    for (int visit = 0, half = bounds[1] < bounds[0]; visit < 2; visit++, half = !half)
        if (bounds[half] < least)
            least = search_subtree(sources + first[half], tree + first[half], counts[half], x, least);
    return least;
}

double size_field_at(const SizeField *sizes, const double x[3])
{
    return sizes->count ? search_subtree(sizes->sources, sizes->tree, sizes->count, x, sizes->far)
                        : sizes->far;
}

void size_field_free(SizeField *sizes)
{
    free(sizes->sources);
    free(sizes->tree);
    *sizes = (SizeField){0};
}

/* Square cells in concentric layers round a circle would grow by 2 pi / cells. This allows 1.5 times that. */
double size_field_growth(double cells)
{
    return fmin(fmax(3 * M_PI / cells, 0.08), MAX_SIZE_GROWTH);
}

double *size_field_of_cells(const Mesh *mesh)
{
    const int dim = mesh->dim, width = element_nodes(dim);
    Mesh planar = *mesh;
    planar.axis = NO_AXIS;
    double *sums = NEW(double, mesh->node_count), *counts = NEW(double, mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const double volume = fabs(cell_quality(&planar, cell).volume);
        for (int n = 0; n < width; n++) {
            sums[mesh_cell(mesh, cell)[n]] += volume;
            counts[mesh_cell(mesh, cell)[n]]++;
        }
    }
    double *rows = NEW(double, (long)mesh->cell_count *(dim + 1));
    for (long cell = 0; cell < mesh->cell_count; cell++) {
        const int *nodes = mesh_cell(mesh, (int)cell);
        double volume = 0;
        for (int n = 0; n < width; n++)
            volume += sums[nodes[n]] / counts[nodes[n]] / width;
        vector_copy(dim, mesh_cell_centre(mesh, (int)cell), rows + cell * (dim + 1));
        rows[cell * (dim + 1) + dim] = pow(volume, 1.0 / dim);
    }
    free(sums);
    free(counts);
    return rows;
}

void size_field_store(const SizeField *sizes, Frame *frame)
{
    frame_put_real(frame, "far", sizes->far);
    frame_put(frame, "sources", ARRAY_REAL, EXTENT(sizes->count, SOURCE_REALS), sizes->sources);
}

SizeField size_field_load(const Frame *frame)
{
    SizeField sizes = {.far = frame_real(frame, "far", INFINITY)};
    const double *row = frame_reals(frame, "sources", EXTENT(ANY_SIZE, SOURCE_REALS), NULL);
    for (long i = frame_size(frame, "sources", 0); i > 0; i--, row += SOURCE_REALS)
        size_field_add(&sizes, 3, row, row[3], row[4]);
    size_field_build_tree(&sizes);
    return sizes;
}
