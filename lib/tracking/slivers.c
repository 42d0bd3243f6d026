/* Looks at each triangle that has an edge, or two vertices, on the free surface. */
#include "tracking/slivers.h"

#include "base/list.h"

/* The triangle_quality of a sliver: that of a straight wedge of 0.4 degrees on a solid, where wedges are
 * kept, and otherwise of 4 degrees. */
static const double WEDGE_QUALITY = 0.012, SLIVER_QUALITY = 0.12;
/* An inverted triangle is thin if its least altitude was below this fraction of `finest`. */
static const double THIN = 0.5;

static void add_triangle(const Mesh *mesh, int t, Polygons *slivers)
{
    Polygon triangle = {0};
    for (int c = 0; c < 3; c++)
        APPEND(triangle.points, triangle.count, triangle_corner(mesh, t, c));
    APPEND(slivers->list, slivers->count, triangle);
}

bool slivers_add_flat(const Domain *domain, const Mesh *mesh, bool keep_wedges, Polygons *slivers)
{
    const int before = slivers->count;
    bool *on_solid = NEW(bool, mesh->node_count);
    for (int e = 0; e < edge_count(mesh); e++)
        if (domain_role(domain, edge_face(mesh, e))->type != BOUNDARY_SURFACE)
            on_solid[e] = on_solid[edge_node(mesh, e, LAST_EDGE_NODE)] = true;
    for (int e = 0; e < edge_count(mesh); e++) {
        const int t = edge_face(mesh, e)->cell / 3;
        bool wedge = false;
        for (int c = 0; c < 3; c++)
            wedge |= keep_wedges && on_solid[triangle_vertex(mesh, t, c)];
        if (domain_role(domain, edge_face(mesh, e))->type == BOUNDARY_SURFACE &&
            triangle_quality(mesh, t) <= (wedge ? WEDGE_QUALITY : SLIVER_QUALITY))
            add_triangle(mesh, t, slivers);
    }
    free(on_solid);
    return slivers->count > before;
}

static double least_altitude(const Mesh *mesh, int t)
{
    const Vec2 a = triangle_corner(mesh, t, 0), b = triangle_corner(mesh, t, 1),
               c = triangle_corner(mesh, t, 2);
    return vec2_cross(vec2_minus(b, a), vec2_minus(c, a)) /
           fmax(vec2_distance(a, b), fmax(vec2_distance(b, c), vec2_distance(c, a)));
}

Polygons slivers_inverted(const TrackedState *state)
{
    const Domain *domain = state->domain;
    Polygons slivers = {0};
    for (int t = 0; t < triangle_count(&domain->mesh); t++) {
        int on_surface = 0;
        for (int c = 0; c < 3; c++)
            on_surface += domain->surface_index[triangle_vertex(&domain->mesh, t, c)] >= 0;
        if (on_surface > 1 && least_altitude(&state->before, t) < THIN * state->finest &&
            !(triangle_quality(&domain->mesh, t) > 0))
            add_triangle(&state->before, t, &slivers);
    }
    return slivers;
}
