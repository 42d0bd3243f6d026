/* Marks the faces near each moving contact line, and adds a nonlinear diffusion to their
 * kinematic equations. */
#include "surface/contact_line_levelling.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "domain/rheology.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"

enum { LEVELLED_FACES = 4 };

/* On a steep face at the contact line, the diffusivity is STRENGTH times the face's width times a speed. It
 * is half of that where the sine of the slope is HALF_STRENGTH_SINE. */
static const double STRENGTH = 1, HALF_STRENGTH_SINE = 0.3;
/* A face whose Bond number, rho g width^2 / sigma, is below this is small enough to resolve a meniscus. */
static const double CAPILLARY_BOND = 30;

static ContactLineDistance nearest_of(const Domain *domain, const ContactLineDistance *distances,
                                      const Face *face)
{
    ContactLineDistance nearest = {0, NO_BODY};
    for (int k = 0; k < element_nodes(domain->mesh.dim - 1); k++) {
        const ContactLineDistance own =
            distances[domain->surface_index[mesh_face_node(&domain->mesh, face, k)]];
        nearest = own.nearness > nearest.nearness ? own : nearest;
    }
    return nearest;
}

static void mark_face(const Domain *domain, const Face *face, ContactLineDistance mark,
                      ContactLineDistance *distances)
{
    for (int k = 0; k < element_nodes(domain->mesh.dim - 1); k++) {
        const int s = domain->surface_index[mesh_face_node(&domain->mesh, face, k)];
        if (s >= 0 && mark.nearness > distances[s].nearness)
            distances[s] = mark;
    }
}

/* A vertical side with free slip is a plane of symmetry: the surface meets it at a right angle, and leaves no
 * film. */
static bool is_symmetry_plane(const Domain *domain, const Face *face)
{
    const SideRole *role = domain_role(domain, face);
    Point point;
    face_point(&domain->mesh, face, element_nodes(domain->mesh.dim - 1) / 2, &point);
    return role->body == NO_BODY && role->type == BOUNDARY_SLIP && isinf(role->slip) &&
           fabs(point.normal[domain->mesh.dim - 1]) < 1e-6;
}

ContactLineDistance *contact_line_distances(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    ContactLineDistance *distances = NEW(ContactLineDistance, domain->surface_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        /* The section's type is used so that a wave maker, whose role is a slip side, is left out. */
        const BoundaryType type = role->section && role->body == NO_BODY ? role->section->type : role->type;
        if ((type == BOUNDARY_WALL || type == BOUNDARY_SLIP) && face_touches_contact_line(domain, face) &&
            !face_pins_contact_line(domain, face) && !domain_on_axis(domain, face) &&
            !is_symmetry_plane(domain, face))
            mark_face(domain, face, (ContactLineDistance){LEVELLED_FACES, role->body}, distances);
    }
    for (int round = 1; round < LEVELLED_FACES; round++)
        for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
            if (domain_role(domain, face)->type == BOUNDARY_SURFACE) {
                const ContactLineDistance nearest = nearest_of(domain, distances, face);
                mark_face(domain, face, (ContactLineDistance){nearest.nearness - 1, nearest.body}, distances);
            }
    return distances;
}

/* The fluid's speed relative to the solid, as a root mean square over the face's nodes. */
static double relative_speed(const Kinematics *kinematics, const Face *face, long body)
{
    const Mesh *mesh = &kinematics->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    double sum = 0;
    for (int k = 0; k < count; k++) {
        const int node = mesh_face_node(mesh, face, k);
        double solid[3] = {0};
        if (body != NO_BODY)
            rigid_velocity(mesh->dim, kinematics->poses + body * POSE_SIZE,
                           kinematics->body_velocities + body * DIRECTIONS, mesh_node(mesh, node), solid);
        sum += pow(vector_distance(mesh->dim, solid, kinematics->velocity + (long)node * mesh->dim), 2);
    }
    return sqrt(sum / count);
}

/* The speed at which a film of this width would drain off a vertical wall. It is zero if the surface has
 * tension, which can support a slope at rest. */
static double draining_speed(const Kinematics *kinematics, const Face *face, double width)
{
    const Domain *domain = kinematics->domain;
    const FluidSection *fluid = &domain->setup->fluid;
    const double fall = fmax(0, -kinematics->gravity[domain->mesh.dim - 1]) * width;
    return expression_is_zero(domain_role(domain, face)->section->tension)
               ? fmin(sqrt(fall), fluid->density * fall * width / viscosity_typical(domain))
               : 0;
}

