#include "meshing/pave.h"

#include "base/list.h"
#include "base/vector.h"
#include "meshing/keys.h"
#include "meshing/model.h"

/* A quadrangle with a corner whose sine is less, on the blunt side, is better as two triangles. */
static const double BLUNT = 0.35;
/* Beyond so many cells, triangles are paired greedily: a perfect matching takes more than linear time. */
static const double MOST_MATCHED = 5e4;

/* Gmsh is given the region at unit size, and rounded, so that neither units nor rounding change its choices.
 */
typedef struct {
    double origin[2], scale;
} Chart;

static double rounded(double value)
{
    return ldexp(round(ldexp(value, 26)), -26);
}

static void chart_point(const Chart *chart, const double *x, double *charted)
{
    for (int i = 0; i < 2; i++)
        charted[i] = rounded((x[i] - chart->origin[i]) / chart->scale);
}

static Chart chart_of(const Front *front)
{
    Chart chart = {0};
    vector_copy(2, front->loops[0].faces.points[0], chart.origin);
    for (const Loop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0; n < 2 * loop->faces.count; n++)
            chart.scale = fmax(chart.scale, vector_distance(2, loop->faces.points[n], chart.origin));
    return chart;
}

/* The least anticlockwise loop that is this one, or holds it. */
static int outer_loop(const Front *front, int index)
{
    const Outline *own = &front->loops[index].faces;
    if (outline_area(own) > 0)
        return index;
    int outer = index;
    double least = INFINITY;
    for (int k = 0; k < front->count; k++) {
        const Outline *other = &front->loops[k].faces;
        const double area = outline_area(other);
        if (area > 0 && area < least && outline_holds(other, own->points[0])) {
            least = area;
            outer = k;
        }
    }
    return outer;
}

static void make_request(const Front *front, const Sizes *sizes, const Chart *chart, Frame *request)
{
    int *loops = frame_put_integers(request, "loops", EXTENT(front->count, 2), NULL), total = 0;
    for (int k = 0; k < front->count; k++) {
        total += loops[2L * k] = front->loops[k].faces.count / 2;
        loops[2L * k + 1] = outer_loop(front, k);
    }
    double *point = frame_put_reals(request, "points", EXTENT(total, 2), NULL);
    for (const Loop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0; n < 2 * loop->faces.count; n += 4, point += 2)
            chart_point(chart, loop->faces.points[n], point);
    Sizes charted = {.far = rounded(sizes->far / chart->scale)};
    for (const Source *source = sizes->sources; source < sizes->sources + sizes->count; source++) {
        double x[2];
        chart_point(chart, source->x, x);
        sizes_add(&charted, 2, x, fmax(rounded(source->size / chart->scale), 1e-7), source->growth);
    }
    sizes_store(&charted, request);
    sizes_free(&charted);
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
    GMSH_PLAIN(ModelGeoSynchronize);
    free(tags);
}

/* The sketch's first pieces are the polygon's points, in order. */
static bool mesh_polygon(Gmsh *gmsh, const Frame *request, Sketch *sketch, Error *error)
{
    GMSH(OptionSetNumber, "Geometry.AutoCoherence", 0);
    draw_loops(gmsh, request);
    Sizes sizes = sizes_load(request);
    model_use_sizes(gmsh, &sizes, 2);
    GMSH(OptionSetNumber, "Mesh.MeshSizeExtendFromBoundary", 0);
    GMSH(OptionSetNumber, "Mesh.MeshSizeFromPoints", 0);
    GMSH(OptionSetNumber, "Mesh.LcIntegrationPrecision", 0.1);
    GMSH(OptionSetNumber, "Mesh.Algorithm", frame_integer(request, "paving", 0));
    GMSH(OptionSetNumber, "Mesh.RecombineAll", 1);
    GMSH(OptionSetNumber, "Mesh.RecombinationAlgorithm", frame_integer(request, "perfect", 0));
    GMSH(ModelMeshGenerate, 2);
    int *spots = model_take_nodes(gmsh, sketch);
    const bool ok = model_take_elements(gmsh, (Entity){0, -1}, spots, -1, sketch, error) &&
                    model_take_elements(gmsh, (Entity){2, -1}, spots, -1, sketch, error);
    free(spots);
    sizes_free(&sizes);
    return ok;
}

/* The spots along an edge of Gmsh's mesh: at its start, quarter, middle and three quarters. Straight ones
 * have no quarters. */
typedef struct {
    int spots[4];
} Path;

typedef struct {
    Sketch *sketch;
    Keys edges;
    Path *paths;
    int path_count;
    int *uses; /* of each of the front's edges, which come first */
    int front_count;
} Splitter;

static int mean_spot(Sketch *sketch, const int *spots, int count)
{
    double x[3] = {0};
    for (int i = 0; i < count; i++)
        vector_add(3, 1.0 / count, sketch->spots[spots[i]].x, x);
    return sketch_spot(sketch, 3, x);
}

/* The edge's middle, and the spot half-way from there to `from`. */
static void half_edge(Splitter *splitter, int from, int to, int *middle, int *quarter)
{
    const int edge = keys_add(&splitter->edges, (const int[]){from, to}, 2);
    if (edge == splitter->path_count)
        APPEND(splitter->paths, splitter->path_count,
               (Path){{from, -1, mean_spot(splitter->sketch, (const int[]){from, to}, 2), -1}});
    const int *spots = splitter->paths[edge].spots;
    *middle = spots[2];
    if (edge < splitter->front_count) {
        *quarter = spots[spots[0] == from ? 1 : 3];
        splitter->uses[edge]++;
    } else {
        *quarter = mean_spot(splitter->sketch, (const int[]){from, *middle}, 2);
    }
}

