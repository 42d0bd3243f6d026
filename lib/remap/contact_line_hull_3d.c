/* Moves each hull node in its tangent plane and projects it back on the shape along the ray from the
 * body's centre. The secant method finds the step of each contact-line node. */
#include "remap/contact_line_hull_3d.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/topology_change.h"
#include "remap/harmonic_extension.h"

enum { MOST_SECANT_STEPS = 40 };

/* A contact line cannot be followed where the sine of the hull's slope is below MIN_STEEPNESS. A component
 * of a node's step is constrained if the tangent projector's diagonal entry is below MIN_TANGENT_PART. */
static const double MIN_STEEPNESS = 0.02, MIN_TANGENT_PART = 1e-3;

/* A node of a floating hull, in the body's axes. */
typedef struct {
    int node, body;
    double position[3];             /* in the reference mesh */
    double tangent_projector[3][3]; /* the projector on the hull's tangents */
    double radial_ratio;            /* the node's distance from the centre over the shape's, along its ray */
} HullNode;

struct HullContactLines3d {
    const ReferenceMesh *reference;
    int count;
    HullNode *hull_nodes;
    HarmonicExtension *extensions[3];
};

static void find_tangent_projectors(HullContactLines3d *contact_lines, const Domain *domain,
                                    const int *hull_index)
{
    const Mesh *mesh = &contact_lines->reference->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < MOST_FACE_NODES && domain_role(domain, face)->type != BOUNDARY_SURFACE; k++) {
            const int index = hull_index[mesh_face_node(mesh, face, k)];
            if (index < 0)
                continue;
            HullNode *hull_node = &contact_lines->hull_nodes[index];
            double pose[POSE_SIZE] = {0}, normal[3], local[3];
            vector_copy(4, contact_lines->reference->poses + (long)hull_node->body * POSE_SIZE + POSE_TURN,
                        pose + POSE_TURN);
            face_node_normal(mesh, face, k, normal);
            pose_to_body(3, pose, normal, local);
            projector_remove(hull_node->tangent_projector, local, CREASE_TOLERANCE);
        }
}

