/* Integrates the kinematic condition over a face by Gauss's rule, with its swept volumes, its SUPG test
 * functions and an approximate Jacobian. Throughout, `across` is the number of horizontal coordinates. */
#include "surface/kinematic.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/rheology.h"
#include "domain/tank_motion.h"
#include "domain/topology_change.h"
#include "mesh/face_patch.h"
#include "mesh/geometry.h"

#include <string.h>

/* A face counts as overturned where n_z is below this, which is a slope of 50. */
static const double LEAST_NORMAL_Z = 0.02;
/* The weight of the surface's normal speed in 1 / tau. A surface that sloshes carries no wave along itself,
 * and upwinding there only slows the passes. With this weight the upwinding is halved once the surface rises
 * at a tenth of the speed of the flow along it. */
static const double NORMAL_SPEED_WEIGHT = 20;

bool kinematics_view(Kinematics *kinematics, const Domain *domain, const Frame *frame, Error *error)
{
    *kinematics = (Kinematics){.domain = domain, .lag = frame_real(frame, FRAME_TIME_LAG, 0)};
    kinematics->inflow = domain_reals(domain, frame, FRAME_SURFACE_INFLOW, NULL);
    const Clock *clock = &kinematics->clock;
    return clock_view(&kinematics->clock, frame, error) &&
           (kinematics->velocity = domain_reals(domain, frame, FRAME_VELOCITY, error)) &&
           (kinematics->mesh_velocity = domain_reals(domain, frame, FRAME_MESH_VELOCITY, error)) &&
           (kinematics->poses = domain_reals(domain, frame, FRAME_BODY_POSE, error)) &&
           (kinematics->body_velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, error)) &&

           tank_gravity(domain, clock->time, kinematics->gravity, error) &&
           (!clock->levels ||
            ((kinematics->past_nodes = domain_past(domain, clock, frame, FRAME_MESH_NODES, error)) &&
             (kinematics->past_heights = domain_past(domain, clock, frame, FRAME_SURFACE_HEIGHT, error))));
}

/* The horizontal flow at a Gauss point of a face. */
typedef struct {
    FacePatchPoint point;
    double inverse[2][2];        /* the derivative of reference coordinate a by horizontal coordinate i */
    double relative_velocity[2]; /* v - w, in reference coordinates */
    double advection[2];         /* v - w / 2, in reference coordinates */
    double velocity[3];
    double normal_speed; /* w . n */
    double spacing;      /* the horizontal distance between nodes, along v - w */
    double divergence;   /* of the horizontal part of v, along the face */
} HorizontalFlow;

static HorizontalFlow horizontal_flow_at(const FacePatch *patch, const FacePatch *velocity,
                                         const FacePatch *mesh_velocity, int q)
{
    HorizontalFlow flow = {.point = patch_point(patch, q)};
    const int across = patch->dim - 1;
    const double *first = flow.point.tangent[0], *second = flow.point.tangent[1];
    if (across == 1) {
        flow.inverse[0][0] = 1 / first[0];
    } else {
        const double determinant = first[0] * second[1] - first[1] * second[0];
        flow.inverse[0][0] = second[1] / determinant;
        flow.inverse[0][1] = -second[0] / determinant;
        flow.inverse[1][0] = -first[1] / determinant;
        flow.inverse[1][1] = first[0] / determinant;
    }
    double *v = flow.velocity, w[3], derivative[3];
    patch_value(velocity, flow.point.basis->value, v);
    patch_value(mesh_velocity, flow.point.basis->value, w);
    flow.normal_speed = vector_dot(3, w, flow.point.area) / vector_norm(3, flow.point.area);
    for (int a = 0; a < across; a++) {
        const double fluid = vector_dot(across, flow.inverse[a], v),
                     mesh = vector_dot(across, flow.inverse[a], w);
        patch_value(velocity, flow.point.basis->slope[a], derivative);
        flow.relative_velocity[a] = fluid - mesh;
        /* The swept volume depends on the mean of the old and new slopes, so only half of w acts on dh. */
        flow.advection[a] = fluid - mesh / 2;
        flow.divergence += vector_dot(across, flow.inverse[a], derivative);
    }
    const double reference_speed = vector_norm(across, flow.relative_velocity);
    flow.spacing =
        reference_speed > 0 ? vector_distance(across, v, w) / reference_speed : vector_norm(across, first);
    if (patch->axis != NO_AXIS)
        flow.divergence += v[1 - patch->axis] / flow.point.x[1 - patch->axis];
    return flow;
}

