/* Gives each narrow place its axes, its Jacobian and the coefficients of its pair of solids. */
#include "body/coulomb.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/rheology.h"
#include "domain/solids.h"

/* A body is looked round for this many times the distance that it covers in a step. */
static const double TRAVELS = 2;

static double girth_of(const Bodies *bodies, const Proximity *proximity, int body)
{
    const SetBack *set_back = &bodies->domain->setup->bodies[body].set_back;
    return set_back->depth > 0 ? set_back->girth : proximity_radius(proximity, body);
}

/* A hull that is not set back keeps its `gap`, or the default for one. */
static double resting_gap(const Bodies *bodies, const Frame *frame, int body)
{
    return body == NO_BODY || bodies->domain->setup->bodies[body].set_back.depth > 0
               ? 0
               : gaps_resting(bodies->domain, frame, body);
}

static void set_axes(const double normal[3], double axes[3][3])
{
    const double across[3] = {fabs(normal[2]) > 0.7, 0, fabs(normal[2]) <= 0.7};
    vector_copy(3, normal, axes[0]);
    vector_cross(across, normal, axes[1]);
    vector_scale(3, 1 / vector_norm(3, axes[1]), axes[1]);
    vector_cross(axes[0], axes[1], axes[2]);
}

/* Each body feels the force at its own end of the gap. */
static void set_unit_loads(const Domain *domain, const double *poses, CoulombContact *contact)
{
    const Gap *gap = &contact->near.gap;
    for (int k = 0; k < 2 && gap->bodies[k] != NO_BODY; k++) {
        double point[3];
        for (int i = 0; i < 3; i++)
            point[i] = gap->point[i] - k * (gap->width * gap->normal[i] + contact->near.image[i]);
        for (int axis = 0; axis < domain->mesh.dim; axis++) {
            double *load = contact->unit_loads[axis][k];
            rigid_add_force(domain->mesh.dim, poses + (long)gap->bodies[k] * POSE_SIZE, contact->axes[axis],
                            point, load);
            for (int direction = 0; direction < DIRECTIONS; direction++)
                load[direction] *= !domain_direction_exists(domain, direction) ? 0 : k ? -1 : 1;
        }
    }
}

/* A formula that fails here has already been reported by assemble. */
static void set_wall(const Bodies *bodies, CoulombContact *contact)
{
    const Nearness *near = &contact->near;
    const BoundarySection *side = near->side == NO_SIDE ? NULL : bodies->domain->roles[near->side].section;
    if (!side)
        return;
    contact->friction = side->friction;
    contact->restitution = side->restitution;
    double point[3], velocity[3] = {0};
    for (int i = 0; i < 3; i++)
        point[i] = near->gap.point[i] - near->gap.width * near->gap.normal[i] - near->image[i];
    if (side->velocity && expression_at(side->velocity, bodies->domain->mesh.dim, point, bodies->clock.time,
                                        velocity, &(Error){0}))
        for (int axis = 1; axis < 3; axis++)
            contact->wall_velocity[axis] = vector_dot(3, contact->axes[axis], velocity);
}

/* Whether the liquid wets the first body at the gap. */
static bool is_wet(const Domain *domain, const Gap *gap)
{
    const Mesh *mesh = &domain->mesh;
    const double depth = domain->setup->bodies[gap->bodies[0]].set_back.depth;
    bool wet = !domain->surface_count && !domain->directions;
    for (const Face *face = mesh->faces; !wet && face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->body != gap->bodies[0])
            continue;
        const double *middle = mesh_face_middle(mesh, face);
        wet =
            vector_distance(mesh->dim, middle, gap->point) <
            depth + 1.5 * vector_distance(mesh->dim, middle, mesh_node(mesh, mesh_face_node(mesh, face, 0)));
    }
    return wet;
}

/* There is a film between curved, wet surfaces that do not slip. About an axis, one that is off the axis is a
 * cylinder's, bent into a ring. */
static void set_film(const Domain *domain, CoulombContact *contact)
{
    const Gap *gap = &contact->near.gap;
    double set_back = 0;
    bool acts = gap->rolling_radius > 0 &&
                (contact->near.side == NO_SIDE || domain->roles[contact->near.side].type != BOUNDARY_SLIP);
    for (int k = 0; k < 2 && gap->bodies[k] != NO_BODY; k++) {
        const BodySection *section = &domain->setup->bodies[gap->bodies[k]];
        set_back += section->set_back.depth;
        acts &= section->fluid_load && section->slip == 0;
    }
    if (!acts || set_back == 0 || !is_wet(domain, gap))
        return;
    const int axis = domain->mesh.axis;
    const double ring = axis == NO_AXIS ? 0 : fabs(gap->point[1 - axis]);
    const bool spherical = domain->mesh.dim == 3 || (axis != NO_AXIS && ring < set_back);
    const double length = spherical || axis == NO_AXIS ? 1 : 2 * M_PI * ring;
    contact->film =
        film_make(spherical, length * viscosity_least(domain), gap->rolling_radius, set_back, contact->size);
}

