/* Describes the front as a polygon with holes, whose edges may not be divided, and has the lattice mesher or
 * Gmsh fill it. */
#include "meshing/quad_meshing.h"

#include "base/memory.h"
#include "base/vector.h"
#include "gmsh/model.h"
#include "meshing/lattice_mesh.h"
#include "meshing/quad_subdivision.h"

/* Above this number of cells, triangles are recombined greedily, because the Blossom algorithm's perfect
 * matching takes more than linear time. */
static const double MOST_BLOSSOM_CELLS = 5e4;
/* The scale, as a fraction of an edge's length, by which the two faces of a thin wall are parted for Gmsh. */
static const double THIN_WALL_OPENING = 1e-3;

/* The mesher is given the region scaled to unit size, with its coordinates rounded to 26 bits, so that
 * neither the units nor rounding error change its choices. */
typedef struct {
    double origin[2], scale;
} UnitScaling;

static double rounded(double value)
{
    return ldexp(round(ldexp(value, 26)), -26);
}

static void scale_point(const UnitScaling *scaling, const double *x, double *scaled)
{
    for (int i = 0; i < 2; i++)
        scaled[i] = rounded((x[i] - scaling->origin[i]) / scaling->scale);
}

static UnitScaling scaling_of(const Front *front)
{
    UnitScaling scaling = {0};
    vector_copy(2, front->loops[0].faces.points[0], scaling.origin);
    for (const FrontLoop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0; n < 2 * loop->faces.count; n++)
            scaling.scale = fmax(scaling.scale, vector_distance(2, loop->faces.points[n], scaling.origin));
    return scaling;
}

/* Whether a vertex is within `tolerance` of an edge of the polygon that does not end at it. */
static bool is_on_thin_wall(const Front *front, const double *vertex, double tolerance)
{
    for (const FrontLoop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0, width = 2 * loop->faces.count; n < width; n += 4) {
            const double *start = loop->faces.points[n], *end = loop->faces.points[(n + 4) % width];
            const double chord[2] = {end[0] - start[0], end[1] - start[1]};
            double offset[2] = {vertex[0] - start[0], vertex[1] - start[1]};
            const double fraction = vector_dot(2, offset, chord) / vector_dot(2, chord, chord);
            vector_add(2, fraction < 0 ? 0 : fraction > 1 ? -1 : -fraction, chord, offset);
            if (vector_dot(2, offset, offset) < tolerance * tolerance && vertex != start && vertex != end)
                return true;
        }
    return false;
}

/* Where Gmsh is told that the loop's vertex points[n] lies. Gmsh cannot mesh round edges that coincide, so a
 * vertex of a thin wall is moved a little into the fluid. The finished mesh has the true vertex. */
static void polygon_vertex(const Front *front, const FrontLoop *loop, int n, double x[2])
{
    const Outline *faces = &loop->faces;
    const int width = 2 * faces->count;
    const double *own = faces->points[n], *before = faces->points[(n + width - 4) % width],
                 *after = faces->points[(n + 4) % width];
    const double behind = vector_distance(2, before, own), ahead = vector_distance(2, own, after);
    const double opening = THIN_WALL_OPENING * fmin(behind, ahead);
    vector_copy(2, own, x);
    if ((front->granular && loop->smooth) || !is_on_thin_wall(front, own, opening / 2))
        return;
    x[0] -= opening * ((own[1] - before[1]) / behind + (after[1] - own[1]) / ahead);
    x[1] += opening * ((own[0] - before[0]) / behind + (after[0] - own[0]) / ahead);
}

/* A loop round a thin wall encloses nothing but rounding error, and is a hole. */
static bool is_anticlockwise(const Outline *loop)
{
    return outline_area(loop) > 1e-9 * outline_length(loop) * outline_length(loop);
}

/* Returns the loop itself if it is anticlockwise. A hole gets the smallest anticlockwise loop that contains
 * it. */
static int outer_loop(const Front *front, int index)
{
    const Outline *own = &front->loops[index].faces;
    if (is_anticlockwise(own))
        return index;
    int outer = index;
    double least = INFINITY;
    for (int k = 0; k < front->count; k++) {
        const Outline *other = &front->loops[k].faces;
        const double area = outline_area(other);
        if (is_anticlockwise(other) && area < least && outline_contains(other, own->points[0])) {
            least = area;
            outer = k;
        }
    }
    return outer;
}

/* In the request, "loops" [count][2] has each loop's number of edges and its outer loop, and "points" has the
 * vertices of all the loops in turn. */
static void make_request(const Front *front, const SizeField *sizes, const UnitScaling *scaling,
                         Frame *request)
{
    int *loops = frame_put_integers(request, "loops", EXTENT(front->count, 2), NULL), total = 0;
    for (int k = 0; k < front->count; k++) {
        total += loops[2L * k] = front->loops[k].faces.count / 2;
        loops[2L * k + 1] = outer_loop(front, k);
    }
    double *point = frame_put_reals(request, "points", EXTENT(total, 2), NULL);
    for (const FrontLoop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0; n < 2 * loop->faces.count; n += 4, point += 2) {
            polygon_vertex(front, loop, n, point);
            scale_point(scaling, point, point);
        }
    SizeField scaled = {.far = rounded(sizes->far / scaling->scale)};
    for (const SizeSource *source = sizes->sources; source < sizes->sources + sizes->count; source++) {
        double x[2];
        scale_point(scaling, source->x, x);
        size_field_add(&scaled, 2, x, fmax(rounded(source->size / scaling->scale), 1e-7), source->growth);
    }
    size_field_store(&scaled, request);
    size_field_free(&scaled);
}

