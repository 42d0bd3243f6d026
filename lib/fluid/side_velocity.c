/* Evaluates the case's formulas, and the bodies' rigid motions, at a node. */
#include "fluid/side_velocity.h"

#include "base/vector.h"
#include "fem/rigid.h"

bool swimming_velocity(const Assembly *assembly, const SideRole *role, int node, double value[3],
                       Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    vector_zero(3, value);
    if (role->body == NO_BODY || !role->section || !assembly->start_poses)
        return true;
    const double *pose = assembly->poses + (long)role->body * POSE_SIZE,
                 *start = assembly->start_poses + (long)role->body * POSE_SIZE;
    double local[3], x[3], given[3], first[3][3], now[3][3], in_body[3] = {0};
    pose_to_body(mesh->dim, pose, mesh_node(mesh, node), local);
    pose_to_world(mesh->dim, start, local, x);
    if (!expression_at(role->section->velocity, mesh->dim, x, assembly->clock.time, given, error))
        return false;
    pose_rotation(mesh->dim, start, first);
    pose_rotation(mesh->dim, pose, now);
    for (int i = 0; i < 3; i++)
        vector_add(3, given[i], first[i], in_body);
    for (int i = 0; i < 3; i++)
        value[i] = vector_dot(3, now[i], in_body);
    return true;
}

bool side_velocity(const Assembly *assembly, const SideRole *role, int node, double value[3], Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const long body = role->body;
    if (role->type == BOUNDARY_VELOCITY)
        return expression_at(role->section->velocity, mesh->dim, mesh_node(mesh, node), assembly->clock.time,
                             value, error);
    if (!swimming_velocity(assembly, role, node, value, error))
        return false;
    if (boundary_is_permeable(role->section))
        flume_side_velocity(&assembly->flume, role->section, node, value);
    if (body != NO_BODY) {
        double rigid[3];
        rigid_velocity(mesh->dim, assembly->poses + body * POSE_SIZE,
                       assembly->body_velocities + body * DIRECTIONS, mesh_node(mesh, node), rigid);
        vector_add(3, 1, rigid, value);
    }
    return true;
}
