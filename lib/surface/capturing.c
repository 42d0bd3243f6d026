/* Integrates the capturing diffusion in the face's reference coordinates, in which the nodes are a unit
 * apart. */
#include "surface/capturing.h"

#include "base/vector.h"

/* The diffusion fades out below this fraction, so that it does not flatten the crest of a smooth wave. */
static const double FADE_FRACTION = 0.15;

/* f = (sum of |flux - swept rate|) / (sum of the magnitudes of those terms), over the Gauss points and after
 * the change of height. It is at most 1. */
static double unbalanced_fraction(const Kinematics *kinematics, const FaceEquation *equation,
                                  const double *change)
{
    const int across = kinematics->domain->mesh.dim - 1, count = element_nodes(across);
    double residual = 0, terms = 0;
    for (int q = 0; q < count; q++) {
        const KinematicSample *sample = &equation->samples[q];
        const Basis *basis = &element_rule(across)[q];
        const double added_volume = vector_dot(count, basis->value, change) * sample->projected_area;
        double pointwise = sample->flux - sample->swept_rate - sample->reaction * added_volume;
        for (int a = 0; a < across; a++)
            pointwise -=
                sample->advection[a] * vector_dot(count, basis->slope[a], change) * sample->projected_area;
        residual += fabs(pointwise);
        terms +=
            sample->flux_magnitude + fabs(sample->swept_rate + kinematics->clock.weights[0] * added_volume);
    }
    return residual < terms ? residual / terms : terms > 0;
}

void capturing_add(const Kinematics *kinematics, const Face *face, const double *change,
                   FaceEquation *equation)
{
    const Mesh *mesh = &kinematics->domain->mesh;
    const int across = mesh->dim - 1, count = element_nodes(across);
    const double fraction = unbalanced_fraction(kinematics, equation, change);
    const double active = fraction * fraction / (fraction * fraction + FADE_FRACTION * FADE_FRACTION),
                 strength = fraction * active;
    /* At a jump the diffusion takes the place of the upwinding, which there only causes overshoots. */
    kinematic_reduce_upwinding(mesh, active, equation);
    double heights[MOST_FACE_NODES];
    for (int k = 0; k < count; k++)
        heights[k] = mesh_node(mesh, mesh_face_node(mesh, face, k))[across] -
                     mesh_node(mesh, mesh_face_node(mesh, face, 0))[across];
    for (int q = 0; q < count; q++) {
        const KinematicSample *sample = &equation->samples[q];
        const double weight =
            strength * vector_norm(across, sample->relative_velocity) * sample->projected_area;
        for (int i = 0; i < across; i++) {
            const double *derivative = element_rule(across)[q].slope[i];
            vector_add(count, -weight * vector_dot(count, derivative, heights), derivative,
                       equation->residual);
            for (long a = 0; a < count; a++)
                vector_add(count, weight * derivative[a], derivative, equation->jacobian + a * count);
        }
    }
}
