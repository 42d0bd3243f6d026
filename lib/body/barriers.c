/* Compares the two solids' quadratic segments in pairs. Two segments are closest either at an end of one of
 * them, or where the distance along one turns from falling to rising. Most pairs are ruled out
 * together, in a binary tree of runs of segments: by the runs' bounding circles, or because their normals
 * cannot point at each other. */
#include "body/barriers.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/solids.h"
#include "fem/rigid.h"
#include "mesh/face_projection.h"

enum { MOST_ROOT_STEPS = 60, MOST_PENDING = 128 };

/* Segments that meet at more than this angle, in radians, make a corner. */
static const double CORNER_ANGLE = 0.02;
/* A distance whose derivative by arc length is smaller than this is stationary. */
static const double LEVEL_SLOPE = 1e-9;

/* Bounds on a run of consecutive segments, whose two halves are the next run and the run at `second`. */
typedef struct {
    double centre[2], radius;
    double tangent[2], turn; /* no unit tangent differs from this one by more; a corner adds 2 */
    int segment, second;     /* a run of one segment has second = 0 */
} BarrierRun;

/* One end of a segment. */
typedef struct {
    double inward[2]; /* the unit tangent that points into the segment */
    double onward[2]; /* the one that points into its neighbour, or zero if there is none */
    bool corner;      /* convex, or a free end */
} BarrierEnd;

typedef struct {
    double points[3][2];
    BarrierEnd ends[2];
    double radius;    /* about the middle point */
    double turn;      /* bounds the change of the unit tangent from the start, as far as the neighbours' */
    double curvature; /* its mean, which is positive if the solid is convex */
    bool straight;
} BarrierSegment;

/* The outline of one solid. */
typedef struct {
    int count;
    BarrierSegment *own, *placed; /* [count]: in the body's axes, and in the world's at `pose` */
    BarrierRun *own_runs, *runs;  /* [2 count - 1], likewise */
    double pose[POSE_SIZE], radius;
} Barrier;

struct Barriers {
    const Domain *domain;
    Barrier *solids; /* [1 + body_count]: the container, and then the bodies */
};

typedef struct {
    const int *pair;
    double range;
    bool lists; /* if not, the range shrinks to the least distance found */
    int count;
    Gap *gaps;
} BarrierSearch;

static double cross(const double a[2], const double b[2])
{
    return a[0] * b[1] - a[1] * b[0];
}

/* The point and the unit tangent at xi, which runs from -1 to 1. */
static void segment_at(const double points[3][2], double xi, double point[2], double tangent[2])
{
    for (int i = 0; i < 2; i++) {
        const double b = (points[2][i] - points[0][i]) / 2,
                     c = (points[2][i] + points[0][i]) / 2 - points[1][i];
        point[i] = points[1][i] + xi * (b + xi * c);
        tangent[i] = b + 2 * xi * c;
    }
    vector_scale(2, 1 / vector_norm(2, tangent), tangent);
}

/* The segment's points, and its own tangents. */
static BarrierSegment bare_segment(const SolidLoop *loop, long k)
{
    BarrierSegment segment = {0};
    for (int n = 0; n < 3; n++)
        vector_copy(2, loop->curve.points[2 * k + n], segment.points[n]);
    const BarrierSegment *filled = &segment;
    for (int end = 0; end < 2; end++) {
        double point[2];
        segment_at(filled->points, 2 * end - 1, point, segment.ends[end].inward);
        vector_scale(2, 1 - 2 * end, segment.ends[end].inward);
        segment.radius = fmax(segment.radius, vector_distance(2, point, segment.points[1]));
    }
    segment.turn = hypot(segment.ends[0].inward[0] + segment.ends[1].inward[0],
                         segment.ends[0].inward[1] + segment.ends[1].inward[1]);
    segment.curvature = cross(segment.ends[0].inward, segment.ends[1].inward) / (2 * segment.radius);
    segment.straight = segment.turn < LEVEL_SLOPE;
    return segment;
}

/* With an axis of symmetry, whatever lies on it or beyond it is left out. */
static bool is_barrier(const Domain *domain, const SolidLoop *loop, long k, const double *poses)
{
    const int side = loop->sides[k], axis = domain->mesh.axis;
    const double length = loop->curve.arc_length[k + 1] - loop->curve.arc_length[k];
    if (side == NO_SIDE || !(length > 0))
        return false;
    bool off_axis = axis == NO_AXIS;
    for (int n = 0; !off_axis && n < 3; n++) {
        double x[3] = {loop->curve.points[2 * k + n][0], loop->curve.points[2 * k + n][1]};
        if (loop->body != NO_BODY)
            pose_to_world(2, poses + (long)loop->body * POSE_SIZE, loop->curve.points[2 * k + n], x);
        off_axis = x[1 - axis] > 1e-8 * length;
    }
    const BoundaryType type = domain->roles[side].type;
    return off_axis && (type == BOUNDARY_WALL || type == BOUNDARY_SLIP || type == BOUNDARY_VELOCITY);
}

