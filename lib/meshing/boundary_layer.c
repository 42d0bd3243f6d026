/* Extrudes the faces of the boundary layer mesh's outer surface inward to the hull, in layers of cells that
 * are thinner at the hull. */
#include "meshing/boundary_layer.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"

enum { DEFAULT_CELLS = 24 };

/* The thickness in units of the size of the hull's faces, and its limit in units of the body's mean
 * radius. */
static const double THICKNESS_IN_FACES = 1.7, MAX_THICKNESS_IN_RADII = 0.6;

bool boundary_layer_make(BoundaryLayer *boundary_layer, const BodySection *body, double far, Error *error)
{
    *boundary_layer = (BoundaryLayer){.body = body};
    pose_make(3, body->centre, body->angle, boundary_layer->pose);
    if (!shape_half_widths(&body->shape, 3, boundary_layer->half_widths, error))
        return fail_within(error, "%s", body->origin);
    const double *half_widths = boundary_layer->half_widths;
    const double radius_squared = (half_widths[0] * half_widths[1] + half_widths[1] * half_widths[2] +
                                   half_widths[2] * half_widths[0]) /
                                  3;
    const double perimeter =
        (shape_boundary(&body->shape) == SHAPE_BOUNDARY_FLAT ? 8 : 2 * M_PI) * sqrt(radius_squared);
    const double cells = body->cells ? body->cells : fmax(DEFAULT_CELLS, perimeter / far);
    boundary_layer->size = perimeter / cells;
    boundary_layer->gap_sizes.far = boundary_layer->size;
    boundary_layer->growth = size_field_growth(cells);
    boundary_layer->thickness = fmin(THICKNESS_IN_FACES * fmin(boundary_layer->size, far),
                                     MAX_THICKNESS_IN_RADII * sqrt(radius_squared));
    return check_cell_count(cells * cells / boundary_layer->growth, error);
}

/* As boundary_layer_point, but in the body's axes. The enlargement is a scaling along each axis, so an
 * ellipsoid stays an ellipsoid and a cuboid keeps its edges. */
static bool offset_hull_point(const BoundaryLayer *boundary_layer, const double direction[3], double offset,
                              double local[3], Error *error)
{
    double multiple = 0;
    for (int i = 0; i < 3; i++)
        local[i] = direction[i] * boundary_layer->half_widths[i];
    if (!shape_ray_intersection(&boundary_layer->body->shape, 3, local, &multiple, error))
        return fail_within(error, "%s", boundary_layer->body->origin);
    for (int i = 0; i < 3; i++)
        local[i] = multiple * direction[i] * (boundary_layer->half_widths[i] + offset);
    return true;
}

bool boundary_layer_point(const BoundaryLayer *boundary_layer, const double direction[3], double offset,
                          double x[3], Error *error)
{
    double local[3];
    if (!offset_hull_point(boundary_layer, direction, offset, local, error))
        return false;
    pose_to_world(3, boundary_layer->pose, local, x);
    return true;
}

/* Adds the 2 * layers nodes from the hull out to `node`, which is not repeated. Returns the index of the
 * first, or -1 on failure. */
static int add_column(const BoundaryLayer *boundary_layer, int node, int layers, RawMesh *raw, Error *error)
{
    const RawNode top = raw->nodes[node];
    double direction[3], hull[3];
    pose_to_body(3, boundary_layer->pose, top.x, direction);
    for (int i = 0; i < 3; i++)
        direction[i] /= boundary_layer->half_widths[i] + boundary_layer->thickness;
    if (!boundary_layer_point(boundary_layer, direction, 0, hull, error))
        return -1;
    const int first = raw->node_count;
    for (int row = 0; row < 2 * layers; row++) {
        /* The layers thicken outward, and each one's middle node is half-way through it. */
        const int below = row / 2, above = (row + 1) / 2;
        const double a = (double)below / layers, b = (double)above / layers;
        const double fraction = (a * (0.68 + 0.32 * a) + b * (0.68 + 0.32 * b)) / 2;
        double x[3];
        for (int i = 0; i < 3; i++)
            x[i] = hull[i] + fraction * (top.x[i] - hull[i]);
        raw_mesh_add_node(raw, 3, x);
    }
    return first;
}

bool boundary_layer_add_cells(const BoundaryLayer *boundary_layer, const Mesh *mesh, int side, int layers,
                              RawMesh *raw, Error *error)
{
    int *columns = NEW(int, mesh->node_count);
    bool ok = true;
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        if (face->side != side)
            continue;
        int nodes[MOST_FACE_NODES], node_ids[MOST_CELL_NODES];
        for (int i = 0; i < MOST_FACE_NODES; i++) {
            const int node = nodes[i] = mesh_face_node(mesh, face, i);
            if (ok && !columns[node])
                ok = (columns[node] = add_column(boundary_layer, node, layers, raw, error)) >= 0;
        }
        for (int layer = 0; ok && layer < layers; layer++) {
            for (int n = 0; n < MOST_CELL_NODES; n++) {
                const int row = 2 * layer + n / MOST_FACE_NODES, node = nodes[n % MOST_FACE_NODES];
                node_ids[n] = row < 2 * layers ? columns[node] + row : node;
            }
            raw_mesh_add_tensor_element(raw, 3, node_ids, -1);
            if (layer == 0)
                raw_mesh_add_tensor_element(raw, 2, node_ids, side);
        }
    }
    free(columns);
    return ok;
}
