/* With C = B P M^-1/2, solves C C^T lambda = B v by CHOLMOD's Cholesky factorisation, and subtracts
 * M^-1/2 C^T lambda from the velocity. Every level shares C's pattern and its analysis. */
#include "tracking/lumped_projection.h"

#include "base/memory.h"
#include "base/profile.h"
#include "base/resources.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "mesh/pieces.h"
#include "solve/pattern.h"

#include <cholmod.h>
#include <string.h>

/* A face is free to move along its normal n if n.P n exceeds this. A slip wall's projectors only approximate
 * its faces' normals. */
static const double FREE_NORMAL = 0.01;

typedef struct {
    Mesh mesh; /* at the nodes of the present factor */
    const double *projectors;
    long modes, size; /* the pressure's unknowns in a cell, and in all */
    Index *first_use; /* [node_count + 1]: where each node's list starts in `uses` */
    Index *uses;      /* each node's cells, ascending */
    int *ranks;       /* [cell_count][element_nodes]: the cell's position in that node's list */
    int *pieces;      /* [cell_count] */
    bool *closed;     /* [cell_count]: true for the first cell of a piece that has no free normal */
    /* The pattern of B and C has a column for each component of each node's velocity. C has `size` more
     * columns, each with one entry, which add to the diagonal of C C^T. */
    Index *starts, *rows;
    double *divergence, *scaled; /* the entries of B and of C */
    double *mass;                /* [node_count] */
    double *moments;             /* [size]: the integral of each of the pressure's shape functions */
    cholmod_common common;
    cholmod_factor *factor;
} LumpedProjection;

static long velocity_size(const Mesh *mesh)
{
    return (long)mesh->node_count * mesh->dim;
}

static void list_cells_of_nodes(LumpedProjection *projection)
{
    const Mesh *mesh = &projection->mesh;
    const long count = element_nodes(mesh->dim), total = count * mesh->cell_count;
    Index *first = projection->first_use = NEW(Index, mesh->node_count + 1);
    projection->ranks = NEW(int, total);
    projection->uses = NEW(Index, total);
    for (long k = 0; k < total; k++)
        projection->ranks[k] = (int)first[mesh->cells[k] + 1]++;
    for (int n = 0; n < mesh->node_count; n++)
        first[n + 1] += first[n];
    for (long k = 0; k < total; k++)
        projection->uses[first[mesh->cells[k]] + projection->ranks[k]] = k / count;
}

static void make_pattern(LumpedProjection *projection)
{
    const Mesh *mesh = &projection->mesh;
    const long columns = velocity_size(mesh), modes = projection->modes;
    const long entries = projection->first_use[mesh->node_count] * mesh->dim * modes + projection->size;
    projection->starts = NEW(Index, columns + projection->size + 1);
    projection->rows = NEW(Index, entries);
    projection->divergence = NEW(double, entries);
    projection->scaled = NEW(double, entries);
    Index used = 0;
    for (long j = 0; j < columns; j++) {
        const Index *first = projection->first_use + j / mesh->dim;
        for (Index use = first[0]; use < first[1]; use++)
            for (long k = 0; k < modes; k++)
                projection->rows[used++] = projection->uses[use] * modes + k;
        projection->starts[j + 1] = used;
    }
    for (long row = 0; row < projection->size; row++) {
        projection->rows[used++] = row;
        projection->starts[columns + row + 1] = used;
    }
}

static void find_closed_pieces(LumpedProjection *projection)
{
    const Mesh *mesh = &projection->mesh;
    const long dim = mesh->dim;
    const int middle = element_nodes(mesh->dim - 1) / 2;
    projection->pieces = mesh_pieces(mesh, NULL);
    projection->closed = NEW(bool, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        projection->closed[projection->pieces[cell]] = true;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const double *projector = projection->projectors + mesh_face_node(mesh, face, middle) * dim * dim;
        Point point;
        face_point(mesh, face, middle, &point);
        double freedom = 0;
        for (long i = 0; i < dim; i++)
            freedom += point.normal[i] * vector_dot(dim, projector + i * dim, point.normal);
        const bool on_axis = mesh->axis != NO_AXIS && point.ring < 1e-9 * point.measure;
        if (freedom > FREE_NORMAL && !on_axis)
            projection->closed[projection->pieces[face->cell]] = false;
    }
}

/* A view of a matrix in compressed columns. `values` may be NULL. */
static cholmod_sparse column_view(long row_count, long column_count, Index *starts, Index *rows,
                                  double *values)
{
    return (cholmod_sparse){.nrow = (size_t)row_count,
                            .ncol = (size_t)column_count,
                            .nzmax = (size_t)starts[column_count],
                            .p = starts,
                            .i = rows,
                            .x = values,
                            .itype = CHOLMOD_LONG,
                            .xtype = values ? CHOLMOD_REAL : CHOLMOD_PATTERN,
                            .sorted = true,
                            .packed = true};
}

static cholmod_sparse scaled_view(const LumpedProjection *projection)
{
    return column_view(projection->size, velocity_size(&projection->mesh) + projection->size,
                       projection->starts, projection->rows, projection->scaled);
}

