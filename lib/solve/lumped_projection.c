/* With C = B P M^-1/2, solves C C^T lambda = B v by Cholesky's method, and subtracts M^-1/2 C^T lambda from
 * the velocity. Each node adds to C C^T a block that couples its cells. Every level shares the pattern and
 * its analysis. */
#include "solve/lumped_projection.h"

#include "base/memory.h"
#include "base/multiversion.h"
#include "base/profile.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "mesh/pieces.h"
#include "solve/cholesky.h"
#include "solve/pattern.h"

#include <string.h>

/* A face is free to move along its normal n if n.P n exceeds this. A slip wall's projectors only approximate
 * its faces' normals. */
static const double FREE_NORMAL = 0.01;

typedef struct {
    Mesh mesh;         /* at the nodes of the present factor */
    const int *master; /* or NULL */
    int *cells;        /* the mesh's, with each node replaced by its master */
    const double *projectors;
    long modes, size; /* the pressure's unknowns in a cell, and in all */
    Index *first_use; /* [node_count + 1]: where each node's list starts in `uses` */
    Index *uses;      /* each node's cells, ascending */
    int *ranks;       /* [cell_count][element_nodes]: the cell's position in that node's list */
    int *pieces;      /* [cell_count] */
    bool *closed;     /* [cell_count]: true for the first cell of a piece that has no free normal */
    /* The pattern of B and C has a column for each component of each node's velocity. */
    Index *starts, *rows;
    double *divergence, *scaled; /* the entries of B and of C */
    double *mass;                /* [node_count] */
    double *moments;             /* [size]: the integral of each of the pressure's shape functions */
    double *added;               /* [size]: the additions to the diagonal of C C^T */
    Cholesky *matrix;            /* C C^T */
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
    projection->cells = COPY(int, mesh->cells, total);
    for (long k = 0; projection->master && k < total; k++)
        projection->cells[k] = projection->master[mesh->cells[k]];
    projection->ranks = NEW(int, total);
    projection->uses = NEW(Index, total);
    for (long k = 0; k < total; k++)
        projection->ranks[k] = (int)first[projection->cells[k] + 1]++;
    for (int n = 0; n < mesh->node_count; n++)
        first[n + 1] += first[n];
    for (long k = 0; k < total; k++)
        projection->uses[first[projection->cells[k]] + projection->ranks[k]] = k / count;
}

static void make_pattern(LumpedProjection *projection)
{
    const Mesh *mesh = &projection->mesh;
    const long columns = velocity_size(mesh), modes = projection->modes;
    const long entries = projection->first_use[mesh->node_count] * mesh->dim * modes;
    projection->starts = NEW(Index, columns + 1);
    projection->rows = RESIZE(Index, NULL, entries);
    projection->divergence = RESIZE(double, NULL, entries);
    projection->scaled = RESIZE(double, NULL, entries);
    Index used = 0;
    for (long j = 0; j < columns; j++) {
        const Index *first = projection->first_use + j / mesh->dim;
        for (Index use = first[0]; use < first[1]; use++)
            for (long k = 0; k < modes; k++)
                projection->rows[used++] = projection->uses[use] * modes + k;
        projection->starts[j + 1] = used;
    }
}

