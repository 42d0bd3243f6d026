/* Sums over the Gauss points of the hulls' faces. */
#include "fluid/set_back.h"

#include "base/vector.h"
#include "fem/rigid.h"
#include "mesh/face_patch.h"

/* Returns the energy, and adds the loads unless those are NULL. */
static double integrate_layers(const Hydrostatic *hydrostatic, const Domain *domain, const double *poses,
                               double *loads)
{
    const Mesh *mesh = &domain->mesh;
    const int curved_directions = mesh->dim - (mesh->axis == NO_AXIS);
    double energy = 0;
    for (int f = 0; domain->setup->coulomb && f < mesh->face_count; f++) {
        const long body = domain_role(domain, &mesh->faces[f])->body;
        const SetBack *set_back = body == NO_BODY ? NULL : &domain->setup->bodies[body].set_back;
        if (!set_back || set_back->depth == 0)
            continue;
        const double c = set_back->depth,
                     thickness = c * (1 + curved_directions * c / (2 * (set_back->girth - c)));
        const FacePatch patch = patch_of(mesh, &mesh->faces[f], mesh->nodes);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            const double volume = thickness * vector_norm(3, point.area) * point.ring;
            double force[3] = {0};
            vector_add(3, -volume, hydrostatic->gradient, force);
            if (loads)
                rigid_add_force(mesh->dim, poses + body * POSE_SIZE, force, point.x,
                                loads + body * DIRECTIONS);
            energy += volume * hydrostatic_at(hydrostatic, point.x);
        }
    }
    return energy;
}

void set_back_add_buoyancy(const Hydrostatic *hydrostatic, const Domain *domain, const double *poses,
                           double *loads)
{
    integrate_layers(hydrostatic, domain, poses, loads);
}

double set_back_energy(const Hydrostatic *hydrostatic, const Domain *domain)
{
    return integrate_layers(hydrostatic, domain, NULL, NULL);
}
