#include "remap/reference_mesh.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "mesh/geometry.h"
#include "mesh/owned_mesh.h"

#include <string.h>

/* Normals that differ by less are one, and a hull this near a circle is one: above a mesh file's rounding. */
static const double FLAT = 1e-7, ROUND = 1e-6;
/* The depth, in a body's radii, of the layer that is stiffened so as to move with it. */
static const double SKIN = 0.25;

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

void projector_remove(double projector[3][3], const double direction[3], double least)
{
    double part[3];
    for (int i = 0; i < 3; i++)
        part[i] = vector_dot(3, projector[i], direction);
    const double length = vector_norm(3, part);
    for (int i = 0; i < 3 && length > least; i++)
        vector_add(3, -part[i] / (length * length), part, projector[i]);
}

/* A node loses every normal of each face that it is on, so a curved face leaves only its straight lines.
 * `first` is the wall face that each node was first met on, counting from 1, and `normals` its normal there.
 */
static void mark_wall(ReferenceMesh *layout, int f, int *first, double (*normals)[3])
{
    const Mesh *mesh = &layout->mesh;
    const Face *face = &mesh->faces[f];
    const int count = element_nodes(mesh->dim - 1);
    double normal[MOST_FACE_NODES][3];
    for (int k = 0; k < count; k++)
        face_node_normal(mesh, face, k, normal[k]);
    for (int k = 0; k < count; k++) {
        const int node = layout->master[mesh_face_node(mesh, face, k)];
        NodeRole *role = &layout->roles[node];
        role->wall = true;
        for (int j = 0; j < count; j++)
            projector_remove(role->free, normal[j], FLAT);
        if (!first[node]) {
            first[node] = f + 1;
            vector_copy(3, normal[k], normals[node]);
        }
        const double cosine = vector_dot(3, normal[k], normals[node]);
        role->junction |=
            cosine < -0.99 || (cosine > 0.99 && mesh->faces[first[node] - 1].side != face->side);
        if (role->junction)
            memset(role->free, 0, sizeof role->free);
    }
}

static void mark_nodes(ReferenceMesh *layout, const Domain *domain)
{
    const Mesh *mesh = &layout->mesh;
    int *first = NEW(int, mesh->node_count);
    double(*normals)[3] = memory_new((size_t)mesh->node_count, sizeof *normals);
    for (int n = 0; n < mesh->node_count; n++)
        layout->roles[n] =
            (NodeRole){.body = NO_BODY, .free = {{1, 0, 0}, {0, 1, 0}, {0, 0, mesh->dim == 3}}};
    for (int f = 0; f < mesh->face_count; f++) {
        const SideRole *side = domain_role(domain, &mesh->faces[f]);
        if (face_is_wall(domain, &mesh->faces[f]))
            mark_wall(layout, f, first, normals);
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            NodeRole *role = &layout->roles[layout->master[mesh_face_node(mesh, &mesh->faces[f], k)]];
            role->body = side->body == NO_BODY ? role->body : side->body;
            role->surface |= side->type == BOUNDARY_SURFACE;
            role->periodic |= side->type == BOUNDARY_PERIODIC;
        }
    }
    for (int n = 0; n < mesh->node_count; n++)
        layout->roles[n] = layout->roles[layout->master[n]];
    free(first);
    free(normals);
}

static void measure_hull(ReferenceMesh *layout, const Shape *shape, int body)
{
    const Mesh *mesh = &layout->mesh;
    double least = INFINITY, most = 0;
    for (int n = 0; n < mesh->node_count; n++)
        if (layout->roles[n].body == body) {
            const double radius =
                vector_distance(mesh->dim, mesh_node(mesh, n), layout->poses + (long)body * POSE_SIZE);
            least = fmin(least, radius);
            most = fmax(most, radius);
            layout->afloat[body] |= layout->roles[n].surface;
        }
    layout->radii[body] = most;
    layout->round[body] = least >= most * (1 - ROUND) || shape_is_round(shape);
}

void reference_mesh_make(ReferenceMesh *layout, const Domain *domain, const double *nodes,
                         const double *poses)
{
    const Mesh *mesh = &domain->mesh;
    const int body_count = domain->setup->body_count;
    *layout = (ReferenceMesh){.mesh = mesh_copy(mesh),
                              .body_count = body_count,
                              .poses = COPY(double, poses, (long)body_count *POSE_SIZE),
                              .radii = NEW(double, body_count),
                              .round = NEW(bool, body_count),
                              .afloat = NEW(bool, body_count),
                              .roles = NEW(NodeRole, mesh->node_count),
                              .master = COPY(int, domain->master, mesh->node_count)};
    vector_copy((long)mesh->node_count * mesh->dim, nodes, layout->mesh.nodes);
    mark_nodes(layout, domain);
    for (int body = 0; body < body_count; body++)
        measure_hull(layout, &domain->setup->bodies[body].shape, body);
}

void reference_mesh_clear(ReferenceMesh *layout)
{
    mesh_release(&layout->mesh);
    free(layout->poses);
    free(layout->radii);
    free(layout->round);
    free(layout->afloat);
    free(layout->roles);
    free(layout->master);
    *layout = (ReferenceMesh){0};
}

bool reference_mesh_has_floating_body(const ReferenceMesh *layout)
{
    bool any = false;
    for (int body = 0; body < layout->body_count; body++)
        any |= layout->afloat[body];
    return any;
}

double *reference_mesh_distances(const ReferenceMesh *layout, int body)
{
    const Mesh *mesh = &layout->mesh;
    double *distances = NEW(double, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        distances[cell] = INFINITY;
    for (int n = 0; n < mesh->node_count; n++)
        for (int cell = 0; cell < mesh->cell_count && layout->roles[n].body == body; cell++) {
            const double distance =
                vector_distance(mesh->dim, mesh_cell_centre(mesh, cell), mesh_node(mesh, n)) /
                layout->radii[body];
            distances[cell] = distance < distances[cell] ? distance : distances[cell];
        }
    return distances;
}

/* At r radii from a centre, a shift strains all cells alike if its share is linear in r, and a turn shears
 * all alike if its share is linear in log r. Those are the solutions for the stiffnesses r^(1 - dim) and
 * r^(2 - dim). */
double *reference_mesh_stiffness(const ReferenceMesh *layout, bool turn)
{
    double *stiffness = NEW(double, layout->mesh.cell_count);
    for (int body = 0; body < layout->body_count; body++) {
        double *distances = reference_mesh_distances(layout, body);
        for (int cell = 0; cell < layout->mesh.cell_count; cell++) {
            const double d = distances[cell];
            stiffness[cell] = fmax(stiffness[cell], pow(1 + d, 2 + turn - layout->mesh.dim) / (SKIN + d));
        }
        free(distances);
    }
    return stiffness;
}