/* The fluid is on the left, so the outline turns right at a convex corner. `neighbour` may be NULL. */
static void join_end(BarrierSegment *segment, int end, const BarrierSegment *neighbour)
{
    BarrierEnd *own = &segment->ends[end];
    if (neighbour)
        vector_copy(2, neighbour->ends[1 - end].inward, own->onward);
    const double right_turn =
        atan2((2 * end - 1) * cross(own->inward, own->onward), -vector_dot(2, own->inward, own->onward));
    own->corner = !neighbour || right_turn > CORNER_ANGLE;
    segment->turn += own->corner ? 2 : fmax(0, right_turn);
}

static void add_loop(Barrier *barrier, const Domain *domain, const SolidLoop *loop, const double *poses)
{
    const int count = loop->curve.count;
    BarrierSegment *segments = NEW(BarrierSegment, count);
    bool *solid = NEW(bool, count);
    for (int k = 0; k < count; k++) {
        solid[k] = is_barrier(domain, loop, k, poses);
        segments[k] = bare_segment(loop, k);
    }
    for (int k = 0; k < count; k++) {
        if (!solid[k])
            continue;
        for (int end = 0; end < 2; end++) {
            const int next = (k + count + 2 * end - 1) % count;
            join_end(&segments[k], end, solid[next] ? &segments[next] : NULL);
        }
        for (int n = 0; n < 3; n++)
            barrier->radius = fmax(barrier->radius, vector_norm(2, segments[k].points[n]));
        APPEND(barrier->own, barrier->count, segments[k]);
    }
    free(segments);
    free(solid);
}

/* Fills the run at `index` and those within it. */
// NOLINTNEXTLINE(misc-no-recursion)
static void bound_run(Barrier *barrier, int index, int first, int count)
{
    const BarrierSegment *segment = &barrier->own[first + count / 2];
    const double *centre = segment->points[count == 1], *tangent = segment->ends[0].inward;
    BarrierRun *run = &barrier->own_runs[index];
    *run = (BarrierRun){{centre[0], centre[1]}, segment->radius, {tangent[0], tangent[1]},
                        segment->turn,          first,           0};
    if (count == 1)
        return;
    run->second = index + 2 * (count / 2);
    bound_run(barrier, index + 1, first, count / 2);
    bound_run(barrier, run->second, first + count / 2, count - count / 2);
    for (const BarrierSegment *own = barrier->own + first; own < barrier->own + first + count; own++) {
        run->radius = fmax(run->radius, vector_distance(2, centre, own->points[1]) + own->radius);
        run->turn = fmax(run->turn, vector_distance(2, tangent, own->ends[0].inward) + own->turn);
    }
}

Barriers *barriers_read(const Domain *domain, const Frame *frame, Error *error)
{
    const double *poses = domain_reals(domain, frame, FRAME_BODY_POSE, error);
    Solids solids = {0};
    if (!poses || !solids_read(&solids, domain, frame, error))
        return NULL;
    Barriers *barriers = NEW(Barriers, 1);
    *barriers = (Barriers){domain, NEW(Barrier, 1 + domain->setup->body_count)};
    for (int k = 0; k < solids.count; k++)
        add_loop(&barriers->solids[1 + solids.loops[k].body], domain, &solids.loops[k], poses);
    solids_clear(&solids);
    for (Barrier *barrier = barriers->solids; barrier <= barriers->solids + domain->setup->body_count;
         barrier++) {
        barrier->own_runs = NEW(BarrierRun, 2 * barrier->count);
        if (barrier->count)
            bound_run(barrier, 0, 0, barrier->count);
    }
    return barriers;
}

void barriers_free(Barriers *barriers)
{
    if (!barriers)
        return;
    for (int k = 0; k <= barriers->domain->setup->body_count; k++) {
        free(barriers->solids[k].own);
        free(barriers->solids[k].placed);
        free(barriers->solids[k].own_runs);
        free(barriers->solids[k].runs);
    }
    free(barriers->solids);
    free(barriers);
}

double barriers_radius(const Barriers *barriers, int body)
{
    return barriers->solids[1 + body].radius;
}

/* `turn` is the cosine and the sine of the angle. */
static void rotate(const double turn[2], double x[2])
{
    const double first = turn[0] * x[0] - turn[1] * x[1];
    x[1] = turn[1] * x[0] + turn[0] * x[1];
    x[0] = first;
}

