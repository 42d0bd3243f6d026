#include "surface/capturing.h"

#include "base/vector.h"

/* The diffusion fades out below this share, which the crest of a smooth wave would else reach. */
static const double SMOOTH = 0.15;

static double unbalanced_share(const Kinematics *kinematics, const FaceEquation *equation,
                               const double *change)
{
    const int across = kinematics->domain->mesh.dim - 1, count = element_nodes(across);
    double residual = 0, terms = 0;
    for (int q = 0; q < count; q++) {
        const Sample *sample = &equation->samples[q];
        const Basis *basis = &element_rule(across)[q];
        const double rise = vector_dot(count, basis->value, change) * sample->cover;
        double misfit = sample->flux - sample->swept - sample->growth * rise;
        for (int a = 0; a < across; a++)
            misfit -= sample->carried[a] * vector_dot(count, basis->slope[a], change) * sample->cover;
        residual += fabs(misfit);
        terms += sample->gross + fabs(sample->swept + kinematics->clock.weights[0] * rise);
    }
    return residual < terms ? residual / terms : terms > 0;
}

/* In the face's own coordinates the nodes are a unit apart. */
void capturing_add(const Kinematics *kinematics, const Face *face, const double *change,
                   FaceEquation *equation)
{
    const Mesh *mesh = &kinematics->domain->mesh;
    const int across = mesh->dim - 1, count = element_nodes(across);
    const double share = unbalanced_share(kinematics, equation, change);
    const double strength = share * share * share / (share * share + SMOOTH * SMOOTH);
    double heights[MOST_FACE_NODES];
    for (int k = 0; k < count; k++)
        heights[k] = mesh_node(mesh, mesh_face_node(mesh, face, k))[across] -
                     mesh_node(mesh, mesh_face_node(mesh, face, 0))[across];
    for (int q = 0; q < count; q++) {
        const Sample *sample = &equation->samples[q];
        const double weight = strength * vector_norm(across, sample->drift) * sample->cover;
        for (int i = 0; i < across; i++) {
            const double *slope = element_rule(across)[q].slope[i];
            vector_add(count, -weight * vector_dot(count, slope, heights), slope, equation->residual);
            for (long a = 0; a < count; a++)
                vector_add(count, weight * slope[a], slope, equation->jacobian + a * count);
        }
    }
}
