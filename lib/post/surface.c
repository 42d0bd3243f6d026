/* post surface: the height of the free surface, at given horizontal positions or at the surface's own
 * nodes. */
#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "post/post.h"
#include "post/sample_points.h"
#include "post/tabulate.h"

enum { NEWTON_STEPS = 20 };

/* One step of Newton's method for the reference coordinates xi at which a face lies directly above or below
 * x. `horizontal` holds the horizontal coordinates of the face's nodes, and `dim` is the face's dimension. xi
 * is clamped to the element. Returns the horizontal distance from x before the step, and leaves the shape
 * functions there in `basis`. For a line, the Jacobian is padded to 2 x 2 with the identity. */
static double newton_step(int dim, double horizontal[MOST_FACE_NODES][2], const double *x, double xi[2],
                          Basis *basis)
{
    double residual[2] = {0}, jacobian[2][2] = {{0, 0}, {0, dim == 1}};
    element_basis(dim, xi, basis);
    for (int n = 0; n < element_nodes(dim); n++)
        for (int i = 0; i < dim; i++) {
            residual[i] += basis->value[n] * (horizontal[n][i] - x[i]);
            for (int a = 0; a < dim; a++)
                jacobian[i][a] += basis->slope[a][n] * (horizontal[n][i] - x[i]);
        }
    const double determinant = jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0];
    for (int a = 0; a < dim; a++) {
        const double step =
            (jacobian[1 - a][1 - a] * residual[a] - jacobian[a][1 - a] * residual[1 - a]) / determinant;
        xi[a] = fmax(-1, fmin(1, xi[a] - step));
    }
    return vector_norm(dim, residual);
}

/* Returns the height at the point of the face that is horizontally nearest to x, and sets *distance to their
 * separation as a fraction of the face's diagonal. A face that is far from x gives NaN and INFINITY. */
static double height_on_face(const Domain *domain, const Face *face, const double *heights, const double *x,
                             double *distance)
{
    const int dim = domain->mesh.dim - 1, nodes = element_nodes(dim);
    double horizontal[MOST_FACE_NODES][2] = {{0}}, xi[2] = {0}, height = 0;
    for (int n = 0; n < nodes; n++)
        vector_copy(dim, mesh_node(&domain->mesh, mesh_face_node(&domain->mesh, face, n)), horizontal[n]);
    const double diagonal = vector_distance(2, horizontal[0], horizontal[nodes - 1]);
    *distance = INFINITY;
    if (vector_distance(dim, horizontal[nodes / 2], x) > 4 * diagonal)
        return NAN;
    Basis basis;
    for (int step = 0; step < NEWTON_STEPS; step++)
        *distance = newton_step(dim, horizontal, x, xi, &basis) / diagonal;
    for (int n = 0; n < nodes; n++)
        height += basis.value[n] * heights[domain->surface_index[mesh_face_node(&domain->mesh, face, n)]];
    return height;
}

/* Returns NaN if no face of the free surface lies above or below x. */
static double height_at(const Domain *domain, const double *heights, const double *x)
{
    double least = BOUNDARY_TOLERANCE, best = NAN;
    for (int f = 0; f < domain->mesh.face_count; f++) {
        const Face *face = &domain->mesh.faces[f];
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        double distance = INFINITY;
        const double height = height_on_face(domain, face, heights, x, &distance);
        if (distance < least) {
            least = distance;
            best = height;
        }
    }
    return best;
}

/* Orders rows of (x, y, height) by x, and then by y. */
static int compare_positions(const void *left, const void *right)
{
    const double *a = left, *b = right;
    const int i = a[0] == b[0];
    return (a[i] > b[i]) - (a[i] < b[i]);
}

/* Writes a row for each node of the surface. */
static bool profile_rows(const Snapshot *snapshot, const double *heights, Table *table, Error *error)
{
    const Domain *domain = &snapshot->domain;
    double(*rows)[3] = memory_new((size_t)domain->surface_count, sizeof *rows);
    for (int i = 0; i < domain->surface_count; i++) {
        vector_copy(domain->mesh.dim - 1, mesh_node(&domain->mesh, domain->surface_nodes[i]), rows[i]);
        rows[i][2] = heights[i];
    }
    qsort(rows, (size_t)domain->surface_count, sizeof *rows, compare_positions);
    bool ok = true;
    for (int i = 0; ok && i < domain->surface_count; i++) {
        table_number(table, "t", snapshot->time);
        table_vector(table, "xy", domain->mesh.dim - 1, rows[i]);
        table_number(table, "h", rows[i][2]);
        ok = table_end_row(table, error);
    }
    free(rows);
    return ok;
}

static bool surface_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    SamplePoints *samples = context;
    const Domain *domain = &snapshot->domain;
    if (!snapshot_require_surface(snapshot, error))
        return false;
    const double *heights = domain_reals(domain, snapshot->frame, FRAME_SURFACE_HEIGHT, error);
    if (!heights || !sample_points_check_dimension(samples, domain->mesh.dim - 1, error))
        return false;
    if (!vector_finite(domain->surface_count, heights))
        return fail_as(error, FAILURE_NOT_FINITE,
                       "the surface at t = %g holds NaN or infinity; check the stage that made it",
                       snapshot->time);
    if (!samples->count)
        return profile_rows(snapshot, heights, table, error);
    double *values = NEW(double, samples->count);
    for (int i = 0; i < samples->count; i++)
        values[i] = height_at(domain, heights, samples->points[i].x);
    const bool ok = sample_points_write_rows(samples, snapshot->time, (const char *const[]){"h"}, 1, values,
                                             table, error);
    free(values);
    return ok;
}

bool post_surface(const Arguments *arguments, Error *error)
{
    SamplePoints samples = {.missing = "outside the free surface"};
    const bool ok = sample_points_parse(&samples, arguments, error) &&
                    snapshots_tabulate(
                        arguments, (Tabulation){surface_rows, sample_points_finish, &samples, false}, error);
    free(samples.points);
    return ok;
}