/* direction . grad N_a, in the face's reference coordinates. */
static double directional_derivative(const Basis *basis, int across, const double direction[2], int a)
{
    return direction[0] * basis->slope[0][a] + (across == 2 ? direction[1] * basis->slope[1][a] : 0);
}

/* The rate at which gravity moves a wave of wavenumber k,
 *
 *     omega = rho g / (rho sqrt(g / k) + 2 mu k).
 *
 * Where inertia dominates, this tends to the angular frequency sqrt(g k).
 * Where viscosity dominates, it tends to the decay rate rho g / (2 mu k). */
static double gravity_wave_rate(const Kinematics *kinematics, double k)
{
    const FluidSection *fluid = &kinematics->domain->setup->fluid;
    const double gravity = fabs(kinematics->gravity[kinematics->domain->mesh.dim - 1]);
    return fluid->density * gravity /
           (fluid->density * sqrt(gravity / k) + 2 * viscosity_typical(kinematics->domain) * k);
}

/* 1 / tau in the SUPG test function W = N + tau (v - w).grad N. With nodes a horizontal distance l apart
 * along v - w,
 *
 *     1 / tau = 2 sqrt(|v - w|^2 / l^2 + (NORMAL_SPEED_WEIGHT w.n)^2 / l^2 + omega^2),
 *
 * where omega is the rate of the shortest wave, k = pi / l. The first term is the square of the horizontal
 * relative velocity in reference coordinates. So the upwinding fades wherever the surface moves faster by
 * itself than the fluid carries it along. The time step has no part in tau, or a steady state would depend on
 * it. */
static double inverse_supg_time(int across, const HorizontalFlow *flow, double wave_rate)
{
    const double normal = NORMAL_SPEED_WEIGHT * flow->normal_speed / flow->spacing;
    return 2 * sqrt(vector_dot(across, flow->relative_velocity, flow->relative_velocity) + normal * normal +
                    wave_rate * wave_rate);
}

/* The divergence is in the `reaction` coefficient because a surface that rises by dh meets the velocity from
 * higher up, and by continuity dv_z/dz is minus the horizontal divergence. It is left out under tension,
 * where the implicit stiffness (fluid/surface_stiffness.h) keeps the surface's velocity nearly the same from
 * pass to pass. */
static KinematicSample sample_at(const Kinematics *kinematics, const Face *face, const HorizontalFlow *flow,
                                 double swept_rate)
{
    const int across = kinematics->domain->mesh.dim - 1;
    const double rate = kinematics->clock.weights[0], *area = flow->point.area;

    const double wave_rate = gravity_wave_rate(kinematics, M_PI / flow->spacing),
                 inverse_tau = inverse_supg_time(across, flow, wave_rate);
    const bool galerkin = kinematics->domain->setup->method.surface == SURFACE_GALERKIN || inverse_tau == 0;
    const bool has_tension = !expression_is_zero(domain_role(kinematics->domain, face)->section->tension);
    KinematicSample sample = {.flux = vector_dot(3, flow->velocity, area) * flow->point.ring,
                              .swept_rate = swept_rate,
                              .wave_rate = wave_rate,
                              .ring = flow->point.ring,
                              .projected_area = area[across] * flow->point.ring,
                              .reaction = rate + (has_tension ? 0 : flow->divergence)};
    sample.reaction += kinematics->lag > 0 ? 1 / kinematics->lag : 0;
    for (int i = 0; i < 3; i++)
        sample.flux_magnitude += fabs(flow->velocity[i] * area[i]) * flow->point.ring;
    for (int a = 0; a < across; a++) {
        sample.advection[a] = flow->advection[a];
        sample.relative_velocity[a] = flow->relative_velocity[a];
        sample.upwind[a] = galerkin ? 0 : flow->relative_velocity[a] / inverse_tau;
    }
    return sample;
}

/* The volume that each Gauss point's part of the face has swept since an earlier level,
 *
 *     S = integral for s from 0 to 1 of d.n(s) dS(s),
 *
 * where d is the displacement since then, and the face at s lies at x - (1 - s) d. The integrand is at most
 * cubic in s, so the two-point Gauss rule is exact. The earlier heights are those of surface.height, not the
 * mesh's. */
static void swept_volumes(const Kinematics *kinematics, const Face *face, const FacePatch *now, int level,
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
    for (int sign = -1; sign <= 1; sign += 2) {
        FacePatch between = *now;
        for (int k = 0; k < count; k++)
            vector_add(3, -0.5 + sign * 0.5 / sqrt(3), path.x[k], between.x[k]);
        for (int q = 0; q < count; q++) {
            const FacePatchPoint point = patch_point(&between, q);
            double displacement[3];
            patch_value(&path, point.basis->value, displacement);
            swept[q] += vector_dot(3, displacement, point.area) * point.ring / 2;
        }
    }
}

