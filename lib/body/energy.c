/* Sums |P|^2 / (2 m) + L . omega / 2 - m g . (x - datum) over the bodies. P is the linear momentum, x the
 * mass centre, and L the angular momentum about x. */
#include "body/energy.h"

#include "base/vector.h"
#include "body/dynamics.h"
#include "body/link_loads.h"
#include "domain/tank_motion.h"

bool body_energy(const Domain *domain, const Frame *frame, const double datum[3], BodyEnergy *energy,
                 Error *error)
{
    Bodies bodies;
    double gravity[3];
    if (!bodies_view(&bodies, domain, frame, error) ||
        !tank_gravity(domain, bodies.clock.time, gravity, error))
        return false;
    *energy = (BodyEnergy){0};
    for (long body = 0; body < bodies.count; body++) {
        const Inertia *inertia = &bodies.inertias[body];
        const double *pose = bodies.poses + body * POSE_SIZE,
                     *velocity = bodies.velocities + body * DIRECTIONS;
        double momentum[DIRECTIONS], position[3];
        dynamics_momentum(domain->mesh.dim, inertia, pose, velocity, momentum);
        dynamics_mass_centre_offset(domain->mesh.dim, inertia, pose, position);
        vector_add(3, 1, pose, position);
        bodies_add_travel(&bodies, body, position);
        vector_add(3, -1, datum, position);
        const double kinetic =
            (inertia->mass > 0 ? vector_dot(3, momentum, momentum) / (2 * inertia->mass) : 0) +
            vector_dot(3, momentum + 3, velocity + 3) / 2;
        energy->kinetic += kinetic;
        energy->total += kinetic - inertia->mass * vector_dot(3, gravity, position);
    }
    energy->total += link_loads_energy(&bodies.links, bodies.poses);
    return true;
}
