#include "meshing/region_boundary.h"

#include "base/list.h"
#include "base/vector.h"
#include "mesh/owned_mesh.h"
#include "rawmesh/physical_groups.h"

/* A wall is divided afresh, so it must keep gentler corners than a hull, whose nodes stay. */
static const double WALL_CORNER = 0.05;

/* A face, with the fluid on its left. */
typedef struct {
    double points[6];
    int side, last_node;
    int next; /* the edge that runs on smoothly from it, or -1 */
    bool follows, taken;
} Edge;

static BoundaryCurve stretch_for(const Case *setup, const Mesh *mesh, int side)
{
    const int body = sides_body(setup, mesh, side);
    const BoundarySection *section = body < 0 ? sides_section(setup, mesh, side) : NULL;
    return (BoundaryCurve){.side = side, .body = body, .type = section ? section->type : BOUNDARY_WALL};
}

static bool keeps_faces(const BoundaryCurve *stretch)
{
    return stretch->body >= 0 || stretch->type == BOUNDARY_SURFACE || stretch->type == BOUNDARY_PERIODIC;
}

static Edge *link_edges(const Case *setup, const Mesh *mesh, bool keep)
{
    Edge *edges = NEW(Edge, mesh->face_count);
    int *starting = NEW(int, mesh->node_count);
    for (int f = 0; f < mesh->face_count; f++) {
        const Face *face = &mesh->faces[f];
        edges[f] = (Edge){.side = face->side, .last_node = mesh_outward_node(mesh, face, 2), .next = -1};
        for (int i = 0; i < 3; i++)
            vector_copy(2, mesh_node(mesh, mesh_outward_node(mesh, face, i)), edges[f].points + 2 * i);
        starting[mesh_outward_node(mesh, face, 0)] = f + 1;
    }
    for (Edge *edge = edges; edge < edges + mesh->face_count; edge++) {
        const int next = starting[edge->last_node] - 1;
        const BoundaryCurve kind = stretch_for(setup, mesh, edge->side);
        if (next >= 0 && edges[next].side == edge->side && !edges[next].follows &&
            pieces_kink(edge->points, edges[next].points) <
                (keep && keeps_faces(&kind) ? BOUNDARY_CORNER_ANGLE : WALL_CORNER)) {
            edge->next = next;
            edges[next].follows = true;
        }
    }
    free(starting);
    return edges;
}

static void trace(Edge *edges, int first, Outline *curve)
{
    double *points = NULL;
    int count = 0;
    for (int e = first; e >= 0 && !edges[e].taken; e = edges[e].next) {
        edges[e].taken = true;
        for (int i = e == first ? 0 : 2; i < 6; i++)
            APPEND(points, count, edges[e].points[i]);
    }
    outline_through(curve, count / 4, points);
    free(points);
}

/* The middle face is the same from either end, as periodic partners need. */
static void keep_faces(BoundaryCurve *stretch)
{
    const int count = stretch->curve.count;
    bool *halved = NEW(bool, count);
    halved[count / 2] = count % 2;
    outline_through(&stretch->faces, count, stretch->curve.points[0]);
    outline_halve(&stretch->faces, halved);
    free(halved);
}

void region_boundary_of_mesh(RegionBoundary *border, const Case *setup, const Mesh *mesh, bool keep)
{
    *border = (RegionBoundary){0};
    sides_copy(&border->labels, mesh);
    Edge *edges = link_edges(setup, mesh, keep);
    /* What the first round leaves are whole loops with no corner. */
    for (int round = 0; round < 2; round++)
        for (int f = 0; f < mesh->face_count; f++) {
            if (edges[f].taken || (round == 0 && edges[f].follows))
                continue;
            BoundaryCurve stretch = stretch_for(setup, mesh, edges[f].side);
            trace(edges, f, &stretch.curve);
            if (keep && keeps_faces(&stretch))
                keep_faces(&stretch);
            APPEND(border->stretches, border->count, stretch);
        }
    free(edges);
}

void region_boundary_free(RegionBoundary *border)
{
    for (int s = 0; s < border->count; s++) {
        outline_clear(&border->stretches[s].curve);
        outline_clear(&border->stretches[s].faces);
    }
    free(border->stretches);
    mesh_release(&border->labels);
    *border = (RegionBoundary){0};
}

int region_boundary_next(const RegionBoundary *border, int stretch)
{
    const double *end = outline_end(&border->stretches[stretch].curve, 1);
    int next = stretch;
    double least = INFINITY;
    for (int k = 1; k <= border->count && least > 0; k++) {
        const int s = (stretch + k) % border->count;
        const double gap = vector_distance(2, end, outline_end(&border->stretches[s].curve, 0));
        next = gap < least ? s : next;
        least = fmin(least, gap);
    }
    return next;
}

double region_boundary_area(const RegionBoundary *border)
{
    double area = 0;
    for (int s = 0; s < border->count; s++)
        area += outline_area(&border->stretches[s].curve);
    return area;
}

bool region_boundary_contains(const RegionBoundary *border, const double point[2])
{
    bool inside = false;
    for (int s = 0; s < border->count; s++)
        inside ^= outline_holds(&border->stretches[s].curve, point);
    return inside;
}
