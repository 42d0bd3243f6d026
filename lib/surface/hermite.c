#include "surface/hermite.h"

#include "base/memory.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "solve/sparse.h"

/* A face's shapes are its three nodes' and the bubble. Its unknowns are, at each end, the change of height
 * and the new slope. */
enum { NODES = 3, BUBBLE = 3, SHAPES = 4 };

typedef struct {
    int places[NODES]; /* in the surface */
    double run[NODES]; /* dx/dp */
} Span;

static Span span_of(const Domain *domain, const Face *face, const double *nodes)
{
    Span span;
    double x[NODES];
    for (int k = 0; k < NODES; k++) {
        const int node = mesh_face_node(&domain->mesh, face, k);
        span.places[k] = domain->surface_index[node];
        x[k] = nodes[2L * node];
    }
    for (int k = 0; k < NODES; k++)
        span.run[k] = vector_dot(NODES, element_at_nodes(1)[k].slope[0], x);
    return span;
}

/* From the slopes alone, so that it stands when the heights are corrected or carried to a new mesh. */
static double bubble_of(const Span *span, const double *slopes)
{
    double sum = 0;
    for (int k = 0; k < NODES; k++)
        sum += (k == 1 ? -2 : 1) * slopes[span->places[k]] * span->run[k];
    return sum / 6;
}

static double slope_at(const Span *span, const double heights[NODES], double bubble, int k)
{
    return (vector_dot(NODES, element_at_nodes(1)[k].slope[0], heights) + (k == 1 ? -1 : 2) * bubble) /
           span->run[k];
}

/* From the case's height at p = -1/2 and 1/2. */
static bool first_bubble(const Domain *domain, const Face *face, const double heights[NODES], double *bubble,
                         Error *error)
{
    const Expression *height = domain_role(domain, face)->section->height;
    *bubble = 0;
    for (int side = -1; height && side <= 1; side += 2) {
        Basis basis;
        double x[3] = {0}, value[3];
        element_basis(1, (const double[3]){side / 2.0}, &basis);
        for (int k = 0; k < NODES; k++)
            vector_add(2, basis.value[k], mesh_node(&domain->mesh, mesh_face_node(&domain->mesh, face, k)),
                       x);
        if (!expression_at(height, 2, x, 0, value, error))
            return false;
        *bubble -= side * (value[0] - vector_dot(NODES, basis.value, heights)) * 4 / 3;
    }
    return true;
}

static bool check_case(const Domain *domain, Error *error)
{
    if (domain->mesh.dim == 3)
        return fail_input(
            error,
            "%s: [method] surface = hermite is for plane and axisymmetric cases; in 3D use supg or capturing",
            domain->setup->name);
    if (domain->setup->time.steady && !steady_surface_is_streamline(domain))
        return fail_input(
            error,
            "%s: [method] surface = hermite solves for a height that the fluid carries, but a steady surface "
            "with no outflow is set by its stresses alone; use surface = supg, or add a [time] section",
            domain->setup->name);
    return true;
}

bool hermite_start(const Domain *domain, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const double *all = frame_reals(frame, FRAME_SURFACE_HEIGHT, EXTENT(domain->surface_count), error);
    double *slopes = frame_put_reals(frame, FRAME_SURFACE_SLOPE, EXTENT(domain->surface_count), NULL);
    double *sums = NEW(double, 2L * domain->surface_count), *counts = sums + domain->surface_count;
    bool ok = all && check_case(domain, error);
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        const Span span = span_of(domain, face, mesh->nodes);
        const double heights[NODES] = {all[span.places[0]], all[span.places[1]], all[span.places[2]]};
        double bubble;
        ok = first_bubble(domain, face, heights, &bubble, error);
        for (int k = 0; k < NODES; k++) {
            const int s = domain_surface_master(domain, mesh_face_node(mesh, face, k));
            sums[s] += slope_at(&span, heights, bubble, k);
            counts[s]++;
        }
    }
    for (int s = 0; ok && s < domain->surface_count; s++) {
        const int master = domain_surface_master(domain, domain->surface_nodes[s]);
        slopes[s] = sums[master] / counts[master];
    }
    free(sums);
    return ok;
}

