/* Evaluates the isoparametric map one point at a time. Positions are taken relative to the cell's centre
 * node, which limits rounding error in a small cell far from the origin. */
#include "mesh/geometry.h"

#include "base/resources.h"
#include "base/vector.h"
#include "mesh/face_patch.h"
#include "mesh/inverted_lanes.h"

#include <stdio.h>
#include <string.h>

/* Sets x, and tangent[a] = d x / d xi[a]. A 2D cell is given the unit z as its third tangent. */
static inline void isoparametric_map(int dim, const Mesh *mesh, int cell, const Basis *basis, double x[3],
                                     double tangent[3][3])
{
    const int *nodes = mesh_cell(mesh, cell);
    const double *centre = mesh_node(mesh, nodes[element_nodes(dim) / 2]);
    memset(tangent, 0, 9 * sizeof(double));
    tangent[2][2] = dim == 2;
    vector_pad(dim, centre, x);
    for (int n = 0; n < element_nodes(dim); n++)
        for (int i = 0; i < dim; i++) {
            const double offset = mesh->nodes[(long)nodes[n] * dim + i] - centre[i];
            x[i] += basis->value[n] * offset;
            for (int a = 0; a < dim; a++)
                tangent[a][i] += basis->slope[a][n] * offset;
        }
}

static inline void fill_point(int dim, const Mesh *mesh, int cell, const Basis *basis, Point *point)
{
    double tangent[3][3];
    point->basis = basis;
    point->cell = cell;
    isoparametric_map(dim, mesh, cell, basis, point->x, tangent);
    for (int a = 0; a < 3; a++)
        vector_cross(tangent[(a + 1) % 3], tangent[(a + 2) % 3], point->inverse[a]);
    point->jacobian = vector_dot(3, tangent[0], point->inverse[0]);
    const double reciprocal = 1 / point->jacobian;
    for (int a = 0; a < 3; a++)
        vector_scale(3, reciprocal, point->inverse[a]);
    for (int i = 0; i < 3; i++)
        for (int n = 0; n < element_nodes(dim); n++) {
            double sum = 0;
            for (int a = 0; a < dim; a++)
                sum += basis->slope[a][n] * point->inverse[a][i];
            point->gradient[i][n] = sum;
        }
    point->ring = mesh->axis == NO_AXIS ? 1 : 2 * M_PI * point->x[1 - mesh->axis];
    point->measure = basis->weight * point->jacobian;
    vector_zero(3, point->normal);
}

void cell_point(const Mesh *mesh, int cell, const Basis *basis, Point *point)
{
    if (mesh->dim == 2)
        fill_point(2, mesh, cell, basis, point);
    else
        fill_point(3, mesh, cell, basis, point);
}

double cell_measure(const Mesh *mesh, int cell, const Basis *basis)
{
    double x[3], tangent[3][3], normal[3];
    if (mesh->dim == 2)
        isoparametric_map(2, mesh, cell, basis, x, tangent);
    else
        isoparametric_map(3, mesh, cell, basis, x, tangent);
    vector_cross(tangent[1], tangent[2], normal);
    return basis->weight * vector_dot(3, tangent[0], normal);
}

void face_point_at(const Mesh *mesh, const Face *face, const Basis *basis, Point *point)
{
    cell_point(mesh, face->cell, basis, point);
    /* Nanson's formula: n dS = J F^-T N dS0, where F = d x / d xi and J = det F. */
    const double *across = point->inverse[face->face / 2];
    const double length = vector_norm(3, across);
    vector_add(3, (face->face % 2 ? 1 : -1) / length, across, point->normal);
    point->measure *= length;
}

void face_point(const Mesh *mesh, const Face *face, int index, Point *point)
{
    face_point_at(mesh, face, &element_face_rule(mesh->dim, face->face)[index], point);
}

void edge_point(const Mesh *mesh, const Face *face, int other, int node, Point *point, double conormal[3])
{
    face_point_at(mesh, face, &element_at_nodes(mesh->dim)[node], point);
    const double *across = point->inverse[other / 2];
    vector_copy(3, across, conormal);
    vector_add(3, -vector_dot(3, across, point->normal), point->normal, conormal);
    const double length = vector_norm(3, conormal);
    vector_scale(3, (other % 2 ? 1 : -1) / length, conormal);
    point->measure *= 9 * length; /* removes Simpson's weight of 1/3 in each direction across the edge */
}

