/* Classifies the reference mesh's nodes by visiting its boundary faces, and computes the cell stiffnesses
 * of the mesh motion from the distances to the hulls. */
#include "remap/reference_mesh.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/hull.h"
#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"

#include <string.h>

/* Normals that differ by less than FLAT_TOLERANCE are parallel. That is above the rounding errors of a mesh
 * file. */
static const double FLAT_TOLERANCE = 1e-7;
/* The depth, in a body's radii, of the layer of cells that is stiffened so that it moves with the body. */
static const double STIFF_LAYER_DEPTH = 0.25;

bool face_is_wall(const Domain *domain, const Face *face)
{
    const SideRole *role = domain_role(domain, face);
    return role->body == NO_BODY && role->type != BOUNDARY_SURFACE && role->type != BOUNDARY_PERIODIC;
}

void face_node_normal(const Mesh *mesh, const Face *face, int index, double normal[3])
{
    Point point;
    face_point_at(mesh, face, &element_at_nodes(mesh->dim)[element_face_node(face->face, index)], &point);
    vector_copy(3, point.normal, normal);
}

void projector_remove(double projector[3][3], const double direction[3], double tolerance)
{
    double part[3];
    for (int i = 0; i < 3; i++)
        part[i] = vector_dot(3, projector[i], direction);
    const double length = vector_norm(3, part);
    for (int i = 0; i < 3 && length > tolerance; i++)
        vector_add(3, -part[i] / (length * length), part, projector[i]);
}

/* Forbids each node of the wall face f to move along any of the face's nodal normals. On a curved face,
 * only translation along a straight generator remains. To detect junctions, `first_face` [node_count]
 * records 1 + the first wall face on which each node was found, and `first_normals` records the normal
 * there. */
static void constrain_wall_nodes(ReferenceMesh *reference, int f, int *first_face, double (*first_normals)[3])
{
    const Mesh *mesh = &reference->mesh;
    const Face *face = &mesh->faces[f];
    const int count = element_nodes(mesh->dim - 1);
    double normal[MOST_FACE_NODES][3];
    for (int k = 0; k < count; k++)
        face_node_normal(mesh, face, k, normal[k]);
    for (int k = 0; k < count; k++) {
        const int node = reference->master[mesh_face_node(mesh, face, k)];
        NodeRole *role = &reference->roles[node];
        role->wall = true;
        for (int j = 0; j < count; j++)
            projector_remove(role->free, normal[j], FLAT_TOLERANCE);
        if (!first_face[node]) {
            first_face[node] = f + 1;
            vector_copy(3, normal[k], first_normals[node]);
        }
        const double cosine = vector_dot(3, normal[k], first_normals[node]);
        role->junction |=
            cosine < -0.99 || (cosine > 0.99 && mesh->faces[first_face[node] - 1].side != face->side);
        if (role->junction)
            memset(role->free, 0, sizeof role->free);
    }
}

static void classify_nodes(ReferenceMesh *reference, const Domain *domain)
{
    const Mesh *mesh = &reference->mesh;
    int *first_face = NEW(int, mesh->node_count);
    double(*first_normals)[3] = memory_new((size_t)mesh->node_count, sizeof *first_normals);
    for (int n = 0; n < mesh->node_count; n++)
        reference->roles[n] =
            (NodeRole){.body = NO_BODY, .free = {{1, 0, 0}, {0, 1, 0}, {0, 0, mesh->dim == 3}}};
    for (int f = 0; f < mesh->face_count; f++) {
        const SideRole *side = domain_role(domain, &mesh->faces[f]);
        if (face_is_wall(domain, &mesh->faces[f]))
            constrain_wall_nodes(reference, f, first_face, first_normals);
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            NodeRole *role = &reference->roles[reference->master[mesh_face_node(mesh, &mesh->faces[f], k)]];
            role->body = side->body == NO_BODY ? role->body : side->body;
            role->surface |= side->type == BOUNDARY_SURFACE;
            role->periodic |= side->type == BOUNDARY_PERIODIC;
        }
    }
    for (int n = 0; n < mesh->node_count; n++)
        reference->roles[n] = reference->roles[reference->master[n]];
    free(first_face);
    free(first_normals);
}

