/* A round body is a point with a radius, which is compared with another such point or with a solid's faces.
 * Two other solids are compared by body/barriers.h, or by body/gaps.h if the frame has no outlines. */
#include "body/proximity.h"

#include "base/list.h"
#include "base/vector.h"
#include "body/barriers.h"
#include "body/solid_faces.h"
#include "case/contact_rules.h"
#include "case/shape_geometry.h"
#include "domain/solids.h"
#include "fem/rigid.h"

struct Proximity {
    const Domain *domain;
    const double *mesh_poses;
    SolidFaces *solids; /* [1 + body_count] */
    Barriers *barriers; /* NULL without outlines, or if every body is round */
    double *radii;      /* [body_count] */
};

typedef struct {
    Proximity *proximity;
    const double *poses;
    double *shifted; /* a copy of the poses, in which one may be replaced by a periodic image */
    int count;
    Nearness *list;
} ProximitySearch;

static const BodySection *section_of(const Proximity *proximity, int body)
{
    return &proximity->domain->setup->bodies[body];
}

static bool is_round(const Proximity *proximity, int body)
{
    return body != NO_BODY && shape_is_round(&section_of(proximity, body)->shape);
}

static double depth_of(const Proximity *proximity, int body)
{
    return body == NO_BODY ? 0 : section_of(proximity, body)->set_back.depth;
}

static double find_radius(const Proximity *proximity, int body)
{
    if (is_round(proximity, body))
        return shape_girth(body_true_shape(section_of(proximity, body)));
    const SolidFaces *solid = &proximity->solids[1 + body];
    double radius = 0;
    for (int f = 0; f < solid->count; f++)
        for (int k = 0; k < MOST_FACE_NODES; k++)
            radius = fmax(radius, vector_norm(3, solid->faces[f].nodes[k]));
    return radius + depth_of(proximity, body);
}

Proximity *proximity_new(const Domain *domain, const Frame *frame, const double *mesh_poses, Error *error)
{
    const int count = domain->setup->body_count;
    Proximity *proximity = NEW(Proximity, 1);
    *proximity = (Proximity){.domain = domain, .mesh_poses = mesh_poses, .radii = NEW(double, count)};
    bool all_round = true;
    for (int body = 0; body < count; body++)
        all_round &= is_round(proximity, body);
    Solids checked = {0};
    const bool ok = all_round || !domain->outline
                        ? solids_read(&checked, domain, frame, error)
                        : (proximity->barriers = barriers_read(domain, frame, error)) != NULL;
    solids_clear(&checked);
    if (!ok) {
        proximity_free(proximity);
        return NULL;
    }
    proximity->solids = solid_faces_new(domain, mesh_poses);
    for (int body = 0; body < count; body++)
        proximity->radii[body] = find_radius(proximity, body);
    return proximity;
}

void proximity_free(Proximity *proximity)
{
    if (!proximity)
        return;
    solid_faces_free(proximity->solids, proximity->domain->setup->body_count);
    barriers_free(proximity->barriers);
    free(proximity->radii);
    free(proximity);
}

double proximity_radius(const Proximity *proximity, int body)
{
    return proximity->radii[body];
}

static void exchange_bodies(Nearness *near)
{
    Gap *gap = &near->gap;
    const int first = gap->bodies[0];
    gap->bodies[0] = gap->bodies[1];
    gap->bodies[1] = first;
    vector_add(3, -gap->width, gap->normal, gap->point);
    vector_add(3, -1, near->image, gap->point);
    vector_scale(3, -1, gap->normal);
    vector_scale(3, -1, near->image);
}

/* Adds a gap whose two ends lie `margins` inside the true surfaces. */
static void record(ProximitySearch *search, Nearness near, const double margins[2])
{
    vector_add(3, -margins[0], near.gap.normal, near.gap.point);
    near.gap.width -= margins[0] + margins[1];
    if (near.gap.bodies[1] > near.gap.bodies[0])
        exchange_bodies(&near);
    APPEND(search->list, search->count, near);
}