/* The centre is that of the quadratic element through the corners and the edges' middles. */
static void split_polygon(Splitter *splitter, const int *corners, int count)
{
    Sketch *sketch = splitter->sketch;
    int cells[4][8];
    double x[3] = {0};
    for (int c = 0; c < count; c++) {
        int *cell = cells[c];
        cell[0] = corners[c];
        half_edge(splitter, corners[c], corners[(c + 1) % count], &cell[1], &cell[4]);
        half_edge(splitter, corners[c], corners[(c + count - 1) % count], &cell[3], &cell[7]);
        vector_add(3, count == 4 ? 1.0 / 2 : 4.0 / 9, sketch->spots[cell[1]].x, x);
        vector_add(3, -1.0 / (count == 4 ? 4 : 9), sketch->spots[cell[0]].x, x);
    }
    const int centre = sketch_spot(sketch, 3, x);
    for (int c = 0; c < count; c++) {
        int *cell = cells[c];
        cell[2] = centre;
        cell[5] = mean_spot(sketch, cell + 1, 2);
        cell[6] = mean_spot(sketch, cell + 2, 2);
        sketch_piece(sketch, &form_quadrangle, cell, 8, -1);
    }
}

/* The quadrangle's bluntest corner, if it is too blunt, or -1. */
static int blunt_corner(const Sketch *sketch, const int corners[4])
{
    double sines[4], cosines[4], turn = 0, least = BLUNT;
    for (int c = 0; c < 4; c++) {
        double in[3], out[3], product[3];
        for (int i = 0; i < 3; i++) {
            in[i] = sketch->spots[corners[c]].x[i] - sketch->spots[corners[(c + 3) % 4]].x[i];
            out[i] = sketch->spots[corners[(c + 1) % 4]].x[i] - sketch->spots[corners[c]].x[i];
        }
        vector_cross(in, out, product);
        turn += product[2];
        sines[c] = product[2] / (vector_norm(3, in) * vector_norm(3, out));
        cosines[c] = vector_dot(3, in, out);
    }
    int bluntest = -1;
    for (int c = 0; c < 4; c++) {
        const double sine = turn > 0 ? sines[c] : -sines[c];
        if (sine < least && (cosines[c] > 0 || sine < 0)) {
            least = sine;
            bluntest = c;
        }
    }
    return bluntest;
}

static void split_piece(Splitter *splitter, const int *links, int count, const int *spots)
{
    int corners[8] = {0};
    for (int c = 0; c < 2 * count; c++)
        corners[c] = spots[links[c % count]];
    const int blunt = count == 4 ? blunt_corner(splitter->sketch, corners) : -1;
    if (blunt < 0) {
        split_polygon(splitter, corners, count);
    } else {
        split_polygon(splitter, corners + blunt, 3);
        split_polygon(splitter, corners + blunt + 2, 3);
    }
}

/* Fails unless Gmsh's elements have each of the front's edges once. */
static bool split_all(const Front *front, const Chart *chart, const Sketch *coarse, Sketch *sketch,
                      Error *error)
{
    Splitter splitter = {.sketch = sketch};
    int *spots = NEW(int, coarse->spot_count);
    for (int n = 0; n < coarse->spot_count; n++) {
        double x[2] = {chart->origin[0], chart->origin[1]};
        vector_add(2, chart->scale, coarse->spots[n].x, x);
        spots[n] = sketch_spot(sketch, 2, x);
    }
    for (const Loop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0, width = 2 * loop->faces.count; n < width; n += 4) {
            const int *at = loop->spots + n;
            if (splitter.path_count < coarse->piece_count)
                spots[coarse->links[coarse->pieces[splitter.path_count].first]] = at[0];
            keys_add(&splitter.edges, (const int[]){at[0], loop->spots[(n + 4) % width]}, 2);
            APPEND(splitter.paths, splitter.path_count, (Path){{at[0], at[1], at[2], at[3]}});
        }
    splitter.uses = NEW(int, splitter.front_count = splitter.path_count);
    bool ok = splitter.edges.count == splitter.front_count;
    for (const Piece *piece = coarse->pieces; ok && piece < coarse->pieces + coarse->piece_count; piece++)
        if (piece->form->dim == 2)
            split_piece(&splitter, coarse->links + piece->first, piece->form->corner_count, spots);
    for (int edge = 0; edge < splitter.front_count; edge++)
        ok &= splitter.uses[edge] == 2;
    keys_free(&splitter.edges);
    free(splitter.paths);
    free(splitter.uses);
    free(spots);
    return ok || fail_compute(error, "Gmsh left part of the region empty");
}

bool pave(const Front *front, const Sizes *sizes, Paving paving, Sketch *sketch, Error *error)
{
    const Chart chart = chart_of(front);
    Frame request = {0};
    Sketch coarse;
    make_request(front, sizes, &chart, &request);
    frame_put_integer(&request, "paving", (int)paving);
    double area = 0;
    for (int k = 0; k < front->count; k++)
        area += outline_area(&front->loops[k].faces);
    frame_put_integer(&request, "perfect", area < MOST_MATCHED * sizes->far * sizes->far);
    const bool ok =
        gmsh_run(mesh_polygon, &request, &coarse, error) && split_all(front, &chart, &coarse, sketch, error);
    sketch_free(&coarse);
    frame_clear(&request);
    return ok;
}