/* Orders the cells by minimum degree, and keeps each cell's unknowns together. */
static bool analyse(LumpedProjection *projection)
{
    const Mesh *mesh = &projection->mesh;
    cholmod_sparse incidence =
        column_view(mesh->cell_count, mesh->node_count, projection->first_use, projection->uses, NULL);
    cholmod_sparse scaled = scaled_view(projection);
    Index *order = NEW(Index, projection->size);
    if (cholmod_l_amd(&incidence, NULL, 0, order, &projection->common)) {
        for (long k = projection->size - 1; k >= 0; k--)
            order[k] = order[k / projection->modes] * projection->modes + k % projection->modes;
        projection->common.nmethods = 1;
        projection->common.method[0].ordering = CHOLMOD_GIVEN;
        projection->factor = cholmod_l_analyze_p(&scaled, order, NULL, 0, &projection->common);
    }
    free(order);
    return projection->factor;
}

/* Adds the cell's part of B and M. The lumped mass is the consistent one's diagonal, scaled to the cell's
 * volume, because the sum of a row vanishes on the axis. */
static void add_cell(LumpedProjection *projection, int cell)
{
    const Mesh *mesh = &projection->mesh;
    const int dim = mesh->dim, count = element_nodes(dim), *nodes = mesh_cell(mesh, cell);
    const double *centre = mesh_cell_centre(mesh, cell);
    double diagonal[MOST_CELL_NODES] = {0}, block[3][MOST_CELL_NODES][4] = {0}, moments[4] = {0};
    for (int q = 0; q < count; q++) {
        Point point;
        cell_point(mesh, cell, &element_rule(dim)[q], &point);
        const double weight = point.measure * point.ring, *shape = point.basis->value;
        double linear[4] = {weight};
        for (int i = 0; i < dim; i++)
            linear[1 + i] = weight * (point.x[i] - centre[i]);
        vector_add(4, 1, linear, moments);
        for (int a = 0; a < count; a++)
            diagonal[a] += weight * shape[a] * shape[a];
        for (int i = 0; i < dim; i++) {
            const double hoop = mesh->axis != NO_AXIS && i != mesh->axis ? 1 / point.x[i] : 0;
            for (int a = 0; a < count; a++)
                vector_add(4, point.gradient[i][a] + hoop * shape[a], linear, block[i][a]);
        }
    }
    const double scale = moments[0] / vector_sum_sizes(count, diagonal);
    vector_copy(1 + dim, moments, projection->moments + cell * projection->modes);
    for (int a = 0; a < count; a++) {
        const long offset = projection->ranks[(long)cell * count + a] * projection->modes;
        projection->mass[nodes[a]] += scale * diagonal[a];
        for (int i = 0; i < dim; i++)
            vector_copy(1 + dim, block[i][a],
                        projection->divergence + projection->starts[(long)nodes[a] * dim + i] + offset);
    }
}

/* Forms C from B. Its extra columns double the diagonal entry of each closed piece's first unknown, and put
 * a 1 in any empty row. */
static void scale_divergence(LumpedProjection *projection)
{
    const long dim = projection->mesh.dim, columns = velocity_size(&projection->mesh);
    const Index *starts = projection->starts;
    double *extra = projection->scaled + starts[columns];
    vector_zero(starts[columns] + projection->size, projection->scaled);
    for (long j = 0; j < columns; j++) {
        const long node = j / dim, length = starts[j + 1] - starts[j];
        const double factor = 1 / sqrt(projection->mass[node]);
        for (long i = 0; i < dim; i++)
            vector_add(length, factor * projection->projectors[j * dim + i],
                       projection->divergence + starts[node * dim + i], projection->scaled + starts[j]);
        for (Index k = starts[j]; k < starts[j + 1]; k++)
            extra[projection->rows[k]] += projection->scaled[k] * projection->scaled[k];
    }
    for (long cell = 0; cell < projection->mesh.cell_count; cell++) {
        double *entries = extra + cell * projection->modes;
        /* The largest entry sets the scale, since the constant's own is zero in a closed piece of one cell.
         */
        const double pin = projection->closed[cell] ? sqrt(vector_largest(projection->modes, entries)) : 0;
        for (long k = 0; k < projection->modes; k++)
            entries[k] = entries[k] == 0 ? 1 : k == 0 ? pin : 0;
    }
}

static bool fail_cholmod(const LumpedProjection *projection, Error *error)
{
    return fail_as(error, FAILURE_SYSTEM, "CHOLMOD failed with status %d", projection->common.status);
}

static bool factorise(LumpedProjection *projection, Error *error)
{
    vector_zero(projection->mesh.node_count, projection->mass);
    for (int cell = 0; cell < projection->mesh.cell_count; cell++)
        add_cell(projection, cell);
    scale_divergence(projection);
    cholmod_sparse scaled = scaled_view(projection);
    /* CHOLMOD would start four threads, however many the process has been allowed. */
    const int nesting = threads_limit_nesting(0);
    const bool ok = cholmod_l_factorize(&scaled, projection->factor, &projection->common);
    threads_limit_nesting(nesting);
    if (!ok)
        return fail_cholmod(projection, error);
    return projection->common.status != CHOLMOD_NOT_POSDEF ||
           fail_as(error, FAILURE_SINGULAR, "too few nodes are free to remove the divergence");
}

