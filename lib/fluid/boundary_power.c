/* Integrates face by face with Gauss's rule, and visits only the sides through which power can enter. */
#include "fluid/boundary_power.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "fem/rigid.h"
#include "fluid/exterior.h"
#include "fluid/side_velocity.h"
#include "fluid/surface_tension.h"
#include "fluid/variable_viscosity.h"

double boundary_reaction_power(const Domain *domain, const Frame *frame, const double *velocity,
                               const double *body_velocities)
{
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    const double *reaction = domain_reals(domain, frame, FRAME_REACTION, NULL),
                 *poses = domain_reals(domain, frame, FRAME_BODY_POSE, NULL);
    bool *seen = NEW(bool, mesh->node_count);
    double power = 0;
    for (int f = 0; reaction && poses && f < mesh->face_count; f++) {
        const SideRole *role = domain_role(domain, &mesh->faces[f]);
        const long body = role->body;
        for (int a = 0; side_is_driven(role) && a < count; a++) {
            const int node = mesh_face_node(mesh, &mesh->faces[f], a);
            double relative[3] = {0};
            if (body != NO_BODY)
                rigid_velocity(mesh->dim, poses + body * POSE_SIZE, body_velocities + body * DIRECTIONS,
                               mesh_node(mesh, node), relative);
            vector_add(mesh->dim, -1, velocity + (long)node * mesh->dim, relative);
            if (!seen[node])
                power += vector_dot(mesh->dim, reaction + ((long)f * count + a) * mesh->dim, relative);
            seen[node] = true;
        }
    }
    free(seen);
    return power;
}

static bool hull_is_driven(const Domain *domain, long body, const double *body_velocities)
{
    bool driven = false;
    for (int k = 0; body != NO_BODY && k < DIRECTIONS; k++)
        driven |= !domain_direction_free(domain, (int)body, k) && body_velocities[body * DIRECTIONS + k] != 0;
    return driven;
}

double boundary_jump_power(const Domain *domain, const Frame *frame, const double *before)
{
    const Mesh *mesh = &domain->mesh;
    const long dim = mesh->dim, count = element_nodes(mesh->dim - 1);
    const double *reaction = domain_reals(domain, frame, FRAME_REACTION, NULL),
                 *velocity = domain_reals(domain, frame, FRAME_VELOCITY, NULL),
                 *body_velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, NULL);
    bool *seen = NEW(bool, mesh->node_count);
    double power = 0;
    for (int f = 0; reaction && velocity && body_velocities && f < mesh->face_count; f++) {
        const SideRole *role = domain_role(domain, &mesh->faces[f]);
        const bool driven = side_is_driven(role) || hull_is_driven(domain, role->body, body_velocities);
        for (int a = 0; driven && a < count; a++) {
            const int node = mesh_face_node(mesh, &mesh->faces[f], a);
            const double *own = reaction + (f * count + a) * dim;
            if (!seen[node])
                power +=
                    vector_dot(dim, own, before + node * dim) - vector_dot(dim, own, velocity + node * dim);
            seen[node] = true;
        }
    }
    free(seen);
    return power;
}

/* Adds mu (grad v)' n and, if `whole`, mu (grad v) n, which completes the viscous stress. */
static void add_viscous_traction(const Assembly *state, const Point *point, bool whole, double traction[3])
{
    double gradient[3][3];
    point_gradient(&state->domain->mesh, point, state->velocity, gradient);
    const double viscosity = assembly_viscosity_at(state, point);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            traction[i] += viscosity * (gradient[j][i] + (whole ? gradient[i][j] : 0)) * point->normal[j];
}

