/* Looks at each face of the free surface, and at the cell under it. */
#include "remap/graph_limits.h"

#include "base/vector.h"
#include "mesh/geometry.h"

/* The steepest slopes of a face. Tension keeps a steep meniscus smooth. */
static const double STEEPEST = 1, STEEPEST_WITH_TENSION = 4;
/* The most by which a cell under the surface may grow or shrink across it. */
static const double MOST_STRETCH = 4;

static bool is_near_submerged_hull(const ReferenceMesh *reference, const Domain *domain, const double *x)
{
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const int body = domain_role(domain, face)->body;
        if (body != NO_BODY && !reference->floating[body] &&
            vector_distance(2, x, mesh_face_middle(mesh, face)) <
                vector_distance(2, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                mesh_node(mesh, mesh_face_node(mesh, face, 2))))
            return true;
    }
    return false;
}

bool graph_is_at_its_limit(const ReferenceMesh *reference, const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (role->type != BOUNDARY_SURFACE)
            continue;
        const double *a = mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                     *b = mesh_node(mesh, mesh_face_node(mesh, face, 2));
        const double steepest = expression_is_zero(role->section->tension) ? STEEPEST : STEEPEST_WITH_TENSION,
                     stretch = cell_span(mesh, face->cell, face->face / 2) /
                               cell_span(&reference->mesh, face->cell, face->face / 2);
        if (fabs(b[1] - a[1]) > steepest * fabs(b[0] - a[0]) || stretch > MOST_STRETCH ||
            stretch * MOST_STRETCH < 1 ||
            (reference->body_count &&
             is_near_submerged_hull(reference, domain, mesh_face_middle(mesh, face))))
            return true;
    }
    return false;
}