static void find_closed_pieces(LumpedProjection *projection)
{
    const Mesh *mesh = &projection->mesh;
    const long dim = mesh->dim;
    const int middle = element_nodes(mesh->dim - 1) / 2;
    projection->pieces = mesh_pieces(mesh, projection->master);
    projection->closed = NEW(bool, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        projection->closed[projection->pieces[cell]] = true;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const int node = mesh_face_node(mesh, face, middle);
        /* A periodic face's middle has no cell of its own, or else two. */
        if (projection->first_use[node + 1] - projection->first_use[node] != 1)
            continue;
        const double *projector = projection->projectors + node * dim * dim;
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

static bool make_matrix(LumpedProjection *projection, Error *error)
{
    const Mesh *mesh = &projection->mesh;
    const Index *first = projection->first_use;
    long width = 0;
    for (int n = 0; n < mesh->node_count; n++)
        width = width < first[n + 1] - first[n] ? first[n + 1] - first[n] : width;
    int *cells = NEW(int, mesh->node_count *width);
    for (long n = 0; n < mesh->node_count; n++)
        for (long k = 0; k < width; k++)
            cells[n * width + k] = first[n] + k < first[n + 1] ? (int)projection->uses[first[n] + k] : -1;
    projection->matrix =
        cholesky_new(mesh->cell_count, (int)projection->modes, mesh->node_count, (int)width, cells);
    free(cells);
    return projection->matrix ||
           fail_as(error, FAILURE_SYSTEM, "there is too little memory to order %d cells", mesh->cell_count);
}

/* Adds the cell's part of B and M. The lumped mass is the consistent one's diagonal, scaled to the cell's
 * volume, because the sum of a row vanishes on the axis. */
INLINE void add_cell(int dim, LumpedProjection *projection, int cell)
{
    const Mesh *mesh = &projection->mesh;
    const int count = element_nodes(dim), *nodes = projection->cells + (long)cell * count;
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

/* Forms C from B. The additions to the diagonal double the entry of each closed piece's first unknown, and
 * put a 1 in any empty row. */
INLINE void scale_divergence(long dim, LumpedProjection *projection)
{
    const long columns = velocity_size(&projection->mesh);
    const Index *starts = projection->starts;
    double *extra = projection->added;
    vector_zero(projection->size, extra);
    for (long j = 0; j < columns; j++) {
        const long node = j / dim, length = starts[j + 1] - starts[j];
        const double *divergence = projection->divergence + starts[node * dim];
        const double factor = 1 / sqrt(projection->mass[node]);
        double weights[3];
        for (long i = 0; i < dim; i++)
            weights[i] = factor * projection->projectors[j * dim + i];
        for (long k = 0; k < length; k++) {
            double entry = 0;
            for (long i = 0; i < dim; i++)
                entry += weights[i] * divergence[i * length + k];
            projection->scaled[starts[j] + k] = entry;
            extra[projection->rows[starts[j] + k]] += entry * entry;
        }
    }
    for (long cell = 0; cell < projection->mesh.cell_count; cell++) {
        double *entries = extra + cell * projection->modes;
        /* The largest entry sets the scale, since the constant's own is zero in a closed piece of one cell.
         */
        const double pin = projection->closed[cell] ? vector_largest(projection->modes, entries) : 0;
        for (long k = 0; k < projection->modes; k++)
            entries[k] = entries[k] == 0 ? 1 : k == 0 ? pin : 0;
    }
}

/* The masses are those of the mesh, unless `mass` [node_count] gives others. */
MULTIVERSIONED static void find_entries(LumpedProjection *projection, const double *mass)
{
    const bool plane = projection->mesh.dim == 2;
    vector_zero(projection->mesh.node_count, projection->mass);
    for (int cell = 0; cell < projection->mesh.cell_count; cell++)
        if (plane)
            add_cell(2, projection, cell);
        else
            add_cell(3, projection, cell);
    if (mass)
        vector_copy(projection->mesh.node_count, mass, projection->mass);
    if (plane)
        scale_divergence(2, projection);
    else
        scale_divergence(3, projection);
}

/* An earlier level may have an inverted cell, whose mass is negative. It then takes the masses of the level
 * after it. Its divergence must still be its own: on a later level's geometry, the flow would lose a step's
 * acceleration everywhere, and the loads would jump by half. */
static bool factorise(LumpedProjection *projection, bool earlier, Error *error)
{
    const long dim = projection->mesh.dim;
    double *mass = earlier && !mesh_check_cells(&projection->mesh, &(Error){0})
                       ? COPY(double, projection->mass, projection->mesh.node_count)
                       : NULL;
    find_entries(projection, mass);
    free(mass);
    cholesky_zero(projection->matrix);
    for (int node = 0; node < projection->mesh.node_count; node++)
        cholesky_add_squares(projection->matrix, node, (int)dim,
                             projection->scaled + projection->starts[node * dim]);
    cholesky_add_diagonal(projection->matrix, projection->added);
    return cholesky_factor(projection->matrix) ||
           fail_as(error, FAILURE_SINGULAR, "too few nodes are free to remove the divergence");
}

/* In a closed piece, the added diagonal entry acts as a sink in the first cell. This subtracts the response
 * to a uniform divergence, in the amount that makes that cell's multiplier, and so the sink, zero. */
static void spread_net_flux(LumpedProjection *projection, double *multipliers)
{
    const long modes = projection->modes;
    if (!memchr(projection->closed, true, (size_t)projection->mesh.cell_count))
        return;
    double *response = COPY(double, projection->moments, projection->size);
    cholesky_solve(projection->matrix, response);
    for (long cell = projection->mesh.cell_count - 1; cell >= 0; cell--) {
        const long first = projection->pieces[cell];
        if (projection->closed[first])
            vector_add(modes, -multipliers[first * modes] / response[first * modes], response + cell * modes,
                       multipliers + cell * modes);
    }
    free(response);
}

static bool project(LumpedProjection *projection, double *velocity, Error *error)
{
    const long columns = velocity_size(&projection->mesh);
    const Index *starts = projection->starts, *rows = projection->rows;
    double *multipliers = NEW(double, projection->size);
    for (long j = 0; j < columns; j++)
        for (Index k = starts[j]; k < starts[j + 1]; k++)
            multipliers[rows[k]] += projection->divergence[k] * velocity[j];
    cholesky_solve(projection->matrix, multipliers);
    spread_net_flux(projection, multipliers);
    for (long j = 0; j < columns; j++) {
        double sum = 0;
        for (Index k = starts[j]; k < starts[j + 1]; k++)
            sum += projection->scaled[k] * multipliers[rows[k]];
        if (sum != 0)
            velocity[j] -= sum / sqrt(projection->mass[j / projection->mesh.dim]);
    }
    for (long node = 0, dim = projection->mesh.dim; projection->master && node < projection->mesh.node_count;
         node++)
        if (projection->master[node] != node)
            vector_copy(dim, velocity + projection->master[node] * dim, velocity + node * dim);
    free(multipliers);
    return vector_finite(columns, velocity) ||
           fail_as(error, FAILURE_NOT_FINITE, "the velocity holds a NaN or an infinity");
}

static void release(LumpedProjection *projection)
{
    cholesky_free(projection->matrix);
    free(projection->added);
    free(projection->cells);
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
    projection->added = NEW(double, projection->size);
    list_cells_of_nodes(projection);
    make_pattern(projection);
    find_closed_pieces(projection);
    return mesh_check_cells(&projection->mesh, error) && make_matrix(projection, error);
}

bool lumped_projection(const Mesh *mesh, const int *master, const double *projectors, int level_count,
                       double *nodes, double *velocities, Error *error)
{
    const long size = velocity_size(mesh);
    if (!level_count || !mesh->cell_count)
        return true;
    profile_enter("lumped projection");
    LumpedProjection projection = {.mesh = *mesh, .master = master, .projectors = projectors};
    projection.mesh.nodes = nodes;
    bool ok = prepare(&projection, error);
    const double *factored = NULL;
    for (long level = 0; ok && level < level_count; level++) {
        projection.mesh.nodes = nodes + level * size;
        if (!factored || vector_distance(size, factored, projection.mesh.nodes) != 0)
            ok = factorise(&projection, level > 0, error);
        factored = projection.mesh.nodes;
        ok = ok && project(&projection, velocities + level * size, error);
    }
    release(&projection);
    profile_leave();
    return ok || fail_within(error, "carrying the velocity to a rebuilt mesh");
}
