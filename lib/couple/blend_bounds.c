/* Evaluates the bounds with the frame's gravity, tension, mesh and velocity. */
#include "couple/blend_bounds.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/hull.h"
#include "domain/rheology.h"
#include "domain/tank_motion.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"

static bool has_spring(const Domain *domain)
{
    const Case *setup = domain->setup;
    bool found = setup->line_count || setup->joint_count;
    for (int body = 0; body < setup->body_count; body++)
        for (Variable variable = 0; variable < VARIABLE_COUNT; variable++)
            found |= variable != VARIABLE_T && (expression_uses(setup->bodies[body].force, variable) ||
                                                expression_uses(setup->bodies[body].torque, variable));
    return found && domain_has_free_body(domain);
}

/* The size of a formula's value, or infinity if it has none there. */
static double size_at(const Expression *formula, int dim, const double *x, double time)
{
    double value[3];
    Error unused;
    return expression_at(formula, dim, x, time, value, &unused) ? vector_norm(3, value) : INFINITY;
}

/* The largest sigma k^2 on the surface. The shortest wave is as long as a face. */
static double capillary_stiffness(const Domain *domain, double time)
{
    const Mesh *mesh = &domain->mesh;
    double largest = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (role->type != BOUNDARY_SURFACE || expression_is_zero(role->section->tension))
            continue;
        const double *middle = mesh_node(mesh, mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) / 2));
        const double k = 2 * M_PI / cell_width(mesh, face->cell);
        largest = fmax(largest, size_at(role->section->tension, mesh->dim, middle, time) * k * k);
    }
    return largest;
}

bool viscosity_damps_oscillators(const Domain *domain, const Frame *frame)
{
    if (has_spring(domain) || frame_size(frame, FRAME_POCKET_VOLUME, 0) > 0)
        return false;
    if (!domain->surface_count)
        return true;
    const FluidSection *fluid = &domain->setup->fluid;
    const double time = frame_real(frame, FRAME_TIME, 0), step = domain->setup->time.step;
    double gravity[3];
    Error unused;
    if (!tank_gravity(domain, time, gravity, &unused))
        return false;
    const double rho_g = fluid->density * vector_norm(3, gravity) + capillary_stiffness(domain, time);
    return rho_g * rho_g * step * step * step <= 2 * viscosity_least(domain) * fluid->density;
}

/* The hulls count too, since at the start the fluid does not yet move with them. */
static double largest_speed(const Domain *domain, const Frame *frame)
{
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, NULL),
                 *poses = domain_reals(domain, frame, FRAME_BODY_POSE, NULL),
                 *motions = domain_reals(domain, frame, FRAME_BODY_VELOCITY, NULL);
    double speed = vector_largest(extent_count(domain_extent(domain, FRAME_VELOCITY)), velocity);
    for (long body = 0; body < domain->setup->body_count; body++) {
        const double *motion = motions + body * DIRECTIONS;
        const double radius = hull_radius(domain, (int)body, poses + body * POSE_SIZE);
        speed = fmax(speed, fmax(vector_largest(3, motion), radius * vector_largest(3, motion + 3)));
    }
    return speed;
}

bool viscosity_damps_convection(const Domain *domain, const Frame *frame)
{
    const FluidSection *fluid = &domain->setup->fluid;
    const double speed = largest_speed(domain, frame);
    return fluid->density * speed * speed * domain->setup->time.step <= 4 * viscosity_least(domain);
}

bool inertia_is_negligible(const Domain *domain)
{
    const FluidSection *fluid = &domain->setup->fluid;
    for (int cell = 0; cell < domain->mesh.cell_count; cell++) {
        const double width = cell_width(&domain->mesh, cell);
        if (fluid->density * width * width > 0.05 * viscosity_least(domain) * domain->setup->time.step)
            return false;
    }
    return true;
}