static bool list_hull_nodes(HullContactLines3d *contact_lines, const Domain *domain, int *hull_index,
                            Error *error)
{
    const ReferenceMesh *reference = contact_lines->reference;
    for (int n = 0; n < reference->mesh.node_count; n++) {
        const int body = reference->roles[n].body;
        hull_index[n] = body != NO_BODY && reference->floating[body] ? contact_lines->count++ : -1;
    }
    contact_lines->hull_nodes = NEW(HullNode, contact_lines->count);
    for (int n = 0; n < reference->mesh.node_count; n++) {
        if (hull_index[n] < 0)
            continue;
        HullNode *hull_node = &contact_lines->hull_nodes[hull_index[n]];
        *hull_node = (HullNode){.node = n,
                                .body = reference->roles[n].body,
                                .tangent_projector = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        const BodySection *section = &domain->setup->bodies[hull_node->body];
        pose_to_body(3, reference->poses + (long)hull_node->body * POSE_SIZE, mesh_node(&reference->mesh, n),
                     hull_node->position);
        double multiple = 1;
        if (!shape_ray_intersection(&section->shape, 3, hull_node->position, &multiple, error))
            return fail_within(error, "%s: to float in 3D", section->origin);
        hull_node->radial_ratio = 1 / multiple;
    }
    return true;
}

HullContactLines3d *hull_contact_lines_3d_new(const ReferenceMesh *reference, const Domain *domain,
                                              Error *error)
{
    const int count = reference->mesh.node_count;
    HullContactLines3d *contact_lines = NEW(HullContactLines3d, 1);
    contact_lines->reference = reference;
    int *hull_index = NEW(int, count);
    bool *constrained = NEW(bool, count), ok = list_hull_nodes(contact_lines, domain, hull_index, error);
    if (ok)
        find_tangent_projectors(contact_lines, domain, hull_index);
    for (int i = 0; ok && i < 3; i++) {
        for (int n = 0; n < count; n++)
            constrained[n] =
                hull_index[n] < 0 || reference->roles[n].surface ||
                contact_lines->hull_nodes[hull_index[n]].tangent_projector[i][i] < MIN_TANGENT_PART;
        contact_lines->extensions[i] = harmonic_extension_new(
            &reference->mesh, &(ExtensionProblem){EXTEND_OVER_FACES, reference->master, constrained, NULL, 0},
            error);
        ok = contact_lines->extensions[i] != NULL;
    }
    free(hull_index);
    free(constrained);
    if (!ok)
        hull_contact_lines_3d_free(contact_lines);
    return ok ? contact_lines : NULL;
}

void hull_contact_lines_3d_free(HullContactLines3d *contact_lines)
{
    if (!contact_lines)
        return;
    for (int i = 0; i < 3; i++)
        harmonic_extension_free(contact_lines->extensions[i]);
    free(contact_lines->hull_nodes);
    free(contact_lines);
}

/* The pose that carries the hull's nodes. The nodes of a sphere translate with it, but do not rotate. */
static void hull_mesh_pose(const ReferenceMesh *reference, const Placement *placement, int body,
                           double pose[POSE_SIZE])
{
    vector_copy(POSE_SIZE,
                (reference->round[body] ? reference->poses : placement->poses) + (long)body * POSE_SIZE,
                pose);
    vector_copy(3, placement->poses + (long)body * POSE_SIZE, pose);
}

/* Moves the node by the tangential part of `step`, and projects it on the hull along the ray from the
 * centre. */
static bool slide_on_hull(const HullNode *hull_node, const Shape *shape, const double *pose,
                          const double step[3], double world[3], Error *error)
{
    double local[3], multiple = 1;
    for (int i = 0; i < 3; i++)
        local[i] = hull_node->position[i] + vector_dot(3, hull_node->tangent_projector[i], step);
    const bool ok = shape_ray_intersection(shape, 3, local, &multiple, error);
    vector_scale(3, multiple * hull_node->radial_ratio, local);
    pose_to_world(3, pose, local, world);
    return ok;
}

/* Finds, by the secant method, the uphill step that brings a contact-line node to `height`. */
static bool find_contact_step(const HullContactLines3d *contact_lines, const HullNode *hull_node,
                              const Domain *domain, const double *pose, double height, double step[3],
                              Error *error)
{
    const double radius = contact_lines->reference->radii[hull_node->body];
    double rotation[3][3], uphill[3], world[3];
    pose_rotation(3, pose, rotation);
    for (int i = 0; i < 3; i++)
        uphill[i] = vector_dot(3, hull_node->tangent_projector[i], rotation[2]);
    double derivative = vector_norm(3, uphill), distance = 0, change = 0, residual = 0;
    vector_scale(3, derivative > 0 ? 1 / derivative : 0, uphill);
    for (int k = 0; k < MOST_SECANT_STEPS; k++) {
        vector_zero(3, step);
        vector_add(3, distance, uphill, step);
        if (!slide_on_hull(hull_node, &domain->setup->bodies[hull_node->body].shape, pose, step, world,
                           error))
            return false;
        derivative = k ? (residual - (height - world[2])) / change : derivative;
        residual = height - world[2];
        if (fabs(residual) <= 1e-13 * (radius + fabs(height)))
            return true;
        if (!(derivative > MIN_STEEPNESS))
            break;
        distance += change = residual / derivative;
    }
    return fail_hull_leaves_surface(domain, hull_node->body, residual > 0, world, error);
}

/* Until the last loop, `nodes` holds each node's step in its body's axes, and not its position. */
bool hull_contact_lines_3d_place(HullContactLines3d *contact_lines, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error)
{
    const HullNode *end = contact_lines->hull_nodes + contact_lines->count;
    double pose[POSE_SIZE];
    bool ok = true;
    for (const HullNode *hull_node = contact_lines->hull_nodes; ok && hull_node < end; hull_node++) {
        const int index = domain->surface_index[hull_node->node];
        hull_mesh_pose(contact_lines->reference, placement, hull_node->body, pose);
        ok = index < 0 || find_contact_step(contact_lines, hull_node, domain, pose, placement->heights[index],
                                            nodes + 3L * hull_node->node, error);
    }
    for (int i = 0; ok && i < 3; i++)
        harmonic_extension_apply(contact_lines->extensions[i], &contact_lines->reference->mesh, 3, nodes + i);
    for (const HullNode *hull_node = contact_lines->hull_nodes; ok && hull_node < end; hull_node++) {
        double *node = nodes + 3L * hull_node->node;
        hull_mesh_pose(contact_lines->reference, placement, hull_node->body, pose);
        ok = slide_on_hull(hull_node, &domain->setup->bodies[hull_node->body].shape, pose, node, node, error);
    }
    return ok;
}
