#include "surface/kinematic.h"

#include "base/vector.h"
#include "domain/topology_change.h"
#include "fem/rigid.h"
#include "frame/arrays.h"
#include "mesh/face_patch.h"
#include "mesh/geometry.h"

#include <string.h>

/* A slope of 50, at which a height means little. */
static const double UPRIGHT = 0.02;

bool kinematics_view(Kinematics *kinematics, const Domain *domain, const Frame *frame, Error *error)
{
    *kinematics = (Kinematics){.domain = domain, .lag = frame_real(frame, FRAME_TIME_LAG, 0)};
    const Extent field = EXTENT(domain->mesh.node_count, domain->mesh.dim);
    const Clock *clock = &kinematics->clock;
    return clock_view(&kinematics->clock, frame, error) &&
           (kinematics->velocity = frame_reals(frame, FRAME_VELOCITY, field, error)) &&
           (kinematics->mesh_velocity = frame_reals(frame, FRAME_MESH_VELOCITY, field, error)) &&
           (kinematics->poses =
                frame_reals(frame, FRAME_BODY_POSE, EXTENT(domain->setup->body_count, POSE_SIZE), error)) &&
           (kinematics->body_velocities = frame_reals(
                frame, FRAME_BODY_VELOCITY, EXTENT(domain->setup->body_count, DIRECTIONS), error)) &&
           expression_at(domain->setup->fluid.gravity, 0, NULL, clock->time, kinematics->gravity, error) &&
           (!clock->levels ||
            ((kinematics->past_nodes = clock_past(clock, frame, FRAME_MESH_NODES, field, error)) &&
             (kinematics->past_heights =
                  clock_past(clock, frame, FRAME_SURFACE_HEIGHT, EXTENT(domain->surface_count), error))));
}

/* The horizontal coordinates at a Gauss point, and the flow over them. */
typedef struct {
    FacePatchPoint point;
    double inverse[2][2]; /* d place[a] / d x[i] */
    double drift[2];      /* of the fluid over the nodes, along each of the face's own coordinates */
    double carried[2];    /* the same for a change of height */
    double velocity[3];
    double mesh_flux; /* w . n dS */
    double spread;    /* the horizontal divergence of the velocity */
} Plan;

static Plan plan_at(const FacePatch *patch, const FacePatch *velocity, const FacePatch *mesh_velocity, int q)
{
    Plan plan = {.point = patch_point(patch, q)};
    const int across = patch->dim - 1;
    const double *first = plan.point.tangent[0], *second = plan.point.tangent[1];
    if (across == 1) {
        plan.inverse[0][0] = 1 / first[0];
    } else {
        const double determinant = first[0] * second[1] - first[1] * second[0];
        plan.inverse[0][0] = second[1] / determinant;
        plan.inverse[0][1] = -second[0] / determinant;
        plan.inverse[1][0] = -first[1] / determinant;
        plan.inverse[1][1] = first[0] / determinant;
    }
    double *u = plan.velocity, w[3], slope[3];
    patch_value(velocity, plan.point.basis->value, u);
    patch_value(mesh_velocity, plan.point.basis->value, w);
    plan.mesh_flux = vector_dot(3, w, plan.point.area);
    for (int a = 0; a < across; a++) {
        const double own = vector_dot(across, plan.inverse[a], u),
                     moved = vector_dot(across, plan.inverse[a], w);
        patch_value(velocity, plan.point.basis->slope[a], slope);
        plan.drift[a] = own - moved;
        plan.carried[a] = own - moved / 2; /* the swept volume has the mean of the old and new slopes */
        plan.spread += vector_dot(across, plan.inverse[a], slope);
    }
    if (patch->axis != NO_AXIS)
        plan.spread += u[1 - patch->axis] / plan.point.x[1 - patch->axis];
    return plan;
}

