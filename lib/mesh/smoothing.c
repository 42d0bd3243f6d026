/* Each vertex in turn descends the sum, over the corners that it bends, of the squared distortion
 *     |T|^2 / (dim det(T)^(2 / dim)),
 * where T holds the curved cell's tangents at the corner (Knupp's measure). Where a corner is inverted, the
 * determinant is regularised as by Escobar and others. The nodes between vertices are carried along. */
#include "mesh/smoothing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/corner.h"

enum { DESCENTS = 2, HALVINGS = 8 };

/* A corner, when the vertex has moved by m: det = det + slope . m, |T|^2 = norm + 2 pull . m + weight |m|^2.
 */
typedef struct {
    double det, slope[3], norm, pull[3], weight;
} Term;

/* What one vertex bends. */
typedef struct {
    int dim, count;
    Term *terms;
    double length;   /* of its shortest edge */
    double softness; /* of the regularised determinant, squared; 0 if no corner is inverted */
} Star;

/* `moved` is the corner itself or its neighbour along one axis. */
static Term corner_term(const Mesh *mesh, int cell, int corner, int moved)
{
    const int dim = mesh->dim;
    double tangents[3][3], rates[3] = {0};
    corner_tangents(mesh, mesh->nodes, cell, corner, tangents);
    for (int a = 0; a < dim; a++) {
        const int sign = corner >> a & 1 ? -1 : 1;
        rates[a] = moved == corner ? -sign : moved == (corner ^ 1 << a) ? sign : 0;
    }
    Term term = {0};
    for (int a = 0; a < dim; a++) {
        double cofactor[3];
        vector_cross(tangents[(a + 1) % 3], tangents[(a + 2) % 3], cofactor);
        term.det = vector_dot(3, cofactor, tangents[a]);
        term.norm += vector_dot(3, tangents[a], tangents[a]);
        term.weight += rates[a] * rates[a];
        vector_add(3, rates[a], cofactor, term.slope);
        vector_add(3, rates[a], tangents[a], term.pull);
    }
    return term;
}

static double distortion(const Star *star, const double move[3], double gradient[3])
{
    double sum = 0;
    vector_zero(3, gradient);
    for (const Term *term = star->terms; term < star->terms + star->count; term++) {
        const double det = term->det + vector_dot(3, term->slope, move);
        const double root = star->softness > 0 ? sqrt(det * det + star->softness) : fabs(det);
        const double size = (det + root) / 2;
        if (!(size > 0))
            return INFINITY;
        const double norm =
            term->norm + 2 * vector_dot(3, term->pull, move) + term->weight * vector_dot(3, move, move);
        const double ratio = norm / (star->dim == 2 ? size : cbrt(size * size)), value = ratio * ratio;
        sum += value;
        vector_add(3, 4 * value / norm, term->pull, gradient);
        vector_add(3, 4 * value / norm * term->weight, move, gradient);
        vector_add(3, -4 * value / (star->dim * root), term->slope, gradient);
    }
    return sum;
}

static void descend(const Star *star, double move[3])
{
    double gradient[3], value = distortion(star, move, gradient);
    for (int descent = 0; descent < DESCENTS && isfinite(value); descent++) {
        /* About Newton's step where the cells are square. */
        const double steep = vector_norm(3, gradient);
        const double step = fmin(star->length * star->length / (3 * value), 0.3 * star->length / steep);
        for (int halving = 0; halving < HALVINGS && steep > 0; halving++) {
            double trial[3], slope[3];
            vector_copy(3, move, trial);
            vector_add(3, -ldexp(step, -halving), gradient, trial);
            const double less = distortion(star, trial, slope);
            if (less < value) {
                value = less;
                vector_copy(3, trial, move);
                vector_copy(3, slope, gradient);
                break;
            }
        }
    }
}

typedef struct {
    Mesh *mesh;
    int *corners; /* each is 8 cell + corner; those at one vertex come together */
    int *first;   /* [node_count + 1]: where each node's start in `corners` */
    bool *held;   /* [node_count] */
    int *visited; /* for each node, the last vertex that carried it, plus one */
    Term *terms;  /* room for any Star's */
} Smoother;

static Star star_of(const Smoother *smoother, int vertex)
{
    const Mesh *mesh = smoother->mesh;
    Star star = {.dim = mesh->dim, .terms = smoother->terms, .length = INFINITY};
    for (int k = smoother->first[vertex]; k < smoother->first[vertex + 1]; k++) {
        const int cell = smoother->corners[k] / 8, corner = smoother->corners[k] % 8;
        star.terms[star.count++] = corner_term(mesh, cell, corner, corner);
        for (int a = 0; a < mesh->dim; a++) {
            const int other = corner ^ 1 << a, node = mesh_cell(mesh, cell)[corner_node(other)];
            star.terms[star.count++] = corner_term(mesh, cell, other, corner);
            star.length =
                fmin(star.length, vector_distance(mesh->dim, mesh_node(mesh, node), mesh_node(mesh, vertex)));
        }
    }
    for (const Term *term = star.terms; term < star.terms + star.count; term++)
        if (term->det <= 0)
            star.softness = fmax(star.softness, pow(0.3 * term->det - 1e-3 * pow(star.length, star.dim), 2));
    return star;
}

static void carry(Smoother *smoother, int vertex, const double move[3])
{
    const Mesh *mesh = smoother->mesh;
    for (int k = smoother->first[vertex]; k < smoother->first[vertex + 1]; k++) {
        const int *nodes = mesh_cell(mesh, smoother->corners[k] / 8), corner = smoother->corners[k] % 8;
        for (int toward = 0; toward < 1 << mesh->dim; toward++) {
            const int node = nodes[(corner_node(corner) + corner_node(corner ^ toward)) / 2];
            if (smoother->visited[node] != vertex + 1)
                vector_add(mesh->dim, 1.0 / (1 << __builtin_popcount((unsigned)toward)), move,
                           mesh_node(mesh, node));
            smoother->visited[node] = vertex + 1;
        }
    }
}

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
    smoother->terms = NEW(Term, 4 * most);
}

void smooth_mesh(Mesh *mesh, int held, int sweeps)
{
    Smoother smoother = {.mesh = mesh, .held = NEW(bool, mesh->node_count)};
    list_corners(&smoother);
    for (long i = 0; i < (long)held * element_nodes(mesh->dim); i++)
        smoother.held[mesh->cells[i]] = true;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int i = 0; i < element_nodes(mesh->dim - 1); i++)
            smoother.held[mesh_face_node(mesh, face, i)] = true;
    for (int sweep = 0; sweep < sweeps; sweep++) {
        smoother.visited = NEW(int, mesh->node_count);
        for (int vertex = 0; vertex < mesh->node_count; vertex++) {
            if (smoother.held[vertex] || smoother.first[vertex] == smoother.first[vertex + 1])
                continue;
            const Star star = star_of(&smoother, vertex);
            double move[3] = {0};
            descend(&star, move);
            carry(&smoother, vertex, move);
        }
        free(smoother.visited);
    }
    free(smoother.first);
    free(smoother.corners);
    free(smoother.held);
    free(smoother.terms);
}