static const double *pose_of(const ProximitySearch *search, int body)
{
    return search->poses + (long)body * POSE_SIZE;
}

static void compare_round_bodies(ProximitySearch *search, const NeighbourPair *pair)
{
    const int a = pair->balls[0], b = pair->balls[1];
    const double radii[2] = {search->proximity->radii[a], search->proximity->radii[b]};
    Nearness near = {.gap = {.bodies = {a, b}, .rolling_radius = 1 / (1 / radii[0] + 1 / radii[1])},
                     .side = NO_SIDE};
    for (int i = 0; i < 3; i++) {
        near.image[i] = pair->image[i];
        near.gap.point[i] = pose_of(search, a)[i];
        near.gap.normal[i] = pose_of(search, a)[i] - pose_of(search, b)[i] - pair->image[i];
    }
    near.gap.width = vector_norm(3, near.gap.normal);
    if (!(near.gap.width > 0))
        return;
    vector_scale(3, 1 / near.gap.width, near.gap.normal);
    record(search, near, radii);
}

/* Records the feet of a round body's centre on another solid. `points` are its images in that solid's axes.
 */
static void compare_centre(ProximitySearch *search, Nearness near, int point_count, const double *points,
                           double range)
{
    const Proximity *proximity = search->proximity;
    const int body = near.gap.bodies[0], other = near.gap.bodies[1];
    const double margins[2] = {proximity->radii[body], depth_of(proximity, other)};
    double rotation[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    if (other != NO_BODY)
        pose_rotation(proximity->domain->mesh.dim, pose_of(search, other), rotation);
    int count;
    SolidFoot *feet = solid_faces_feet(&proximity->solids[1 + other], point_count, points,
                                       range + margins[0] + margins[1], &count);
    for (int k = 0; k < count; k++) {
        const double curvature = 1 / margins[0] + feet[k].curvature;
        near.side = other == NO_BODY ? feet[k].face->side : NO_SIDE;
        near.gap.width = feet[k].distance;
        near.gap.rolling_radius = curvature > 0 ? 1 / curvature : 0;
        for (int i = 0; i < 3; i++) {
            near.gap.point[i] = pose_of(search, body)[i];
            near.gap.normal[i] = vector_dot(3, rotation[i], feet[k].offset) / feet[k].distance;
            near.image[i] = other == NO_BODY ? near.gap.point[i] - feet[k].x[i] : near.image[i];
        }
        record(search, near, margins);
    }
    free(feet);
}

/* The side of the wall's face that is nearest to a gap's point. */
static int wall_side(const Proximity *proximity, const Nearness *near)
{
    double x[3];
    for (int i = 0; i < 3; i++)
        x[i] = near->gap.point[i] - near->image[i] - 0.99 * near->gap.width * near->gap.normal[i];
    int count;
    SolidFoot *feet = solid_faces_feet(proximity->solids, 1, x, near->gap.width / 2, &count);
    const int side = count ? feet[0].face->side : NO_SIDE;
    free(feet);
    return side;
}

/* If the gap starts at a corner of a polygon's meshed hull, moves it to the true corner, and returns true. */
static bool move_to_true_corner(const ProximitySearch *search, Gap *gap)
{
    const BodySection *section = section_of(search->proximity, gap->bodies[0]);
    if (search->proximity->domain->mesh.dim != 2 || section->set_back.depth == 0 ||
        shape_boundary(&section->shape) != SHAPE_BOUNDARY_FLAT)
        return false;
    int sides = 0;
    double *inner = shape_outline(&section->shape, &sides, &(Error){0}),
           *outer = shape_outline(&section->set_back.solid, &sides, &(Error){0}), local[3], corner[3];
    pose_to_body(2, pose_of(search, gap->bodies[0]), gap->point, local);
    long k = 0;
    while (k < sides && vector_distance(2, local, inner + 4 * k) > 1e-6 * section->set_back.depth)
        k++;
    if (k < sides) {
        pose_to_world(2, pose_of(search, gap->bodies[0]), outer + 4 * k, corner);
        gap->width += vector_dot(2, gap->normal, corner) - vector_dot(2, gap->normal, gap->point);
        vector_copy(2, corner, gap->point);
    }
    free(inner);
    free(outer);
    return k < sides;
}

/* Records a gap between two meshed hulls, or between one and a wall. */
static void record_meshed(ProximitySearch *search, Nearness near)
{
    const Proximity *proximity = search->proximity;
    const bool wall = near.gap.bodies[1] == NO_BODY;
    const double own = depth_of(proximity, near.gap.bodies[0]),
                 other = depth_of(proximity, near.gap.bodies[1]);
    if (near.gap.rolling_radius > 0 && wall)
        near.gap.rolling_radius += own;
    const double margins[2] = {wall && move_to_true_corner(search, &near.gap) ? 0 : own, other};
    record(search, near, margins);
}

static void compare_outlines(ProximitySearch *search, const int pair[2], const double image[3], double range)
{
    Proximity *proximity = search->proximity;
    double *moved = search->shifted + (long)pair[0] * POSE_SIZE;
    vector_add(3, -1, image, moved);
    int count;
    Gap *gaps = barriers_gaps(proximity->barriers, pair, search->shifted,
                              range + depth_of(proximity, pair[0]) + depth_of(proximity, pair[1]), &count);
    vector_copy(3, pose_of(search, pair[0]), moved);
    for (int k = 0; k < count; k++) {
        Nearness near = {gaps[k], {image[0], image[1], image[2]}, NO_SIDE};
        vector_add(3, 1, image, near.gap.point);
        near.side = pair[1] == NO_BODY ? wall_side(proximity, &near) : NO_SIDE;
        record_meshed(search, near);
    }
    free(gaps);
}

/* Carries a gap of the mesh to the search's poses, with its normal unchanged. */
static void carry_gap(const ProximitySearch *search, Gap *gap)
{
    const int dim = search->proximity->domain->mesh.dim;
    double ends[2][3];
    for (int k = 0; k < 2; k++) {
        double local[3];
        vector_copy(3, gap->point, ends[k]);
        vector_add(3, -k * gap->width, gap->normal, ends[k]);
        if (gap->bodies[k] == NO_BODY)
            continue;
        pose_to_body(dim, search->proximity->mesh_poses + (long)gap->bodies[k] * POSE_SIZE, ends[k], local);
        pose_to_world(dim, pose_of(search, gap->bodies[k]), local, ends[k]);
    }
    vector_copy(3, ends[0], gap->point);
    gap->width = vector_dot(3, gap->normal, ends[0]) - vector_dot(3, gap->normal, ends[1]);
}

static void compare_in_mesh(ProximitySearch *search, int body, double range)
{
    const Proximity *proximity = search->proximity;
    int count;
    Gap *gaps = gaps_find(proximity->domain, body, range + 2 * depth_of(proximity, body), &count);
    for (int k = 0; k < count; k++) {
        Nearness near = {.gap = gaps[k]};
        near.side = gaps[k].bodies[1] == NO_BODY ? wall_side(proximity, &near) : NO_SIDE;
        carry_gap(search, &near.gap);
        if (!is_round(proximity, gaps[k].bodies[1]))
            record_meshed(search, near);
    }
    free(gaps);
}

static void compare_with_walls(ProximitySearch *search, int body, double range)
{
    const Proximity *proximity = search->proximity;
    double images[MOST_IMAGES][3];
    if (!proximity->solids->count)
        return;
    const int count = neighbours_images(proximity->domain, pose_of(search, body),
                                        proximity->solids->faces->bound.centre, images);
    for (int k = 0; k < count; k++)
        if (is_round(proximity, body))
            vector_add(3, 1, pose_of(search, body), images[k]);
        else if (proximity->barriers)
            compare_outlines(search, (const int[]){body, NO_BODY},
                             (const double[]){-images[k][0], -images[k][1], 0}, range);
    if (is_round(proximity, body))
        compare_centre(search, (Nearness){.gap = {.bodies = {body, NO_BODY}}}, count, (const double *)images,
                       range);
}

static void compare_bodies(ProximitySearch *search, const NeighbourPair *pair, double range)
{
    const Proximity *proximity = search->proximity;
    const bool round[2] = {is_round(proximity, pair->balls[0]), is_round(proximity, pair->balls[1])};
    if (round[0] && round[1])
        compare_round_bodies(search, pair);
    else if (round[0] || round[1]) {
        Nearness near = {.gap = {.bodies = {pair->balls[round[1]], pair->balls[round[0]]}}};
        double centre[3], local[3] = {0};
        for (int i = 0; i < 3; i++) {
            near.image[i] = round[0] ? pair->image[i] : -pair->image[i];
            centre[i] = pose_of(search, near.gap.bodies[0])[i] - near.image[i];
        }
        pose_to_body(proximity->domain->mesh.dim, pose_of(search, near.gap.bodies[1]), centre, local);
        compare_centre(search, near, 1, local, range);
    } else if (proximity->barriers)
        compare_outlines(search, pair->balls, pair->image, range);
}

static int compare_pairs(const void *first, const void *second)
{
    const Gap *a = &((const Nearness *)first)->gap, *b = &((const Nearness *)second)->gap;
    for (int k = 0; k < 2; k++)
        if (a->bodies[k] != b->bodies[k])
            return a->bodies[k] - b->bodies[k];
    for (int i = 0; i < 3 && a->width == b->width; i++)
        if (a->point[i] != b->point[i])
            return a->point[i] < b->point[i] ? -1 : 1;
    return (a->width > b->width) - (a->width < b->width);
}

/* A gap may be found from both solids, or from two faces. The narrowest is kept. */
static void sort_and_merge(ProximitySearch *search)
{
    Nearness *list = search->list;
    if (!list)
        return;
    qsort(list, (size_t)search->count, sizeof *list, compare_pairs);
    int kept = 0;
    for (int k = 0; k < search->count; k++) {
        const Gap *gap = &list[k].gap;
        const double reach = 0.05 * search->proximity->radii[gap->bodies[0]];
        bool listed = false;
        for (int j = kept - 1;
             j >= 0 && list[j].gap.bodies[0] == gap->bodies[0] && list[j].gap.bodies[1] == gap->bodies[1];
             j--)
            listed |= vector_distance(3, list[j].gap.point, gap->point) < reach &&
                      vector_dot(3, list[j].gap.normal, gap->normal) > 0.9;
        if (!listed)
            list[kept++] = list[k];
    }
    search->count = kept;
}

Nearness *proximity_find(Proximity *proximity, const double *poses, const double *reaches, int *count)
{
    const int bodies = proximity->domain->setup->body_count;
    ProximitySearch search = {
        .proximity = proximity, .poses = poses, .shifted = COPY(double, poses, (long)bodies *POSE_SIZE)};
    Ball *balls = NEW(Ball, bodies);
    for (int body = 0; body < bodies; body++) {
        vector_copy(3, pose_of(&search, body), balls[body].centre);
        balls[body].radius = proximity->radii[body] + reaches[body];
        compare_with_walls(&search, body, 2 * reaches[body]);
        if (!proximity->barriers && !is_round(proximity, body))
            compare_in_mesh(&search, body, 2 * reaches[body]);
    }
    int pair_count;
    NeighbourPair *pairs = neighbours_find(proximity->domain, bodies, balls, &pair_count);
    for (int k = 0; k < pair_count; k++)
        compare_bodies(&search, &pairs[k], reaches[pairs[k].balls[0]] + reaches[pairs[k].balls[1]]);
    sort_and_merge(&search);
    free(pairs);
    free(balls);
    free(search.shifted);
    *count = search.count;
    return search.list;
}
