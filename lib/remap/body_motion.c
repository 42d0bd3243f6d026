/* Computes the fractions for each component of the motion when a body first moves in it, and keeps them.
 * After that, moving the mesh needs no linear solve. With many bodies that would cost too much, so the hulls'
 * displacements are extended together, by one solve for each axis. */
#include "remap/body_motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "remap/harmonic_extension.h"

enum { ROTATION = 3 }; /* components 0 to 2 are the translations along the axes */
enum { MOST_SEPARATE_BODIES = 6 };

struct BodyMotion {
    const ReferenceMesh *reference;
    double fixed[3][3];               /* the projector on the directions in which the mesh cannot translate */
    double *fractions[ROTATION + 1];  /* each [body_count][node_count], or NULL until first needed */
    HarmonicExtension *extensions[3]; /* for many bodies, along each axis; NULL until first needed */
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
    for (int i = 0; motion && i < 3; i++)
        harmonic_extension_free(motion->extensions[i]);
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

/* Frees the stiffness. */
static HarmonicExtension *make_extension(const ReferenceMesh *reference, int component, double *stiffness,
                                         Error *error)
{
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
    HarmonicExtension *extension = harmonic_extension_new(
        &reference->mesh,
        &(ExtensionProblem){EXTEND_OVER_CORNERS, reference->master, constrained, stiffness, 0}, error);
    free(constrained);
    free(stiffness);
    return extension;
}

static bool compute_fractions(BodyMotion *motion, int component, Error *error)
{
    const ReferenceMesh *reference = motion->reference;
    const int count = reference->mesh.node_count;
    HarmonicExtension *extension = make_extension(
        reference, component, reference_mesh_stiffness(reference, component == ROTATION), error);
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

/* Thin cells are stiff, so that those on the hulls and in the gaps between them move almost rigidly. */
static double *stiffness_of_thin_cells(const Mesh *mesh)
{
    double *stiffness = NEW(double, mesh->cell_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        stiffness[cell] = 1 / cell_width(mesh, cell);
    return stiffness;
}

/* Sets each submerged hull's displacement [node_count][dim], beyond the translation of the whole mesh. */
static void displace_hulls(const ReferenceMesh *reference, const double *poses, const double translation[3],
                           double *displacement)
{
    const int dim = reference->mesh.dim;
    for (long n = 0; n < reference->mesh.node_count; n++) {
        const long body = reference->roles[n].body;
        if (body == NO_BODY || reference->floating[body])
            continue;
        const double *from = reference->poses + body * POSE_SIZE, *to = poses + body * POSE_SIZE,
                     *x = mesh_node(&reference->mesh, (int)n);
        double local[3], moved[3];
        pose_to_body(dim, from, x, local);
        pose_to_world(dim, to, local, moved);
        const bool turns = !reference->round[body] &&
                           vector_distance(POSE_SIZE - POSE_TURN, from + POSE_TURN, to + POSE_TURN) > 0;
        for (int i = 0; i < dim; i++)
            displacement[n * dim + i] = (turns ? moved[i] - x[i] : to[i] - from[i]) - translation[i];
    }
}

static bool displace_together(BodyMotion *motion, const double *poses, const double translation[3],
                              double *nodes, Error *error)
{
    const Mesh *mesh = &motion->reference->mesh;
    const long size = (long)mesh->node_count * mesh->dim;
    double *displacement = NEW(double, size);
    displace_hulls(motion->reference, poses, translation, displacement);
    const bool moves = vector_largest(size, displacement) > 0;
    bool ok = true;
    for (int i = 0; ok && moves && i < mesh->dim; i++) {
        if (!motion->extensions[i])
            motion->extensions[i] =
                make_extension(motion->reference, i, stiffness_of_thin_cells(mesh), error);
        if ((ok = motion->extensions[i] != NULL))
            harmonic_extension_apply(motion->extensions[i], mesh, mesh->dim, displacement + i);
    }
    vector_add(size, 1, displacement, nodes);
    free(displacement);
    return ok;
}

bool body_motion_displace(BodyMotion *motion, const double *poses, double *nodes, Error *error)
{
    const ReferenceMesh *reference = motion->reference;
    const int dim = reference->mesh.dim, count = reference->mesh.node_count;
    double mesh_translation[3];
    find_mesh_translation(motion, poses, mesh_translation);
    for (long n = 0; n < count && vector_largest(3, mesh_translation) > 0; n++)
        vector_add(dim, 1, mesh_translation, nodes + n * dim);
    if (reference->body_count > MOST_SEPARATE_BODIES)
        return displace_together(motion, poses, mesh_translation, nodes, error);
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