static const Barrier *place(Barriers *barriers, int body, const double *poses)
{
    static const double unmoved[POSE_SIZE];
    Barrier *barrier = &barriers->solids[1 + body];
    const double *pose = body == NO_BODY ? unmoved : poses + (long)body * POSE_SIZE;
    if (!barrier->placed) {
        barrier->placed = NEW(BarrierSegment, barrier->count);
        barrier->runs = NEW(BarrierRun, 2 * barrier->count);
    } else if (vector_distance(POSE_SIZE, pose, barrier->pose) == 0)
        return barrier;
    vector_copy(POSE_SIZE, pose, barrier->pose);
    const double turn[2] = {cos(pose[POSE_TURN]), sin(pose[POSE_TURN])};
    for (int k = 0; k < barrier->count; k++) {
        BarrierSegment *segment = &barrier->placed[k];
        *segment = barrier->own[k];
        for (int n = 0; n < 3; n++) {
            rotate(turn, segment->points[n]);
            vector_add(2, 1, pose, segment->points[n]);
        }
        for (int end = 0; end < 2; end++) {
            rotate(turn, segment->ends[end].inward);
            rotate(turn, segment->ends[end].onward);
        }
    }
    for (int k = 0; k < 2 * barrier->count - 1; k++) {
        BarrierRun *run = &barrier->runs[k];
        *run = barrier->own_runs[k];
        rotate(turn, run->centre);
        rotate(turn, run->tangent);
        vector_add(2, 1, pose, run->centre);
    }
    return barrier;
}

static FaceProjection project(const BarrierSegment *segment, const double x[2])
{
    if (segment->straight) {
        const double *start = segment->points[0], *end = segment->points[2];
        const double chord[2] = {end[0] - start[0], end[1] - start[1]};
        FaceProjection foot = {.offset = {x[0] - start[0], x[1] - start[1]}};
        const double along = vector_dot(2, foot.offset, chord) / vector_dot(2, chord, chord);
        foot.xi[0] = along < 0 ? -1 : along > 1 ? 1 : 2 * along - 1;
        vector_add(2, -(1 + foot.xi[0]) / 2, chord, foot.offset);
        foot.distance = vector_norm(2, foot.offset);
        return foot;
    }
    return project_on_face(
        1, (const double *const[]){segment->points[0], segment->points[1], segment->points[2]}, 2, x);
}

/* Whether an end is its outline's locally closest point to one that lies at `sign` times the offset. */
static bool is_closest(const BarrierEnd *end, double sign, const FaceProjection *foot)
{
    const double tolerance = LEVEL_SLOPE * foot->distance;
    return sign * vector_dot(2, end->inward, foot->offset) <= tolerance &&
           sign * vector_dot(2, end->onward, foot->offset) <= tolerance;
}

/* Takes the point x of one solid and its foot on the other. `reversed` says that x is on the second.
 * `curvature` is the sum of both solids' there. */
static void record(BarrierSearch *search, const double x[2], const FaceProjection *foot, bool reversed,
                   bool is_gap, double curvature)
{
    if (!(foot->distance < search->range))
        return;
    if (!search->lists)
        search->range = foot->distance;
    if (!search->lists || !is_gap || foot->distance == 0)
        return;
    Gap gap = {{search->pair[0], search->pair[1]},
               foot->distance,
               {x[0], x[1]},
               {0},
               curvature > 0 ? 1 / curvature : 0};
    vector_add(2, (reversed ? -1 : 1) / foot->distance, foot->offset, gap.normal);
    vector_add(2, reversed ? -1 : 0, foot->offset, gap.point);
    APPEND(search->gaps, search->count, gap);
}

/* Projects both ends of a segment on the other, and gives the distance's derivative along the segment at
 * each. A corner over a face makes a gap even if it is not a minimum, so that a flat side rests on both of
 * its ends. Returns false if both feet are at the same end of the other segment. */
static bool compare_ends(BarrierSearch *search, const BarrierSegment *segment, const BarrierSegment *other,
                         bool reversed, double slopes[2])
{
    double feet = 0;
    for (long end = 0; end < 2; end++) {
        const BarrierEnd *own = &segment->ends[end];
        const FaceProjection foot = project(other, segment->points[2 * end]);
        const BarrierEnd *theirs = fabs(foot.xi[0]) == 1 ? &other->ends[foot.xi[0] > 0] : NULL;
        const bool over_face = !theirs || !theirs->corner;
        record(search, segment->points[2 * end], &foot, reversed,
               (!theirs || is_closest(theirs, 1, &foot)) &&
                   ((own->corner && over_face) || is_closest(own, -1, &foot)),
               own->corner || !over_face ? INFINITY : segment->curvature + other->curvature);
        slopes[end] = (end ? -1 : 1) * vector_dot(2, own->inward, foot.offset) / foot.distance;
        feet += foot.xi[0];
    }
    return fabs(feet) < 2;
}

