/* Computes the fractions for each component of the motion when a body first moves in it, and keeps them.
 * After that, moving the mesh needs no linear solve. */
#include "remap/body_motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "remap/harmonic_extension.h"

enum { ROTATION = 3 }; /* components 0 to 2 are the translations along the axes */

struct BodyMotion {
    const ReferenceMesh *reference;
    double fixed[3][3];              /* the projector on the directions in which the mesh cannot translate */
    double *fractions[ROTATION + 1]; /* each [body_count][node_count], or NULL until first needed */
};

/* Whether every node stays on its walls when the whole mesh translates along the unit direction. */
static bool walls_allow(const ReferenceMesh *reference, const double direction[3])
{
    bool allow = true;
    for (const NodeRole *role = reference->roles; role < reference->roles + reference->mesh.node_count;
         role++)
        for (int i = 0; i < 3; i++)
            allow &= fabs(vector_dot(3, role->free[i], direction) - direction[i]) < 1e-6;
    return allow;
}

BodyMotion *body_motion_new(const ReferenceMesh *reference, const Domain *domain)
{
    BodyMotion *motion = NEW(BodyMotion, 1);
    *motion = (BodyMotion){.reference = reference, .fixed = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int p = 0; p < domain->period_count; p++) {
        double direction[3] = {0};
        vector_add(3, 1 / vector_norm(3, domain->periods[p]), domain->periods[p], direction);
        if (walls_allow(reference, direction))
            projector_remove(motion->fixed, direction, 1e-6);
    }
    return motion;
}

void body_motion_free(BodyMotion *motion)
{
    for (int k = 0; motion && k <= ROTATION; k++)
        free(motion->fractions[k]);
    free(motion);
}

/* The role of a node at which a hull ends on a flat wall in 3D, or NULL if there is none. The nodes of
 * walls parallel to that one rotate with the body, within their planes. */
static const NodeRole *find_hull_end_on_wall(const ReferenceMesh *reference)
{
    for (const NodeRole *role = reference->roles; role < reference->roles + reference->mesh.node_count;
         role++)
        if (role->body != NO_BODY && role->wall &&
            role->free[0][0] + role->free[1][1] + role->free[2][2] > 1.5)
            return role;
    return NULL;
}

static bool same_constraints(const NodeRole *role, const NodeRole *other)
{
    bool alike = other != NULL;
    for (int i = 0; alike && i < 3; i++)
        alike = vector_distance(3, role->free[i], other->free[i]) < 1e-6;
    return alike;
}

static bool compute_fractions(BodyMotion *motion, int component, Error *error)
{
    const ReferenceMesh *reference = motion->reference;
    const int count = reference->mesh.node_count;
    const NodeRole *end = find_hull_end_on_wall(reference);
    bool *constrained = NEW(bool, count);
    for (int n = 0; n < count; n++) {
        const NodeRole *role = &reference->roles[n];
        constrained[n] =
            node_is_on_moving_boundary(role) ||
            (component == ROTATION ? (role->wall && !same_constraints(role, end)) || role->periodic
                                   : !node_slides(role, component));
    }
    double *stiffness = reference_mesh_stiffness(reference, component == ROTATION);
    HarmonicExtension *extension = harmonic_extension_new(
        &reference->mesh,
        &(ExtensionProblem){EXTEND_OVER_CORNERS, reference->master, constrained, stiffness, 0}, error);
    free(constrained);
    free(stiffness);
    if (!extension)
        return false;
    motion->fractions[component] = NEW(double, (long)reference->body_count *count);
    for (int body = 0; body < reference->body_count; body++) {
        double *fractions = motion->fractions[component] + (long)body * count;
        for (int n = 0; n < count; n++)
            fractions[n] = reference->roles[n].body == body;
        harmonic_extension_apply(extension, &reference->mesh, 1, fractions);
    }
    harmonic_extension_free(extension);
    return true;
}

static const double *body_fractions(BodyMotion *motion, int component, int body, Error *error)
{
    if (!motion->fractions[component] && !compute_fractions(motion, component, error))
        return NULL;
    return motion->fractions[component] + (long)body * motion->reference->mesh.node_count;
}

static bool add_rotation(BodyMotion *motion, int body, const double *pose, double *nodes, Error *error)
{
    const Mesh *mesh = &motion->reference->mesh;
    const double *reference_pose = motion->reference->poses + (long)body * POSE_SIZE;
    double axis[3];
    const double angle = pose_turn_between(mesh->dim, reference_pose, pose, axis);
    if (angle == 0 || motion->reference->round[body])
        return true;
    const double *fractions = body_fractions(motion, ROTATION, body, error);
    for (int n = 0; fractions && n < mesh->node_count; n++) {
        /* Rodrigues' formula: the displacement is sin(a) k x r + (1 - cos(a)) k x (k x r). */
        double arm[3], once[3], twice[3], displacement[3] = {0};
        vector_pad(mesh->dim, mesh_node(mesh, n), arm);
        vector_add(mesh->dim, -1, reference_pose, arm);
        vector_cross(axis, arm, once);
        vector_cross(axis, once, twice);
        vector_add(3, sin(fractions[n] * angle), once, displacement);
        vector_add(3, 1 - cos(fractions[n] * angle), twice, displacement);
        const NodeRole *role = &motion->reference->roles[n];
        for (int i = 0; i < mesh->dim; i++)
            nodes[(long)n * mesh->dim + i] += role->wall && role->body == NO_BODY
                                                  ? vector_dot(3, role->free[i], displacement)
                                                  : displacement[i];
    }
    return fractions != NULL;
}

/* The translation of the whole mesh: the bodies' mean translation, projected on the periodic directions
 * that the walls allow. */
static void find_mesh_translation(const BodyMotion *motion, const double *poses, double mesh_translation[3])
{
    const ReferenceMesh *reference = motion->reference;
    double mean[3] = {0};
    for (long at = 0; at < (long)reference->body_count * POSE_SIZE; at += POSE_SIZE)
        for (int i = 0; i < reference->mesh.dim; i++)
            mean[i] += (poses[at + i] - reference->poses[at + i]) / reference->body_count;
    for (int i = 0; i < 3; i++)
        mesh_translation[i] = mean[i] - vector_dot(3, motion->fixed[i], mean);
}

bool body_motion_displace(BodyMotion *motion, const double *poses, double *nodes, Error *error)
{
    const ReferenceMesh *reference = motion->reference;
    const int dim = reference->mesh.dim, count = reference->mesh.node_count;
    double mesh_translation[3];
    find_mesh_translation(motion, poses, mesh_translation);
    for (long n = 0; n < count && vector_largest(3, mesh_translation) > 0; n++)
        vector_add(dim, 1, mesh_translation, nodes + n * dim);
    for (int body = 0; body < reference->body_count; body++) {
        if (reference->floating[body])
            continue;
        const double *pose = poses + (long)body * POSE_SIZE,
                     *reference_pose = reference->poses + (long)body * POSE_SIZE;
        for (int i = 0; i < 3; i++) {
            const double translation = pose[i] - reference_pose[i] - mesh_translation[i];
            if (i >= dim || translation == 0)
                continue;
            const double *fractions = body_fractions(motion, i, body, error);
            if (!fractions)
                return false;
            for (long n = 0; n < count; n++)
                nodes[n * dim + i] += fractions[n] * translation;
        }
        if (!add_rotation(motion, body, pose, nodes, error))
            return false;
    }
    return true;
}
