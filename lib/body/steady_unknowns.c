#include "body/steady_unknowns.h"

#include "base/vector.h"
#include "body/hull_radius.h"
#include "domain/contact_line.h"
#include "frame/arrays.h"
#include "mesh/face_patch.h"

typedef struct {
    bool afloat;
    double sweep[DIRECTIONS]; /* of a unit motion's speed at the hull, the share that is across it */
} Bearing;

static Bearing bearing_of(const Domain *domain, int body, const double *centre, double radius)
{
    const Mesh *mesh = &domain->mesh;
    Bearing bearing = {0};
    double size = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->body != body)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        bearing.afloat |= face_touches_contact_line(domain, face);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            double unit[DIRECTIONS] = {0};
            rigid_add_force(mesh->dim, centre, point.area, point.x, unit);
            size += vector_norm(3, point.area);
            for (int i = 0; i < DIRECTIONS; i++)
                bearing.sweep[i] += fabs(unit[i]) / (i < 3 ? 1 : radius);
        }
    }
    vector_scale(DIRECTIONS, 1 / size, bearing.sweep);
    return bearing;
}

bool steady_unknowns_choose(const Bodies *bodies, const Frame *frame, int body,
                            SteadyUnknown unknowns[DIRECTIONS], Error *error)
{
    const Domain *domain = bodies->domain;
    const BodySection *section = &domain->setup->bodies[body];
    const FluidSection *fluid = &domain->setup->fluid;
    const Mesh *mesh = &domain->mesh;
    const double *pose = bodies->poses + (long)body * POSE_SIZE, radius = hull_radius(domain, body, pose);
    const double *velocity = frame_reals(frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), error);
    double gravity[3];
    if (!velocity || !expression_at(fluid->gravity, 0, NULL, 0, gravity, error))
        return false;
    const Bearing bearing = bearing_of(domain, body, pose, radius);
    bool pivoted = true;
    for (int i = 0; i < 3; i++) {
        unknowns[i].placed = expression_uses(section->force, (Variable)(VARIABLE_X + i)) ||
                             (bearing.afloat && i == mesh->dim - 1);
        pivoted &= unknowns[i].placed || !domain_direction_free(domain, body, i);
    }
    const Inertia *inertia = &bodies->inertias[body];
    const double lever = vector_norm(3, inertia->centre) > 1e-6 * radius ? radius : 0;
    const double weight = inertia->mass * vector_norm(3, gravity) * lever;
    const double speed = vector_largest((long)mesh->node_count * mesh->dim, velocity);
    for (int i = 3; i < DIRECTIONS; i++) {
        const bool sprung = i == DIRECTION_ANGLE && expression_uses(section->torque, VARIABLE_ANGLE);
        const bool round = bearing.sweep[i] < 1e-3;
        unknowns[i].placed = sprung || (pivoted && weight > 0) || (!round && (pivoted || bearing.afloat));
        /* About the most torque that a turn of a radian could add, so that a pass goes the stable way. */
        if (unknowns[i].placed && !sprung)
            unknowns[i].drag = weight + pow(radius, mesh->dim - 1) *
                                            (10 * fluid->viscosity * speed +
                                             fluid->density * radius *
                                                 (3 * speed * speed + radius * vector_norm(3, gravity)));
    }
    return true;
}
