#include "meshing/quad_subdivision.h"

#include "base/list.h"
#include "base/vector.h"
#include "rawmesh/node_sets.h"

/* A quadrangle with a corner whose sine is less, on the blunt side, is better as two triangles. */
static const double BLUNT = 0.35;

/* The spots along an edge of Gmsh's mesh: at its start, quarter, middle and three quarters. Straight ones
 * have no quarters. */
typedef struct {
    int spots[4];
} Path;

typedef struct {
    RawMesh *raw;
    NodeSets edges;
    Path *paths; /* by the edges' numbers */
    int path_count;
    int *uses; /* of each of the front's edges, which come first */
    int front_count;
} Splitter;

static int mean_spot(RawMesh *raw, const int *spots, int count)
{
    double x[3] = {0};
    for (int i = 0; i < count; i++)
        vector_add(3, 1.0 / count, raw->nodes[spots[i]].x, x);
    return raw_mesh_add_node(raw, 3, x);
}

/* The edge's middle, and the spot half-way from there to `from`. */
static void half_edge(Splitter *splitter, int from, int to, int *middle, int *quarter)
{
    const int edge = node_sets_add(&splitter->edges, (const int[]){from, to}, 2);
    if (edge == splitter->path_count)
        APPEND(splitter->paths, splitter->path_count,
               (Path){{from, -1, mean_spot(splitter->raw, (const int[]){from, to}, 2), -1}});
    const int *spots = splitter->paths[edge].spots;
    *middle = spots[2];
    if (edge < splitter->front_count) {
        *quarter = spots[spots[0] == from ? 1 : 3];
        splitter->uses[edge]++;
    } else {
        *quarter = mean_spot(splitter->raw, (const int[]){from, *middle}, 2);
    }
}

/* The centre is that of the quadratic element through the corners and the edges' middles. */
static void split_polygon(Splitter *splitter, const int *corners, int count)
{
    RawMesh *raw = splitter->raw;
    int cells[4][8];
    double x[3] = {0};
    for (int c = 0; c < count; c++) {
        int *cell = cells[c];
        cell[0] = corners[c];
        half_edge(splitter, corners[c], corners[(c + 1) % count], &cell[1], &cell[4]);
        half_edge(splitter, corners[c], corners[(c + count - 1) % count], &cell[3], &cell[7]);
        vector_add(3, count == 4 ? 1.0 / 2 : 4.0 / 9, raw->nodes[cell[1]].x, x);
        vector_add(3, -1.0 / (count == 4 ? 4 : 9), raw->nodes[cell[0]].x, x);
    }
    const int centre = raw_mesh_add_node(raw, 3, x);
    for (int c = 0; c < count; c++) {
        int *cell = cells[c];
        cell[2] = centre;
        cell[5] = mean_spot(raw, cell + 1, 2);
        cell[6] = mean_spot(raw, cell + 2, 2);
        raw_mesh_add_element(raw, &ELEMENT_QUADRANGLE, cell, 8, -1);
    }
}

/* The quadrangle's bluntest corner, if it is too blunt, or -1. */
static int blunt_corner(const RawMesh *raw, const int corners[4])
{
    double sines[4], cosines[4], turn = 0, least = BLUNT;
    for (int c = 0; c < 4; c++) {
        double in[3], out[3], product[3];
        for (int i = 0; i < 3; i++) {
            in[i] = raw->nodes[corners[c]].x[i] - raw->nodes[corners[(c + 3) % 4]].x[i];
            out[i] = raw->nodes[corners[(c + 1) % 4]].x[i] - raw->nodes[corners[c]].x[i];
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
    const int blunt = count == 4 ? blunt_corner(splitter->raw, corners) : -1;
    if (blunt < 0) {
        split_polygon(splitter, corners, count);
    } else {
        split_polygon(splitter, corners + blunt, 3);
        split_polygon(splitter, corners + blunt + 2, 3);
    }
}

bool subdivide_into_quads(const Front *front, const RawMesh *coarse, RawMesh *raw, Error *error)
{
    Splitter splitter = {.raw = raw};
    int *spots = NEW(int, coarse->node_count);
    for (int n = 0; n < coarse->node_count; n++)
        spots[n] = raw_mesh_add_node(raw, 2, coarse->nodes[n].x);
    for (const Loop *loop = front->loops; loop < front->loops + front->count; loop++)
        for (int n = 0, width = 2 * loop->faces.count; n < width; n += 4) {
            const int *at = loop->spots + n;
            if (splitter.path_count < coarse->element_count)
                spots[coarse->connectivity[coarse->elements[splitter.path_count].offset]] = at[0];
            node_sets_add(&splitter.edges, (const int[]){at[0], loop->spots[(n + 4) % width]}, 2);
            APPEND(splitter.paths, splitter.path_count, (Path){{at[0], at[1], at[2], at[3]}});
        }
    splitter.front_count = splitter.path_count;
    splitter.uses = NEW(int, splitter.front_count);
    bool ok = splitter.edges.count == splitter.front_count;
    for (const RawElement *piece = coarse->elements; ok && piece < coarse->elements + coarse->element_count;
         piece++)
        if (piece->type->dim == 2)
            split_piece(&splitter, coarse->connectivity + piece->offset, piece->type->corner_count, spots);
    for (int edge = 0; edge < splitter.front_count; edge++)
        ok &= splitter.uses[edge] == 2;
    node_sets_free(&splitter.edges);
    free(splitter.paths);
    free(splitter.uses);
    free(spots);
    return ok || fail_as(error, FAILURE_MESHING, "Gmsh left part of the region empty");
}
