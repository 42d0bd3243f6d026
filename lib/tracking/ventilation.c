/* Walks along the wetted faces from each contact point. */
#include "tracking/ventilation.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/contact_line.h"
#include "domain/pockets.h"
#include "domain/rheology.h"
#include "tracking/contact_points.h"

static const double VISCOUS_SUCTION = 10;

typedef struct {
    const TrackedState *state;
    const double *pressure; /* [cell_count][3], at the step's start */
    ContactPoint point;
    double gas;  /* its pressure */
    double held; /* the suction that weight and tension can hold */
} VentilationWalk;

static bool is_convex(const BoundaryEdge *edge)
{
    const Vec2 chord = vec2_minus(edge->x[LAST_EDGE_NODE], edge->x[0]);
    return vec2_cross(chord, vec2_minus(edge->x[2], edge->x[0])) > 1e-6 * vec2_dot(chord, chord);
}

/* The pressure over the gas's at the middle of a face, in units of s; or INFINITY if the flow runs away from
 * the contact point. */
static double relative_pressure(const VentilationWalk *walk, int e, int half)
{
    const TrackedState *state = walk->state;
    const BoundaryEdge *edge = &state->edges.list[e];
    const long cell = edge_face(&state->before, e)[half].cell;
    const int centre = mesh_cell(&state->before, (int)cell)[4];
    const double speed =
        walk->point.dry * vec2_dot(contact_relative_velocity(state, &walk->point, centre),
                                   vec2_unit(vec2_minus(edge->x[LAST_EDGE_NODE], edge->x[0])));
    const double pressure =
        walk->pressure[3 * cell] +
        vec2_dot(vec2_at(walk->pressure + 3 * cell + 1),
                 vec2_minus(edge->x[1 + 2 * half], vec2_at(mesh_node(&state->before, centre))));
    return speed > 0
               ? (pressure - walk->gas) /
                     (walk->held + VISCOUS_SUCTION * viscosity_typical(state->domain) * speed / state->finest)
               : INFINITY;
}

static double ventilated_length(const VentilationWalk *walk)
{
    const TrackedState *state = walk->state;
    const BoundaryEdge *edges = state->edges.list;
    const bool backward = walk->point.dry > 0;
    double length = 0, dried = 0, least = 0;
    for (int e = (int)(walk->point.wetted - edges); edges[e].part == walk->point.part && is_convex(&edges[e]);
         e = backward ? state->previous[e] : edges[e].next)
        for (int k = 0; k < 2; k++) {
            const double pressure = relative_pressure(walk, e, backward ? 1 - k : k);
            if (pressure > 1)
                return least < -1 ? dried : 0;
            length += (edges[e].arc[1] - edges[e].arc[0]) / 2;
            dried = pressure < 0 ? length : dried;
            least = fmin(least, pressure);
        }
    return least < -1 ? dried : 0;
}

SolidArcs ventilated_arcs(const TrackedState *state, const Frame *frame)
{
    const Domain *domain = state->domain;
    SolidArcs arcs = {0};
    VentilationWalk walk = {.state = state,
                            .pressure = domain_past(domain, &state->clock, frame, FRAME_PRESSURE, NULL)};
    Pockets pockets;
    double tension[3];
    Error unused; /* assemble reports these failures */
    if (!state->clock.levels || !walk.pressure || !pockets_view(&pockets, domain, frame, &unused))
        return arcs;
    for (int e = 0; e < state->edges.count; e++) {
        if (!contact_point_at(state, e, &walk.point) ||
            side_is_pinned(domain, &domain->roles[walk.point.wetted->side]) ||
            !expression_at(domain->roles[walk.point.surface->side].section->tension, 2,
                           mesh_node(&state->before, e), state->clock.time, tension, &unused))
            continue;
        const int pocket = pockets.count ? pockets.of_node[domain->surface_index[e]] : 0;
        walk.gas = pocket ? pockets.pressures[pocket - 1] : 0;
        walk.held = domain->setup->fluid.density * vec2_norm(tracked_state_gravity(state)) * state->finest +
                    2 * tension[0] / state->finest;
        const double length = ventilated_length(&walk);
        if (length > 0)
            APPEND(arcs.list, arcs.count,
                   (SolidArc){walk.point.part, walk.point.arc - walk.point.dry * length / 2, length / 2});
    }
    return arcs;
}