/* The power of a side that has a velocity. `pressure` is NULL if the reactions stand for the stress. */
static double driven_face_power(const Assembly *state, const Face *face, const double *pressure)
{
    const Mesh *mesh = &state->domain->mesh;
    const bool on_hull = domain_role(state->domain, face)->body != NO_BODY;
    double power = 0;
    for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
        Point point;
        double v[3], relative[3] = {0}, traction[3] = {0};
        face_point(mesh, face, q, &point);
        point_vector(mesh, &point, state->velocity, v);
        if (on_hull) {
            const long body = domain_role(state->domain, face)->body;
            rigid_velocity(mesh->dim, state->poses + body * POSE_SIZE,
                           state->body_velocities + body * DIRECTIONS, point.x, relative);
            vector_scale(3, -1, relative);
        }
        vector_add(3, 1, v, relative);
        vector_add(3, -state->terms.density * vector_dot(3, v, v) / 2, point.normal, traction);
        if (pressure) {
            vector_add(3,
                       hydrostatic_at(&state->hydrostatic, point.x) - point_pressure(mesh, &point, pressure),
                       point.normal, traction);
            add_viscous_traction(state, &point, true, traction);
        }
        power += vector_dot(3, traction, relative) * point.measure * point.ring;
    }
    return power;
}

/* Backflow stabilisation is part of an open side's condition. It cancels the kinetic energy that enters. */
static bool add_open_face(const Assembly *state, const Face *face, const Exterior *exterior,
                          FluidPower *power, Error *error)
{
    const Mesh *mesh = &state->domain->mesh;
    const SideRole *role = domain_role(state->domain, face);
    const bool stabilised = role->type != BOUNDARY_TRACTION && state->terms.convection != CONVECTION_PLAIN;
    for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
        Point point;
        double v[3], traction[3];
        face_point(mesh, face, q, &point);
        point_vector(mesh, &point, state->velocity, v);
        if (!expression_at(role->section->traction, mesh->dim, point.x, state->clock.time, traction, error))
            return false;
        const double kinetic = stabilised && vector_dot(3, v, point.normal) < 0
                                   ? 0
                                   : state->terms.density * vector_dot(3, v, v) / 2;
        vector_add(
            3, hydrostatic_at(&state->hydrostatic, point.x) - exterior_pressure(exterior, point.x) - kinetic,
            point.normal, traction);
        if (role->type == BOUNDARY_OUTFLOW)
            add_viscous_traction(state, &point, false, traction);
        power->work += vector_dot(3, traction, v) * point.measure * point.ring;
    }
    return true;
}

/* v.grad sigma, by a difference over a millionth of the cell. */
static bool tension_rate(const Assembly *state, const Expression *tension, const Point *point,
                         const double v[3], double *rate, Error *error)
{
    const Mesh *mesh = &state->domain->mesh;
    const double speed = vector_norm(3, v), distance = 1e-6 * cell_width(mesh, point->cell);
    double x[3], here[3], there[3];
    vector_copy(3, point->x, x);
    vector_add(3, speed > 0 ? distance / speed : 0, v, x);
    if (!expression_at(tension, mesh->dim, point->x, state->clock.time, here, error) ||
        !expression_at(tension, mesh->dim, x, state->clock.time, there, error))
        return false;
    *rate = (there[0] - here[0]) * speed / distance;
    return true;
}

static bool add_surface_face(const Assembly *state, const Face *face, FluidPower *power, Error *error)
{
    const Mesh *mesh = &state->domain->mesh;
    const BoundarySection *section = domain_role(state->domain, face)->section;
    const bool varies = expression_uses(section->tension, VARIABLE_X) ||
                        expression_uses(section->tension, VARIABLE_Y) ||
                        expression_uses(section->tension, VARIABLE_Z);
    for (int q = 0; varies && q < element_nodes(mesh->dim - 1); q++) {
        Point point;
        double v[3], rate;
        face_point(mesh, face, q, &point);
        point_vector(mesh, &point, state->velocity, v);
        if (!tension_rate(state, section->tension, &point, v, &rate, error))
            return false;
        power->work += rate * point.measure * point.ring;
    }
    return true;
}

/* The mark in `crossings` [node_count] of the edge between the face and its cell's face `other`. It is that
 * of the edge's middle node, which in 2D is its only node. */
