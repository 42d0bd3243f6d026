/* Looks at each triangle that touches the free surface. One that has no edge there is a sliver only if it is
 * folded. */
#include "tracking/slivers.h"

#include "base/list.h"
#include "domain/free_surface.h"

/* The triangle_quality of a sliver: that of a straight wedge of 0.4 degrees on a solid, where wedges are
 * kept, and otherwise of 4 degrees. */
static const double WEDGE_QUALITY = 0.012, SLIVER_QUALITY = 0.12;

/* Straightening the surface of a draining film would refill it at every step. So a triangle that needs that
 * is cut once it is thin at this fraction of `finest`, unless the sine of its slope is too small for it to
 * drain. */
static const double FILM_SCALE = 0.5, DRAINING_SINE = 0.2;

static void add_triangle(const Mesh *mesh, int t, Polygons *slivers)
{
    Polygon triangle = {0};
    for (int c = 0; c < 3; c++)
        APPEND(triangle.points, triangle.count, triangle_corner(mesh, t, c));
    APPEND(slivers->list, slivers->count, triangle);
}

void slivers_add_flat(const Domain *domain, const Mesh *mesh, const TopologyRule *rule, Polygons *slivers)
{

    enum { ON_SOLID = 1, ON_SURFACE = 2 };
    int *places = NEW(int, mesh->node_count);
    bool *under_surface = NEW(bool, triangle_count(mesh));
    for (int e = 0; e < edge_count(mesh); e++) {
        const bool surface = domain_role(domain, edge_face(mesh, e))->type == BOUNDARY_SURFACE;
        places[e] |= surface ? ON_SURFACE : ON_SOLID;
        places[edge_node(mesh, e, LAST_EDGE_NODE)] |= surface ? ON_SURFACE : ON_SOLID;
        under_surface[edge_face(mesh, e)->cell / 3] |= surface;
    }
    for (int t = 0; t < triangle_count(mesh); t++) {
        int touches = 0;
        for (int c = 0; c < 3; c++)
            touches |= places[triangle_vertex(mesh, t, c)];
        const double least = !under_surface[t]                         ? 0
                             : rule->keep_wedges && touches & ON_SOLID ? WEDGE_QUALITY
                                                                       : SLIVER_QUALITY;
        if (touches & ON_SURFACE && triangle_quality(mesh, t) <= least)
            add_triangle(mesh, t, slivers);
    }
    free(places);
    free(under_surface);
}

void slivers_add_crossings(const BoundaryEdges *edges, double finest, Polygons *slivers)
{
    static const Vec2 corners[] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    Vec2 place;
    for (int e = 0; e < edges->count; e++)
        for (int other = 0; other < e; other++) {
            if (!boundary_chords_cross(edges, e, other, &place))
                continue;
            Polygon square = {0};
            for (int c = 0; c < COUNT_OF(corners); c++)
                APPEND(square.points, square.count, vec2_add(place, finest / 2, corners[c]));
            APPEND(slivers->list, slivers->count, square);
        }
}

Polygons slivers_inverted(const TrackedState *state)
{
    const Domain *domain = state->domain;
    const Vec2 up = vec2_times(-1, vec2_unit(tracked_state_gravity(state)));
    Polygons slivers = {0};
    bool *held = NEW(bool, triangle_count(&domain->mesh));
    for (int e = 0; e < state->edges.count; e++)
        held[edge_face(&domain->mesh, e)->cell / 3] |=
            state->edges.list[e].part == NO_PART &&
            fabs(vec2_dot(up, vec2_unit(vec2_minus(state->edges.list[e].x[LAST_EDGE_NODE],
                                                   state->edges.list[e].x[0])))) > DRAINING_SINE &&
            surface_node_is_held(domain, domain->surface_index[edge_node(&domain->mesh, e, 2)]);
    for (int t = 0; t < triangle_count(&domain->mesh); t++) {
        int on_surface = 0;
        for (int c = 0; c < 3; c++)
            on_surface += domain->surface_index[triangle_vertex(&domain->mesh, t, c)] >= 0;
        const bool inverted = on_surface > 1 && triangle_is_thin(&state->before, t, state->finest) &&
                              !(triangle_quality(&domain->mesh, t) > 0);
        if (inverted || (held[t] && triangle_is_thin(&state->before, t, FILM_SCALE * state->finest)))
            add_triangle(&state->before, t, &slivers);
    }
    free(held);
    return slivers;
}
