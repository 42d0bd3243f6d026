/* Compares the contacts with those at the start of the step, which are found again from the earlier poses. */
#include "body/coulomb_step.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/restitution.h"
#include "domain/arrays.h"

enum { MOST_LONE_BODIES = 6, PREDICTION_SWEEPS = 200, PREDICTION_ROUNDS = 3 };

/* An overlap is undone by at most this fraction of the body's size in a step, so that bodies which start
 * overlapping are not thrown apart. */
static const double RECOVERY = 1e-5;
/* A change in a gap is put down to the passes' errors if it is below the first fraction of the distance that
 * the solids slide or roll, plus the second of their size. */
static const double TRAVEL_NOISE = 1e-3, SIZE_NOISE = 1e-8;
/* The prediction may overlap by this fraction of the body's size. */
static const double PREDICTION_TOLERANCE = 1e-5;

bool coulomb_is_used(const Frame *frame)
{
    return frame_find(frame, FRAME_BODY_CONTACTS) != NULL;
}

void coulomb_start(const Domain *domain, Frame *frame)
{
    const Case *setup = domain->setup;
    const bool many = setup->body_count > MOST_LONE_BODIES && domain_has_free_body(domain) &&
                      !setup->time.steady && !domain->surface_count && !setup->fluid.fill &&
                      setup->method.body == BODY_IMPLICIT;
    if (!setup->body_count || !(setup->coulomb || many))
        return;
    domain_put_reals(domain, frame, FRAME_BODY_CONTACT_LOAD, NULL);
    domain_put_reals(domain, frame, FRAME_BODY_LUBRICATION, NULL);
    frame_put_reals(frame, FRAME_BODY_CONTACTS, EXTENT(0, CONTACT_ROW_SIZE), NULL);
}

/* The poses at which the contacts were found must be those that `velocities` give. */
static void set_limits(const CoulombContacts *contacts, const CoulombContacts *past, double w0,
                       const double *velocities)
{
    for (int c = 0; c < contacts->count; c++) {
        CoulombContact *contact = &contacts->list[c];
        const Gap *gap = &contact->near.gap;
        const CoulombContact *before = coulomb_match(past, gap->bodies, gap->point);
        if (before && coulomb_match(contacts, gap->bodies, before->near.gap.point) == contact)
            contact->past_gap = before->near.gap.width;
        const double least = before
                                 ? fmin(contact->resting, before->near.gap.width + RECOVERY * contact->size)
                                 : contact->resting;
        contact->gap_at_rest = gap->width - coulomb_speed(contact, 0, velocities) / w0;
        contact->closing = w0 * (least - contact->gap_at_rest);
    }
}

static void read_forces(const CoulombContacts *contacts, const Bodies *bodies, const Frame *frame)
{
    const long count = frame_size(frame, FRAME_BODY_CONTACTS, 0);
    const double *rows = frame_reals(frame, FRAME_BODY_CONTACTS, EXTENT(count, CONTACT_ROW_SIZE), NULL);
    for (long k = 0; rows && k < count; k++) {
        const double *row = rows + k * CONTACT_ROW_SIZE;
        if (!vector_finite(CONTACT_ROW_SIZE, row) || vector_largest(2, row) > bodies->count)
            continue;
        CoulombContact *contact =
            coulomb_match(contacts, (const int[]){(int)row[0], (int)row[1]}, row + CONTACT_POINT);
        for (int axis = 0; contact && axis < bodies->domain->mesh.dim; axis++)
            contact->force[axis] += vector_dot(3, contact->axes[axis], row + CONTACT_FORCE);
    }
}

bool coulomb_find(CoulombContacts *contacts, const Bodies *bodies, const Frame *frame, Error *error)
{
    Proximity *proximity = proximity_new(bodies->domain, frame, bodies->poses, error);
    if (!proximity)
        return false;
    *contacts = coulomb_contacts_at(bodies, frame, proximity, bodies->poses, bodies->velocities);
    if (bodies->clock.levels && contacts->count) {
        const CoulombContacts past =
            coulomb_contacts_at(bodies, frame, proximity, bodies->past_poses, bodies->past_velocities);
        set_limits(contacts, &past, bodies->clock.weights[0], bodies->velocities);
        restitution_set_rebounds(contacts, &past, bodies, frame, proximity);
        read_forces(contacts, bodies, frame);
        free(past.list);
    }
    proximity_free(proximity);
    return true;
}