static CoulombContact contact_at(const Bodies *bodies, const Frame *frame, const Proximity *proximity,
                                 const double *poses, const Nearness *near)
{
    CoulombContact contact = {.near = *near, .size = INFINITY, .past_gap = NAN};
    set_axes(near->gap.normal, contact.axes);
    set_unit_loads(bodies->domain, poses, &contact);
    set_wall(bodies, &contact);
    for (int k = 0; k < 2 && near->gap.bodies[k] != NO_BODY; k++) {
        const int body = near->gap.bodies[k];
        const BodySection *section = &bodies->domain->setup->bodies[body];
        contact.friction = fmax(contact.friction, section->friction);
        contact.restitution = fmax(contact.restitution, section->restitution);
        contact.resting = fmax(contact.resting, resting_gap(bodies, frame, body));
        contact.size = fmin(contact.size, girth_of(bodies, proximity, body));
    }
    set_film(bodies->domain, &contact);
    return contact;
}

CoulombContacts coulomb_contacts_at(const Bodies *bodies, const Frame *frame, Proximity *proximity,
                                    const double *poses, const double *velocities)
{
    const double step = bodies->clock.levels ? bodies->clock.time - bodies->clock.past[0] : 0;
    double *reaches = NEW(double, bodies->count);
    for (int body = 0; body < bodies->count; body++) {
        const double *velocity = velocities + (long)body * DIRECTIONS;
        const double speed =
            vector_norm(3, velocity) + vector_norm(3, velocity + 3) * proximity_radius(proximity, body);
        reaches[body] = FILM_RANGE / 2 * girth_of(bodies, proximity, body) +
                        resting_gap(bodies, frame, body) + TRAVELS * speed * step;
    }
    int count;
    Nearness *places = proximity_find(proximity, poses, reaches, &count);
    CoulombContacts contacts = {count, NEW(CoulombContact, count)};
    for (int c = 0; c < count; c++)
        contacts.list[c] = contact_at(bodies, frame, proximity, poses, &places[c]);
    free(places);
    free(reaches);
    return contacts;
}

static int compare_pair(const CoulombContact *contact, const int bodies[2])
{
    const int *own = contact->near.gap.bodies;
    return own[0] != bodies[0] ? own[0] - bodies[0] : own[1] - bodies[1];
}

CoulombContact *coulomb_match(const CoulombContacts *contacts, const int bodies[2], const double point[3])
{
    int low = 0;
    for (int high = contacts->count; low < high;) {
        const int middle = (low + high) / 2;
        if (compare_pair(&contacts->list[middle], bodies) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    CoulombContact *nearest = NULL;
    for (int c = low; c < contacts->count && compare_pair(&contacts->list[c], bodies) == 0; c++)
        if (!nearest || vector_distance(3, contacts->list[c].near.gap.point, point) <
                            vector_distance(3, nearest->near.gap.point, point))
            nearest = &contacts->list[c];
    return nearest;
}

double coulomb_speed(const CoulombContact *contact, int axis, const double *velocities)
{
    const int *bodies = contact->near.gap.bodies;
    double speed = -contact->wall_velocity[axis];
    for (int k = 0; k < 2 && bodies[k] != NO_BODY; k++)
        speed +=
            vector_dot(DIRECTIONS, contact->unit_loads[axis][k], velocities + (long)bodies[k] * DIRECTIONS);
    return speed;
}

double coulomb_relative_speed(const CoulombContact *contact, const double *velocities)
{
    const int *bodies = contact->near.gap.bodies;
    double surfaces[3], centres[3] = {0};
    for (int axis = 0; axis < 3; axis++)
        surfaces[axis] = coulomb_speed(contact, axis, velocities);
    for (int k = 0; k < 2 && bodies[k] != NO_BODY; k++)
        vector_add(3, k ? -1 : 1, velocities + (long)bodies[k] * DIRECTIONS, centres);
    return fmax(vector_norm(3, surfaces), vector_norm(3, centres));
}

void coulomb_add_loads(const CoulombContacts *contacts, double *solid, double *fluid)
{
    for (int c = 0; c < contacts->count; c++) {
        const CoulombContact *contact = &contacts->list[c];
        for (int k = 0; k < 2 && contact->near.gap.bodies[k] != NO_BODY; k++) {
            const long first = (long)contact->near.gap.bodies[k] * DIRECTIONS;
            vector_add(DIRECTIONS, contact->film_force, contact->unit_loads[0][k], fluid + first);
            for (int axis = 0; axis < 3; axis++)
                vector_add(DIRECTIONS, contact->force[axis], contact->unit_loads[axis][k], solid + first);
        }
    }
}
