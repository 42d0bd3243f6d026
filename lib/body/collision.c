/* Follows each pair by conservative advancement: no point moves further between two samples of the path than
 * the clearance at the first. */
#include "body/collision.h"

#include "base/list.h"
#include "base/vector.h"
#include "body/trajectory.h"
#include "case/shape_geometry.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

enum { MOST_SAMPLES = 1000, MOST_SHORTENINGS = 12 };

/* Solids whose clearance is below this fraction of the body's radius touch or cross. */
static const double TOUCHING = 1e-7;
/* The fraction of a pair's `start` that its path must keep. */
static const double LEAST_CLEARANCE = 0.25;

static bool is_free(const Domain *domain, int body)
{
    bool any = false;
    for (int direction = 0; body != NO_BODY && direction < DIRECTIONS; direction++)
        any |= domain_direction_free(domain, body, direction);
    return any;
}

/* Returns whether every pair is apart. */
static bool list_pairs(Collisions *collisions, const Bodies *bodies, const Frame *frame)
{
    const Domain *domain = bodies->domain;
    bool apart = true;
    for (int body = 0; body < bodies->count; body++)
        for (int other = NO_BODY; other < body; other++) {
            if (!is_free(domain, body) && !is_free(domain, other))
                continue;
            SolidPair pair = {
                .bodies = {body, other},
                .resting = fmax(gaps_resting(domain, frame, body), gaps_resting(domain, frame, other))};
            pair.start =
                barriers_clearance(collisions->barriers, pair.bodies, bodies->past_poses, pair.resting);
            if (pair.start < fmin(pair.resting / 2, TOUCHING * barriers_radius(collisions->barriers, body)))
                apart = false;
            else
                APPEND(collisions->pairs, collisions->count, pair);
        }
    return apart;
}

bool collisions_start(Collisions *collisions, const Bodies *bodies, const Frame *frame, Error *error)
{
    const Domain *domain = bodies->domain;
    *collisions = (Collisions){0};
    if (!bodies->clock.levels || domain->mesh.dim != 2 || !frame_find(frame, FRAME_SOLID_OUTLINE) ||
        !domain_has_free_body(domain) || (!domain->directions && trajectory_is_used(domain->setup)))
        return true;
    if (!(collisions->barriers = barriers_read(domain, frame, error)))
        return false;
    if (!list_pairs(collisions, bodies, frame) && !domain->directions)
        collisions_clear(collisions);
    return true;
}

void collisions_clear(Collisions *collisions)
{
    barriers_free(collisions->barriers);
    free(collisions->pairs);
    *collisions = (Collisions){0};
}

/* A bound on how far one outline moves relative to the other over the step. */
static double relative_travel(const Collisions *collisions, const Bodies *bodies, const SolidPair *pair,
                              const double *poses)
{
    double shift[2] = {0}, swing = 0;
    for (int k = 0; k < 2 && pair->bodies[k] != NO_BODY; k++) {
        const long body = pair->bodies[k];
        const double *from = bodies->past_poses + body * POSE_SIZE, *to = poses + body * POSE_SIZE;
        vector_add(2, k ? -1 : 1, to, shift);
        vector_add(2, k ? 1 : -1, from, shift);
        if (!shape_is_round(&bodies->domain->setup->bodies[body].shape))
            swing += fabs(to[POSE_TURN] - from[POSE_TURN]) * barriers_radius(collisions->barriers, (int)body);
    }
    return vector_norm(2, shift) + swing;
}

/* The fraction of the step at which the pair is first found too close, or INFINITY. */
static double collision_time(const Collisions *collisions, const Bodies *bodies, const SolidPair *pair,
                             const double *poses)
{
    const long size = (long)bodies->count * POSE_SIZE;
    const double travel = relative_travel(collisions, bodies, pair, poses),
                 least = LEAST_CLEARANCE * pair->start;
    double *between = NEW(double, size), fraction = 0, clearance = pair->start;
    while (clearance >= least && (1 - fraction) * travel > clearance - least) {
        fraction = fmin(1, fraction + fmax((clearance - least / 2) / travel, 1.0 / MOST_SAMPLES));
        for (long k = 0; k < size; k++)
            between[k] = bodies->past_poses[k] + fraction * (poses[k] - bodies->past_poses[k]);
        clearance = barriers_clearance(collisions->barriers, pair->bodies, between, travel + pair->start);
    }
    free(between);
    return clearance < least ? fraction : INFINITY;
}

bool collisions_check(const Collisions *collisions, const Bodies *bodies, const double *poses, Error *error)
{
    const BodySection *sections = bodies->domain->setup->bodies;
    for (const SolidPair *pair = collisions->pairs; pair < collisions->pairs + collisions->count; pair++) {
        if (isinf(collision_time(collisions, bodies, pair, poses)))
            continue;
        error_raise(error, FAILURE_COLLISION, "'%s', at %s, would pass into ", sections[pair->bodies[0]].name,
                    place_name(2, bodies->past_poses + (long)pair->bodies[0] * POSE_SIZE).text);
        if (pair->bodies[1] == NO_BODY)
            error_append(error, "a wall");
        else
            error_append(error, "'%s'", sections[pair->bodies[1]].name);
        error_append(error,
                     ". Use a shorter time.step or a larger `gap`, and check that no prescribed motion "
                     "leaves it without room");
        return false;
    }
    return true;
}

/* Scales the body's displacement over the step in its free directions, and changes its velocity to suit. */
static void shorten(const Bodies *bodies, int body, double factor)
{
    double *pose = bodies->poses + (long)body * POSE_SIZE,
           *velocity = bodies->velocities + (long)body * DIRECTIONS;
    const double *past = bodies->past_poses + (long)body * POSE_SIZE;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        const int i = direction == DIRECTION_ANGLE ? POSE_TURN : direction;
        if (domain_direction_free(bodies->domain, body, direction))
            velocity[direction] -= (1 - factor) * (pose[i] - past[i]) * bodies->clock.weights[0];
    }
    dynamics_integrate_pose(bodies, body, velocity, pose);
}

void collisions_limit_prediction(const Collisions *collisions, const Bodies *bodies)
{
    bool clear = false;
    for (int round = 0; !clear && round < MOST_SHORTENINGS; round++) {
        clear = true;
        for (const SolidPair *pair = collisions->pairs; pair < collisions->pairs + collisions->count;
             pair++) {
            const double fraction = collision_time(collisions, bodies, pair, bodies->poses);
            for (int k = 0; isfinite(fraction) && k < 2 && pair->bodies[k] != NO_BODY; k++)
                shorten(bodies, pair->bodies[k], fraction / 2);
            clear &= isinf(fraction);
        }
    }
}
