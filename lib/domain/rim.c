#include "domain/rim.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"

/* A wall is met edge-on if its outward normal is within 18 degrees of straight up. */
static const double EDGE_ON = 0.95;

bool rim_touches(const Domain *domain, const Face *face)
{
    bool touches = false;
    for (int a = 0; a < element_nodes(domain->mesh.dim - 1); a++)
        touches |= domain->surface_index[mesh_face_node(&domain->mesh, face, a)] >= 0;
    return touches && domain_role(domain, face)->type != BOUNDARY_SURFACE;
}

bool rim_streams(const Domain *domain)
{
    return domain->setup->time.steady && domain_has_open_side(domain);
}

static void middle_normal(const Mesh *mesh, const Face *face, double normal[3])
{
    Point point;
    face_point(mesh, face, element_nodes(mesh->dim - 1) / 2, &point);
    vector_copy(3, point.normal, normal);
}

bool rim_is_lip(const Domain *domain, const Face *face)
{
    const SideRole *role = domain_role(domain, face);
    if (role->body != NO_BODY || (role->type != BOUNDARY_WALL && role->type != BOUNDARY_SLIP))
        return false;
    double normal[3];
    middle_normal(&domain->mesh, face, normal);
    /* In 3D a stream's side walls run along it, and the surface must be free to rise on them. */
    return normal[domain->mesh.dim - 1] > EDGE_ON ||
           (role->type == BOUNDARY_WALL && domain->mesh.dim == 2 && rim_streams(domain));
}

const BoundarySection **rim_sections(const Domain *domain)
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
    double normal[3];
    middle_normal(mesh, face, normal);
    const double *v =
        velocity + (long)mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) / 2) * mesh->dim;
    const bool enters = vector_dot(mesh->dim, normal, v) < -1e-6 * vector_norm(mesh->dim, v);
    return expression_uses(height, VARIABLE_T) ||
           (enters && (height || !expression_uses(domain_role(domain, face)->section->velocity, VARIABLE_T)));
}

void rim_holds(const Domain *domain, const double *velocity, RimHold *holds)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = rim_sections(domain);
    for (int s = 0; s < domain->surface_count; s++)
        holds[s] = RIM_FREE;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (!rim_touches(domain, face))
            continue;
        const bool lip = rim_is_lip(domain, face),
                   driven = domain_role(domain, face)->type == BOUNDARY_VELOCITY;
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const int s = domain->surface_index[domain->master[mesh_face_node(mesh, face, a)]];
            if (s >= 0 && lip)
                holds[s] = RIM_HELD;
            else if (s >= 0 && driven && !holds[s] &&
                     gives_height(domain, face, sections[s]->height, velocity))
                holds[s] = RIM_GIVEN;
        }
    }
    for (int s = 0; s < domain->surface_count; s++)
        holds[s] = holds[domain->surface_index[domain->master[domain->surface_nodes[s]]]];
    free(sections);
}