/* Finds the body's radius, and whether its hull is round. */
static void measure_hull(ReferenceMesh *reference, const Domain *domain, int body)
{
    Domain built = *domain;
    built.mesh = reference->mesh;
    const double *centre = reference->poses + (long)body * POSE_SIZE;
    reference->radii[body] = hull_radius(&built, body, centre);
    reference->round[body] = hull_is_round(&built, body, centre);
}

void reference_mesh_make(ReferenceMesh *reference, const Domain *domain, const double *nodes,
                         const double *poses)
{
    const Mesh *mesh = &domain->mesh;
    const int body_count = domain->setup->body_count;
    *reference = (ReferenceMesh){.mesh = mesh_copy(mesh),
                                 .body_count = body_count,
                                 .poses = COPY(double, poses, (long)body_count *POSE_SIZE),
                                 .radii = NEW(double, body_count),
                                 .round = NEW(bool, body_count),
                                 .floating = NEW(bool, body_count),
                                 .roles = NEW(NodeRole, mesh->node_count),
                                 .master = COPY(int, domain->master, mesh->node_count)};
    vector_copy((long)mesh->node_count * mesh->dim, nodes, reference->mesh.nodes);
    classify_nodes(reference, domain);
    for (int body = 0; body < body_count; body++)
        measure_hull(reference, domain, body);
    for (const NodeRole *role = reference->roles; role < reference->roles + mesh->node_count; role++)
        if (role->body != NO_BODY)
            reference->floating[role->body] |= role->surface;
}

void reference_mesh_clear(ReferenceMesh *reference)
{
    mesh_release(&reference->mesh);
    free(reference->poses);
    free(reference->radii);
    free(reference->round);
    free(reference->floating);
    free(reference->roles);
    free(reference->master);
    *reference = (ReferenceMesh){0};
}

bool reference_mesh_has_floating_body(const ReferenceMesh *reference)
{
    bool any = false;
    for (int body = 0; body < reference->body_count; body++)
        any |= reference->floating[body];
    return any;
}

double *reference_mesh_distances(const ReferenceMesh *reference, int body)
{
    const Mesh *mesh = &reference->mesh;
    double *distances = NEW(double, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        distances[cell] = INFINITY;
    for (int n = 0; n < mesh->node_count; n++)
        for (int cell = 0; cell < mesh->cell_count && reference->roles[n].body == body; cell++) {
            const double distance =
                vector_distance(mesh->dim, mesh_cell_centre(mesh, cell), mesh_node(mesh, n)) /
                reference->radii[body];
            distances[cell] = distance < distances[cell] ? distance : distances[cell];
        }
    return distances;
}

/* Let w(r) be the fraction of a body's motion that a node takes at r radii from the centre. A translation
 * strains all cells equally if w is linear in r, and a rotation shears them equally if w is linear in log
 * r. These solve div(k grad w) = 0 for k = r^(1 - dim) and k = r^(2 - dim) respectively. With the distance
 * d = r - 1 from the hull, one factor 1 / r is replaced by 1 / (STIFF_LAYER_DEPTH + d). */
double *reference_mesh_stiffness(const ReferenceMesh *reference, bool for_rotation)
{
    if (!reference->body_count)
        return NULL;
    double *stiffness = NEW(double, reference->mesh.cell_count);
    for (int body = 0; body < reference->body_count; body++) {
        double *distances = reference_mesh_distances(reference, body);
        for (int cell = 0; cell < reference->mesh.cell_count; cell++) {
            const double d = distances[cell];
            stiffness[cell] = fmax(stiffness[cell], pow(1 + d, 2 + for_rotation - reference->mesh.dim) /
                                                        (STIFF_LAYER_DEPTH + d));
        }
        free(distances);
    }
    return stiffness;
}
