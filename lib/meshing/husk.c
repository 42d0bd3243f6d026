#include "meshing/husk.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/reach.h"

enum { DEFAULT_CELLS = 24 };

/* In faces of the hull, and at most in its mean radius. */
static const double THICKNESS = 1.7, THICKEST = 0.6;

bool husk_make(Husk *husk, const BodySection *body, double far, Error *error)
{
    *husk = (Husk){.body = body};
    pose_make(3, body->centre, body->angle, husk->pose);
    if (!shape_half_widths(&body->shape, 3, husk->half, error))
        return fail_within(error, "%s", body->origin);
    const double *half = husk->half;
    const double area = (half[0] * half[1] + half[1] * half[2] + half[2] * half[0]) / 3;
    const double girth = (body->shape.kind == SHAPE_CUBOID ? 8 : 2 * M_PI) * sqrt(area);
    const double cells = body->cells ? body->cells : fmax(DEFAULT_CELLS, girth / far);
    husk->size = girth / cells;
    husk->tight.far = husk->size;
    husk->growth = sizes_growth(cells);
    husk->thickness = fmin(THICKNESS * fmin(husk->size, far), THICKEST * sqrt(area));
    return check_cell_count(cells * cells / husk->growth, error);
}

/* In the body's axes. An ellipsoid or cuboid swells to another, so a cuboid's edges stay edges. */
static bool local_point(const Husk *husk, const double place[3], double swelling, double local[3],
                        Error *error)
{
    double reach = 0;
    for (int i = 0; i < 3; i++)
        local[i] = place[i] * husk->half[i];
    if (!shape_reach(&husk->body->shape, 3, local, &reach, error))
        return fail_within(error, "%s", husk->body->origin);
    for (int i = 0; i < 3; i++)
        local[i] = reach * place[i] * (husk->half[i] + swelling);
    return true;
}

bool husk_point(const Husk *husk, const double place[3], double swelling, double x[3], Error *error)
{
    double local[3];
    if (!local_point(husk, place, swelling, local, error))
        return false;
    pose_to_world(3, husk->pose, local, x);
    return true;
}

double husk_depth(const Husk *husk, const double x[3])
{
    double local[3], reach = 0;
    Error unused;
    pose_to_body(3, husk->pose, x, local);
    if (vector_norm(3, local) == 0)
        return INFINITY;
    return shape_reach(&husk->body->shape, 3, local, &reach, &unused) ? reach : 0;
}

/* The spots from the hull out to the node, but for the node itself. Returns the first, or -1 on failure. */
static int add_column(const Husk *husk, int node, int layers, Sketch *sketch, Error *error)
{
    const Spot top = sketch->spots[node];
    double place[3], hull[3];
    pose_to_body(3, husk->pose, top.x, place);
    for (int i = 0; i < 3; i++)
        place[i] /= husk->half[i] + husk->thickness;
    if (!husk_point(husk, place, 0, hull, error))
        return -1;
    const int first = sketch->spot_count;
    for (int row = 0; row < 2 * layers; row++) {
        /* Each layer's middle is half-way through it, and the layers thicken outward. */
        const int below = row / 2, above = (row + 1) / 2;
        const double a = (double)below / layers, b = (double)above / layers;
        const double share = (a * (0.68 + 0.32 * a) + b * (0.68 + 0.32 * b)) / 2;
        double x[3];
        for (int i = 0; i < 3; i++)
            x[i] = hull[i] + share * (top.x[i] - hull[i]);
        sketch_spot(sketch, 3, x);
    }
    return first;
}

bool husk_fill(const Husk *husk, const Mesh *mesh, int side, int layers, Sketch *sketch, Error *error)
{
    int *columns = NEW(int, mesh->node_count);
    bool ok = true;
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        if (face->side != side)
            continue;
        int nodes[MOST_FACE_NODES], spots[MOST_CELL_NODES];
        for (int i = 0; i < MOST_FACE_NODES; i++) {
            const int node = nodes[i] = mesh_face_node(mesh, face, i);
            if (ok && !columns[node])
                ok = (columns[node] = add_column(husk, node, layers, sketch, error)) >= 0;
        }
        for (int layer = 0; ok && layer < layers; layer++) {
            for (int n = 0; n < MOST_CELL_NODES; n++) {
                const int row = 2 * layer + n / MOST_FACE_NODES, node = nodes[n % MOST_FACE_NODES];
                spots[n] = row < 2 * layers ? columns[node] + row : node;
            }
            sketch_tensor(sketch, 3, spots, -1);
            if (layer == 0)
                sketch_tensor(sketch, 2, spots, side);
        }
    }
    free(columns);
    return ok;
}
