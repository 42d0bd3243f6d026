/* Finds the still level from the nodes that an open side shares with the free surface. */
#include "fluid/exterior.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "fluid/surface_tension.h"
#include "mesh/geometry.h"

#include <stdlib.h>

/* The level beyond a side that starts dry is this many times the size of the mesh below the datum. */
static const double FAR_BELOW = 1e3;

/* The mean position of the section's nodes, face by face, or of only those on the free surface. False if
 * there are none. */
static bool find_mean_node(const Domain *domain, const BoundarySection *section, bool on_surface,
                           double mean[3])
{
    const Mesh *mesh = &domain->mesh;
    double sum[3] = {0}, count = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; domain_role(domain, face)->section == section && k < element_nodes(mesh->dim - 1);
             k++) {
            const int node = mesh_face_node(mesh, face, k);
            if (on_surface && domain->surface_index[node] < 0)
                continue;
            vector_add(mesh->dim, 1, mesh_node(mesh, node), sum);
            count++;
        }
    for (int i = 0; count > 0 && i < 3; i++)
        mean[i] = sum[i] / count;
    return count > 0;
}

void exterior_start(const Domain *domain, const Hydrostatic *hydrostatic, Frame *frame)
{
    const Case *setup = domain->setup;
    if (!domain_has_open_side(domain))
        return;
    double *point = frame_put_reals(frame, FRAME_STILL_LEVELS, EXTENT(setup->boundary_count, 3), NULL);
    for (const BoundarySection *section = setup->boundaries;
         section < setup->boundaries + setup->boundary_count; section++, point += 3) {
        vector_copy(3, hydrostatic->datum, point);
        if (!boundary_is_open(section->type))
            continue;
        double unused[3];
        const double weight = vector_norm(3, hydrostatic->gradient);
        if (!find_mean_node(domain, section, false, unused) && isnan(section->level) && weight > 0)
            vector_add(3, FAR_BELOW * mesh_bounds(&domain->mesh, unused, (double[3]){0}) / weight,
                       hydrostatic->gradient, point);
        if (!find_mean_node(domain, section, true, point) && !isnan(section->level))
            find_mean_node(domain, section, false, point);
        if (!isnan(section->level))
            point[domain->mesh.dim - 1] = section->level;
    }
}

/* About the x axis, the surface's height is a jet's radius. About the y axis the surface goes on level, and
 * has no curvature. */
static bool find_laplace_pressure(const Assembly *assembly, const BoundarySection *section, double *pressure,
                                  Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; mesh->axis == 0 && face < mesh->faces + mesh->face_count; face++)
        for (int end = 0; domain_role(domain, face)->section == section && end <= 2; end += 2) {
            const int node = mesh_face_node(mesh, face, end), index = domain->surface_index[node];
            const double *x = mesh_node(mesh, node);
            if (index < 0 || x[1] <= 0)
                continue;
            const BoundarySection **sections = surface_sections(domain);
            const bool ok = surface_tension_at(assembly, sections[index], x, pressure, error);
            free(sections);
            *pressure /= x[1];
            return ok;
        }
    return true;
}

/* A run that began without pressure.levels has the datum's level beyond every side. */
bool exterior_of_side(const Assembly *assembly, int side, Exterior *exterior, Error *error)
{
    const Domain *domain = assembly->domain;
    const SideRole *role = &domain->roles[side];
    *exterior = (Exterior){0};
    if (!boundary_is_open(role->type) || (role->type == BOUNDARY_TRACTION && isnan(role->section->level)))
        return true;
    const long index = role->section - domain->setup->boundaries;
    vector_copy(3, assembly->hydrostatic.gradient, exterior->gradient);
    vector_copy(3, assembly->still_levels ? assembly->still_levels + 3 * index : assembly->hydrostatic.datum,
                exterior->level);
    if (domain->surface_count || !isnan(role->section->level))
        exterior->downward = -exterior->gradient[domain->mesh.dim - 1];
    return role->type == BOUNDARY_TRACTION ||
           find_laplace_pressure(assembly, role->section, &exterior->laplace, error);
}

double exterior_pressure(const Exterior *exterior, const double x[3])
{
    double hydrostatic = 0;
    for (int i = 0; i < 3; i++)
        hydrostatic += exterior->gradient[i] * (x[i] - exterior->level[i]);
    return (hydrostatic * exterior->downward < 0 ? 0 : hydrostatic) + exterior->laplace;
}
