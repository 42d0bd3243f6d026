/* Each cell is subdivided by a uniform lattice in its reference coordinates. In 2D and on the free surface
 * the lattice's squares are used directly, and for a slice each of its boxes is cut by the plane. A hash
 * table merges the vertices that neighbouring cells share. */
#include "plot/triangulation.h"

#include "base/list.h"
#include "base/memory.h"
#include "base/vector.h"

#include <string.h>

enum { MOST_DIVISIONS = 16, MOST_CORNERS = 12 };
/* A slice is moved towards the mesh's middle by this fraction of the mesh's size, so that it passes through
 * no node. */
static const double SLICE_OFFSET = 1.234567e-7;

/* A lattice point of a cell, or a point where the slice crosses the lattice. Its key is the same in every
 * cell that has the point. */
typedef struct {
    uint64_t key;
    double x[3], place[3];
    unsigned faces; /* a bit for each face of the cell that it is on */
    double angle;   /* its polar angle about its polygon's centre */
} PolygonCorner;

typedef struct {
    uint64_t key; /* 0 if the slot is empty */
    int vertex;
} VertexSlot;

typedef struct {
    Triangulation triangulation;
    const Mesh *mesh;
    SlicePlane plane;
    int divisions;     /* of a cell along each axis: a power of two, so shape functions are exact */
    int (*sides)[6];   /* [cell_count]: the side that each face is on, or NO_SIDE */
    VertexSlot *slots; /* a hash table of the vertices */
    size_t slot_count;
} Triangulator;

static uint64_t mix_bits(uint64_t bits)
{
    for (int round = 0; round < 2; round++)
        bits = (bits ^ (bits >> 31)) * 0x9E3779B97F4A7C15U;
    return bits ^ (bits >> 29);
}

/* Cells that share a point have the same nonzero shape functions there, of the same nodes. So the key is a
 * sum of hashes of those nodes and values, which does not depend on their order. */
static PolygonCorner lattice_corner(const Triangulator *triangulator, int cell, const int index[3])
{
    const Mesh *mesh = triangulator->mesh;
    PolygonCorner corner = {0};
    for (int a = 0; a < (mesh->dim == 2 ? 2 : 3); a++) {
        corner.place[a] = 2.0 * index[a] / triangulator->divisions - 1;
        corner.faces |= (unsigned)((index[a] == 0) + 2 * (index[a] == triangulator->divisions)) << (2 * a);
    }
    Basis basis;
    element_basis(mesh->dim, corner.place, &basis);
    for (int n = 0; n < element_nodes(mesh->dim); n++) {
        if (basis.value[n] == 0)
            continue;
        const int node = mesh_cell(mesh, cell)[n];
        const int64_t weight = (int64_t)(basis.value[n] * 0x1p24);
        corner.key += mix_bits(((uint64_t)node << 32) + (uint64_t)weight);
        vector_add(mesh->dim, basis.value[n], mesh_node(mesh, node), corner.x);
    }
    return corner;
}

static VertexSlot *find_slot(const Triangulator *triangulator, uint64_t key)
{
    size_t at = (key >> 1) & (triangulator->slot_count - 1);
    while (triangulator->slots[at].key && triangulator->slots[at].key != key)
        at = (at + 1) & (triangulator->slot_count - 1);
    return &triangulator->slots[at];
}

static void grow_slots(Triangulator *triangulator)
{
    VertexSlot *old = triangulator->slots;
    const size_t count = triangulator->slot_count;
    triangulator->slot_count = count ? 4 * count : 1024;
    triangulator->slots = NEW(VertexSlot, triangulator->slot_count);
    for (size_t i = 0; i < count; i++)
        if (old[i].key)
            *find_slot(triangulator, old[i].key) = old[i];
    free(old);
}

/* Returns the index of the corner's vertex, and adds the vertex if it is new. */
static int vertex_of(Triangulator *triangulator, int cell, const PolygonCorner *corner)
{
    Triangulation *triangulation = &triangulator->triangulation;
    if (2 * (size_t)triangulation->vertex_count >= triangulator->slot_count)
        grow_slots(triangulator);
    VertexSlot *slot = find_slot(triangulator, corner->key | 1);
    if (slot->key)
        return slot->vertex;
    *slot = (VertexSlot){corner->key | 1, triangulation->vertex_count};
    APPEND(triangulation->vertices, triangulation->vertex_count,
           (PlotVertex){
               {corner->x[plane_axis(triangulator->plane, 0)], corner->x[plane_axis(triangulator->plane, 1)]},
               cell,
               {corner->place[0], corner->place[1], corner->place[2]}});
    return slot->vertex;
}

/* Adds a convex polygon as a fan of triangles, and records its edges that lie on the cell's faces. The
 * corners run anticlockwise. */
