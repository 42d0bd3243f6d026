/* Joins the boundary's curves into loops, and extrudes boundary layer meshes along the normals of smooth
 * hulls. */
#include "meshing/front.h"

#include "base/list.h"
#include "base/vector.h"
#include "rawmesh/physical_groups.h"

enum { LAYER_NODE_ROWS = 5, THICKNESS_SWEEPS = 3 };

/* A boundary layer mesh's thickness in lengths of the hull's face, and its limit as a fraction of the gap. */
static const double THICKNESS_IN_FACES = 1.7, GAP_FRACTION = 0.3;
/* The fraction of the thickness at each row of nodes. The layer on the hull is the thinner one. */
static const double ROW_FRACTIONS[LAYER_NODE_ROWS] = {0, 0.21, 0.42, 0.71, 1};

static FrontLoop make_loop(const RegionBoundary *boundary, int first, bool *taken, RawMesh *raw)
{
    FrontLoop loop = {.smooth = true};
    double *points = NULL;
    int *sides = NULL, count = 0, face_count = 0;
    for (int s = first; !taken[s]; s = region_boundary_next(boundary, s)) {
        const BoundaryCurve *part = &boundary->curves[s];
        taken[s] = true;
        loop.smooth &= part->body >= 0;
        for (int n = 0; n < 4 * part->faces.count; n++)
            APPEND(points, count, part->faces.points[n / 2][n % 2]);
        for (int k = 0; k < part->faces.count; k++)
            APPEND(sides, face_count, part->side);
    }
    for (int i = 0; i < 2; i++)
        APPEND(points, count, boundary->curves[first].faces.points[0][i]);
    outline_through(&loop.faces, face_count, points);
    loop.faces.closed = true;
    loop.node_ids = NEW(int, 2 * face_count);
    for (long n = 0; n < 2L * face_count; n++)
        loop.node_ids[n] = raw_mesh_add_node(raw, 2, points + 2 * n);
    for (long k = 0; k < face_count; k++) {
        const long next = (k + 1) % face_count;
        raw_mesh_add_tensor_element(
            raw, 1, (const int[]){loop.node_ids[2 * k], loop.node_ids[2 * k + 1], loop.node_ids[2 * next]},
            sides[k]);
        loop.smooth &= segment_kink_angle(points + 4 * k, points + 4 * next) < BOUNDARY_CORNER_ANGLE;
    }
    free(points);
    free(sides);
    return loop;
}

void front_of_boundary(Front *front, const RegionBoundary *boundary, RawMesh *raw)
{
    *front = (Front){.granular = boundary->granular};
    *raw = (RawMesh){0};
    sides_copy(&raw->labels, &boundary->labels);
    bool *taken = NEW(bool, boundary->count);
    for (int s = 0; s < boundary->count; s++)
        if (!taken[s])
            APPEND(front->loops, front->count, make_loop(boundary, s, taken, raw));
    free(taken);
}

void front_free(Front *front)
{
    for (int k = 0; k < front->count; k++) {
        outline_clear(&front->loops[k].faces);
        free(front->loops[k].node_ids);
    }
    free(front->loops);
    *front = (Front){0};
}

/* The diameter, up to `most`, of the largest empty disc that is tangent to the front at x, on the side to
 * which `normal` points. */
static double clearance(const Front *front, const double x[2], const double normal[2], double most)
{
    for (const FrontLoop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0; n < 2 * loop->faces.count; n++) {
            const double *a = loop->faces.points[n], *b = loop->faces.points[n + 1];
            const double chord[2] = {b[0] - a[0], b[1] - a[1]};
            double separation[2] = {a[0] - x[0], a[1] - x[1]};
            const double fraction = -vector_dot(2, separation, chord) / vector_dot(2, chord, chord);
            vector_add(2, fraction < 0 ? 0 : fraction > 1 ? 1 : fraction, chord, separation);
            const double ahead = vector_dot(2, separation, normal),
                         square = vector_dot(2, separation, separation);
            if (square < most * ahead && square > 1e-12 * vector_dot(2, chord, chord))
                most = square / ahead;
        }
    return most;
}

/* Returns the thickness at the start of each face, smoothed along the hull without ever being increased. The
 * caller frees it. */
static double *layer_thickness(const Front *front, const Outline *faces, double far)
{
    const int count = faces->count;
    double *thickness = NEW(double, count), *before = NEW(double, count);
    for (int k = 0; k < count; k++) {
        const int last = (k + count - 1) % count;
        const double length = (faces->arc_length[k + 1] - faces->arc_length[k] + faces->arc_length[last + 1] -
                               faces->arc_length[last]) /
                              2;
        double normal[2];
        outline_normal(faces, 2 * k, normal);
        const double wanted = THICKNESS_IN_FACES * fmin(length, far);
        thickness[k] = GAP_FRACTION * clearance(front, faces->points[2L * k], normal, wanted / GAP_FRACTION);
    }
    for (int sweep = 0; sweep < THICKNESS_SWEEPS; sweep++) {
        vector_copy(count, thickness, before);
        for (int k = 0; k < count; k++)
            thickness[k] = fmin(before[k], (before[(k + count - 1) % count] + before[(k + 1) % count]) / 2);
    }
    free(before);
    return thickness;
}

static void add_boundary_layer(FrontLoop *loop, const double *thickness, RawMesh *raw)
{
    const int count = loop->faces.count, width = 2 * count;
    int *node_ids = NEW(int, LAYER_NODE_ROWS *width);
    double *outer = NEW(double, 2 * width + 2);
    for (long n = 0; n < width; n++) {
        double normal[2];
        outline_normal(&loop->faces, (int)n, normal);
        node_ids[n] = loop->node_ids[n];
        for (long row = 1; row < LAYER_NODE_ROWS; row++) {
            vector_copy(2, loop->faces.points[n], outer + 2 * n);
            vector_add(2, ROW_FRACTIONS[row] * (thickness[n / 2] + thickness[(n + 1) / 2 % count]) / 2,
                       normal, outer + 2 * n);
            loop->node_ids[n] = node_ids[row * width + n] = raw_mesh_add_node(raw, 2, outer + 2 * n);
        }
    }
    for (int k = 0; k < count; k++)
        for (int row = 0; row + 1 < LAYER_NODE_ROWS; row += 2) {
            int cell[9];
            for (int i = 0; i < 9; i++)
                cell[i] = node_ids[(row + i / 3) * width + (2 * k + i % 3) % width];
            raw_mesh_add_tensor_element(raw, 2, cell, -1);
        }
    vector_copy(2, outer, outer + 2L * width);
    outline_clear(&loop->faces);
    outline_through(&loop->faces, count, outer);
    loop->faces.closed = true;
    free(outer);
    free(node_ids);
}

void front_add_boundary_layers(Front *front, double far, RawMesh *raw)
{
    double **thickness = NEW(double *, front->count);
    for (int k = 0; k < front->count; k++)
        thickness[k] = front->loops[k].smooth ? layer_thickness(front, &front->loops[k].faces, far) : NULL;
    for (int k = 0; k < front->count; k++) {
        if (thickness[k])
            add_boundary_layer(&front->loops[k], thickness[k], raw);
        free(thickness[k]);
    }
    free(thickness);
}
