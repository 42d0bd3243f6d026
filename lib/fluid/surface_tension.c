/* Integrates the force of surface tension by Gauss's rule, and aligns its normal part with the nodal normals
 * so that a meniscus at rest has no spurious currents. */
#include "fluid/surface_tension.h"

#include "base/vector.h"

bool surface_tension_at(const Assembly *assembly, const BoundarySection *section, const double *x,
                        double *tension, Error *error)
{
    const int dim = assembly->domain->mesh.dim;
    double value[3];
    if (!expression_at(section->tension, dim, x, assembly->clock.time, value, error))
        return false;
    *tension = value[0];
    if (*tension < 0)
        return fail_input(error, "%s: the tension of '%s' is %g at %s; it must not be negative",
                          section->origin, section->name, *tension, place_name(dim, x).text);
    return true;
}

static void evaluate_point(const Mesh *mesh, const Face *face, int q, const double *tensions,
                           SurfacePoint *at)
{
    face_point(mesh, face, q, &at->point);
    at->area = at->point.measure * at->point.ring;
    at->tension = 0;
    vector_zero(3, at->marangoni);
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        at->value[k] = at->point.basis->value[element_face_node(face->face, k)];
        point_face_gradient(&at->point, element_face_node(face->face, k), at->gradient[k]);
        at->tension += at->value[k] * tensions[k];
        vector_add(3, tensions[k] - tensions[0], at->gradient[k], at->marangoni);
    }
}

bool surface_quadrature(const Assembly *assembly, const Face *face, SurfaceQuadrature *quadrature,
                        Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const BoundarySection *section = domain_role(assembly->domain, face)->section;
    const int count = element_nodes(mesh->dim - 1);
    double tensions[MOST_FACE_NODES] = {0};
    for (int k = 0; k < count; k++)
        if (!surface_tension_at(assembly, section, mesh_node(mesh, mesh_face_node(mesh, face, k)),
                                &tensions[k], error))
            return false;
    quadrature->face = face;
    quadrature->has_tension = vector_largest(count, tensions) > 0;
    for (int q = 0; q < count; q++)
        evaluate_point(mesh, face, q, tensions, &quadrature->points[q]);
    return true;
}

/* Whether a node of the contact line in 3D slides on a fixed vertical side. The node's projector shows this:
 * it leaves z free, and one of x and y. */
static bool on_symmetry_plane(const Assembly *assembly, long node)
{
    const long dim = assembly->domain->mesh.dim;
    const double *projector = assembly->projectors + node * dim * dim;
    return dim == 3 && projector[8] > 1 - 1e-9 && projector[0] + projector[4] < 1.5 &&
           assembly->bodies[node] == NO_BODY;
}

/* Adds a Gauss point's part of the force -integral of sigma grad_s N on each of the face's nodes.
 *
 * The capillary and hydrostatic pressures act along n. But their integral F at a node is not quite parallel
 * to the node's normal, so the fluid's pressure cannot balance it, and only viscosity would resist the rest.
 * So F is replaced by F_z r, or on a tracked surface by (F.r) r, where r is the node's rise vector, and a
 * meniscus can then be exactly at rest. F excludes the Marangoni stress. The replacement is not made on the
 * contact line, except on a plane of symmetry, where it is made within that plane. */
static void add_point(Assembly *assembly, const Face *face, const SurfacePoint *at, const double *rise,
                      const SurfaceEnd *ends)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int node = mesh_face_node(mesh, face, k);
        double *force = assembly_force(assembly, face->cell, element_face_node(face->face, k)),
               nodal[3] = {0};
        vector_add(3, -at->tension * at->area, at->gradient[k], nodal);
        if (mesh->axis != NO_AXIS)
            nodal[1 - mesh->axis] -= at->tension * at->value[k] * 2 * M_PI * at->point.measure;
        vector_add(mesh->dim, 1, nodal, force);
        if (ends[node] == SURFACE_END_OPEN || ends[node] == SURFACE_END_OBLIQUE ||
            (ends[node] == SURFACE_END_SOLID && !on_symmetry_plane(assembly, node)))
            continue;
        /* Turn `nodal` into F, and then into F - F_z r, whose free components are taken off the force. */
        const double weight = at->value[k] * at->area;
        vector_add(3, -weight, at->marangoni, nodal);
        vector_add(3, weight * hydrostatic_at(&assembly->hydrostatic, at->point.x), at->point.normal, nodal);
        const double *r = rise + 3L * domain->surface_index[node];
        vector_add(mesh->dim, domain->directions ? -vector_dot(3, nodal, r) : -nodal[mesh->dim - 1], r,
                   nodal);
        for (long i = 0; i < mesh->dim; i++)
            force[i] -=
                vector_dot(mesh->dim, assembly->projectors + ((long)node * mesh->dim + i) * mesh->dim, nodal);
    }
}

void assembly_add_surface_tension(Assembly *assembly, const SurfaceQuadrature *quadrature, const double *rise,
                                  const SurfaceEnd *ends)
{
    for (int q = 0; quadrature->has_tension && q < element_nodes(assembly->domain->mesh.dim - 1); q++)
        add_point(assembly, quadrature->face, &quadrature->points[q], rise, ends);
}