static void add_polygon(Triangulator *triangulator, int cell, const PolygonCorner *corners, int count)
{
    Triangulation *triangulation = &triangulator->triangulation;
    int vertices[MOST_CORNERS];
    for (int i = 0; i < count; i++)
        vertices[i] = vertex_of(triangulator, cell, &corners[i]);
    for (int i = 2; i < count; i++) {
        triangulation->triangles = list_grow(triangulation->triangles, triangulation->triangle_count,
                                             sizeof *triangulation->triangles);
        memcpy(triangulation->triangles[triangulation->triangle_count++],
               (int[]){vertices[0], vertices[i - 1], vertices[i]}, sizeof *triangulation->triangles);
    }
    for (int i = 0; i < count; i++) {
        const int next = (i + 1) % count, face = ffs((int)(corners[i].faces & corners[next].faces)) - 1;
        if (face >= 0)
            APPEND(triangulation->edges, triangulation->edge_count,
                   (CellEdge){{vertices[i], vertices[next]}, triangulator->sides[cell][face], true});
    }
}

/* Adds the lattice's squares on one face of a 3D cell. A 2D cell is treated as face 5 of a 3D one. */
static void add_face(Triangulator *triangulator, int cell, int face)
{
    const int m = triangulator->divisions, normal = face / 2;
    PolygonCorner lattice[MOST_DIVISIONS + 1][MOST_DIVISIONS + 1];
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= m; j++) {
            int index[3];
            index[normal] = face % 2 * m;
            index[(normal + 2 - face % 2) % 3] = i; /* anticlockwise, seen from outside the cell */
            index[(normal + 1 + face % 2) % 3] = j;
            lattice[i][j] = lattice_corner(triangulator, cell, index);
            lattice[i][j].faces &= ~(1U << face);
        }
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++)
            add_polygon(
                triangulator, cell,
                (PolygonCorner[]){lattice[i][j], lattice[i + 1][j], lattice[i + 1][j + 1], lattice[i][j + 1]},
                4);
}

static PolygonCorner crossing(const PolygonCorner *a, const PolygonCorner *b, double fraction)
{
    PolygonCorner corner = {.key = mix_bits(a->key) + mix_bits(b->key), .faces = a->faces & b->faces};
    for (int i = 0; i < 3; i++) {
        corner.x[i] = a->x[i] + fraction * (b->x[i] - a->x[i]);
        corner.place[i] = a->place[i] + fraction * (b->place[i] - a->place[i]);
    }
    return corner;
}

static int compare_angles(const void *left, const void *right)
{
    const PolygonCorner *a = left, *b = right;
    return (a->angle > b->angle) - (a->angle < b->angle);
}

/* Adds the polygon in which the plane cuts one box of the lattice. The box is nearly convex, so the points
 * where its edges cross the plane can be ordered by angle. */
static void cut_box(Triangulator *triangulator, int cell, const PolygonCorner *const box[8])
{
    const SlicePlane plane = triangulator->plane;
    PolygonCorner corners[MOST_CORNERS];
    double middle[3] = {0};
    int count = 0;
    for (int from = 0; from < 8; from++)
        for (int step = 1; step < 8; step *= 2) {
            const PolygonCorner *a = box[from], *b = box[from | step];
            const double below = plane.level - a->x[plane.normal], above = b->x[plane.normal] - plane.level;
            if ((below > 0) == (above < 0))
                continue;
            corners[count] = crossing(a, b, below / (below + above));
            vector_add(3, 1, corners[count++].x, middle);
        }
    if (count < 3)
        return;
    const int across = plane_axis(plane, 0), up = plane_axis(plane, 1);
    for (int i = 0; i < count; i++)
        corners[i].angle =
            atan2(corners[i].x[up] - middle[up] / count, corners[i].x[across] - middle[across] / count);
    qsort(corners, (size_t)count, sizeof(PolygonCorner), compare_angles);
    add_polygon(triangulator, cell, corners, count);
}

static void cut_cell(Triangulator *triangulator, int cell)
{
    const int m = triangulator->divisions, n = m + 1;
    PolygonCorner *lattice = NEW(PolygonCorner, n * n * n);
    for (int at = 0; at < n * n * n; at++)
        lattice[at] = lattice_corner(triangulator, cell, (int[]){at % n, at / n % n, at / (n * n)});
    for (int at = 0; at < m * m * m; at++) {
        const PolygonCorner *box[8];
        for (int k = 0; k < 8; k++)
            box[k] = &lattice[at % m + k % 2 + n * (at / m % m + k / 2 % 2 + n * (at / (m * m) + k / 4))];
        cut_box(triangulator, cell, box);
    }
    free(lattice);
}

/* Whether the plane may cut the cell. A curved cell is taken to extend beyond its nodes by less than a
 * quarter of their range. */
static bool may_cross(const Mesh *mesh, int cell, SlicePlane plane)
{
    double low = INFINITY, high = -INFINITY;
    for (int n = 0; n < element_nodes(mesh->dim); n++) {
        low = fmin(low, mesh_node(mesh, mesh_cell(mesh, cell)[n])[plane.normal]);
        high = fmax(high, mesh_node(mesh, mesh_cell(mesh, cell)[n])[plane.normal]);
    }
    return fabs(plane.level - (low + high) / 2) <= 0.75 * (high - low);
}

