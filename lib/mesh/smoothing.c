/* Each vertex in turn takes a few steps of steepest descent on the sum, over the corners that it affects, of
 * the square of Knupp's distortion measure
 *
 *     |T|^2 / (dim det(T)^(2 / dim)),
 *
 * where the columns of T are the curved cell's tangents at the corner. If a corner is inverted, det is
 * replaced by (det + sqrt(det^2 + regularisation)) / 2, as by Escobar and others. The nodes between vertices
 * follow by multilinear interpolation. */
#include "mesh/smoothing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/corner.h"

enum { DESCENT_STEPS = 2, LINE_SEARCH_HALVINGS = 8 };

/* How one corner's T depends on the displacement m of the vertex:
 *
 *     det(T) = det + det_gradient . m,
 *     |T|^2 = norm + 2 norm_linear . m + norm_quadratic |m|^2. */
typedef struct {
    double det, det_gradient[3], norm, norm_linear[3], norm_quadratic;
} CornerDistortion;

/* The corners whose distortion depends on one vertex. */
typedef struct {
    int dim, count;
    CornerDistortion *terms;
    double length;         /* of the vertex's shortest edge */
    double regularisation; /* 0 if no corner is inverted */
} VertexPatch;

/* `moved` is the cell's corner at which the vertex is: `corner` itself, or its neighbour along an edge. */
static CornerDistortion corner_term(const Mesh *mesh, int cell, int corner, int moved)
{
    const int dim = mesh->dim;
    double tangents[3][3], rates[3] = {0};
    corner_tangents(mesh, mesh->nodes, cell, corner, tangents);
    for (int a = 0; a < dim; a++) {
        const int sign = corner >> a & 1 ? -1 : 1;
        rates[a] = moved == corner ? -sign : moved == (corner ^ 1 << a) ? sign : 0;
    }
    CornerDistortion term = {0};
    for (int a = 0; a < dim; a++) {
        double cofactor[3];
        vector_cross(tangents[(a + 1) % 3], tangents[(a + 2) % 3], cofactor);
        term.det = vector_dot(3, cofactor, tangents[a]);
        term.norm += vector_dot(3, tangents[a], tangents[a]);
        term.norm_quadratic += rates[a] * rates[a];
        vector_add(3, rates[a], cofactor, term.det_gradient);
        vector_add(3, rates[a], tangents[a], term.norm_linear);
    }
    return term;
}

/* The objective, without its constant factor 1 / dim^2, and its gradient. It is infinite for a displacement
 * that inverts a corner, unless the determinant is regularised. */
static double distortion(const VertexPatch *patch, const double displacement[3], double gradient[3])
{
    double sum = 0;
    vector_zero(3, gradient);
    for (const CornerDistortion *term = patch->terms; term < patch->terms + patch->count; term++) {
        const double det = term->det + vector_dot(3, term->det_gradient, displacement);
        const double root = patch->regularisation > 0 ? sqrt(det * det + patch->regularisation) : fabs(det);
        const double positive_det = (det + root) / 2;
        if (!(positive_det > 0))
            return INFINITY;
        const double norm = term->norm + 2 * vector_dot(3, term->norm_linear, displacement) +
                            term->norm_quadratic * vector_dot(3, displacement, displacement);
        const double ratio = norm / (patch->dim == 2 ? positive_det : cbrt(positive_det * positive_det)),
                     value = ratio * ratio;
        sum += value;
        vector_add(3, 4 * value / norm, term->norm_linear, gradient);
        vector_add(3, 4 * value / norm * term->norm_quadratic, displacement, gradient);
        vector_add(3, -4 * value / (patch->dim * root), term->det_gradient, gradient);
    }
    return sum;
}

/* Steepest descent with a backtracking line search. */
static void minimise_distortion(const VertexPatch *patch, double displacement[3])
{
    double gradient[3], value = distortion(patch, displacement, gradient);
    for (int descent = 0; descent < DESCENT_STEPS && isfinite(value); descent++) {
        /* This is about Newton's step if the cells are square, but at most 0.3 of the shortest edge. */
        const double gradient_norm = vector_norm(3, gradient);
        const double step =
            fmin(patch->length * patch->length / (3 * value), 0.3 * patch->length / gradient_norm);
        for (int halving = 0; halving < LINE_SEARCH_HALVINGS && gradient_norm > 0; halving++) {
            double trial[3], trial_gradient[3];
            vector_copy(3, displacement, trial);
            vector_add(3, -ldexp(step, -halving), gradient, trial);
            const double trial_value = distortion(patch, trial, trial_gradient);
            if (trial_value < value) {
                value = trial_value;
                vector_copy(3, trial, displacement);
                vector_copy(3, trial_gradient, gradient);
                break;
            }
        }
    }
}

