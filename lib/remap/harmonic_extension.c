#include "remap/harmonic_extension.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/corner.h"
#include "mesh/geometry.h"
#include "solve/sparse.h"

enum { HELD = -1, BETWEEN = -2 }; /* in place of an unknown; BETWEEN is in no block */

/* What a held node adds to an unknown's equation. */
typedef struct {
    int unknown, node;
    double value;
} Pull;

struct HarmonicExtension {
    ExtensionKind kind;
    int size;     /* the count of unknowns */
    int *unknown; /* [node_count] */
    Sparse *matrix;
    long pull_count;
    Pull *pulls;
    double *right; /* [size] */
};

/* A block is a cell, or for EXTEND_OVER_FACES a face. This is its count of nodes. */
static int block_width(ExtensionKind kind, int dim)
{
    return kind == EXTEND_OVER_CORNERS ? 1 << dim : element_nodes(kind == EXTEND_OVER_FACES ? dim - 1 : dim);
}

static int block_node(ExtensionKind kind, const Mesh *mesh, int block, int index)
{
    if (kind == EXTEND_OVER_FACES)
        return mesh_face_node(mesh, &mesh->faces[block], index);
    return mesh_cell(mesh, block)[kind == EXTEND_OVER_CORNERS ? corner_node(index) : index];
}

/* The gradient of the block's function `index`; on a face, its part along the face. */
static void block_gradient(ExtensionKind kind, const Mesh *mesh, int block, const Point *point, int index,
                           double gradient[3])
{
    const int node = kind == EXTEND_OVER_FACES ? element_face_node(mesh->faces[block].face, index) : index;
    for (int i = 0; i < 3; i++)
        gradient[i] = kind == EXTEND_OVER_CORNERS ? 0 : point->gradient[i][node];
    for (int a = 0; a < mesh->dim && kind == EXTEND_OVER_CORNERS; a++) {
        double slope = index >> a & 1 ? 0.5 : -0.5;
        for (int b = 0; b < mesh->dim; b++)
            slope *= b == a ? 1 : (1 + (index >> b & 1 ? 1 : -1) * point->basis->place[b]) / 2;
        vector_add(3, slope, point->inverse[a], gradient);
    }
    vector_add(3, -vector_dot(3, gradient, point->normal), point->normal, gradient);
}

static void block_matrix(const Mesh *mesh, const ExtensionProblem *diffusion, int block, double *values)
{
    const ExtensionKind kind = diffusion->kind;
    const int width = block_width(kind, mesh->dim), up = mesh->dim == 2 ? 1 : 2;
    const double stiffness = diffusion->stiffness ? diffusion->stiffness[block] : 1;
    vector_zero((long)width * width, values);
    for (int q = 0; q < element_nodes(kind == EXTEND_OVER_FACES ? up : mesh->dim); q++) {
        Point point;
        if (kind == EXTEND_OVER_FACES)
            face_point(mesh, &mesh->faces[block], q, &point);
        else
            cell_point(mesh, block, &element_rule(mesh->dim)[q], &point);
        double g[MOST_CELL_NODES][3], rise[MOST_CELL_NODES];
        for (int a = 0; a < width; a++) {
            block_gradient(kind, mesh, block, &point, a, g[a]);
            rise[a] = mesh->dim == 3 ? g[a][2] : g[a][1];
        }
        for (int a = 0; a < width; a++)
            for (int b = 0; b < width; b++)
                values[a * width + b] += point.measure * (stiffness * vector_dot(3, g[a], g[b]) +
                                                          diffusion->upright * rise[a] * rise[b]);
    }
}

/* Returns each block's unknowns, [block_count][width]. */
static int *number_unknowns(HarmonicExtension *spread, const Mesh *mesh, const ExtensionProblem *diffusion,
                            int block_count)
{
    const int width = block_width(spread->kind, mesh->dim);
    int *indices = NEW(int, (long)block_count *width);
    for (int n = 0; n < mesh->node_count; n++)
        spread->unknown[n] = diffusion->held[n] ? HELD : BETWEEN;
    for (int block = 0; block < block_count; block++)
        for (int a = 0; a < width; a++) {
            const int node = block_node(spread->kind, mesh, block, a), master = diffusion->master[node];
            if (spread->unknown[master] == BETWEEN)
                spread->unknown[master] = spread->size++;
            indices[(long)block * width + a] = spread->unknown[node] = spread->unknown[master];
        }
    return indices;
}