static void sum_over_cell(const Mesh *mesh, int cell, const double *weights, const double *field,
                          double sum[3])
{
    const int *nodes = mesh_cell(mesh, cell);
    vector_zero(3, sum);
    for (int n = 0; n < element_nodes(mesh->dim); n++)
        vector_add(mesh->dim, weights[n], field + (long)nodes[n] * mesh->dim, sum);
}

void point_face_gradient(const Point *point, int a, double gradient[3])
{
    for (int i = 0; i < 3; i++)
        gradient[i] = point->gradient[i][a];
    vector_add(3, -vector_dot(3, gradient, point->normal), point->normal, gradient);
}

void point_vector(const Mesh *mesh, const Point *point, const double *field, double value[3])
{
    sum_over_cell(mesh, point->cell, point->basis->value, field, value);
}

void point_gradient(const Mesh *mesh, const Point *point, const double *field, double gradient[3][3])
{
    for (int j = 0; j < 3; j++) {
        double along[3] = {0};
        if (j < mesh->dim)
            sum_over_cell(mesh, point->cell, point->gradient[j], field, along);
        for (int i = 0; i < 3; i++)
            gradient[i][j] = along[i];
    }
}

double point_pressure(const Mesh *mesh, const Point *point, const double *pressure)
{
    const double *coefficients = pressure + (long)point->cell * (1 + mesh->dim),
                 *centre = mesh_cell_centre(mesh, point->cell);
    double value = coefficients[0];
    for (int i = 0; i < mesh->dim; i++)
        value += coefficients[1 + i] * (point->x[i] - centre[i]);
    return value;
}

/* By the divergence theorem, V is the boundary integral of (x_k - c) n_k, for any constant c. In an
 * axisymmetric problem, k is the axial direction, along which 2 pi r is constant. */
double mesh_volume(const Mesh *mesh)
{
    const int along = mesh->axis == NO_AXIS ? mesh->dim - 1 : mesh->axis;
    double volume = 0;
    for (int f = 0; f < mesh->face_count; f++) {
        const FacePatch patch = patch_of(mesh, &mesh->faces[f], mesh->nodes);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            volume += (point.x[along] - mesh->nodes[along]) * point.area[along] * point.ring;
        }
    }
    return volume;
}

double mesh_bounds(const Mesh *mesh, double low[3], double high[3])
{
    vector_pad(mesh->dim, mesh->nodes, low);
    vector_pad(mesh->dim, mesh->nodes, high);
    for (int i = 0; i < mesh->dim; i++) {
        double least = low[i], most = high[i];
        for (int n = 0; n < mesh->node_count; n++) {
            const double x = mesh_node(mesh, n)[i];
            least = x < least ? x : least;
            most = x > most ? x : most;
        }
        low[i] = least;
        high[i] = most;
    }
    return vector_distance(3, low, high);
}

double cell_span(const Mesh *mesh, int cell, int a)
{
    const int *centre = mesh_cell(mesh, cell) + element_nodes(mesh->dim) / 2, stride = element_nodes(a);
    return vector_distance(mesh->dim, mesh_node(mesh, centre[-stride]), mesh_node(mesh, centre[stride]));
}

double cell_width(const Mesh *mesh, int cell)
{
    double least = INFINITY;
    for (int a = 0; a < mesh->dim; a++)
        least = fmin(least, cell_span(mesh, cell, a));
    return least;
}

/* Every pass makes this check, so it is threaded and vectorised. It names the inverted cell with the lowest
 * number, whatever the number of threads. */
bool mesh_check_cells(const Mesh *mesh, Error *error)
{
    int least = mesh->cell_count;
#pragma omp parallel for reduction(min : least) if (mesh->cell_count > THREADED_CELLS)
    for (int first = 0; first < mesh->cell_count; first += LANES_CHUNK) {
        const int cell = LANES_PICK(first_inverted_in_chunk)(mesh, first);
        least = cell < least ? cell : least;
    }
    return least == mesh->cell_count ||
           fail_as(error, FAILURE_INVERTED_CELL, "cell %d, at %s, is inverted", least,
                   place_name(mesh->dim, mesh_cell_centre(mesh, least)).text);
}

PlaceName place_name(int dim, const double *x)
{
    PlaceName name;
    if (dim == 3)
        snprintf(name.text, sizeof name.text, "(%.5g, %.5g, %.5g)", x[0], x[1], x[2]);
    else
        snprintf(name.text, sizeof name.text, "(%.5g, %.5g)", x[0], x[1]);
    return name;
}