/* Finds the zero of the distance's derivative along a segment, by false position in the Illinois form. */
static void compare_interiors(BarrierSearch *search, const BarrierSegment *segment,
                              const BarrierSegment *other, bool reversed, double slopes[2])
{
    double bracket[2] = {-1, 1}, x[2], tangent[2];
    FaceProjection foot;
    for (int k = 0, moved = -1; k < MOST_ROOT_STEPS; k++) {
        const double xi = (bracket[0] * slopes[1] - bracket[1] * slopes[0]) / (slopes[1] - slopes[0]);
        segment_at(segment->points, xi, x, tangent);
        foot = project(other, x);
        const double slope = vector_dot(2, tangent, foot.offset) / foot.distance;
        if (!(fabs(slope) > 0.1 * LEVEL_SLOPE))
            break;
        const int end = slope > 0;
        slopes[1 - end] *= end == moved ? 0.5 : 1;
        slopes[end] = slope;
        bracket[end] = xi;
        moved = end;
    }
    record(search, x, &foot, reversed, fabs(foot.xi[0]) < 1 && !(segment->straight && other->straight),
           segment->curvature + other->curvature);
}

/* At a gap, both outlines are normal to the line between its ends, or have a corner. Outlines that cross need
 * not be parallel, and matter only to the clearance. */
static bool may_hold_gap(const BarrierSearch *search, const BarrierRun *a, const BarrierRun *b)
{
    const double offset[2] = {a->centre[0] - b->centre[0], a->centre[1] - b->centre[1]};
    const double distance = vector_norm(2, offset), radii = a->radius + b->radius;
    return distance <= radii + search->range &&
           fabs(vector_dot(2, a->tangent, offset)) <= radii + a->turn * (distance + radii) &&
           fabs(vector_dot(2, b->tangent, offset)) <= radii + b->turn * (distance + radii) &&
           (fabs(cross(a->tangent, b->tangent)) <= a->turn + b->turn + LEVEL_SLOPE ||
            (!search->lists && distance <= radii));
}

/* Of one long straight segment, only the part opposite the other run counts. */
static BarrierRun part_opposite(const Barrier *barrier, const BarrierRun *run, const BarrierRun *other)
{
    const BarrierSegment *segment = &barrier->placed[run->segment];
    if (run->second || !segment->straight || other->radius >= run->radius)
        return *run;
    const FaceProjection foot = project(segment, other->centre);
    const double margin =
        (1 - fabs(foot.xi[0])) * vector_distance(2, segment->points[0], segment->points[2]) / 2;
    BarrierRun part = *run;
    part.radius = other->radius;
    part.turn = margin > other->radius ? 0 : run->turn;
    for (int i = 0; i < 2; i++)
        part.centre[i] = other->centre[i] - foot.offset[i];
    return part;
}

static void compare_segments(BarrierSearch *search, const BarrierSegment *a, const BarrierSegment *b)
{
    for (int reversed = 0; reversed < 2; reversed++) {
        double slopes[2];
        if (compare_ends(search, reversed ? b : a, reversed ? a : b, reversed, slopes) &&
            slopes[0] < -LEVEL_SLOPE && slopes[1] > LEVEL_SLOPE)
            compare_interiors(search, reversed ? b : a, reversed ? a : b, reversed, slopes);
    }
}

/* Descends both trees, and always halves the larger run. */
static void compare_solids(BarrierSearch *search, Barriers *barriers, const double *poses)
{
    const Barrier *a = place(barriers, search->pair[0], poses), *b = place(barriers, search->pair[1], poses);
    int pending[MOST_PENDING][2];
    pending[0][0] = pending[0][1] = 0;
    for (int count = a->count && b->count; count;) {
        count--;
        const BarrierRun *runs[2] = {&a->runs[pending[count][0]], &b->runs[pending[count][1]]};
        const BarrierRun first = part_opposite(a, runs[0], runs[1]),
                         second = part_opposite(b, runs[1], runs[0]);
        if (!may_hold_gap(search, &first, &second))
            continue;
        const int halved = !runs[0]->second || (runs[1]->second && runs[1]->radius > runs[0]->radius);
        if (!runs[halved]->second) {
            compare_segments(search, &a->placed[runs[0]->segment], &b->placed[runs[1]->segment]);
            continue;
        }
        pending[count + 1][halved] = pending[count][halved] + 1;
        pending[count + 1][!halved] = pending[count][!halved];
        pending[count][halved] = runs[halved]->second;
        count += 2;
    }
}

double barriers_clearance(Barriers *barriers, const int pair[2], const double *poses, double range)
{
    BarrierSearch search = {.pair = pair, .range = range};
    compare_solids(&search, barriers, poses);
    return search.range;
}

Gap *barriers_gaps(Barriers *barriers, const int pair[2], const double *poses, double range, int *count)
{
    BarrierSearch search = {.pair = pair, .range = range, .lists = true};
    compare_solids(&search, barriers, poses);
    *count = search.count;
    return search.gaps;
}
