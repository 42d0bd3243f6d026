/* Numbers the nodes of the split triangles, and evaluates the triangles' map. */
#include "tracking/triangle_mesh.h"

#include "base/memory.h"

enum { CELL_NODES = 9, FIRST_HALF = 2, SECOND_HALF = 0 }; /* the last two are a cell's faces on the edges */

Vec2 edge_curve_point(const Vec2 x[EDGE_NODES], double fraction)
{
    const Vec2 *half = fraction < 0.5 ? x : x + 2;
    const double u = 4 * fraction - (fraction < 0.5 ? 1 : 3);
    return vec2_add(vec2_add(half[1], u * (u - 1) / 2, vec2_minus(half[0], half[1])), u * (u + 1) / 2,
                    vec2_minus(half[2], half[1]));
}

/* Where the mesh keeps node `index` of the edge from corner c of a triangle to the next corner. */
static int *side_node(const Mesh *mesh, long triangle, int c, int index)
{
    return mesh->cells + (index < 3 ? (3 * triangle + c) * CELL_NODES + index
                                    : (3 * triangle + (c + 1) % 3) * CELL_NODES + 3L * (4 - index));
}

/* A directed edge is 3t + c, for the edge from corner c of triangle t. Those from one vertex are linked. */
typedef struct {
    const int *triangles;
    int *first, *next;
} DirectedEdges;

static int find_edge(const DirectedEdges *edges, int from, int to)
{
    int edge = edges->first[from] - 1;
    while (edge >= 0 && edges->triangles[edge - edge % 3 + (edge + 1) % 3] != to)
        edge = edges->next[edge] - 1;
    return edge;
}

static void number_triangle(Mesh *mesh, DirectedEdges *edges, int t)
{
    const int *corners = edges->triangles + 3L * t, centre = mesh->node_count++;
    for (int c = 0; c < 3; c++) {
        int *cell = mesh->cells + (3L * t + c) * CELL_NODES,
            *following = mesh->cells + (3L * t + (c + 1) % 3) * CELL_NODES;
        const int twin = find_edge(edges, corners[(c + 1) % 3], corners[c]);
        for (int k = 1; k < LAST_EDGE_NODE; k++)
            *side_node(mesh, t, c, k) =
                twin < 0 ? mesh->node_count++ : *side_node(mesh, twin / 3, twin % 3, LAST_EDGE_NODE - k);
        cell[0] = corners[c];
        cell[4] = mesh->node_count++;
        cell[5] = following[7] = mesh->node_count++;
        cell[8] = centre;
        following[6] = cell[2];
    }
    for (int c = 0; c < 3; c++) {
        edges->next[3 * t + c] = edges->first[corners[c]];
        edges->first[corners[c]] = 3 * t + c + 1;
    }
}

Mesh triangle_mesh_new(const Triangulation2d *triangulation)
{
    const int triangles = triangulation->triangle_count;
    Mesh mesh = {.dim = 2,
                 .axis = NO_AXIS,
                 .node_count = triangulation->vertex_count,
                 .cell_count = 3 * triangles,
                 .face_count = 2 * triangulation->edge_count,
                 .cells = NEW(int, 3L * triangles * CELL_NODES),
                 .faces = NEW(Face, 2L * triangulation->edge_count)};
    DirectedEdges edges = {triangulation->triangles, NEW(int, mesh.node_count), NEW(int, mesh.cell_count)};
    for (int t = 0; t < triangles; t++)
        number_triangle(&mesh, &edges, t);
    mesh.nodes = NEW(double, 2L * mesh.node_count);
    for (int v = 0; v < triangulation->vertex_count; v++)
        vec2_put(triangulation->vertices[v], mesh_node(&mesh, v));
    for (long e = 0; e < triangulation->edge_count; e++) {
        const BoundaryEdge *edge = &triangulation->edges[e];
        const int cell = find_edge(&edges, (int)e, edge->next);
        mesh.faces[2 * e] = (Face){cell, FIRST_HALF, edge->side};
        mesh.faces[2 * e + 1] = (Face){cell - cell % 3 + (cell + 1) % 3, SECOND_HALF, edge->side};
        for (int k = 1; k < LAST_EDGE_NODE; k++)
            vec2_put(edge->x[k], mesh_node(&mesh, edge_node(&mesh, e, k)));
    }
    free(edges.first);
    free(edges.next);
    triangle_mesh_fill(&mesh);
    return mesh;
}

