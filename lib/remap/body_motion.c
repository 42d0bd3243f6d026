#include "remap/body_motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "remap/harmonic_extension.h"

enum { TURN = 3 }; /* after the three shifts */

struct BodyMotion {
    const ReferenceMesh *layout;
    double fixed[3][3];       /* the projector on the directions in which the whole mesh cannot travel */
    double *shares[TURN + 1]; /* each [body_count][node_count], made when first needed */
};

static bool walls_allow(const ReferenceMesh *layout, const double direction[3])
{
    bool allow = true;
    for (const NodeRole *role = layout->roles; role < layout->roles + layout->mesh.node_count; role++)
        for (int i = 0; i < 3; i++)
            allow &= fabs(vector_dot(3, role->free[i], direction) - direction[i]) < 1e-6;
    return allow;
}

BodyMotion *body_motion_new(const ReferenceMesh *layout, const Domain *domain)
{
    BodyMotion *follow = NEW(BodyMotion, 1);
    *follow = (BodyMotion){.layout = layout, .fixed = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (int p = 0; p < domain->period_count; p++) {
        double direction[3] = {0};
        vector_add(3, 1 / vector_norm(3, domain->periods[p]), domain->periods[p], direction);
        if (walls_allow(layout, direction))
            projector_remove(follow->fixed, direction, 1e-6);
    }
    return follow;
}

void body_motion_free(BodyMotion *follow)
{
    for (int k = 0; follow && k <= TURN; k++)
        free(follow->shares[k]);
    free(follow);
}

/* A node at which a hull ends on a flat wall in 3D, or NULL. Walls like that one turn within their planes. */
static const NodeRole *hull_end(const ReferenceMesh *layout)
{
    for (const NodeRole *role = layout->roles; role < layout->roles + layout->mesh.node_count; role++)
        if (role->body != NO_BODY && role->wall &&
            role->free[0][0] + role->free[1][1] + role->free[2][2] > 1.5)
            return role;
    return NULL;
}

static bool slides_alike(const NodeRole *role, const NodeRole *other)
{
    bool alike = other != NULL;
    for (int i = 0; alike && i < 3; i++)
        alike = vector_distance(3, role->free[i], other->free[i]) < 1e-6;
    return alike;
}

static bool make_shares(BodyMotion *follow, int kind, Error *error)
{
    const ReferenceMesh *layout = follow->layout;
    const int count = layout->mesh.node_count;
    const NodeRole *end = hull_end(layout);
    bool *held = NEW(bool, count);
    for (int n = 0; n < count; n++) {
        const NodeRole *role = &layout->roles[n];
        held[n] = node_is_on_moving_boundary(role) ||
                  (kind == TURN ? (role->wall && !slides_alike(role, end)) || role->periodic
                                : !node_slides(role, kind));
    }
    double *stiffness = reference_mesh_stiffness(layout, kind == TURN);
    HarmonicExtension *spread = harmonic_extension_new(
        &layout->mesh, &(ExtensionProblem){EXTEND_OVER_CORNERS, layout->master, held, stiffness, 0}, error);
    free(held);
    free(stiffness);
    if (!spread)
        return false;
    follow->shares[kind] = NEW(double, (long)layout->body_count *count);
    for (int body = 0; body < layout->body_count; body++) {
        double *shares = follow->shares[kind] + (long)body * count;
        for (int n = 0; n < count; n++)
            shares[n] = layout->roles[n].body == body;
        harmonic_extension_apply(spread, &layout->mesh, 1, shares);
    }
    harmonic_extension_free(spread);
    return true;
}

static const double *shares_of(BodyMotion *follow, int kind, int body, Error *error)
{
    if (!follow->shares[kind] && !make_shares(follow, kind, error))
        return NULL;
    return follow->shares[kind] + (long)body * follow->layout->mesh.node_count;
}

static bool turn_nodes(BodyMotion *follow, int body, const double *pose, double *nodes, Error *error)
{
    const Mesh *mesh = &follow->layout->mesh;
    const double *built = follow->layout->poses + (long)body * POSE_SIZE;
    double axis[3];
    const double angle = pose_turn_between(mesh->dim, built, pose, axis);
    if (angle == 0 || follow->layout->round[body])
        return true;
    const double *shares = shares_of(follow, TURN, body, error);
    for (int n = 0; shares && n < mesh->node_count; n++) {
        /* Rodrigues */
        double arm[3], once[3], twice[3], move[3] = {0};
        vector_pad(mesh->dim, mesh_node(mesh, n), arm);
        vector_add(mesh->dim, -1, built, arm);
        vector_cross(axis, arm, once);
        vector_cross(axis, once, twice);
        vector_add(3, sin(shares[n] * angle), once, move);
        vector_add(3, 1 - cos(shares[n] * angle), twice, move);
        const NodeRole *role = &follow->layout->roles[n];
        for (int i = 0; i < mesh->dim; i++)
            nodes[(long)n * mesh->dim + i] +=
                role->wall && role->body == NO_BODY ? vector_dot(3, role->free[i], move) : move[i];
    }
    return shares != NULL;
}

/* The part of the bodies' mean shift that the whole mesh takes. */
static void find_drift(const BodyMotion *follow, const double *poses, double drift[3])
{
    const ReferenceMesh *layout = follow->layout;
    double mean[3] = {0};
    for (long at = 0; at < (long)layout->body_count * POSE_SIZE; at += POSE_SIZE)
        for (int i = 0; i < layout->mesh.dim; i++)
            mean[i] += (poses[at + i] - layout->poses[at + i]) / layout->body_count;
    for (int i = 0; i < 3; i++)
        drift[i] = mean[i] - vector_dot(3, follow->fixed[i], mean);
}

bool body_motion_displace(BodyMotion *follow, const double *poses, double *nodes, Error *error)
{
    const ReferenceMesh *layout = follow->layout;
    const int dim = layout->mesh.dim, count = layout->mesh.node_count;
    double drift[3];
    find_drift(follow, poses, drift);
    for (long n = 0; n < count && vector_largest(3, drift) > 0; n++)
        vector_add(dim, 1, drift, nodes + n * dim);
    for (int body = 0; body < layout->body_count; body++) {
        if (layout->afloat[body])
            continue;
        const double *pose = poses + (long)body * POSE_SIZE, *built = layout->poses + (long)body * POSE_SIZE;
        for (int i = 0; i < 3; i++) {
            const double shift = pose[i] - built[i] - drift[i];
            if (i >= dim || shift == 0)
                continue;
            const double *shares = shares_of(follow, i, body, error);
            if (!shares)
                return false;
            for (long n = 0; n < count; n++)
                nodes[n * dim + i] += shares[n] * shift;
        }
        if (!turn_nodes(follow, body, pose, nodes, error))
            return false;
    }
    return true;
}