static void add_block(HarmonicExtension *spread, const Mesh *mesh, const ExtensionProblem *diffusion,
                      int block, const int *unknowns)
{
    const int width = block_width(spread->kind, mesh->dim);
    double values[MOST_CELL_NODES * MOST_CELL_NODES];
    block_matrix(mesh, diffusion, block, values);
    sparse_add(spread->matrix, block, values);
    for (int a = 0; a < width; a++)
        for (int b = 0; b < width; b++)
            if (unknowns[a] >= 0 && unknowns[b] == HELD)
                spread->pulls[spread->pull_count++] =
                    (Pull){unknowns[a], block_node(spread->kind, mesh, block, b), -values[a * width + b]};
}

HarmonicExtension *harmonic_extension_new(const Mesh *mesh, const ExtensionProblem *diffusion, Error *error)
{
    HarmonicExtension *spread = NEW(HarmonicExtension, 1);
    spread->kind = diffusion->kind;
    spread->unknown = NEW(int, mesh->node_count);
    const int block_count = spread->kind == EXTEND_OVER_FACES ? mesh->face_count : mesh->cell_count;
    const int width = block_width(spread->kind, mesh->dim);
    int *indices = number_unknowns(spread, mesh, diffusion, block_count);
    long held = 0;
    for (long i = 0; i < (long)block_count * width; i++)
        held += indices[i] == HELD;
    spread->pulls = NEW(Pull, held * width);
    spread->right = NEW(double, spread->size);
    if (spread->size && held) {
        spread->matrix = sparse_new(spread->size, block_count, width, indices);
        for (int block = 0; block < block_count; block++)
            add_block(spread, mesh, diffusion, block, indices + (long)block * width);
    }
    free(indices);
    if (!spread->matrix || sparse_factor(spread->matrix, error))
        return spread;
    error_prefix(error, "spreading the boundary's motion over the mesh");
    harmonic_extension_free(spread);
    return NULL;
}

void harmonic_extension_free(HarmonicExtension *spread)
{
    if (!spread)
        return;
    sparse_free(spread->matrix);
    free(spread->unknown);
    free(spread->pulls);
    free(spread->right);
    free(spread);
}

/* The value at a cell's node that is in the middle along some coordinates, blended from the nodes at their
 * ends: so an edge's middle has the mean of its corners, and a centre takes half of each edge's bulge. */
static double blend(const int *nodes, int node, int stride, const double *values)
{
    int others[MOST_CELL_NODES] = {node}, count = 1;
    double weights[MOST_CELL_NODES] = {-1}, sum = 0;
    for (int step = 1; step < MOST_CELL_NODES; step *= 3)
        for (int k = node / step % 3 == 1 ? 2 * count : 0, known = count; k-- > 0; count++) {
            others[count] = others[k % known] + (k < known ? -step : step);
            weights[count] = -weights[k % known] / 2;
            sum += weights[count] * values[(long)nodes[others[count]] * stride];
        }
    return sum;
}

/* Edges first, then faces, then the centre. */
static void fill_between_corners(const HarmonicExtension *spread, const Mesh *mesh, int stride,
                                 double *values)
{
    static const int plane[] = {1, 3, 5, 7, 4},
                     solid[] = {1, 3, 5, 7, 9, 11, 15, 17, 19, 21, 23, 25, 4, 10, 12, 14, 16, 22, 13};
    const int *order = mesh->dim == 2 ? plane : solid,
              count = mesh->dim == 2 ? COUNT_OF(plane) : COUNT_OF(solid);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        const int *nodes = mesh_cell(mesh, cell);
        for (int k = 0; k < count; k++)
            if (spread->unknown[nodes[order[k]]] == BETWEEN)
                values[(long)nodes[order[k]] * stride] = blend(nodes, order[k], stride, values);
    }
}

void harmonic_extension_apply(HarmonicExtension *spread, const Mesh *mesh, int stride, double *values)
{
    vector_zero(spread->size, spread->right);
    for (const Pull *pull = spread->pulls; pull < spread->pulls + spread->pull_count; pull++)
        spread->right[pull->unknown] += pull->value * values[(long)pull->node * stride];
    if (spread->matrix && vector_largest(spread->size, spread->right) > 0)
        sparse_solve(spread->matrix, spread->right, spread->right);
    for (long n = 0; n < mesh->node_count; n++)
        if (spread->unknown[n] != HELD)
            values[n * stride] = spread->unknown[n] >= 0 ? spread->right[spread->unknown[n]] : 0;
    if (spread->kind == EXTEND_OVER_CORNERS)
        fill_between_corners(spread, mesh, stride, values);
}