/* The shapes' amounts are `offset` + `map` . unknowns: for the nodes a change, for the bubble the whole. */
typedef struct {
    Span span;
    double heights[NODES]; /* the mesh's, over the first */
    double map[SHAPES][SHAPES], offset[SHAPES];
} Cubic;

static Cubic cubic_of(const Domain *domain, const Face *face)
{
    const Mesh *mesh = &domain->mesh;
    const Span span = span_of(domain, face, mesh->nodes);
    const double first = mesh_node(mesh, mesh_face_node(mesh, face, 0))[1];
    const double middle = mesh_node(mesh, mesh_face_node(mesh, face, 1))[1] - first;
    const double last = mesh_node(mesh, mesh_face_node(mesh, face, 2))[1] - first;
    return (Cubic){span,
                   {0, middle, last},
                   {{1, 0, 0, 0},
                    {0.5, span.run[0] / 4, 0.5, -span.run[2] / 4},
                    {0, 0, 1, 0},
                    {0.25, span.run[0] / 4, -0.25, span.run[2] / 4}},
                   {0, last / 2 - middle, 0, -last / 4}};
}

/* The earlier levels' part of the bubble's rate. */
static double past_rate(const Kinematics *kinematics, const Face *face, const double *past_slopes)
{
    const Domain *domain = kinematics->domain;
    double rate = 0;
    for (long level = 0; past_slopes && level < clock_order(&kinematics->clock); level++) {
        const Span span = span_of(domain, face, kinematics->past_nodes + level * domain->mesh.node_count * 2);
        rate += kinematics->clock.weights[1 + level] *
                bubble_of(&span, past_slopes + level * domain->surface_count);
    }
    return rate;
}

/* Borders the quadratic's equation with the bubble: a sliver of fluid that the surface carries along. A
 * steady pass's lag holds back only changes, and the bubble is sought whole. */
static void add_bubble(const FaceEquation *equation, double lag, double past, double jacobian[SHAPES][SHAPES],
                       double residual[SHAPES])
{
    for (long a = 0; a < NODES; a++) {
        residual[a] = equation->residual[a];
        vector_copy(NODES, equation->jacobian + a * NODES, jacobian[a]);
    }
    for (int q = 0; q < NODES; q++) {
        const Sample *sample = &equation->samples[q];
        const Basis *basis = &element_rule(1)[q];
        const double p = basis->place[0], bubble = p * (p * p - 1), slope = 3 * p * p - 1;
        const double own = bubble + sample->upwind[0] * slope;
        for (int a = 0; a < SHAPES; a++) {
            const double test = a == BUBBLE ? own : basis->value[a] + sample->upwind[0] * basis->slope[0][a];
            jacobian[a][BUBBLE] +=
                test * sample->cover *
                ((sample->growth - (lag > 0 ? 1 / lag : 0)) * bubble + sample->drift[0] * slope);
            residual[a] -= test * sample->cover * bubble * past;
        }
        for (int b = 0; b < NODES; b++)
            jacobian[BUBBLE][b] +=
                own * sample->cover *
                (sample->growth * basis->value[b] + sample->carried[0] * basis->slope[0][b]);
        residual[BUBBLE] += own * (sample->flux - sample->swept);
    }
}

/* A held end's test function joins the other end's, so that the tests still sum to one. */
static void restrict_face(const Cubic *cubic, const bool held[2], double jacobian[SHAPES][SHAPES],
                          const double residual[SHAPES], double block[SHAPES][SHAPES], double right[SHAPES])
{
    for (int i = 0; i < SHAPES; i++) {
        const int row = i % 2 == 0 && held[i / 2] ? 2 - i : i;
        for (int a = 0; a < SHAPES && !(row != i && held[row / 2]); a++) {
            right[row] += cubic->map[a][i] * (residual[a] - vector_dot(SHAPES, jacobian[a], cubic->offset));
            for (int b = 0; b < SHAPES; b++)
                vector_add(SHAPES, cubic->map[a][i] * jacobian[a][b], cubic->map[b], block[row]);
        }
    }
}

