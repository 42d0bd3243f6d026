/* Extends each face's quadratic equations by a row and a column for the bubble, changes basis to the Hermite
 * unknowns, and solves the assembled system with sparse LU factors. */
#include "surface/hermite.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "solve/sparse.h"

/* A face has four shape functions: the three quadratics of its nodes, and the bubble. It also has four
 * Hermite unknowns: the change of height and the new slope at its first end, and then at its last. */
enum { NODES = 3, BUBBLE = 3, SHAPES = 4 };

typedef struct {
    int indices[NODES];  /* of its nodes, in domain->surface_nodes */
    double dx_ds[NODES]; /* at its nodes */
} HermiteFace;

static HermiteFace hermite_face_of(const Domain *domain, const Face *face, const double *nodes)
{
    HermiteFace geometry;
    double x[NODES];
    for (int k = 0; k < NODES; k++) {
        const int node = mesh_face_node(&domain->mesh, face, k);
        geometry.indices[k] = domain->surface_index[node];
        x[k] = nodes[2L * node];
    }
    for (int k = 0; k < NODES; k++)
        geometry.dx_ds[k] = vector_dot(NODES, element_at_nodes(1)[k].slope[0], x);
    return geometry;
}

/* The bubble's coefficient, which is a sixth of the second difference of dh/ds. It is found from the slopes
 * alone, so that it stays valid when the heights are corrected for volume or transferred to a new mesh. */
static double bubble_of(const HermiteFace *geometry, const double *slopes)
{
    double sum = 0;
    for (int k = 0; k < NODES; k++)
        sum += (k == 1 ? -2 : 1) * slopes[geometry->indices[k]] * geometry->dx_ds[k];
    return sum / 6;
}

/* dh/dx at the face's node k. The bubble's derivative is -1 at the middle and 2 at the ends. */
static double slope_at(const HermiteFace *geometry, const double heights[NODES], double bubble, int k)
{
    return (vector_dot(NODES, element_at_nodes(1)[k].slope[0], heights) + (k == 1 ? -1 : 2) * bubble) /
           geometry->dx_ds[k];
}

/* Fits the bubble's coefficient to the case's `height` at s = -1/2 and 1/2, where the bubble is
 * 3/8 and -3/8. */
