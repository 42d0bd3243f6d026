#include "plot/triangulation.h"

#include "base/list.h"
#include "base/memory.h"
#include "base/vector.h"

#include <string.h>

enum { MOST_DIVISIONS = 16, MOST_CORNERS = 12 };
/* A slice is moved this part of the mesh's size towards its middle, so that it passes through no node. */
static const double SLICE_SHIFT = 1.234567e-7;

/* A point of a cell. Its key is the same in every cell that has it. */
typedef struct {
    uint64_t key;
    double x[3], place[3];
    unsigned faces; /* a bit for each face of the cell that it is on */
    double angle;   /* about its polygon's middle */
} Corner;

typedef struct {
    uint64_t key; /* 0 if the slot is empty */
    int vertex;
} Slot;

typedef struct {
    Triangulation sheet;
    const Mesh *mesh;
    SlicePlane plane;
    int divisions;   /* of a cell, along each axis: a power of two, so that the basis is exact */
    int (*sides)[6]; /* [cell_count]: the side that each face is on, or NO_SIDE */
    Slot *slots;     /* a hash table of the vertices */
    size_t slot_count;
} Cutter;

static uint64_t scramble(uint64_t bits)
{
    for (int round = 0; round < 2; round++)
        bits = (bits ^ (bits >> 31)) * 0x9E3779B97F4A7C15U;
    return bits ^ (bits >> 29);
}

/* Cells that share a point give the same nodes the same weights there, so the key is a sum over those. */
static Corner lattice_corner(const Cutter *cutter, int cell, const int index[3])
{
    const Mesh *mesh = cutter->mesh;
    Corner corner = {0};
    for (int a = 0; a < (mesh->dim == 2 ? 2 : 3); a++) {
        corner.place[a] = 2.0 * index[a] / cutter->divisions - 1;
        corner.faces |= (unsigned)((index[a] == 0) + 2 * (index[a] == cutter->divisions)) << (2 * a);
    }
    Basis basis;
    element_basis(mesh->dim, corner.place, &basis);
    for (int n = 0; n < element_nodes(mesh->dim); n++) {
        if (basis.value[n] == 0)
            continue;
        const int node = mesh_cell(mesh, cell)[n];
        const int64_t weight = (int64_t)(basis.value[n] * 0x1p24);
        corner.key += scramble(((uint64_t)node << 32) + (uint64_t)weight);
        vector_add(mesh->dim, basis.value[n], mesh_node(mesh, node), corner.x);
    }
    return corner;
}

static Slot *find_slot(const Cutter *cutter, uint64_t key)
{
    size_t at = (key >> 1) & (cutter->slot_count - 1);
    while (cutter->slots[at].key && cutter->slots[at].key != key)
        at = (at + 1) & (cutter->slot_count - 1);
    return &cutter->slots[at];
}

static void grow_slots(Cutter *cutter)
{
    Slot *old = cutter->slots;
    const size_t count = cutter->slot_count;
    cutter->slot_count = count ? 4 * count : 1024;
    cutter->slots = NEW(Slot, cutter->slot_count);
    for (size_t i = 0; i < count; i++)
        if (old[i].key)
            *find_slot(cutter, old[i].key) = old[i];
    free(old);
}

static int vertex_of(Cutter *cutter, int cell, const Corner *corner)
{
    Triangulation *sheet = &cutter->sheet;
    if (2 * (size_t)sheet->vertex_count >= cutter->slot_count)
        grow_slots(cutter);
    Slot *slot = find_slot(cutter, corner->key | 1);
    if (slot->key)
        return slot->vertex;
    *slot = (Slot){corner->key | 1, sheet->vertex_count};
    APPEND(sheet->vertices, sheet->vertex_count,
           (Vertex){{corner->x[plane_axis(cutter->plane, 0)], corner->x[plane_axis(cutter->plane, 1)]},
                    cell,
                    {corner->place[0], corner->place[1], corner->place[2]}});
    return slot->vertex;
}