int triangle_vertex_count(const Mesh *mesh)
{
    int count = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        count = mesh_cell(mesh, cell)[0] >= count ? mesh_cell(mesh, cell)[0] + 1 : count;
    return count;
}

bool triangle_mesh_check(const Mesh *mesh, Error *error)
{
    bool ok = mesh->dim == 2 && mesh->cell_count % 3 == 0 && mesh->face_count % 2 == 0;
    for (int e = 0; ok && e < edge_count(mesh); e++) {
        const Face *first = edge_face(mesh, e), *second = first + 1;
        ok = first->face == FIRST_HALF && second->face == SECOND_HALF && first->side == second->side &&
             first->cell / 3 == second->cell / 3 && edge_node(mesh, e, 0) == e &&
             edge_node(mesh, e, LAST_EDGE_NODE) < edge_count(mesh);
    }
    return ok ||
           fail_input(error, "the frame has `surface.direction`, but its mesh is not one that remap made "
                             "for a surface of any shape; no other stage may replace that mesh");
}

/* The barycentric coordinates of a cell's nodes, starting with that of the cell's own corner. */
static const double BARYCENTRIC[CELL_NODES][3] = {{1, 0, 0},
                                                  {0.75, 0.25, 0},
                                                  {0.5, 0.5, 0},
                                                  {0.75, 0, 0.25},
                                                  {7.0 / 12, 5.0 / 24, 5.0 / 24},
                                                  {5.0 / 12, 5.0 / 12, 1.0 / 6},
                                                  {0.5, 0, 0.5},
                                                  {5.0 / 12, 1.0 / 6, 5.0 / 12},
                                                  {1.0 / 3, 1.0 / 3, 1.0 / 3}};

/* Adds the term of a curved edge to the triangle's seven inner nodes. */
static void add_curved_edge(const Mesh *mesh, int edge)
{
    const int triangle = edge_face(mesh, edge)->cell / 3, start = edge_face(mesh, edge)->cell % 3;
    Vec2 offsets[EDGE_NODES];
    for (int k = 0; k < EDGE_NODES; k++)
        offsets[k] = vec2_minus(
            edge_position(mesh, edge, k),
            vec2_between(edge_position(mesh, edge, 0), edge_position(mesh, edge, LAST_EDGE_NODE), k / 4.0));
    for (int k = 0; k < 7; k++) {
        const int c = k / 2 % 3, node = k < 6 ? 4 + k % 2 : 8;
        const double from = BARYCENTRIC[node][(start + 3 - c) % 3],
                     to = BARYCENTRIC[node][(start + 4 - c) % 3];
        double *x = mesh_node(mesh, mesh_cell(mesh, 3 * triangle + c)[node]);
        vec2_put(vec2_add(vec2_at(x), (from + to) * (from + to), edge_curve_point(offsets, to / (from + to))),
                 x);
    }
}