static void draw_loops(Gmsh *gmsh, const Frame *request)
{
    const int count = (int)frame_size(request, "loops", 0), total = (int)frame_size(request, "points", 0);
    const int *loops = frame_integers(request, "loops", EXTENT(count, 2), NULL);
    const double *points = frame_reals(request, "points", EXTENT(total, 2), NULL);
    int *tags = NEW(int, total + count);
    for (long n = 0; n < total; n++)
        GMSH_VALUE(ModelGeoAddPoint, points[2 * n], points[2 * n + 1], 0, 0, (int)n + 1);
    for (int k = 0, first = 1; k < count; first += loops[2L * k++]) {
        const int edges = loops[2L * k];
        for (int e = 0; e < edges; e++) {
            tags[e] = GMSH_VALUE(ModelGeoAddLine, first + e, first + (e + 1) % edges, first + e);
            GMSH(ModelGeoMeshSetTransfiniteCurve, tags[e], 2, "Progression", 1);
        }
        GMSH_VALUE(ModelGeoAddCurveLoop, tags, (size_t)edges, k + 1, 0);
    }
    for (int k = 0; k < count; k++) {
        size_t size = 0;
        tags[size++] = k + 1;
        for (int hole = 0; hole < count; hole++)
            if (hole != k && loops[2L * hole + 1] == k)
                tags[size++] = hole + 1;
        if (loops[2L * k + 1] == k)
            GMSH_VALUE(ModelGeoAddPlaneSurface, tags, size, k + 1);
    }
    GMSH_NO_ARGUMENTS(ModelGeoSynchronize);
    free(tags);
}

/* The GmshJob. The first elements of its raw mesh are the polygon's vertices, in order. */
static bool mesh_polygon(Gmsh *gmsh, const Frame *request, RawMesh *raw, Error *error)
{
    GMSH(OptionSetNumber, "Geometry.AutoCoherence", 0);
    draw_loops(gmsh, request);
    SizeField sizes = size_field_load(request);
    model_use_sizes(gmsh, &sizes, 2);
    model_ignore_own_sizes(gmsh);
    GMSH(OptionSetNumber, "Mesh.LcIntegrationPrecision", 0.1);
    GMSH(OptionSetNumber, "Mesh.Algorithm", frame_integer(request, "algorithm", 0));
    GMSH(OptionSetNumber, "Mesh.RecombineAll", 1);
    GMSH(OptionSetNumber, "Mesh.RecombinationAlgorithm", frame_integer(request, "blossom", 0));
    GMSH(ModelMeshGenerate, 2);
    int *node_ids = model_read_nodes(gmsh, raw);
    const bool ok = model_read_elements(gmsh, (GmshEntity){0, -1}, node_ids, -1, raw, error) &&
                    model_read_elements(gmsh, (GmshEntity){2, -1}, node_ids, -1, raw, error);
    free(node_ids);
    size_field_free(&sizes);
    return ok;
}

/* Does the GmshJob's work without Gmsh. */
static bool mesh_polygon_on_lattice(const Frame *request, bool granular, RawMesh *raw, Error *error)
{
    const int count = (int)frame_size(request, "loops", 0), total = (int)frame_size(request, "points", 0);
    const int *loops = frame_integers(request, "loops", EXTENT(count, 2), NULL);
    int *next = NEW(int, total);
    for (int k = 0, first = 0; k < count; first += loops[2L * k++])
        for (int e = 0; e < loops[2L * k]; e++)
            next[first + e] = first + (e + 1) % loops[2L * k];
    SizeField sizes = size_field_load(request);
    const Vec2 *points = (const Vec2 *)frame_reals(request, "points", EXTENT(total, 2), NULL);
    const bool ok = lattice_mesh(&(LatticeRegion){total, points, next, &sizes, granular}, raw, error);
    size_field_free(&sizes);
    free(next);
    return ok;
}

bool mesh_with_quads(const Front *front, const SizeField *sizes, TriangleAlgorithm algorithm, RawMesh *raw,
                     Error *error)
{
    const UnitScaling scaling = scaling_of(front);
    Frame request = {0};
    RawMesh coarse;
    make_request(front, sizes, &scaling, &request);
    frame_put_integer(&request, "algorithm", (int)algorithm);
    double area = 0;
    for (int k = 0; k < front->count; k++)
        area += outline_area(&front->loops[k].faces);
    frame_put_integer(&request, "blossom", area < MOST_BLOSSOM_CELLS * sizes->far * sizes->far);
    bool ok = algorithm == TRIANGLES_LATTICE
                  ? mesh_polygon_on_lattice(&request, front->granular, &coarse, error)
                  : gmsh_run(mesh_polygon, &request, &coarse, error);
    for (RawNode *node = coarse.nodes; ok && node < coarse.nodes + coarse.node_count; node++)
        for (int i = 0; i < 2; i++)
            node->x[i] = scaling.origin[i] + scaling.scale * node->x[i];
    ok = ok && subdivide_into_quads(front, &coarse, raw, error);
    raw_mesh_free(&coarse);
    frame_clear(&request);
    return ok;
}
