/* Integrates the term at the Gauss points of the face's kinematic condition. */
#include "surface/inflow_condition.h"

#include "base/vector.h"
#include "mesh/geometry.h"

#include <stdlib.h>

static void add_node(const Kinematics *kinematics, const Face *face, int a, const double velocity[3],
                     double kappa, FaceEquation *equation)
{
    const Mesh *mesh = &kinematics->domain->mesh;
    const int across = mesh->dim - 1, count = element_nodes(across), middle = count / 2;
    for (int q = 0; q < count; q++) {
        const KinematicSample *sample = &equation->samples[q];
        const double *shape = element_rule(across)[q].value, weight = kappa * shape[a];
        const double misfit = weight * (vector_dot(3, velocity, equation->areas[q]) - sample->swept_rate);
        equation->residual[a] += misfit;
        equation->residual[middle] -= misfit;
        Point point;
        face_point(mesh, face, q, &point);
        for (int b = 0; b < count; b++) {
            double gradient[3];
            point_face_gradient(&point, element_face_node(face->face, b), gradient);
            const double entry =
                weight * sample->projected_area *
                (kinematics->clock.weights[0] * shape[b] + vector_dot(across, velocity, gradient));
            equation->jacobian[a * count + b] += entry;
            equation->jacobian[middle * count + b] -= entry;
        }
    }
}

/* A tracked surface's condition is lumped at the nodes. Its equation has their summed normals. */
static void add_tracked_node(const Kinematics *kinematics, const Face *face, int a, const double velocity[3],
                             double kappa, FaceEquation *equation)
{
    const Domain *domain = kinematics->domain;
    const double *normal = equation->areas[a];
    const double *w = kinematics->mesh_velocity + 2L * mesh_face_node(&domain->mesh, face, a);
    const double misfit = kappa * (vector_dot(2, normal, velocity) - vector_dot(2, normal, w));
    equation->residual[a] += misfit;
    equation->residual[1] -= misfit;
    /* The integrals of N_a dN_b/ds along the face, from the end a. */
    const double slopes[3] = {-1.0 / 2, 2.0 / 3, -1.0 / 6};
    for (int b = 0; b < 3; b++) {
        const double *direction =
            domain->directions + 2L * domain->surface_index[mesh_face_node(&domain->mesh, face, b)];
        const double entry =
            kappa * ((a == b) * kinematics->clock.weights[0] * vector_dot(2, normal, direction) -
                     fabs(velocity[0]) * slopes[abs(b - a)] * direction[1]);
        equation->jacobian[3 * a + b] += entry;
        equation->jacobian[3 + b] -= entry;
    }
}

void inflow_condition_add(const Kinematics *kinematics, const Face *face, FaceEquation *equation)
{
    const Domain *domain = kinematics->domain;
    for (int a = 0; kinematics->inflow && a < element_nodes(domain->mesh.dim - 1); a++) {
        const double *row =
            kinematics->inflow + 4L * domain->surface_index[mesh_face_node(&domain->mesh, face, a)];
        if (row[3] > 0)
            (domain->directions ? add_tracked_node : add_node)(kinematics, face, a, row, row[3], equation);
    }
}