/* An inner edge's nodes are measured from its vertex of lower number, so that both its triangles agree. */
static void fill_straight_triangle(const Mesh *mesh, int t, const bool *on_boundary)
{
    for (int c = 0; c < 3; c++) {
        const Vec2 own = triangle_corner(mesh, t, c), next = triangle_corner(mesh, t, c + 1),
                   last = triangle_corner(mesh, t, c + 2);
        const int *nodes = mesh_cell(mesh, 3 * t + c);
        for (int k = 1; !on_boundary[3 * t + c] && k < LAST_EDGE_NODE; k++)
            if (nodes[0] < triangle_vertex(mesh, t, c + 1))
                vec2_put(vec2_between(own, next, k / 4.0), mesh_node(mesh, *side_node(mesh, t, c, k)));
        const int inner[] = {4, 5, 8};
        for (int k = 0; k < (c ? 2 : 3); k++) {
            const double *l = BARYCENTRIC[inner[k]];
            vec2_put(vec2_add(vec2_between(own, next, l[1]), l[2], vec2_minus(last, own)),
                     mesh_node(mesh, nodes[inner[k]]));
        }
    }
}

void triangle_mesh_fill(const Mesh *mesh)
{
    bool *on_boundary = NEW(bool, mesh->cell_count);
    for (int e = 0; e < edge_count(mesh); e++)
        on_boundary[edge_face(mesh, e)->cell] = true;
    for (int t = 0; t < triangle_count(mesh); t++)
        fill_straight_triangle(mesh, t, on_boundary);
    for (int e = 0; e < edge_count(mesh); e++)
        add_curved_edge(mesh, e);
    free(on_boundary);
}

double triangle_shape(Vec2 a, Vec2 b, Vec2 c)
{
    const Vec2 ab = vec2_minus(b, a), ac = vec2_minus(c, a), bc = vec2_minus(c, b);
    return 2 * sqrt(3) * vec2_cross(ab, ac) / (vec2_dot(ab, ab) + vec2_dot(ac, ac) + vec2_dot(bc, bc));
}

/* The derivative, at node i of three that are `stride` apart, of the parabola through them. */
static Vec2 parabola_slope(const Vec2 *x, long stride, int i)
{
    const Vec2 chord = vec2_minus(x[2 * stride], x[0]),
               bend = vec2_add(vec2_add(x[0], 1, x[2 * stride]), -2, x[stride]);
    return vec2_add(vec2_times(0.5, chord), i - 1, bend);
}

/* In a straight triangle of area A, the Jacobian at node (i, j) of a cell is A (6 - i - j) / 48. */
double triangle_straightness(const Mesh *mesh, int triangle)
{
    const Vec2 a = triangle_corner(mesh, triangle, 0);
    const double area = vec2_cross(vec2_minus(triangle_corner(mesh, triangle, 1), a),
                                   vec2_minus(triangle_corner(mesh, triangle, 2), a)) /
                        2;
    double least = INFINITY;
    for (int c = 0; c < 3; c++) {
        Vec2 x[CELL_NODES];
        for (int n = 0; n < CELL_NODES; n++)
            x[n] = vec2_at(mesh_node(mesh, mesh_cell(mesh, 3 * triangle + c)[n]));
        for (int n = 0; n < CELL_NODES; n++) {
            const int i = n % 3, j = n / 3;
            const double ratio = vec2_cross(parabola_slope(x + 3L * j, 1, i), parabola_slope(x + i, 3, j)) *
                                 48 / (area * (6 - i - j));
            least = ratio < least ? ratio : least;
        }
    }
    return least;
}

double triangle_quality(const Mesh *mesh, int triangle)
{
    const double shape =
        triangle_shape(triangle_corner(mesh, triangle, 0), triangle_corner(mesh, triangle, 1),
                       triangle_corner(mesh, triangle, 2));
    return shape > 0 ? shape * triangle_straightness(mesh, triangle) : shape;
}

bool triangle_is_thin(const Mesh *mesh, int triangle, double finest)
{
    const Vec2 a = triangle_corner(mesh, triangle, 0), b = triangle_corner(mesh, triangle, 1),
               c = triangle_corner(mesh, triangle, 2);
    return vec2_cross(vec2_minus(b, a), vec2_minus(c, a)) <
           finest / 2 * fmax(vec2_distance(a, b), fmax(vec2_distance(b, c), vec2_distance(c, a)));
}