/* Overwrites `vector` [size] with the solution. */
static bool solve(LumpedProjection *projection, double *vector, Error *error)
{
    const size_t size = (size_t)projection->size;
    cholmod_dense right = {
        .nrow = size, .ncol = 1, .nzmax = size, .d = size, .x = vector, .xtype = CHOLMOD_REAL};
    cholmod_dense *solution = cholmod_l_solve(CHOLMOD_A, projection->factor, &right, &projection->common);
    if (!solution)
        return fail_cholmod(projection, error);
    vector_copy(projection->size, solution->x, vector);
    cholmod_l_free_dense(&solution, &projection->common);
    return true;
}

/* In a closed piece, the added diagonal entry acts as a sink in the first cell. This subtracts the response
 * to a uniform divergence, in the amount that makes that cell's multiplier, and so the sink, zero. */
static bool spread_net_flux(LumpedProjection *projection, double *multipliers, Error *error)
{
    const long modes = projection->modes;
    if (!memchr(projection->closed, true, (size_t)projection->mesh.cell_count))
        return true;
    double *response = COPY(double, projection->moments, projection->size);
    const bool ok = solve(projection, response, error);
    for (long cell = projection->mesh.cell_count - 1; ok && cell >= 0; cell--) {
        const long first = projection->pieces[cell];
        if (projection->closed[first])
            vector_add(modes, -multipliers[first * modes] / response[first * modes], response + cell * modes,
                       multipliers + cell * modes);
    }
    free(response);
    return ok;
}

static bool project(LumpedProjection *projection, double *velocity, Error *error)
{
    const long columns = velocity_size(&projection->mesh);
    const Index *starts = projection->starts, *rows = projection->rows;
    double *multipliers = NEW(double, projection->size);
    for (long j = 0; j < columns; j++)
        for (Index k = starts[j]; k < starts[j + 1]; k++)
            multipliers[rows[k]] += projection->divergence[k] * velocity[j];
    const bool ok = solve(projection, multipliers, error) && spread_net_flux(projection, multipliers, error);
    for (long j = 0; ok && j < columns; j++) {
        double sum = 0;
        for (Index k = starts[j]; k < starts[j + 1]; k++)
            sum += projection->scaled[k] * multipliers[rows[k]];
        if (sum != 0)
            velocity[j] -= sum / sqrt(projection->mass[j / projection->mesh.dim]);
    }
    free(multipliers);
    return ok && (vector_finite(columns, velocity) ||
                  fail_as(error, FAILURE_NOT_FINITE, "the velocity holds a NaN or an infinity"));
}

static void release(LumpedProjection *projection)
{
    cholmod_l_free_factor(&projection->factor, &projection->common);
    cholmod_l_finish(&projection->common);
    free(projection->first_use);
    free(projection->uses);
    free(projection->ranks);
    free(projection->pieces);
    free(projection->closed);
    free(projection->starts);
    free(projection->rows);
    free(projection->divergence);
    free(projection->scaled);
    free(projection->mass);
    free(projection->moments);
}

/* Call `release` afterwards, even if this fails. */
static bool prepare(LumpedProjection *projection, Error *error)
{
    projection->modes = 1 + projection->mesh.dim;
    projection->size = projection->modes * projection->mesh.cell_count;
    projection->mass = NEW(double, projection->mesh.node_count);
    projection->moments = NEW(double, projection->size);
    cholmod_l_start(&projection->common);
    projection->common.print = 0;
    projection->common.supernodal = CHOLMOD_SUPERNODAL;
    list_cells_of_nodes(projection);
    make_pattern(projection);
    find_closed_pieces(projection);
    return mesh_check_cells(&projection->mesh, error) &&
           (analyse(projection) || fail_cholmod(projection, error));
}

bool lumped_projection(const Mesh *mesh, const double *projectors, int level_count, double *nodes,
                       double *velocities, Error *error)
{
    const long size = velocity_size(mesh);
    if (!level_count || !mesh->cell_count)
        return true;
    profile_enter("lumped projection");
    LumpedProjection projection = {.mesh = *mesh, .projectors = projectors};
    projection.mesh.nodes = nodes;
    bool ok = prepare(&projection, error);
    const double *factored = NULL;
    for (long level = 0; ok && level < level_count; level++) {
        projection.mesh.nodes = nodes + level * size;
        if (level && !mesh_check_cells(&projection.mesh, &(Error){0}))
            projection.mesh.nodes = nodes;
        if (!factored || vector_distance(size, factored, projection.mesh.nodes) != 0)
            ok = factorise(&projection, error);
        factored = projection.mesh.nodes;
        ok = ok && project(&projection, velocities + level * size, error);
    }
    release(&projection);
    profile_leave();
    return ok || fail_within(error, "carrying the velocity to a rebuilt mesh");
}