void coulomb_set_films(const CoulombContacts *contacts, const Bodies *bodies, const double *velocities)
{
    for (int c = 0; c < contacts->count; c++) {
        CoulombContact *contact = &contacts->list[c];
        const double speed = coulomb_speed(contact, 0, velocities);
        contact->film_force =
            bodies->clock.levels
                ? film_force(&contact->film, contact->gap_at_rest, speed, bodies->clock.weights[0])
                : -film_resistance(&contact->film, contact->near.gap.width) * speed;
    }
}

static double final_gap(const CoulombContact *contact, const Bodies *bodies, const double *velocities)
{
    return contact->gap_at_rest + coulomb_speed(contact, 0, velocities) / bodies->clock.weights[0];
}

/* Whether the gap has closed in this step, or would in the next. The gaps decide, and not the speeds, because
 * a body that rolls in a hollow always moves a little toward the wall ahead. */
static bool has_impact(const CoulombContact *contact, const Bodies *bodies, const double *velocities)
{
    const double step = bodies->clock.time - bodies->clock.past[0],
                 gap = final_gap(contact, bodies, velocities);
    const double noise =
        TRAVEL_NOISE * step * coulomb_relative_speed(contact, velocities) + SIZE_NOISE * contact->size;
    const double closed =
        isnan(contact->past_gap) ? -step * coulomb_speed(contact, 0, velocities) : contact->past_gap - gap;
    const bool starts_with_impact = bodies->clock.levels == 1 && contact->force[0] > 0 &&
                                    -step * coulomb_speed(contact, 0, bodies->past_velocities) > noise;
    return starts_with_impact || contact->rebound > 0 || closed > fmax(noise, gap - contact->resting);
}

static void write_rows(const CoulombContacts *contacts, Frame *frame)
{
    int count = 0;
    for (int c = 0; c < contacts->count; c++)
        count += contacts->list[c].force[0] > 0;
    double *row = frame_put_reals(frame, FRAME_BODY_CONTACTS, EXTENT(count, CONTACT_ROW_SIZE), NULL);
    for (int c = 0; c < contacts->count; c++) {
        const CoulombContact *contact = &contacts->list[c];
        if (!(contact->force[0] > 0))
            continue;
        row[0] = contact->near.gap.bodies[0];
        row[1] = contact->near.gap.bodies[1];
        vector_copy(3, contact->near.gap.point, row + CONTACT_POINT);
        for (int axis = 0; axis < 3; axis++)
            vector_add(3, contact->force[axis], contact->axes[axis], row + CONTACT_FORCE);
        row += CONTACT_ROW_SIZE;
    }
}

/* The opposite of each force acts on the wall's side, and its torque is taken about the origin. */
static void write_wall_loads(const CoulombContacts *contacts, const Mesh *mesh, Frame *frame)
{
    double *loads =
        frame_put_reals(frame, FRAME_BODY_WALL_LOADS, EXTENT(mesh->side_count, 2, DIRECTIONS), NULL);
    for (int c = 0; c < contacts->count; c++) {
        const CoulombContact *contact = &contacts->list[c];
        double forces[2][3] = {{0}}, point[3];
        for (int i = 0; i < 3; i++) {
            point[i] = contact->near.gap.point[i] - contact->near.image[i];
            vector_add(3, -contact->force[i], contact->axes[i], forces[0]);
        }
        vector_add(3, -contact->film_force, contact->axes[0], forces[1]);
        for (long k = 0; k < 2 && contact->near.side >= 0; k++)
            rigid_add_force(mesh->dim, (const double[3]){0}, forces[k], point,
                            loads + (2L * contact->near.side + k) * DIRECTIONS);
    }
}

