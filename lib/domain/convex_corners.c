/* Pairs the face that ends at each node with the one that starts there. */
#include "domain/convex_corners.h"

#include "base/memory.h"
#include "base/vec2.h"

/* The summed normal of two very unequal faces is nearly the longer one's, so fluid would cross the shorter.
 */
static const double MOST_LENGTH_RATIO = 2;

static bool is_solid(const Domain *domain, const Face *face)
{
    const BoundaryType type = domain_role(domain, face)->type;
    return (type == BOUNDARY_WALL || type == BOUNDARY_SLIP) && !domain_on_axis(domain, face);
}

static Vec2 heading_of(const Mesh *mesh, const double *nodes, const Face *face, int from)
{
    return vec2_minus(vec2_at(nodes + 2L * mesh_outward_node(mesh, face, from + 1)),
                      vec2_at(nodes + 2L * mesh_outward_node(mesh, face, from)));
}

bool *convex_corners(const Domain *domain, const double *built_nodes)
{
    const Mesh *mesh = &domain->mesh;
    const double *measured = built_nodes ? built_nodes : mesh->nodes;
    bool *corners = NEW(bool, mesh->node_count);

    int *arriving = NEW(int, mesh->node_count); /* 1 + the solid's face that ends at the node, or 0 */
    for (int f = 0; f < mesh->face_count; f++)
        if (is_solid(domain, &mesh->faces[f]))
            arriving[mesh_outward_node(mesh, &mesh->faces[f], 2)] = 1 + f;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const int node = mesh_outward_node(mesh, face, 0);
        if (!arriving[node] || !is_solid(domain, face))
            continue;
        const Face *before = &mesh->faces[arriving[node] - 1];
        const Vec2 in = heading_of(mesh, mesh->nodes, before, 1),
                   out = heading_of(mesh, mesh->nodes, face, 0);
        const double ratio =
            vec2_norm(heading_of(mesh, measured, before, 1)) / vec2_norm(heading_of(mesh, measured, face, 0));
        corners[node] = domain_role(domain, before)->body == domain_role(domain, face)->body &&
                        vec2_cross(in, out) < 0 && vec2_dot(vec2_unit(in), vec2_unit(out)) <= CORNER_COSINE &&
                        fmax(ratio, 1 / ratio) < MOST_LENGTH_RATIO;
    }
    free(arriving);
    return corners;
}