static double along(const Basis *basis, int across, const double direction[2], int a)
{
    return direction[0] * basis->slope[0][a] + (across == 2 ? direction[1] * basis->slope[1][a] : 0);
}

/* The rate at which gravity moves a ripple of wavenumber k: its angular frequency sqrt(g k) where inertia
 * resists it, and its rate of decay rho g / (2 mu k) where viscosity does. */
static double ripple_rate(const Kinematics *kinematics, double k)
{
    const FluidSection *fluid = &kinematics->domain->setup->fluid;
    const double gravity = fabs(kinematics->gravity[kinematics->domain->mesh.dim - 1]);
    return fluid->density * gravity / (fluid->density * sqrt(gravity / k) + 2 * fluid->viscosity * k);
}

/* 1 / tau in SUPG's test function W = N + tau (u - w).grad N. With nodes a distance l apart,
 *
 *     1 / tau = 2 sqrt(|u - w|^2 / l^2 + (w.n)^2 / l^2 + omega^2),
 *
 * where omega is the rate of the shortest ripple, k = pi / l. So the upwinding fades wherever the surface
 * moves faster by itself than the fluid carries it along. The time step has no part in tau, or a steady state
 * would depend on it. */
static double inverse_upwind_time(int across, const Plan *plan, double spacing, double ripple)
{
    const double normal = plan->mesh_flux / (vector_norm(3, plan->point.area) * spacing);
    return 2 * sqrt(vector_dot(across, plan->drift, plan->drift) + normal * normal + ripple * ripple);
}

/* A rise also brings the velocity from higher up, which incompressibility relates to the horizontal
 * divergence; but the stiffness of a surface with tension holds its velocity from one pass to the next. */
static Sample sample_at(const Kinematics *kinematics, const Face *face, const Plan *plan, double swept)
{
    const int across = kinematics->domain->mesh.dim - 1;
    const double rate = kinematics->clock.weights[0], *area = plan->point.area;
    const double measure = vector_norm(3, area) / plan->point.basis->weight,
                 spacing = across == 1 ? measure : sqrt(measure);
    const double ripple = ripple_rate(kinematics, M_PI / spacing),
                 pace = inverse_upwind_time(across, plan, spacing, ripple);
    const bool plain = kinematics->domain->setup->method.surface == SURFACE_GALERKIN || pace == 0;
    Sample sample = {.flux = vector_dot(3, plan->velocity, area) * plan->point.ring,
                     .swept = swept,
                     .ripple = ripple,
                     .cover = area[across] * plan->point.ring,
                     .growth =
                         rate + (domain_role(kinematics->domain, face)->section->tension ? 0 : plan->spread)};
    sample.growth += kinematics->lag > 0 ? 1 / kinematics->lag : 0;
    for (int i = 0; i < 3; i++)
        sample.gross += fabs(plan->velocity[i] * area[i]) * plan->point.ring;
    for (int a = 0; a < across; a++) {
        sample.carried[a] = plan->carried[a];
        sample.drift[a] = plan->drift[a];
        sample.upwind[a] = plain ? 0 : plan->drift[a] / pace;
    }
    return sample;
}

/* The volume swept at each Gauss point since an earlier level, along straight paths. The integrand is at most
 * cubic in the way gone, so Gauss's two points are exact. */
static void sweep(const Kinematics *kinematics, const Face *face, const FacePatch *now, int level,
                  double *swept)
{
    const Domain *domain = kinematics->domain;
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    FacePatch path =
        patch_of(mesh, face, kinematics->past_nodes + (long)level * mesh->node_count * mesh->dim);
    for (int k = 0; k < count; k++) {
        path.x[k][mesh->dim - 1] =
            kinematics->past_heights[(long)level * domain->surface_count +
                                     domain->surface_index[mesh_face_node(mesh, face, k)]];
        for (int i = 0; i < 3; i++)
            path.x[k][i] = now->x[k][i] - path.x[k][i];
    }
    vector_zero(count, swept);
    for (int side = -1; side <= 1; side += 2) {
        FacePatch between = *now;
        for (int k = 0; k < count; k++)
            vector_add(3, -0.5 + side * 0.5 / sqrt(3), path.x[k], between.x[k]);
        for (int q = 0; q < count; q++) {
            const FacePatchPoint point = patch_point(&between, q);
            double shift[3];
            patch_value(&path, point.basis->value, shift);
            swept[q] += vector_dot(3, shift, point.area) * point.ring / 2;
        }
    }
}

