/* Measures a cell's shape from its unit tangents at the nodes, and its volume by Gauss quadrature. */
#include "mesh/quality.h"

#include "base/vector.h"
#include "mesh/geometry.h"

/* A 2D cell is given the unit z as its third tangent. A tangent of zero length stays zero. */
static void unit_tangents(const Mesh *mesh, int cell, const Basis *basis, double tangent[3][3])
{
    for (int a = 0; a < 3; a++) {
        vector_zero(3, tangent[a]);
        tangent[a][2] = a >= mesh->dim;
        for (int n = 0; n < element_nodes(mesh->dim) && a < mesh->dim; n++) {
            double x[3];
            vector_pad(mesh->dim, mesh_node(mesh, mesh_cell(mesh, cell)[n]), x);
            vector_add(3, basis->slope[a][n], x, tangent[a]);
        }
        const double length = vector_norm(3, tangent[a]);
        vector_scale(3, length > 0 ? 1 / length : 0, tangent[a]);
    }
}

static double aspect_ratio(const Mesh *mesh, int cell)
{
    double longest = 0;
    for (int a = 0; a < mesh->dim; a++)
        longest = fmax(longest, cell_span(mesh, cell, a));
    return longest / cell_width(mesh, cell);
}

Quality cell_quality(const Mesh *mesh, int cell)
{
    Quality quality = {.jacobian = 1, .aspect = aspect_ratio(mesh, cell)};
    for (int n = 0; n < element_nodes(mesh->dim); n++) {
        const Basis *basis = &element_at_nodes(mesh->dim)[n];
        double tangent[3][3], across[3];
        unit_tangents(mesh, cell, basis, tangent);
        vector_cross(tangent[0], tangent[1], across);
        quality.jacobian = fmin(quality.jacobian, vector_dot(3, across, tangent[2]));
        const bool corner = vector_dot(3, basis->place, basis->place) == mesh->dim;
        for (int a = 0; a < 3 && corner; a++) {
            const double cosine = fabs(vector_dot(3, tangent[a], tangent[(a + 1) % 3]));
            quality.skew = fmax(quality.skew, asin(fmin(cosine, 1)));
        }
        Point point;
        cell_point(mesh, cell, &element_rule(mesh->dim)[n], &point);
        quality.volume += point.measure * point.ring;
    }
    return quality;
}

Quality mesh_quality(const Mesh *mesh)
{
    Quality worst = cell_quality(mesh, 0);
    for (int cell = 1; cell < mesh->cell_count; cell++) {
        const Quality quality = cell_quality(mesh, cell);
        worst.jacobian = fmin(worst.jacobian, quality.jacobian);
        worst.skew = fmax(worst.skew, quality.skew);
        worst.aspect = fmax(worst.aspect, quality.aspect);
        worst.volume = fmin(worst.volume, quality.volume);
    }
    return worst;
}
