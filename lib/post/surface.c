/* post surface: the height of the free surface, at given horizontal positions or at the surface's own
 * nodes. */
#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "mesh/face_projection.h"
#include "post/post.h"
#include "post/sample_points.h"
#include "post/tabulate.h"

/* Returns the height at the point of the face that is horizontally nearest to x, and sets *distance to their
 * separation as a fraction of the face's diagonal. A face that is far from x gives NaN and INFINITY. */
static double height_on_face(const Domain *domain, const Face *face, const double *heights, const double *x,
                             double *distance)
{
    const Mesh *mesh = &domain->mesh;
    const int dim = mesh->dim - 1, nodes = element_nodes(dim);
    const double diagonal = vector_distance(dim, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                            mesh_node(mesh, mesh_face_node(mesh, face, nodes - 1)));
    *distance = INFINITY;
    if (vector_distance(dim, mesh_face_middle(mesh, face), x) > 4 * diagonal)
        return NAN;
    const FaceProjection closest = project_on_mesh_face(mesh, face, dim, x);
    *distance = closest.distance / diagonal;
    Basis basis;
    element_basis(dim, closest.xi, &basis);
    double height = 0;
    for (int n = 0; n < nodes; n++)
        height += basis.value[n] * heights[domain->surface_index[mesh_face_node(mesh, face, n)]];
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
