/* Integrates a face's scalar stiffness matrix for the heights, and maps it to the velocities by the rise
 * vectors. */
#include "fluid/surface_stiffness.h"

#include "base/vector.h"

/* T at a point of a face. In a time step it is 1 / weights[0], and in a steady solve it is the pseudo-time
 * step or the lag, if there is one. Otherwise the surface is a streamline, and T is the time that the fluid
 * takes to cross the face. Plain coupling has the term only in pseudo-time. */
static double action_time(const Assembly *assembly, const Face *face, const Point *point)
{
    if (assembly->pseudo_step > 0)
        return assembly->pseudo_step;
    if (assembly->domain->setup->method.coupling == COUPLING_PLAIN)
        return 0;
    if (assembly->lag > 0)
        return assembly->lag;
    if (assembly->clock.levels)
        return 1 / assembly->clock.weights[0];
    const Mesh *mesh = &assembly->domain->mesh;
    const double length = vector_distance(mesh->dim, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                          mesh_node(mesh, mesh_face_node(mesh, face, 2)));
    double v[3];
    point_vector(mesh, point, assembly->velocity, v);
    return vector_norm(3, v) > 0 ? length / vector_norm(3, v) : 0;
}

static double rate_offset_at(const Assembly *assembly, int node)
{
    return assembly->rate_offset ? assembly->rate_offset[assembly->domain->surface_index[node]] : 0;
}

/* Adds stiffness[k][l] (r_k.t) (r_l.v - known rate) for each pair of the face's nodes. The known rate is
 * r_l.v_last, or the offset in pseudo-time. */
static void add_to_momentum(Assembly *assembly, const Face *face, const double *rise,
                            double stiffness[MOST_FACE_NODES][MOST_FACE_NODES])
{
    const Domain *domain = assembly->domain;
    const int dim = domain->mesh.dim, count = element_nodes(dim - 1);
    for (int k = 0; k < count; k++)
        for (int l = 0; l < count; l++) {
            const int a = element_face_node(face->face, k), b = element_face_node(face->face, l);
            const int *nodes = mesh_cell(&domain->mesh, face->cell);
            const double *test = rise + 3L * domain->surface_index[nodes[a]],
                         *trial = rise + 3L * domain->surface_index[nodes[b]];
            const double known_rate = assembly->pseudo_step > 0
                                          ? rate_offset_at(assembly, nodes[b])
                                          : vector_dot(dim, trial, assembly->velocity + (long)nodes[b] * dim);
            vector_add(dim, stiffness[k][l] * known_rate, test, assembly_force(assembly, face->cell, a));
            for (int i = 0; i < dim; i++)
                for (int j = 0; j < dim; j++)
                    *assembly_entry(assembly, face->cell, a, i, b, j) += stiffness[k][l] * test[i] * trial[j];
        }
}

void assembly_add_surface_stiffness(Assembly *assembly, const SurfaceQuadrature *quadrature,
                                    const double *rise)
{
    const int up = assembly->domain->mesh.dim - 1, count = element_nodes(up);
    const double *gradient = assembly->hydrostatic.gradient;
    const bool tracked = assembly->domain->directions != NULL;
    double stiffness[MOST_FACE_NODES][MOST_FACE_NODES] = {{0}};
    for (int q = 0; q < count; q++) {
        const SurfacePoint *at = &quadrature->points[q];
        const double rho_g = fmax(0, tracked ? -vector_dot(3, gradient, at->point.normal) : -gradient[up]);
        const double n_z = tracked ? 1 : at->point.normal[up],
                     time = action_time(assembly, quadrature->face, &at->point);
        for (int k = 0; k < count; k++)
            for (int l = 0; l < count; l++)
                stiffness[k][l] += time * at->area * n_z *
                                   (rho_g * at->value[k] * at->value[l] +
                                    at->tension * n_z * vector_dot(3, at->gradient[k], at->gradient[l]));
    }
    add_to_momentum(assembly, quadrature->face, rise, stiffness);
}