/* The corners run anticlockwise. */
static void add_polygon(Cutter *cutter, int cell, const Corner *corners, int count)
{
    Triangulation *sheet = &cutter->sheet;
    int vertices[MOST_CORNERS];
    for (int i = 0; i < count; i++)
        vertices[i] = vertex_of(cutter, cell, &corners[i]);
    for (int i = 2; i < count; i++) {
        sheet->triangles = list_grow(sheet->triangles, sheet->triangle_count, sizeof *sheet->triangles);
        memcpy(sheet->triangles[sheet->triangle_count++], (int[]){vertices[0], vertices[i - 1], vertices[i]},
               sizeof *sheet->triangles);
    }
    for (int i = 0; i < count; i++) {
        const int next = (i + 1) % count, face = ffs((int)(corners[i].faces & corners[next].faces)) - 1;
        if (face >= 0)
            APPEND(sheet->borders, sheet->border_count,
                   (CellEdge){{vertices[i], vertices[next]}, cutter->sides[cell][face], true});
    }
}

/* The squares of a lattice on one face of a 3D cell; a 2D cell is taken as its own face 5. */
static void add_face(Cutter *cutter, int cell, int face)
{
    const int m = cutter->divisions, normal = face / 2;
    Corner lattice[MOST_DIVISIONS + 1][MOST_DIVISIONS + 1];
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= m; j++) {
            int index[3];
            index[normal] = face % 2 * m;
            index[(normal + 2 - face % 2) % 3] = i; /* anticlockwise, seen from outside the cell */
            index[(normal + 1 + face % 2) % 3] = j;
            lattice[i][j] = lattice_corner(cutter, cell, index);
            lattice[i][j].faces &= ~(1U << face);
        }
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++)
            add_polygon(
                cutter, cell,
                (Corner[]){lattice[i][j], lattice[i + 1][j], lattice[i + 1][j + 1], lattice[i][j + 1]}, 4);
}

static Corner crossing(const Corner *a, const Corner *b, double part)
{
    Corner corner = {.key = scramble(a->key) + scramble(b->key), .faces = a->faces & b->faces};
    for (int i = 0; i < 3; i++) {
        corner.x[i] = a->x[i] + part * (b->x[i] - a->x[i]);
        corner.place[i] = a->place[i] + part * (b->place[i] - a->place[i]);
    }
    return corner;
}

static int compare_angles(const void *left, const void *right)
{
    const Corner *a = left, *b = right;
    return (a->angle > b->angle) - (a->angle < b->angle);
}

