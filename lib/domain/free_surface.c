#include "domain/free_surface.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "mesh/face_patch.h"
#include "mesh/geometry.h"

bool steady_surface_is_streamline(const Domain *domain)
{
    return domain->setup->time.steady && domain_has_open_side(domain);
}

const BoundarySection **surface_sections(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = NEW(const BoundarySection *, domain->surface_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE)
            for (int a = 0; a < element_nodes(mesh->dim - 1); a++)
                sections[domain->surface_index[mesh_face_node(mesh, face, a)]] =
                    domain_role(domain, face)->section;
    return sections;
}

/* A side that moves to and fro, with no height to follow, is a wave maker: the surface rides on it. */
static bool gives_height(const Domain *domain, const Face *face, const Expression *height,
                         const double *velocity)
{
    const Mesh *mesh = &domain->mesh;
    Point middle;
    face_point(mesh, face, element_nodes(mesh->dim - 1) / 2, &middle);
    double v[3];
    vector_pad(mesh->dim,
               velocity + (long)mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) / 2) * mesh->dim, v);
    const bool enters = vector_dot(3, middle.normal, v) < -1e-6 * vector_norm(3, v);
    return expression_uses(height, VARIABLE_T) ||
           (enters && (height || !expression_uses(domain_role(domain, face)->section->velocity, VARIABLE_T)));
}

void surface_constraints(const Domain *domain, const double *velocity, HeightConstraint *holds)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    for (int s = 0; s < domain->surface_count; s++)
        holds[s] = HEIGHT_FREE;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (!face_touches_contact_line(domain, face))
            continue;
        const bool lip = face_pins_contact_line(domain, face),
                   driven = domain_role(domain, face)->type == BOUNDARY_VELOCITY;
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const int s = domain_surface_master(domain, mesh_face_node(mesh, face, a));
            if (s >= 0 && lip)
                holds[s] = HEIGHT_PINNED;
            else if (s >= 0 && driven && !holds[s] &&
                     gives_height(domain, face, sections[s]->height, velocity))
                holds[s] = HEIGHT_PRESCRIBED;
        }
    }
    for (int s = 0; s < domain->surface_count; s++)
        holds[s] = holds[domain_surface_master(domain, domain->surface_nodes[s])];
    free(sections);
}

/* Along the integral of the shape function times the normal, as a slip side's nodes are held. On the axis the
 * ring leaves nothing of that, and the vector is upright. */
double *surface_rise_vectors(const Domain *domain, const double *velocity)
{
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1), up = mesh->dim - 1;
    double *sums = NEW(double, 3 * domain->surface_count), *rise = NEW(double, 3 * domain->surface_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < count; q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            for (int k = 0; k < count; k++) {
                double *sum = sums + 3L * domain_surface_master(domain, mesh_face_node(mesh, face, k));
                if (mesh->axis == 1 && patch.x[k][0] < 1e-8 * point.x[0])
                    sum[up] = 1;
                else
                    vector_add(3, point.basis->value[k] * point.ring, point.area, sum);
            }
        }
    }
    HeightConstraint *holds = NEW(HeightConstraint, domain->surface_count);
    surface_constraints(domain, velocity, holds);
    for (long s = 0; s < domain->surface_count; s++) {
        const double *sum = sums + 3L * domain_surface_master(domain, domain->surface_nodes[s]);
        vector_add(3, holds[s] ? 0 : 1 / sum[up], sum, rise + 3 * s);
    }
    free(holds);
    free(sums);
    return rise;
}