static int compare_edges(const void *left, const void *right)
{
    const CellEdge *a = left, *b = right;
    const int end = a->ends[0] == b->ends[0];
    return (a->ends[end] > b->ends[end]) - (a->ends[end] < b->ends[end]);
}

/* An edge is on the outline if no edge runs between the same vertices in the opposite direction. */
static void find_outline(Triangulation *triangulation)
{
    const size_t count = (size_t)triangulation->edge_count;
    if (count)
        qsort(triangulation->edges, count, sizeof(CellEdge), compare_edges);
    for (size_t i = 0; i < count; i++) {
        const CellEdge twin = {.ends = {triangulation->edges[i].ends[1], triangulation->edges[i].ends[0]}};
        triangulation->edges[i].on_outline =
            !bsearch(&twin, triangulation->edges, count, sizeof(CellEdge), compare_edges);
    }
}

/* A cell under the free surface may touch a side along an edge only, so that none of its faces is on that
 * side. Such an edge of the outline takes the side of the edge before it. */
static void label_outline(Triangulation *triangulation)
{
    int *arriving = NEW(int, triangulation->vertex_count);
    memset(arriving, NO_SIDE, (size_t)triangulation->vertex_count * sizeof *arriving);
    for (bool changed = true; changed;) {
        changed = false;
        for (CellEdge *edge = triangulation->edges; edge < triangulation->edges + triangulation->edge_count;
             edge++) {
            if (!edge->on_outline || arriving[edge->ends[1]] != NO_SIDE)
                continue;
            if (edge->side == NO_SIDE)
                edge->side = arriving[edge->ends[0]];
            arriving[edge->ends[1]] = edge->side;
            changed |= edge->side != NO_SIDE;
        }
    }
    free(arriving);
}

static int divisions_for(const Mesh *mesh, int detail)
{
    const double visible_cells = mesh->dim == 2 ? mesh->cell_count : 4 * pow(mesh->cell_count, 2.0 / 3);
    int divisions = 2;
    while (divisions < MOST_DIVISIONS >> (mesh->dim - 2) &&
           4 * visible_cells * divisions * divisions <= detail)
        divisions *= 2;
    return divisions;
}

Triangulation triangulation_make(const Snapshot *snapshot, SlicePlane plane, int detail)
{
    const Mesh *mesh = &snapshot->mesh;
    double low[3], high[3];
    const double offset = SLICE_OFFSET * mesh_bounds(mesh, low, high);
    plane.level += 2 * plane.level > low[plane.normal] + high[plane.normal] ? -offset : offset;
    Triangulator triangulator = {.mesh = mesh, .plane = plane, .divisions = divisions_for(mesh, detail)};
    triangulator.sides = memory_new((size_t)mesh->cell_count, sizeof *triangulator.sides);
    memset(triangulator.sides, NO_SIDE, (size_t)mesh->cell_count * sizeof *triangulator.sides);
    for (int f = 0; f < mesh->face_count; f++)
        triangulator.sides[mesh->faces[f].cell][mesh->faces[f].face] = mesh->faces[f].side;
    for (int f = 0; plane.surface && f < mesh->face_count; f++)
        if (domain_role(&snapshot->domain, &mesh->faces[f])->type == BOUNDARY_SURFACE)
            add_face(&triangulator, mesh->faces[f].cell, mesh->faces[f].face);
    for (int cell = 0; !plane.surface && cell < mesh->cell_count; cell++)
        if (mesh->dim == 2)
            add_face(&triangulator, cell, 5);
        else if (may_cross(mesh, cell, plane))
            cut_cell(&triangulator, cell);
    find_outline(&triangulator.triangulation);
    if (plane.surface)
        label_outline(&triangulator.triangulation);
    free(triangulator.sides);
    free(triangulator.slots);
    return triangulator.triangulation;
}

void triangulation_clear(Triangulation *triangulation)
{
    free(triangulation->vertices);
    free(triangulation->triangles);
    free(triangulation->edges);
    *triangulation = (Triangulation){0};
}

double *triangulation_sample(const Triangulation *triangulation, const Mesh *mesh, const double *nodal,
                             int stride)
{
    double *values = NEW(double, triangulation->vertex_count);
    for (int v = 0; v < triangulation->vertex_count; v++) {
        Basis basis;
        element_basis(mesh->dim, triangulation->vertices[v].place, &basis);
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            values[v] +=
                basis.value[n] * nodal[(long)mesh_cell(mesh, triangulation->vertices[v].cell)[n] * stride];
    }
    return values;
}

CurveSegment triangulation_segment(const Triangulation *triangulation, const CellEdge *edge)
{
    CurveSegment segment;
    for (int end = 0; end < 2; end++) {
        segment.key[end] = (uint64_t)edge->ends[end];
        vector_copy(2, triangulation->vertices[edge->ends[end]].x, segment.x[end]);
    }
    return segment;
}
