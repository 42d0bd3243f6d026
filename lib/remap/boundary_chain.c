/* Finds each face at which a new hull or free surface begins, and follows the boundary from there, face by
 * face. */
#include "remap/boundary_chain.h"

#include "base/memory.h"

static bool same_chain(const Domain *domain, int f, int g)
{
    const SideRole *a = domain_role(domain, &domain->mesh.faces[f]),
                   *b = domain_role(domain, &domain->mesh.faces[g]);
    return a == b || (a->body != NO_BODY && a->body == b->body);
}

/* `face_from_node` [node_count] is the face that starts at each node. */
static BoundaryChain trace_chain(const Domain *domain, const int *face_from_node, int first)
{
    const Mesh *mesh = &domain->mesh;
    BoundaryChain chain = {mesh->faces[first].side, 0, NEW(int, mesh->face_count),
                           NEW(int, 2 * mesh->face_count + 1)};
    for (int f = first; chain.count < mesh->face_count && same_chain(domain, first, f);
         f = face_from_node[mesh_outward_node(mesh, &mesh->faces[f], 2)]) {
        for (int k = 0; k < 3; k++)
            chain.nodes[2 * chain.count + k] = mesh_outward_node(mesh, &mesh->faces[f], k);
        chain.faces[chain.count++] = f;
    }
    return chain;
}

BoundaryChain *chains_find(const Domain *domain, int *count)
{
    const Mesh *mesh = &domain->mesh;
    BoundaryChain *chains = NEW(BoundaryChain, mesh->face_count);
    int *face_from_node = NEW(int, mesh->node_count);
    for (int f = 0; f < mesh->face_count; f++)
        face_from_node[mesh_outward_node(mesh, &mesh->faces[f], 0)] = f;
    *count = 0;
    for (int f = 0; f < mesh->face_count; f++) {
        const int next = face_from_node[mesh_outward_node(mesh, &mesh->faces[f], 2)];
        const SideRole *role = domain_role(domain, &mesh->faces[next]);
        if (!same_chain(domain, f, next) && (role->body != NO_BODY || role->type == BOUNDARY_SURFACE))
            chains[(*count)++] = trace_chain(domain, face_from_node, next);
    }
    free(face_from_node);
    return chains;
}

void chains_free(BoundaryChain *chains, int count)
{
    for (int c = 0; c < count; c++) {
        free(chains[c].faces);
        free(chains[c].nodes);
    }
    free(chains);
}