static void sweep_rates(const Kinematics *kinematics, const Face *face, const FacePatch *now, double *rates)
{
    for (int level = 0; level < clock_order(&kinematics->clock); level++) {
        double swept[MOST_FACE_NODES];
        sweep(kinematics, face, now, level, swept);
        vector_add(element_nodes(now->dim - 1), -kinematics->clock.weights[1 + level], swept, rates);
    }
}

static void add_point(int across, int q, double ring, FaceEquation *equation)
{
    const int count = element_nodes(across);
    const Basis *basis = &element_rule(across)[q];
    const Sample *sample = &equation->samples[q];
    double changes[MOST_FACE_NODES];
    for (int b = 0; b < count; b++)
        changes[b] = sample->growth * basis->value[b] + along(basis, across, sample->carried, b);
    for (int a = 0; a < count; a++) {
        const double test = basis->value[a] + along(basis, across, sample->upwind, a);
        equation->tests[q][a] = test * ring;
        equation->cover[a] += basis->value[a] * sample->cover;
        equation->residual[a] += test * (sample->flux - sample->swept);
        vector_add(count, test * sample->cover, changes, equation->jacobian + (long)a * count);
    }
}

bool kinematic_equation(const Kinematics *kinematics, const Face *face, FaceEquation *equation, Error *error)
{
    const Mesh *mesh = &kinematics->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    const FacePatch now = patch_of(mesh, face, mesh->nodes),
                    velocity = patch_of(mesh, face, kinematics->velocity),
                    mesh_velocity = patch_of(mesh, face, kinematics->mesh_velocity);
    double rates[MOST_FACE_NODES] = {0};
    memset(equation, 0, sizeof *equation);
    sweep_rates(kinematics, face, &now, rates);
    for (int q = 0; q < count; q++) {
        const Plan plan = plan_at(&now, &velocity, &mesh_velocity, q);
        if (!(plan.point.area[mesh->dim - 1] > UPRIGHT * vector_norm(3, plan.point.area)))
            return fail_surface_overturns(kinematics->domain, plan.point.x, error);
        equation->samples[q] = sample_at(kinematics, face, &plan, rates[q]);
        vector_copy(3, plan.point.area, equation->areas[q]);
        add_point(mesh->dim - 1, q, plan.point.ring, equation);
    }
    return true;
}

void kinematic_make_rate_equation(const Mesh *mesh, FaceEquation *equation)
{
    const int across = mesh->dim - 1, count = element_nodes(across);
    const double ripple = equation->samples[count / 2].ripple;
    vector_scale((long)count * count, ripple > 0 ? 1 / ripple : 0, equation->jacobian);
    for (int q = 0; q < count; q++)
        for (long a = 0; a < count; a++)
            vector_add(count, equation->tests[q][a] * equation->areas[q][across],
                       element_rule(across)[q].value, equation->jacobian + a * count);
}

void kinematic_flux(const Mesh *mesh, const Face *face, const FaceEquation *equation, const double *velocity,
                    double flux[MOST_FACE_NODES])
{
    const int count = element_nodes(mesh->dim - 1);
    const FacePatch nodal = patch_of(mesh, face, velocity);
    for (int q = 0; q < count; q++) {
        double v[3];
        patch_value(&nodal, element_rule(mesh->dim - 1)[q].value, v);
        vector_add(count, vector_dot(3, v, equation->areas[q]), equation->tests[q], flux);
    }
}