static bool initial_bubble(const Domain *domain, const Face *face, const double heights[NODES],
                           double *bubble, Error *error)
{
    const Expression *height = domain_role(domain, face)->section->height;
    *bubble = 0;
    for (int sign = -1; height && sign <= 1; sign += 2) {
        Basis basis;
        double x[3] = {0}, value[3];
        element_basis(1, (const double[3]){sign / 2.0}, &basis);
        for (int k = 0; k < NODES; k++)
            vector_add(2, basis.value[k], mesh_node(&domain->mesh, mesh_face_node(&domain->mesh, face, k)),
                       x);
        if (!expression_at(height, 2, x, 0, value, error))
            return false;
        *bubble -= sign * (value[0] - vector_dot(NODES, basis.value, heights)) * 4 / 3;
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

/* The initial slope at a node is the mean of those of the faces that share it. */
bool hermite_start(const Domain *domain, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const double *all_heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, error);
    double *slopes = domain_put_reals(domain, frame, FRAME_SURFACE_SLOPE, NULL);
    double *sums = NEW(double, 2L * domain->surface_count), *counts = sums + domain->surface_count;
    bool ok = all_heights && check_case(domain, error);
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        const HermiteFace geometry = hermite_face_of(domain, face, mesh->nodes);
        const double heights[NODES] = {all_heights[geometry.indices[0]], all_heights[geometry.indices[1]],
                                       all_heights[geometry.indices[2]]};
        double bubble;
        ok = initial_bubble(domain, face, heights, &bubble, error);
        for (int k = 0; k < NODES; k++) {
            const int s = domain_surface_master(domain, mesh_face_node(mesh, face, k));
            sums[s] += slope_at(&geometry, heights, bubble, k);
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

/* The change of basis on a face: the shape functions' coefficients are offset + map . (the Hermite unknowns).
 * A node's coefficient is its change of height, but the bubble's is its whole new value. */
typedef struct {
    HermiteFace geometry;
    double heights[NODES]; /* the mesh's, less that of the face's first node */
    double map[SHAPES][SHAPES], offset[SHAPES];
} HermiteBasis;

static HermiteBasis hermite_basis_of(const Domain *domain, const Face *face)
{
    const Mesh *mesh = &domain->mesh;
    const HermiteFace geometry = hermite_face_of(domain, face, mesh->nodes);
    const double first = mesh_node(mesh, mesh_face_node(mesh, face, 0))[1];
    const double middle = mesh_node(mesh, mesh_face_node(mesh, face, 1))[1] - first;
    const double last = mesh_node(mesh, mesh_face_node(mesh, face, 2))[1] - first;
    return (HermiteBasis){geometry,
                          {0, middle, last},
                          {{1, 0, 0, 0},
                           {0.5, geometry.dx_ds[0] / 4, 0.5, -geometry.dx_ds[2] / 4},
                           {0, 0, 1, 0},
                           {0.25, geometry.dx_ds[0] / 4, -0.25, geometry.dx_ds[2] / 4}},
                          {0, last / 2 - middle, 0, -last / 4}};
}

/* The earlier levels' terms in the difference formula for the bubble's coefficient. */
static double past_bubble_rate(const Kinematics *kinematics, const Face *face, const double *past_slopes)
{
    const Domain *domain = kinematics->domain;
    double rate = 0;
    for (long level = 0; past_slopes && level < clock_order(&kinematics->clock); level++) {
        const HermiteFace geometry =
            hermite_face_of(domain, face, kinematics->past_nodes + level * domain->mesh.node_count * 2);
        rate += kinematics->clock.weights[1 + level] *
                bubble_of(&geometry, past_slopes + level * domain->surface_count);
    }
    return rate;
}

/* Copies the quadratic's equations, and adds the bubble's row and column. The bubble b is advected along the
 * surface: it adds db/dt + (v - w).grad b to the condition, with the reaction's divergence term. The
 * reaction's 1 / lag is taken out again, because it acts on changes and the bubble's unknown is its whole
 * value. `past` is from past_bubble_rate. */
static void add_bubble(const FaceEquation *equation, double lag, double past, double jacobian[SHAPES][SHAPES],
                       double residual[SHAPES])
{
    for (long a = 0; a < NODES; a++) {
        residual[a] = equation->residual[a];
        vector_copy(NODES, equation->jacobian + a * NODES, jacobian[a]);
    }
    for (int q = 0; q < NODES; q++) {
        const KinematicSample *sample = &equation->samples[q];
        const Basis *basis = &element_rule(1)[q];
        const double s = basis->place[0], bubble = s * (s * s - 1), derivative = 3 * s * s - 1;
        const double bubble_test = bubble + sample->upwind[0] * derivative;
        for (int a = 0; a < SHAPES; a++) {
            const double test =
                a == BUBBLE ? bubble_test : basis->value[a] + sample->upwind[0] * basis->slope[0][a];
            jacobian[a][BUBBLE] += test * sample->projected_area *
                                   ((sample->reaction - (lag > 0 ? 1 / lag : 0)) * bubble +
                                    sample->relative_velocity[0] * derivative);
            residual[a] -= test * sample->projected_area * bubble * past;
        }
        for (int b = 0; b < NODES; b++)
            jacobian[BUBBLE][b] +=
                bubble_test * sample->projected_area *
                (sample->reaction * basis->value[b] + sample->advection[0] * basis->slope[0][b]);
        residual[BUBBLE] += bubble_test * (sample->flux - sample->swept_rate);
    }
}

/* block = map' jacobian map, and right = map' (residual - jacobian offset). At an end whose height is
 * constrained, the height's test function is added to the other end's, so that the test functions still sum
 * to one. */
static void to_hermite_basis(const HermiteBasis *cubic, const bool constrained[2],
                             double jacobian[SHAPES][SHAPES], const double residual[SHAPES],
                             double block[SHAPES][SHAPES], double right[SHAPES])
{
    for (int i = 0; i < SHAPES; i++) {
        const int row = i % 2 == 0 && constrained[i / 2] ? 2 - i : i;
        for (int a = 0; a < SHAPES && !(row != i && constrained[row / 2]); a++) {
            right[row] += cubic->map[a][i] * (residual[a] - vector_dot(SHAPES, jacobian[a], cubic->offset));
            for (int b = 0; b < SHAPES; b++)
                vector_add(SHAPES, cubic->map[a][i] * jacobian[a][b], cubic->map[b], block[row]);
        }
    }
}

/* Converts the Hermite unknowns into the change of height and the slope at each of a face's three nodes. */
static void store_solution(const Domain *domain, SurfaceSystem *system, const int *indices,
                           const double *solution, double *slopes)
{
    double *change = system->change;
    for (long f = 0; f < system->face_count; f++) {
        const HermiteBasis cubic = hermite_basis_of(domain, &domain->mesh.faces[system->faces[f]]);
        double unknowns[SHAPES], heights[NODES];
        for (int i = 0; i < SHAPES; i++)
            unknowns[i] = solution[indices[f * SHAPES + i]];
        for (int k = 0; k < NODES; k++) {
            change[system->unknowns[f * NODES + k]] =
                cubic.offset[k] + vector_dot(SHAPES, cubic.map[k], unknowns);
            heights[k] = cubic.heights[k] + change[system->unknowns[f * NODES + k]];
        }
        const double bubble = cubic.offset[BUBBLE] + vector_dot(SHAPES, cubic.map[BUBBLE], unknowns);
        for (int k = 0; k < NODES; k++)
            slopes[cubic.geometry.indices[k]] =
                k == 1 ? slope_at(&cubic.geometry, heights, bubble, k) : unknowns[k + 1];
    }
}

bool hermite_solve(const Kinematics *kinematics, SurfaceSystem *system, Frame *frame, Error *error)
{
    const Domain *domain = kinematics->domain;
    double *slopes = domain_reals(domain, frame, FRAME_SURFACE_SLOPE, error);
    const double *past = NULL;
    if (!slopes || !check_case(domain, error) ||
        (kinematics->clock.levels &&
         !(past = domain_past(domain, &kinematics->clock, frame, FRAME_SURFACE_SLOPE, error))))
        return false;
    int *indices = NEW(int, (long)system->face_count *SHAPES);
    double *solution = NEW(double, 2L * domain->surface_count);
    /* Node s has the unknowns 2s and 2s + 1. A face's four are those of its nodes 0 and 2. */
    for (long k = 0; k < (long)system->face_count * SHAPES; k++)
        indices[k] = 2 * system->unknowns[k / SHAPES * NODES + (k & 2)] + (int)(k & 1);
    for (long s = 0; s < domain->surface_count; s++)
        solution[2 * s] = system->constraints[s] ? system->change[s] : 0;
    Sparse *matrix = sparse_new(2 * domain->surface_count, system->face_count, SHAPES, indices);
    for (long f = 0; f < system->face_count; f++) {
        const Face *face = &domain->mesh.faces[system->faces[f]];
        const HermiteBasis cubic = hermite_basis_of(domain, face);
        const bool constrained[2] = {system->constraints[system->unknowns[f * NODES]],
                                     system->constraints[system->unknowns[f * NODES + 2]]};
        double jacobian[SHAPES][SHAPES] = {{0}}, residual[SHAPES] = {0}, block[SHAPES][SHAPES] = {{0}},
               right[SHAPES] = {0};
        add_bubble(&system->equations[f], kinematics->lag, past_bubble_rate(kinematics, face, past), jacobian,
                   residual);
        to_hermite_basis(&cubic, constrained, jacobian, residual, block, right);
        sparse_add(matrix, (int)f, &block[0][0]);
        for (int i = 0; i < SHAPES; i++)
            solution[indices[f * SHAPES + i]] += right[i];
    }
    const bool ok = sparse_factor(matrix, error) || fail_within(error, "in the surface's equation");
    if (ok) {
        sparse_solve(matrix, solution, solution);
        store_solution(domain, system, indices, solution, slopes);
    }
    sparse_free(matrix);
    free(indices);
    free(solution);
    return ok;
}