/* Adds -sum over k of weights[1 + k] S_k at each Gauss point. */
static void add_swept_rates(const Kinematics *kinematics, const Face *face, const FacePatch *now,
                            double *rates)
{
    for (int level = 0; level < clock_order(&kinematics->clock); level++) {
        double swept[MOST_FACE_NODES];
        swept_volumes(kinematics, face, now, level, swept);
        vector_add(element_nodes(now->dim - 1), -kinematics->clock.weights[1 + level], swept, rates);
    }
}

/* Adds Gauss point q's terms to the face's integrals, for the test function
 *
 *     galerkin N + upwinding tau (v - w).grad N. */
static void add_point(int across, int q, double galerkin, double upwinding, FaceEquation *equation)
{
    const int count = element_nodes(across);
    const Basis *basis = &element_rule(across)[q];
    const KinematicSample *sample = &equation->samples[q];
    double trial[MOST_FACE_NODES];
    for (int b = 0; b < count; b++)
        trial[b] =
            sample->reaction * basis->value[b] + directional_derivative(basis, across, sample->advection, b);
    for (int a = 0; a < count; a++) {
        const double test =
            galerkin * basis->value[a] + upwinding * directional_derivative(basis, across, sample->upwind, a);
        equation->tests[q][a] += test * sample->ring;
        equation->projected_area[a] += galerkin * basis->value[a] * sample->projected_area;
        equation->residual[a] += test * (sample->flux - sample->swept_rate);
        vector_add(count, test * sample->projected_area, trial, equation->jacobian + (long)a * count);
    }
}

void kinematic_reduce_upwinding(const Mesh *mesh, double fraction, FaceEquation *equation)
{
    for (int q = 0; q < element_nodes(mesh->dim - 1); q++)
        add_point(mesh->dim - 1, q, 0, -fraction, equation);
}

/* The lumped condition of a tracked surface. In the Jacobian, a node's direction counts as being within 60
 * degrees of its normal, which limits the change at a crease. */
static void tracked_equation(const Kinematics *kinematics, const Face *face, FaceEquation *equation)
{
    const Domain *domain = kinematics->domain;
    const FacePatch now = patch_of(&domain->mesh, face, domain->mesh.nodes);
    double normals[3][2] = {{0}};
    for (int q = 0; q < 3; q++) {
        const FacePatchPoint point = patch_point(&now, q);
        for (int a = 0; a < 3; a++)
            vector_add(2, point.basis->value[a] * point.ring, point.area, normals[a]);
    }
    for (long a = 0; a < 3; a++) {
        const long node = mesh_face_node(&domain->mesh, face, (int)a);
        const double area = vector_dot(2, normals[a], domain->directions + 2L * domain->surface_index[node]);
        equation->residual[a] = vector_dot(2, normals[a], kinematics->velocity + 2 * node) -
                                vector_dot(2, normals[a], kinematics->mesh_velocity + 2 * node);
        equation->projected_area[a] = area;
        const double size = vector_norm(2, normals[a]), rate = kinematics->clock.weights[0];
        if (area != 0)
            equation->jacobian[4 * a] += rate * fmax(area, 0.5 * size);
        for (long b = 0; area == 0 && a == 1 && b < 3; b += 2) /* it follows the chord */
            equation->jacobian[3 * a + b] = rate * size;
        equation->tests[a][a] = 1;
        vector_copy(2, normals[a], equation->areas[a]);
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
    if (kinematics->domain->directions) {
        tracked_equation(kinematics, face, equation);
        return true;
    }
    add_swept_rates(kinematics, face, &now, rates);
    for (int q = 0; q < count; q++) {
        const HorizontalFlow flow = horizontal_flow_at(&now, &velocity, &mesh_velocity, q);
        if (!(flow.point.area[mesh->dim - 1] > LEAST_NORMAL_Z * vector_norm(3, flow.point.area)))
            return fail_surface_overturns(kinematics->domain, flow.point.x, error);
        equation->samples[q] = sample_at(kinematics, face, &flow, rates[q]);
        vector_copy(3, flow.point.area, equation->areas[q]);
        add_point(mesh->dim - 1, q, 1, 1, equation);
    }
    return true;
}

void kinematic_make_rate_equation(const Mesh *mesh, FaceEquation *equation)
{
    const int across = mesh->dim - 1, count = element_nodes(across);
    const double wave_rate = equation->samples[count / 2].wave_rate;
    vector_scale((long)count * count, wave_rate > 0 ? 1 / wave_rate : 0, equation->jacobian);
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
