#include "meshing/husk.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/reach.h"

enum { DEFAULT_CELLS = 24, MOST_SWELLINGS = 30, SECTION_SAMPLES = 64 };

/* In faces of the hull, and at most in its mean radius. */
static const double THICKNESS = 1.7, THICKEST = 0.6;

bool husk_make(Husk *husk, const BodySection *body, double far, Error *error)
{
    *husk = (Husk){.body = body};
    pose_make(3, body->centre, body->angle, husk->pose);
    for (int k = 0; k < 6; k++) {
        double direction[3] = {0}, reach = 0;
        direction[k / 2] = k % 2 ? 1 : -1;
        if (!shape_reach(&body->shape, 3, direction, &reach, error))
            return fail_within(error, "%s", body->origin);
        husk->half[k / 2] += reach / 2;
    }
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

int husk_draw(Gmsh *gmsh, bool cuboid, const double half[3])
{
    if (cuboid)
        return GMSH_VALUE(ModelOccAddBox, -half[0], -half[1], -half[2], 2 * half[0], 2 * half[1], 2 * half[2],
                          -1);
    const int tag = GMSH_VALUE(ModelOccAddSphere, 0, 0, 0, half[0], -1, -M_PI / 2, M_PI / 2, 2 * M_PI);
    /* Gmsh meshes a slender one well only if its poles are at its tips. */
    const int longest = half[0] > fmax(half[1], half[2]) ? 0 : half[1] > half[2] ? 1 : 2;
    if (longest < 2)
        GMSH(ModelOccRotate, (int[]){3, tag}, 2, 0, 0, 0, longest == 1, longest == 0, 0, M_PI / 2);
    if (half[1] != half[0] || half[2] != half[0])
        GMSH(ModelOccDilate, (int[]){3, tag}, 2, 0, 0, 0, 1, half[1] / half[0], half[2] / half[0]);
    return tag;
}

/* Points 2a + 1 and 2a + 2 are the tips of axis a. The arc from tip p to tip q has the tag 8p + q. */
static void draw_arcs(Gmsh *gmsh, const double half[3])
{
    const int centre = GMSH_VALUE(ModelGeoAddPoint, 0, 0, 0, 0, 7);
    for (int p = 0; p < 6; p++) {
        double x[3] = {0};
        x[p / 2] = p % 2 ? half[p / 2] : -half[p / 2];
        GMSH_VALUE(ModelGeoAddPoint, x[0], x[1], x[2], 0, p + 1);
        for (int q = 0; q < p - p % 2; q++) {
            const int major = half[p / 2] > half[q / 2] ? p : q, tag = 8 * (q + 1) + p + 1;
            if (half[p / 2] == half[q / 2])
                GMSH_VALUE(ModelGeoAddCircleArc, q + 1, centre, p + 1, tag, 0, 0, 0);
            else
                GMSH_VALUE(ModelGeoAddEllipseArc, q + 1, centre, major + 1, p + 1, tag, 0, 0, 0);
        }
    }
}

/* Eight patches between an ellipsoid's principal sections. They are only near it, but never fail to mesh. */
static void draw_octants(Gmsh *gmsh, const double half[3])
{
    draw_arcs(gmsh, half);
    for (int octant = 0; octant < 8; octant++) {
        const int x = 1 + octant % 2, y = 3 + octant / 2 % 2, z = 5 + octant / 4;
        int loop = GMSH_VALUE(ModelGeoAddCurveLoop, (int[]){8 * x + y, 8 * y + z, -8 * x - z}, 3, -1, 0);
        GMSH_VALUE(ModelGeoAddSurfaceFilling, &loop, 1, -1,
                   half[0] == half[1] && half[1] == half[2] ? 7 : -1);
    }
    GMSH_PLAIN(ModelGeoSynchronize);
}

/* The request's lengths are in edges of a triangle. */
static bool mesh_skin(Gmsh *gmsh, const Frame *request, Sketch *sketch, Error *error)
{
    const double *half = frame_reals(request, "half", EXTENT(3), NULL);
    if (frame_integer(request, "cuboid", 0)) {
        husk_draw(gmsh, true, half);
        GMSH_PLAIN(ModelOccSynchronize);
    } else {
        draw_octants(gmsh, half);
    }
    Sizes sizes = sizes_load(request);
    model_use_sizes(gmsh, &sizes, 1);
    GMSH(OptionSetNumber, "Mesh.LcIntegrationPrecision", 1e-4);
    GMSH(OptionSetNumber, "Mesh.MeshSizeFromPoints", 0);
    GMSH(OptionSetNumber, "Mesh.MeshSizeExtendFromBoundary", 0);
    GMSH(OptionSetNumber, "Mesh.Smoothing", 5);
    GMSH(ModelMeshGenerate, 2);
    int *spots = model_take_nodes(gmsh, sketch);
    const bool ok = model_take_elements(gmsh, (Entity){2, -1}, spots, -1, sketch, error);
    free(spots);
    sizes_free(&sizes);
    return ok;
}

/* Whether the flat triangle dips most of the way from its corners to the hull. */
static bool sags(const Husk *husk, const Sketch *skin, const int *corners)
{
    double height = INFINITY, least = INFINITY;
    for (int set = 1; set < 8; set++) {
        double x[3] = {0};
        const int count = __builtin_popcount((unsigned)set);
        for (int i = 0; i < 3; i++)
            vector_add(3, (double)(set >> i & 1) / count, skin->spots[corners[i]].x, x);
        const double above = (1 - husk_depth(husk, x)) * vector_distance(3, x, husk->pose);
        height = count == 1 ? fmin(height, above) : height;
        least = fmin(least, above);
    }
    return least < 0.4 * height;
}

/* From places to the husk's outside, which is thicker wherever a triangle would sag into it. */
static bool swell(const Husk *husk, Sketch *skin, Error *error)
{
    Spot *places = COPY(Spot, skin->spots, skin->spot_count);
    int *steps = NEW(int, skin->spot_count);
    bool *lifted = NEW(bool, skin->spot_count);
    bool ok = true, sagging = true;
    for (int round = 0; ok && sagging && round < MOST_SWELLINGS; round++) {
        for (int n = 0; ok && n < skin->spot_count; n++) {
            steps[n] += lifted[n];
            lifted[n] = false;
            ok = husk_point(husk, places[n].x, husk->thickness * pow(1.2, steps[n]), skin->spots[n].x, error);
        }
        sagging = false;
        for (long t = 0; ok && t < skin->piece_count && husk->thickness > 0; t++) {
            const int *corners = skin->links + 3 * t;
            if (!sags(husk, skin, corners))
                continue;
            sagging = true;
            for (int i = 0; i < 3; i++)
                lifted[corners[i]] = true;
        }
    }
    free(places);
    free(steps);
    free(lifted);
    return ok;
}

/* Along an ellipsoid's principal sections, an edge spans about a radian at most. */
static void follow_curvature(const double half[3], Sizes *sizes)
{
    for (int k = 0; k < 3 * SECTION_SAMPLES; k++) {
        const double a = half[k % 3], b = half[(k + 1) % 3], c = half[(k + 2) % 3];
        const int sample = k / 3;
        const double angle = 2 * M_PI * sample / SECTION_SAMPLES,
                     speed = hypot(a * sin(angle), b * cos(angle));
        double x[3] = {0};
        x[k % 3] = a * cos(angle);
        x[(k + 1) % 3] = b * sin(angle);
        const double radius = fmin(speed * speed, c * c) * speed / (a * b);
        sizes_add(sizes, 3, x, fmax(1.2 * radius, 0.4), TETRAHEDRON_CELLS * STEEPEST_GROWTH);
    }
}

bool husk_skin(const Husk *husk, double shrink, Sketch *skin, Error *error)
{
    Frame request = {0};
    double *half = frame_put_reals(&request, "half", EXTENT(3), NULL);
    const double edge = shrink * TETRAHEDRON_CELLS * husk->size;
    for (int i = 0; i < 3; i++)
        half[i] = (float)(husk->half[i] / edge);
    Sizes sizes = {.far = 1};
    for (int k = 0; k < husk->tight.count; k++) {
        const Source *source = &husk->tight.sources[k];
        double local[3];
        pose_to_body(3, husk->pose, source->x, local);
        vector_scale(3, 1 / edge, local);
        sizes_add(&sizes, 3, local, source->size / husk->size, source->growth * TETRAHEDRON_CELLS);
    }
    if (husk->body->shape.kind != SHAPE_CUBOID)
        follow_curvature(half, &sizes);
    sizes_store(&sizes, &request);
    sizes_free(&sizes);
    frame_put_integer(&request, "cuboid", husk->body->shape.kind == SHAPE_CUBOID);
    const bool ok = gmsh_run(mesh_skin, &request, skin, error);
    sketch_drop_strays(skin);
    for (int n = 0; n < 3 * skin->spot_count; n++)
        skin->spots[n / 3].x[n % 3] /= half[n % 3];
    frame_clear(&request);
    return ok && swell(husk, skin, error);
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