static void take_answer(const Domain *domain, const HermiteFaces *faces, const int *indices,
                        const double *answer, double *change, double *slopes)
{
    for (long f = 0; f < faces->count; f++) {
        const Cubic cubic = cubic_of(domain, &domain->mesh.faces[faces->faces[f]]);
        double unknowns[SHAPES], heights[NODES];
        for (int i = 0; i < SHAPES; i++)
            unknowns[i] = answer[indices[f * SHAPES + i]];
        for (int k = 0; k < NODES; k++) {
            change[faces->unknown[f * NODES + k]] =
                cubic.offset[k] + vector_dot(SHAPES, cubic.map[k], unknowns);
            heights[k] = cubic.heights[k] + change[faces->unknown[f * NODES + k]];
        }
        const double bubble = cubic.offset[BUBBLE] + vector_dot(SHAPES, cubic.map[BUBBLE], unknowns);
        for (int k = 0; k < NODES; k++)
            slopes[cubic.span.places[k]] =
                k == 1 ? slope_at(&cubic.span, heights, bubble, k) : unknowns[k + 1];
    }
}

bool hermite_solve(const Kinematics *kinematics, const HermiteFaces *faces, Frame *frame, double *change,
                   Error *error)
{
    const Domain *domain = kinematics->domain;
    const Extent extent = EXTENT(domain->surface_count);
    double *slopes = frame_reals(frame, FRAME_SURFACE_SLOPE, extent, error);
    const double *past = NULL;
    if (!slopes || !check_case(domain, error) ||
        (kinematics->clock.levels &&
         !(past = clock_past(&kinematics->clock, frame, FRAME_SURFACE_SLOPE, extent, error))))
        return false;
    int *indices = NEW(int, (long)faces->count *SHAPES);
    double *answer = NEW(double, 2L * domain->surface_count);
    /* Node s has the unknowns 2s and 2s + 1. A face's four are those of its nodes 0 and 2. */
    for (long k = 0; k < (long)faces->count * SHAPES; k++)
        indices[k] = 2 * faces->unknown[k / SHAPES * NODES + (k & 2)] + (int)(k & 1);
    for (long s = 0; s < domain->surface_count; s++)
        answer[2 * s] = faces->holds[s] ? change[s] : 0;
    Sparse *matrix = sparse_new(2 * domain->surface_count, faces->count, SHAPES, indices);
    for (long f = 0; f < faces->count; f++) {
        const Face *face = &domain->mesh.faces[faces->faces[f]];
        const Cubic cubic = cubic_of(domain, face);
        const bool held[2] = {faces->holds[faces->unknown[f * NODES]],
                              faces->holds[faces->unknown[f * NODES + 2]]};
        double jacobian[SHAPES][SHAPES] = {{0}}, residual[SHAPES] = {0}, block[SHAPES][SHAPES] = {{0}},
               right[SHAPES] = {0};
        add_bubble(&faces->equations[f], kinematics->lag, past_rate(kinematics, face, past), jacobian,
                   residual);
        restrict_face(&cubic, held, jacobian, residual, block, right);
        sparse_add(matrix, (int)f, &block[0][0]);
        for (int i = 0; i < SHAPES; i++)
            answer[indices[f * SHAPES + i]] += right[i];
    }
    const bool ok = sparse_factor(matrix, error) || fail_within(error, "in the surface's equation");
    if (ok) {
        sparse_solve(matrix, answer, answer);
        take_answer(domain, faces, indices, answer, change, slopes);
    }
    sparse_free(matrix);
    free(indices);
    free(answer);
    return ok;
}