/* The factor max(0, 1 - CAPILLARY_BOND / Bond number) on the diffusivity, or 1 without tension. Where the
 * mesh resolves the meniscus, tension keeps the surface smooth, and levelling it would drive a spurious flow.
 */
static double unresolved_fraction(const Kinematics *kinematics, const Face *face, double width)
{
    const Domain *domain = kinematics->domain;
    const Mesh *mesh = &domain->mesh;
    const double weight =
        domain->setup->fluid.density * fabs(kinematics->gravity[mesh->dim - 1]) * width * width;
    double tension[3];
    Error unused; /* assemble has reported it */
    if (!expression_at(domain_role(domain, face)->section->tension, mesh->dim, mesh_face_middle(mesh, face),
                       kinematics->clock.time, tension, &unused) ||
        tension[0] <= 0)
        return 1;
    return weight > CAPILLARY_BOND * tension[0] ? 1 - CAPILLARY_BOND * tension[0] / weight : 0;
}

/* The unit vector against the body force, rho g + f, to which a surface at rest is normal. With no body force
 * it is the direction of the heights. */
static void find_upward(const Kinematics *kinematics, const Face *face, double upward[3])
{
    const Mesh *mesh = &kinematics->domain->mesh;
    const FluidSection *fluid = &kinematics->domain->setup->fluid;
    Error unused; /* assemble has reported it */
    if (!expression_at(fluid->force, mesh->dim, mesh_face_middle(mesh, face), kinematics->clock.time, upward,
                       &unused))
        vector_zero(3, upward);
    vector_add(3, fluid->density, kinematics->gravity, upward);
    if (upward[mesh->dim - 1] < 0) {
        vector_scale(3, -1 / vector_norm(3, upward), upward);
        return;
    }
    vector_zero(3, upward);
    upward[mesh->dim - 1] = 1;
}

/* Adds a Gauss point's part of the integral of kappa grad_s N . grad_s z, where z is measured along `upward`.
 * With s = |grad_s z|, the sine of the slope,
 *
 *     kappa = (diffusivities[0] + diffusivities[1] s) s^2 / (s^2 + HALF_STRENGTH_SINE^2).
 *
 * The first diffusivity comes from relative_speed, and the second from draining_speed. */
static void add_diffusion(const Mesh *mesh, const Face *face, const Point *point, const double upward[3],
                          const double diffusivities[2], FaceEquation *equation)
{
    const int count = element_nodes(mesh->dim - 1);
    double gradients[MOST_FACE_NODES][3], slope[3] = {0};
    for (int k = 0; k < count; k++) {
        point_face_gradient(point, element_face_node(face->face, k), gradients[k]);
        vector_add(3,
                   vector_dot(mesh->dim, upward, mesh_node(mesh, mesh_face_node(mesh, face, k))) -
                       vector_dot(3, upward, point->x),
                   gradients[k], slope);
    }
    const double square = vector_dot(3, slope, slope),
                 fraction = square / (square + HALF_STRENGTH_SINE * HALF_STRENGTH_SINE);
    const double weight =
        (diffusivities[0] + diffusivities[1] * sqrt(square)) * fraction * point->measure * point->ring;
    for (int a = 0; a < count; a++) {
        equation->residual[a] -= weight * vector_dot(3, gradients[a], slope);
        for (int b = 0; b < count; b++)
            equation->jacobian[a * count + b] +=
                weight * (3 - 2 * fraction) * vector_dot(3, gradients[a], gradients[b]);
    }
}

void contact_line_level(const Kinematics *kinematics, const ContactLineDistance *distances, const Face *face,
                        FaceEquation *equation)
{
    const Mesh *mesh = &kinematics->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    const ContactLineDistance nearest = nearest_of(kinematics->domain, distances, face);
    if (!nearest.nearness)
        return;
    const double width = vector_distance(mesh->dim, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                         mesh_node(mesh, mesh_face_node(mesh, face, count - 1)));
    const double length =
        STRENGTH * unresolved_fraction(kinematics, face, width) * width * nearest.nearness / LEVELLED_FACES;
    const double diffusivities[2] = {length * relative_speed(kinematics, face, nearest.body),
                                     length * draining_speed(kinematics, face, width)};
    double upward[3];
    find_upward(kinematics, face, upward);
    for (int q = 0; q < count; q++) {
        Point point;
        face_point(mesh, face, q, &point);
        add_diffusion(mesh, face, &point, upward, diffusivities, equation);
    }
}