/* A small box is nearly convex, so the places where its edges cross the plane are put in order by angle. */
static void cut_box(Cutter *cutter, int cell, const Corner *const box[8])
{
    const SlicePlane plane = cutter->plane;
    Corner corners[MOST_CORNERS];
    double middle[3] = {0};
    int count = 0;
    for (int from = 0; from < 8; from++)
        for (int step = 1; step < 8; step *= 2) {
            const Corner *a = box[from], *b = box[from | step];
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
    qsort(corners, (size_t)count, sizeof(Corner), compare_angles);
    add_polygon(cutter, cell, corners, count);
}

static void cut_cell(Cutter *cutter, int cell)
{
    const int m = cutter->divisions, n = m + 1;
    Corner *lattice = NEW(Corner, n * n * n);
    for (int at = 0; at < n * n * n; at++)
        lattice[at] = lattice_corner(cutter, cell, (int[]){at % n, at / n % n, at / (n * n)});
    for (int at = 0; at < m * m * m; at++) {
        const Corner *box[8];
        for (int k = 0; k < 8; k++)
            box[k] = &lattice[at % m + k % 2 + n * (at / m % m + k / 2 % 2 + n * (at / (m * m) + k / 4))];
        cut_box(cutter, cell, box);
    }
    free(lattice);
}

/* A curved cell bulges past its nodes by less than a quarter of their spread. */
static bool may_cross(const Mesh *mesh, int cell, SlicePlane plane)
{
    double low = INFINITY, high = -INFINITY;
    for (int n = 0; n < element_nodes(mesh->dim); n++) {
        low = fmin(low, mesh_node(mesh, mesh_cell(mesh, cell)[n])[plane.normal]);
        high = fmax(high, mesh_node(mesh, mesh_cell(mesh, cell)[n])[plane.normal]);
    }
    return fabs(plane.level - (low + high) / 2) <= 0.75 * (high - low);
}

static int compare_borders(const void *left, const void *right)
{
    const CellEdge *a = left, *b = right;
    const int end = a->ends[0] == b->ends[0];
    return (a->ends[end] > b->ends[end]) - (a->ends[end] < b->ends[end]);
}

static void find_rim(Triangulation *sheet)
{
    const size_t count = (size_t)sheet->border_count;
    if (count)
        qsort(sheet->borders, count, sizeof(CellEdge), compare_borders);
    for (size_t i = 0; i < count; i++) {
        const CellEdge twin = {.ends = {sheet->borders[i].ends[1], sheet->borders[i].ends[0]}};
        sheet->borders[i].rim = !bsearch(&twin, sheet->borders, count, sizeof(CellEdge), compare_borders);
    }
}

/* Seen from above, a cell may meet a side along an edge alone, and so not know it. Such a piece of the rim
 * takes the side of the piece before it. */
static void complete_rim(Triangulation *sheet)
{
    int *arriving = NEW(int, sheet->vertex_count);
    memset(arriving, NO_SIDE, (size_t)sheet->vertex_count * sizeof *arriving);
    for (bool changed = true; changed;) {
        changed = false;
        for (CellEdge *border = sheet->borders; border < sheet->borders + sheet->border_count; border++) {
            if (!border->rim || arriving[border->ends[1]] != NO_SIDE)
                continue;
            if (border->side == NO_SIDE)
                border->side = arriving[border->ends[0]];
            arriving[border->ends[1]] = border->side;
            changed |= border->side != NO_SIDE;
        }
    }
    free(arriving);
}

static int divisions_for(const Mesh *mesh, int detail)
{
    const double seen = mesh->dim == 2 ? mesh->cell_count : 4 * pow(mesh->cell_count, 2.0 / 3);
    int divisions = 2;
    while (divisions < MOST_DIVISIONS >> (mesh->dim - 2) && 4 * seen * divisions * divisions <= detail)
        divisions *= 2;
    return divisions;
}

Triangulation triangulation_make(const Snapshot *snapshot, SlicePlane plane, int detail)
{
    const Mesh *mesh = &snapshot->mesh;
    double low[3], high[3];
    const double shift = SLICE_SHIFT * mesh_bounds(mesh, low, high);
    plane.level += 2 * plane.level > low[plane.normal] + high[plane.normal] ? -shift : shift;
    Cutter cutter = {.mesh = mesh, .plane = plane, .divisions = divisions_for(mesh, detail)};
    cutter.sides = memory_new((size_t)mesh->cell_count, sizeof *cutter.sides);
    memset(cutter.sides, NO_SIDE, (size_t)mesh->cell_count * sizeof *cutter.sides);
    for (int f = 0; f < mesh->face_count; f++)
        cutter.sides[mesh->faces[f].cell][mesh->faces[f].face] = mesh->faces[f].side;
    for (int f = 0; plane.surface && f < mesh->face_count; f++)
        if (domain_role(&snapshot->domain, &mesh->faces[f])->type == BOUNDARY_SURFACE)
            add_face(&cutter, mesh->faces[f].cell, mesh->faces[f].face);
    for (int cell = 0; !plane.surface && cell < mesh->cell_count; cell++)
        if (mesh->dim == 2)
            add_face(&cutter, cell, 5);
        else if (may_cross(mesh, cell, plane))
            cut_cell(&cutter, cell);
    find_rim(&cutter.sheet);
    if (plane.surface)
        complete_rim(&cutter.sheet);
    free(cutter.sides);
    free(cutter.slots);
    return cutter.sheet;
}

void triangulation_clear(Triangulation *sheet)
{
    free(sheet->vertices);
    free(sheet->triangles);
    free(sheet->borders);
    *sheet = (Triangulation){0};
}

double *triangulation_sample(const Triangulation *sheet, const Mesh *mesh, const double *nodal, int stride)
{
    double *values = NEW(double, sheet->vertex_count);
    for (int v = 0; v < sheet->vertex_count; v++) {
        Basis basis;
        element_basis(mesh->dim, sheet->vertices[v].place, &basis);
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            values[v] += basis.value[n] * nodal[(long)mesh_cell(mesh, sheet->vertices[v].cell)[n] * stride];
    }
    return values;
}

Segment triangulation_segment(const Triangulation *sheet, const CellEdge *border)
{
    Segment segment;
    for (int end = 0; end < 2; end++) {
        segment.key[end] = (uint64_t)border->ends[end];
        vector_copy(2, sheet->vertices[border->ends[end]].x, segment.x[end]);
    }
    return segment;
}
