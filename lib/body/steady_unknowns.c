/* Decides from the case's `force` and `torque`, its lines and joints, and from the hull's shape and its
 * contact lines. */
#include "body/steady_unknowns.h"

#include "base/vector.h"
#include "body/restraint.h"
#include "domain/arrays.h"
#include "domain/contact_line.h"
#include "domain/hull.h"
#include "domain/rheology.h"
#include "mesh/face_patch.h"

typedef struct {
    bool afloat; /* the hull meets the free surface */
    /* The mean normal speed of the hull in each direction of motion, as a fraction of its greatest speed. It
     * is zero for a rotation about an axis of symmetry. */
    double normal_fraction[DIRECTIONS];
} HullSummary;

static HullSummary summarise_hull(const Domain *domain, int body, const double *centre, double radius)
{
    const Mesh *mesh = &domain->mesh;
    HullSummary hull = {0};
    double area = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->body != body)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        hull.afloat |= face_touches_contact_line(domain, face);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            double unit[DIRECTIONS] = {0};
            rigid_add_force(mesh->dim, centre, point.area, point.x, unit);
            area += vector_norm(3, point.area);
            for (int i = 0; i < DIRECTIONS; i++)
                hull.normal_fraction[i] += fabs(unit[i]) / (i < 3 ? 1 : radius);
        }
    }
    vector_scale(DIRECTIONS, 1 / area, hull.normal_fraction);
    return hull;
}

/* The pseudo-stiffnesses of a body on a line or a joint. */
typedef struct {
    double translation, rotation;
} LinkStiffness;

/* A slack line has no stiffness, and nor has a group of joined bodies that is adrift. So a translation is
 * resisted by a small fraction of the net force that the links must bear, per the distance over which they
 * act, and of the fluid's whole force per radius. A rotation is resisted by the most torque that the net
 * force can have about a link, so that the body turns toward a stable equilibrium. */
static bool find_link_stiffness(const Bodies *bodies, const Frame *frame, int body,
                                const Restraint *restraint, double radius, LinkStiffness *stiffness,
                                Error *error)
{
    const double *loads = domain_reals(bodies->domain, frame, FRAME_BODY_LOAD, error);
    double net[DIRECTIONS] = {0};
    if (!loads || !dynamics_add_applied_loads(bodies, body, 0, bodies->poses + (long)body * POSE_SIZE,
                                              bodies->velocities + (long)body * DIRECTIONS, net, error))
        return false;
    const double *fluid = loads + (long)body * DIRECTIONS;
    vector_add(3, bodies->domain->setup->bodies[body].fluid_load, fluid, net);
    const double translation = 1e-2 * vector_norm(3, net) / (radius + restraint->longest_line) +
                               (restraint->adrift ? 1e-1 : 1e-5) * vector_norm(3, fluid) / radius;
    /* With no load at all, any stiffness leaves the body where it is. */
    stiffness->translation = translation > 0 ? translation : 1e-12;
    stiffness->rotation =
        vector_norm(3, net) * restraint->longest_arm + stiffness->translation * radius * radius;
    return true;
}

bool steady_unknowns_choose(const Bodies *bodies, const Frame *frame, int body,
                            SteadyUnknown unknowns[DIRECTIONS], Error *error)
{
    const Domain *domain = bodies->domain;
    const BodySection *section = &domain->setup->bodies[body];
    const FluidSection *fluid = &domain->setup->fluid;
    const Mesh *mesh = &domain->mesh;
    const double *pose = bodies->poses + (long)body * POSE_SIZE, radius = hull_radius(domain, body, pose);
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, error);
    double gravity[3];
    if (!velocity || !expression_at(fluid->gravity, 0, NULL, 0, gravity, error))
        return false;
    const HullSummary hull = summarise_hull(domain, body, pose, radius);
    const Restraint restraint = restraint_of(&bodies->links, body, pose, radius);
    LinkStiffness of_links = {0};
    if (restraint.linked && !find_link_stiffness(bodies, frame, body, &restraint, radius, &of_links, error))
        return false;
    /* A joint ties the translations together, so they all have the same kind of unknown. */
    const bool placed = restraint.holds_place ||
                        (restraint.linked && (hull.afloat || expression_uses(section->force, VARIABLE_X) ||
                                              expression_uses(section->force, VARIABLE_Y) ||
                                              expression_uses(section->force, VARIABLE_Z)));
    /* A body is pivoted if it comes to rest in every translation. */
    bool pivoted = true;
    for (int i = 0; i < 3; i++) {
        unknowns[i].pseudo_stiffness = placed ? of_links.translation : 0;
        unknowns[i].seeks_position = placed || expression_uses(section->force, (Variable)(VARIABLE_X + i)) ||
                                     (hull.afloat && i == mesh->dim - 1);
        pivoted &= unknowns[i].seeks_position || !domain_direction_free(domain, body, i);
    }
    const Inertia *inertia = &bodies->inertias[body];
    const double lever = vector_norm(3, inertia->centre) > 1e-6 * radius ? radius : 0;
    const double weight_torque = inertia->mass * vector_norm(3, gravity) * lever;
    const bool is_round = hull_is_round(domain, body, pose);
    const double speed = vector_largest((long)mesh->node_count * mesh->dim, velocity);
    for (int i = 3; i < DIRECTIONS; i++) {
        const bool has_spring = i == DIRECTION_ANGLE && expression_uses(section->torque, VARIABLE_ANGLE);
        /* A coarse round hull is not round between its nodes, but remap does not rotate it, so no angle could
         * be found. */
        const bool symmetric = is_round || hull.normal_fraction[i] < 1e-3;
        unknowns[i].seeks_position = has_spring || restraint.holds_angle || (pivoted && weight_torque > 0) ||
                                     (!symmetric && (pivoted || hull.afloat));
        /* A rough upper bound on the torque that a rotation of one radian could add, from weight, viscous
         * stress, dynamic pressure and buoyancy. Each pass then rotates the body toward a stable equilibrium,
         * without overshooting. */
        if (unknowns[i].seeks_position && !has_spring)
            unknowns[i].pseudo_stiffness =
                weight_torque + of_links.rotation +
                pow(radius, mesh->dim - 1) *
                    (10 * viscosity_typical(domain) * speed +
                     fluid->density * radius * (3 * speed * speed + radius * vector_norm(3, gravity)));
        /* Nothing restores a sphere that swivels on its line, and the mesh's slight asymmetry would turn it
         * for ever. So it is kept from turning. */
        if (is_round && restraint.holds_angle && !has_spring &&
            restraint_allows_swivel(&bodies->links, body, inertia->centre, radius, i - 3))
            unknowns[i].pseudo_stiffness *= 1e12;
    }
    return true;
}