void coulomb_record(const CoulombContacts *contacts, const Bodies *bodies, const double *velocities,
                    Frame *frame)
{
    double *solid = domain_put_reals(bodies->domain, frame, FRAME_BODY_CONTACT_LOAD, NULL);
    coulomb_add_loads(contacts, solid, domain_put_reals(bodies->domain, frame, FRAME_BODY_LUBRICATION, NULL));
    write_rows(contacts, frame);
    write_wall_loads(contacts, &bodies->domain->mesh, frame);
    for (int c = 0; bodies->clock.levels && c < contacts->count; c++) {
        const CoulombContact *contact = &contacts->list[c];
        const bool impact = has_impact(contact, bodies, velocities);
        if (impact || contact->force[0] > 0 ||
            final_gap(contact, bodies, velocities) < contact->resting + contact->film.set_back)
            frame_put_real(frame, FRAME_BODY_CONTACT, bodies->clock.time);
        if (impact)
            frame_put_real(frame, FRAME_BODY_IMPACT, bodies->clock.time);
    }
}

/* Adds to the free velocities those that a normal impulse gives to bodies of unit mass, whose radius of
 * gyration is their radius. Returns the speed of separation that a unit impulse gives. */
static double push(const Bodies *bodies, const Proximity *proximity, const CoulombContact *contact,
                   double impulse)
{
    double compliance = 0;
    for (int k = 0; k < 2 && contact->near.gap.bodies[k] != NO_BODY; k++) {
        const int body = contact->near.gap.bodies[k];
        const double radius = proximity_radius(proximity, body), *load = contact->unit_loads[0][k];
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            if (load[direction] == 0 || !domain_direction_free(bodies->domain, body, direction))
                continue;
            const double effect = load[direction] / (direction < 3 ? 1 : radius * radius);
            bodies->velocities[body * DIRECTIONS + direction] += impulse * effect;
            compliance += effect * load[direction];
        }
    }
    return compliance;
}

/* Projected Gauss-Seidel sweeps, without friction. The impulses are kept in the contacts' normal forces. */
static void project_velocities(const Bodies *bodies, const Proximity *proximity,
                               const CoulombContacts *contacts)
{
    bool changed = true;
    for (int sweep = 0; changed && sweep < PREDICTION_SWEEPS; sweep++) {
        changed = false;
        for (int c = 0; c < contacts->count; c++) {
            CoulombContact *contact = &contacts->list[c];
            const double shortfall = contact->closing - coulomb_speed(contact, 0, bodies->velocities);
            const double compliance =
                shortfall > 0 || contact->force[0] > 0 ? push(bodies, proximity, contact, 0) : 0;
            if (compliance < 1e-6)
                continue;
            const double impulse = fmax(shortfall / compliance, -contact->force[0]);
            push(bodies, proximity, contact, impulse);
            contact->force[0] += impulse;
            changed |=
                fabs(impulse) * compliance > PREDICTION_TOLERANCE * contact->size * bodies->clock.weights[0];
        }
    }
}

static void integrate_poses(const Bodies *bodies)
{
    for (int body = 0; body < bodies->count; body++)
        dynamics_integrate_pose(bodies, body, bodies->velocities + (long)body * DIRECTIONS,
                                bodies->poses + (long)body * POSE_SIZE);
}

/* The first round takes the gaps at the poses that the bodies would have at rest, so that none passes through
 * a solid. Each later one takes them at the last round's result. */
bool coulomb_limit_prediction(const Bodies *bodies, const Frame *frame, Error *error)
{
    Domain before = *bodies->domain;
    if (!(before.mesh.nodes = domain_past(&before, &bodies->clock, frame, FRAME_MESH_NODES, error)))
        return false;
    Proximity *proximity = proximity_new(&before, frame, bodies->past_poses, error);
    if (!proximity)
        return false;
    const long components = (long)bodies->count * DIRECTIONS;
    double *predicted = COPY(double, bodies->velocities, components);
    const CoulombContacts past = coulomb_contacts_at(bodies, frame, proximity, bodies->past_poses, predicted);
    vector_zero(components, bodies->velocities);
    for (int round = 0; round < PREDICTION_ROUNDS &&
                        (!round || vector_distance(components, predicted, bodies->velocities) > 0);
         round++) {
        integrate_poses(bodies);
        const CoulombContacts contacts =
            coulomb_contacts_at(bodies, frame, proximity, bodies->poses, predicted);
        set_limits(&contacts, &past, bodies->clock.weights[0], bodies->velocities);
        vector_copy(components, predicted, bodies->velocities);
        project_velocities(bodies, proximity, &contacts);
        free(contacts.list);
    }
    integrate_poses(bodies);
    free(past.list);
    free(predicted);
    proximity_free(proximity);
    return true;
}