static SurfaceEnd edge_end(const Mesh *mesh, const Face *face, int other, const SurfaceEnd *crossings)
{
    const int centre = element_nodes(mesh->dim) / 2;
    const int node = centre + (face->face % 2 ? 1 : -1) * element_nodes(face->face / 2) +
                     (other % 2 ? 1 : -1) * element_nodes(other / 2);
    return other / 2 == face->face / 2 ? SURFACE_END_NONE : crossings[mesh_cell(mesh, face->cell)[node]];
}

/* Where the surface ends on a side that fluid crosses, the energy sigma (v - w).m leaves, for the conormal m.
 * An open side also pulls on the surface, as fluid/contact_line_force.h describes. */
static bool add_surface_edge(const Assembly *state, const Face *face, int other, bool open, FluidPower *power,
                             Error *error)
{
    const Mesh *mesh = &state->domain->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int a = element_face_node(face->face, k);
        if (!element_on_face(a, other))
            continue;
        Point point;
        double conormal[3], v[3], w[3] = {0}, tension;
        edge_point(mesh, face, other, a, &point, conormal);
        if (!surface_tension_at(state, domain_role(state->domain, face)->section, point.x, &tension, error))
            return false;
        point_vector(mesh, &point, state->velocity, v);
        if (state->terms.mesh_velocity)
            point_vector(mesh, &point, state->terms.mesh_velocity, w);
        const double level = vector_norm(mesh->dim - 1, conormal);
        const double pull = open && level > 0 ? vector_dot(mesh->dim - 1, v, conormal) / level : 0;
        power->work += tension * (pull - vector_dot(3, v, conormal) + vector_dot(3, w, conormal)) *
                       point.measure * point.ring;
    }
    return true;
}

static bool add_surface_ends(const Assembly *state, FluidPower *power, Error *error)
{
    const Domain *domain = state->domain;
    const Mesh *mesh = &domain->mesh;
    SurfaceEnd *crossings = NEW(SurfaceEnd, mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        const bool open = boundary_is_open(role->type);
        for (int k = 0;
             (open || (side_is_driven(role) && role->body == NO_BODY)) && k < element_nodes(mesh->dim - 1);
             k++)
            crossings[mesh_face_node(mesh, face, k)] = open ? SURFACE_END_OPEN : SURFACE_END_SOLID;
    }
    bool ok = true;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        for (int other = 0;
             ok && role->type == BOUNDARY_SURFACE && role->section->tension && other < 2 * mesh->dim;
             other++) {
            const SurfaceEnd end = edge_end(mesh, face, other, crossings);
            ok = !end || add_surface_edge(state, face, other, end == SURFACE_END_OPEN, power, error);
        }
    }
    free(crossings);
    return ok;
}

bool boundary_add_power(const Assembly *state, const Frame *frame, FluidPower *power, Error *error)
{
    const Domain *domain = state->domain;
    const Mesh *mesh = &domain->mesh;
    const bool needs_stress = state->clock.time > 0 && !frame_find(frame, FRAME_REACTION);
    const double *pressure = needs_stress ? domain_reals(domain, frame, FRAME_PRESSURE, NULL) : NULL;
    Exterior *exteriors = NEW(Exterior, mesh->side_count);
    bool ok = true, driven = false, has_tension = false;
    for (int side = 0; ok && side < mesh->side_count; side++) {
        const SideRole *role = &domain->roles[side];
        ok = exterior_of_side(state, side, &exteriors[side], error);
        driven |= side_is_driven(role);
        has_tension |= role->type == BOUNDARY_SURFACE && role->section->tension;
    }
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (role->type == BOUNDARY_SURFACE)
            ok = add_surface_face(state, face, power, error);
        else if (boundary_is_open(role->type))
            ok = add_open_face(state, face, &exteriors[face->side], power, error);
        else if (side_is_driven(role))
            power->work += driven_face_power(state, face, pressure);
    }
    free(exteriors);
    if (driven)
        power->work += boundary_reaction_power(domain, frame, state->velocity, state->body_velocities);
    return ok && (!has_tension || !(driven || domain_has_open_side(domain)) ||
                  add_surface_ends(state, power, error));
}