typedef struct {
    Mesh *mesh;
    int *corners;            /* 8 * cell + corner for every corner, grouped by vertex */
    int *first;              /* [node_count + 1]: where each node's group starts in `corners` */
    bool *fixed;             /* [node_count] */
    int *visited;            /* [node_count]: one more than the last vertex that displaced the node */
    CornerDistortion *terms; /* workspace, large enough for any VertexPatch */
} Smoother;

static VertexPatch vertex_patch(const Smoother *smoother, int vertex)
{
    const Mesh *mesh = smoother->mesh;
    VertexPatch patch = {.dim = mesh->dim, .terms = smoother->terms, .length = INFINITY};
    for (int k = smoother->first[vertex]; k < smoother->first[vertex + 1]; k++) {
        const int cell = smoother->corners[k] / 8, corner = smoother->corners[k] % 8;
        patch.terms[patch.count++] = corner_term(mesh, cell, corner, corner);
        for (int a = 0; a < mesh->dim; a++) {
            const int other = corner ^ 1 << a, node = mesh_cell(mesh, cell)[corner_node(other)];
            patch.terms[patch.count++] = corner_term(mesh, cell, other, corner);
            patch.length = fmin(patch.length,
                                vector_distance(mesh->dim, mesh_node(mesh, node), mesh_node(mesh, vertex)));
        }
    }
    for (const CornerDistortion *term = patch.terms; term < patch.terms + patch.count; term++)
        if (term->det <= 0)
            patch.regularisation =
                fmax(patch.regularisation, pow(0.3 * term->det - 1e-3 * pow(patch.length, patch.dim), 2));
    return patch;
}

/* Moves the vertex, and with it the middles of its edges, faces and cells by 1/2, 1/4 and 1/8 as far,
 * according to their dimension. */
static void displace_vertex(Smoother *smoother, int vertex, const double displacement[3])
{
    const Mesh *mesh = smoother->mesh;
    for (int k = smoother->first[vertex]; k < smoother->first[vertex + 1]; k++) {
        const int *nodes = mesh_cell(mesh, smoother->corners[k] / 8), corner = smoother->corners[k] % 8;
        for (int toward = 0; toward < 1 << mesh->dim; toward++) {
            const int node = nodes[(corner_node(corner) + corner_node(corner ^ toward)) / 2];
            if (smoother->visited[node] != vertex + 1)
                vector_add(mesh->dim, 1.0 / (1 << __builtin_popcount((unsigned)toward)), displacement,
                           mesh_node(mesh, node));
            smoother->visited[node] = vertex + 1;
        }
    }
}

/* Groups the cells' corners by vertex, with a counting sort. */
static void list_corners(Smoother *smoother)
{
    const Mesh *mesh = smoother->mesh;
    int *first = smoother->first = NEW(int, mesh->node_count + 2), most = 0;
    smoother->corners = NEW(int, (long)mesh->cell_count << mesh->dim);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int corner = 0; corner < 1 << mesh->dim; corner++)
            first[mesh_cell(mesh, cell)[corner_node(corner)] + 2]++;
    for (int n = 2; n < mesh->node_count + 2; n++) {
        most = first[n] > most ? first[n] : most;
        first[n] += first[n - 1];
    }
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int corner = 0; corner < 1 << mesh->dim; corner++)
            smoother->corners[first[mesh_cell(mesh, cell)[corner_node(corner)] + 1]++] = 8 * cell + corner;
    smoother->terms = NEW(CornerDistortion, 4 * most);
}

void smooth_mesh(Mesh *mesh, int fixed_cells, int sweeps)
{
    Smoother smoother = {.mesh = mesh, .fixed = NEW(bool, mesh->node_count)};
    list_corners(&smoother);
    for (long i = 0; i < (long)fixed_cells * element_nodes(mesh->dim); i++)
        smoother.fixed[mesh->cells[i]] = true;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int i = 0; i < element_nodes(mesh->dim - 1); i++)
            smoother.fixed[mesh_face_node(mesh, face, i)] = true;
    for (int sweep = 0; sweep < sweeps; sweep++) {
        smoother.visited = NEW(int, mesh->node_count);
        for (int vertex = 0; vertex < mesh->node_count; vertex++) {
            if (smoother.fixed[vertex] || smoother.first[vertex] == smoother.first[vertex + 1])
                continue;
            const VertexPatch patch = vertex_patch(&smoother, vertex);
            double displacement[3] = {0};
            minimise_distortion(&patch, displacement);
            displace_vertex(&smoother, vertex, displacement);
        }
        free(smoother.visited);
    }
    free(smoother.first);
    free(smoother.corners);
    free(smoother.fixed);
    free(smoother.terms);
}
