/* Walks round each ring of the mesh's faces, copies the fixed ones, and bridges the gaps between them. */
#include "tracking/solid_outline.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/contact_line.h"
#include "domain/solids.h"
#include "fem/rigid.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"
#include "tracking/face_rings.h"

enum { BEND_SEGMENTS = 8, LID_SEGMENTS = 8 };

/* Walls carry on to a circle whose radius is this many times the diagonal of the mesh. */
static const double REACH = 4;
/* A curved wall carries on along its osculating circle through this angle, and then straight. */
static const double BEND = M_PI / 3;
/* A smooth shape's segments are joined in pairs for as long as no pair turns by more than this angle. */
static const double SEGMENT_TURN = 0.21;

/* The thickness that a thin wall is given, as a fraction of its faces' length. */
static const double THIN_WALL = 0.01;

typedef struct {
    double values[SOLID_ROW_SIZE];
} SolidRow;

typedef struct {
    const Domain *domain;
    const double *poses;
    Vec2 centre;
    double radius;
    int loop, body, count;
    SolidRow *rows;
    bool enclosed; /* some loop of the container is anticlockwise */
} OutlineBuilder;

static Vec2 row_point(const SolidRow *row, long index)
{
    return vec2_at(row->values + SOLID_POINTS + 2 * index);
}

/* A straight segment that continues the last one only lengthens it. */
static void add_segment(OutlineBuilder *builder, int side, Vec2 a, Vec2 middle, Vec2 b)
{
    SolidRow *last = builder->count ? &builder->rows[builder->count - 1] : NULL;
    if (last && last->values[SOLID_LOOP] == builder->loop && last->values[SOLID_SIDE] == side) {
        const Vec2 start = row_point(last, 0);
        if (vec2_distance_to_segment(row_point(last, 1), start, b) + vec2_distance_to_segment(a, start, b) +
                vec2_distance_to_segment(middle, start, b) <
            1e-10 * vec2_distance(start, b)) {
            a = start;
            middle = vec2_between(start, b, 0.5);
            builder->count--;
        }
    }
    APPEND(builder->rows, builder->count,
           (SolidRow){{builder->loop, builder->body, side, a.x, a.y, middle.x, middle.y, b.x, b.y}});
}

static void add_line(OutlineBuilder *builder, int side, Vec2 a, Vec2 b)
{
    add_segment(builder, side, a, vec2_between(a, b, 0.5), b);
}

static bool is_fixed(const Domain *domain, const Face *face)
{
    const SideRole *role = domain_role(domain, face);
    return role->body == NO_BODY && role->type != BOUNDARY_SURFACE;
}

/* How a wall carries on beyond its last face: a bend, which may be empty, and then a ray. */
typedef struct {
    int segments;
    Vec2 points[2 * BEND_SEGMENTS + 1], direction;
} WallExtension;

static Vec2 rotated(Vec2 a, double angle)
{
    return vec2_add(vec2_times(cos(angle), a), -sin(angle), vec2_right(a));
}

static bool is_lip(const Domain *domain, const Face *face, const Face *beyond)
{
    const SideRole *role = domain_role(domain, face), *surface = domain_role(domain, beyond);
    return surface->type == BOUNDARY_SURFACE && face_pins_contact_line(domain, face) &&
           !face_is_level_floor(&domain->mesh, face) && !side_is_pinned(domain, role) &&
           !domain_on_axis(domain, face) && contact_angle_of(domain, role, surface->section) == M_PI / 2;
}

/* `end` is the face's node, 0 or 2, at which it meets the face `beyond`. */
static WallExtension continue_wall(const OutlineBuilder *builder, const Face *face, int end,
                                   const Face *beyond)
{
    const Mesh *mesh = &builder->domain->mesh;
    const Vec2 start = ring_face_point(mesh, face, 2 - end), middle = ring_face_point(mesh, face, 1),
               last = ring_face_point(mesh, face, end);
    const double turn = vec2_angle(vec2_minus(middle, start), vec2_minus(last, middle)),
                 curvature = 2 * sin(turn) / vec2_distance(start, last);
    WallExtension wall = {0, {last}, vec2_unit(vec2_minus(last, start))};
    if (is_lip(builder->domain, face, beyond))
        wall.direction = vec2_times(end ? 1 : -1, vec2_right(wall.direction));
    else if (fabs(curvature) * builder->radius > 2) {
        const double step = copysign(BEND, curvature) / (2 * BEND_SEGMENTS);
        wall.direction = rotated(wall.direction, turn);
        for (int n = 0; n < 2 * BEND_SEGMENTS; n++) {
            wall.points[n + 1] =
                vec2_add(wall.points[n], 2 * sin(step / 2) / curvature, rotated(wall.direction, step / 2));
            wall.direction = rotated(wall.direction, step);
        }
        wall.segments = BEND_SEGMENTS;
    }
    return wall;
}

static Vec2 ray_start(const WallExtension *wall)
{
    return wall->points[2L * wall->segments];
}

static Vec2 ray_end(const OutlineBuilder *builder, const WallExtension *wall)
{
    const Vec2 from = vec2_minus(ray_start(wall), builder->centre);
    const double along = vec2_dot(from, wall->direction);
    return vec2_add(ray_start(wall),
                    sqrt(along * along + builder->radius * builder->radius - vec2_dot(from, from)) - along,
                    wall->direction);
}

/* Goes anticlockwise round the far circle, all the way if the two points are the same. */
static void add_lid(OutlineBuilder *builder, Vec2 from, Vec2 to)
{
    const Vec2 radius = vec2_minus(from, builder->centre);
    const double between = vec2_angle(radius, vec2_minus(to, builder->centre)),
                 angle = between > 0 ? between : between + 2 * M_PI;
    const int count = (int)ceil(angle / (2 * M_PI) * LID_SEGMENTS);
    for (int k = 1; k <= count; k++) {
        const Vec2 next = k < count ? vec2_add(builder->centre, 1, rotated(radius, angle * k / count)) : to;
        add_line(builder, NO_SIDE, from, next);
        from = next;
    }
}

/* Joins the end of one wall to the start of the next, over the free surface that lies between them. Walls
 * that converge, or that face each other as they do across a bubble, end where they meet. */
static void add_open_top(OutlineBuilder *builder, const WallExtension *up, int up_side,
                         const WallExtension *down, int down_side)
{
    Vec2 top = ray_end(builder, up), other = ray_end(builder, down);
    const double meeting = vec2_ray_to_segment(ray_start(up), up->direction, ray_start(down), other);
    const bool crossing = fabs(vec2_cross(up->direction, down->direction)) > 1e-9 && isfinite(meeting),
               facing =
                   vec2_dot(up->direction, down->direction) < 0 &&
                   vec2_distance_to_segment(ray_start(down), ray_start(up), top) < 1e-7 * builder->radius,
               closed = crossing || facing;
    if (closed)
        top = other = facing ? vec2_between(ray_start(up), ray_start(down), 0.5)
                             : vec2_add(ray_start(up), meeting, up->direction);
    for (long k = 0; k < up->segments; k++)
        add_segment(builder, up_side, up->points[2 * k], up->points[2 * k + 1], up->points[2 * k + 2]);
    add_line(builder, up_side, ray_start(up), top);
    if (!closed)
        add_lid(builder, top, other);
    add_line(builder, down_side, other, ray_start(down));
    for (long k = down->segments; k > 0; k--)
        add_segment(builder, down_side, down->points[2 * k], down->points[2 * k - 1],
                    down->points[2 * k - 2]);
}

/* Bridges the faces that follow fixed face k, up to the next fixed one. If they are all hulls, a body is
 * attached to the wall or lies on the axis, which goes straight on behind it. */
static void add_bridge(OutlineBuilder *builder, const FaceRings *rings, int ring, int k)
{
    const Domain *domain = builder->domain;
    bool open = false;
    int end = k + 1;
    for (; !is_fixed(domain, ring_face(rings, ring, end)); end++)
        open |= domain_role(domain, ring_face(rings, ring, end))->type == BOUNDARY_SURFACE;
    const Face *last = ring_face(rings, ring, k), *next = ring_face(rings, ring, end);
    if (open) {
        const WallExtension up = continue_wall(builder, last, 2, ring_face(rings, ring, k + 1)),
                            down = continue_wall(builder, next, 0, ring_face(rings, ring, end - 1));
        add_open_top(builder, &up, last->side, &down, next->side);
    } else if (end > k + 1)
        add_line(builder, last->side, ring_face_point(&domain->mesh, last, 2),
                 ring_face_point(&domain->mesh, next, 0));
}

static void add_container_ring(OutlineBuilder *builder, const FaceRings *rings, int ring)
{
    const Mesh *mesh = &builder->domain->mesh;
    const int first = builder->count;
    for (int k = 0; k < ring_size(rings, ring); k++) {
        const Face *face = ring_face(rings, ring, k);
        if (!is_fixed(builder->domain, face))
            continue;
        add_segment(builder, face->side, ring_face_point(mesh, face, 0), ring_face_point(mesh, face, 1),
                    ring_face_point(mesh, face, 2));
        add_bridge(builder, rings, ring, k);
    }
    double area = 0;
    for (int k = first; k < builder->count; k++)
        area += vec2_cross(row_point(&builder->rows[k], 0), row_point(&builder->rows[k], 2));
    builder->enclosed |= area > 0;
    builder->loop++;
}

static Vec2 hull_point(const OutlineBuilder *builder, const Face *face, int index)
{
    const Mesh *mesh = &builder->domain->mesh;
    double local[3];
    pose_to_body(2, builder->poses + (long)builder->body * POSE_SIZE,
                 mesh_node(mesh, mesh_outward_node(mesh, face, index)), local);
    return vec2_at(local);
}

/* A hull that ends on a wall or on the axis is closed behind it. */
static void add_meshed_hull(OutlineBuilder *builder, const FaceRings *rings, int ring)
{
    const Domain *domain = builder->domain;
    for (int k = 0; k < ring_size(rings, ring); k++) {
        const Face *face = ring_face(rings, ring, k);
        if (domain_role(domain, face)->body != builder->body)
            continue;
        const Vec2 last = hull_point(builder, face, 2);
        add_segment(builder, face->side, hull_point(builder, face, 0), hull_point(builder, face, 1), last);
        int end = k + 1;
        while (domain_role(domain, ring_face(rings, ring, end))->body != builder->body)
            end++;
        if (end == k + 1)
            continue;
        const Vec2 next = hull_point(builder, ring_face(rings, ring, end), 0),
                   behind = vec2_add(vec2_between(last, next, 0.5), -0.1, vec2_right(vec2_minus(next, last)));
        add_line(builder, NO_SIDE, last, behind);
        add_line(builder, NO_SIDE, behind, next);
    }
    builder->loop++;
}

static bool turns_gently(const Outline *hull, long stride)
{
    bool gentle = hull->count % stride == 0;
    for (long n = 0; gentle && n < 2L * hull->count; n += stride) {
        const Vec2 middle = vec2_at(hull->points[(n + stride) % (2L * hull->count)]),
                   next = vec2_at(hull->points[(n + 2 * stride) % (2L * hull->count)]);
        gentle = fabs(vec2_angle(vec2_minus(middle, vec2_at(hull->points[n])), vec2_minus(next, middle))) <
                 SEGMENT_TURN / 2;
    }
    return gentle;
}

static bool add_shaped_hull(OutlineBuilder *builder, int side, Error *error)
{
    const BodySection *section = &builder->domain->setup->bodies[builder->body];
    Outline hull;
    if (!outline_of_shape(&hull, &section->shape, error))
        return fail_within(error, "%s", section->origin);
    long stride = 1;
    while (shape_boundary(&section->shape) != SHAPE_BOUNDARY_FLAT && turns_gently(&hull, 2 * stride))
        stride *= 2;
    for (long n = 0; n < 2L * hull.count; n += 2 * stride)
        add_segment(builder, side, vec2_at(hull.points[n]), vec2_at(hull.points[n + stride]),
                    vec2_at(hull.points[n + 2 * stride]));
    outline_clear(&hull);
    builder->loop++;
    return true;
}

/* The one side of a body that has a `shape`, or NO_SIDE if its hull is known only from the mesh. */
static int shaped_side(const Domain *domain, int body)
{
    int found = NO_SIDE, count = 0;
    for (int side = 0; side < domain->mesh.side_count; side++)
        if (domain->roles[side].body == body) {
            found = side;
            count++;
        }
    return count == 1 && shape_is_given(&domain->setup->bodies[body].shape) ? found : NO_SIDE;
}

bool solid_outline_is_known(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    bool known = true;
    for (const Face *face = mesh->faces; known && face < mesh->faces + mesh->face_count; face++) {
        const int body = domain_role(domain, face)->body;
        known = body == NO_BODY || !face_touches_contact_line(domain, face) ||
                shaped_side(domain, body) != NO_SIDE;
    }
    return known;
}

/* A thin wall has two faces in one place. Their nodes, but for one that they share at the wall's tip, are
 * moved apart, so that the wall has an inside. Returns the mesh's nodes with that change, which the caller
 * frees. */
static double *thicken_thin_walls(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    double *nodes = COPY(double, mesh->nodes, 2L * mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const Vec2 chord = vec2_minus(ring_face_point(mesh, face, 2), ring_face_point(mesh, face, 0));
        for (const Face *other = mesh->faces; other < mesh->faces + mesh->face_count; other++) {
            const Vec2 offset =
                vec2_minus(vec2_at(mesh_face_middle(mesh, face)), vec2_at(mesh_face_middle(mesh, other)));
            for (int k = 0;
                 k < 3 && other != face && vec2_dot(offset, offset) < 1e-12 * vec2_dot(chord, chord); k++)
                if (mesh_outward_node(mesh, face, k) != mesh_outward_node(mesh, other, 2 - k))
                    vec2_put(vec2_add(ring_face_point(mesh, face, k),
                                      -THIN_WALL * vec2_distance(ring_face_point(mesh, face, 1),
                                                                 ring_face_point(mesh, face, 0)),
                                      vec2_unit(vec2_right(chord))),
                             nodes + 2L * mesh_outward_node(mesh, face, k));
        }
    }
    return nodes;
}

bool solid_outline_make(const Domain *given, const double *poses, Frame *frame, Error *error)
{
    Domain thickened = *given;
    thickened.mesh.nodes = thicken_thin_walls(given);
    const Domain *domain = &thickened;
    double low[3], high[3];
    const double diagonal = mesh_bounds(&domain->mesh, low, high);
    OutlineBuilder builder = {.domain = domain,
                              .poses = poses,
                              .centre = vec2_between(vec2_at(low), vec2_at(high), 0.5),
                              .radius = REACH * diagonal,
                              .body = NO_BODY};
    for (long body = 0; body < domain->setup->body_count; body++)
        builder.radius =
            fmax(builder.radius, 2 * vec2_distance(builder.centre, vec2_at(poses + body * POSE_SIZE)));
    FaceRings rings = face_rings_of(&domain->mesh);
    for (int ring = 0; ring < rings.count; ring++)
        add_container_ring(&builder, &rings, ring);
    if (!builder.enclosed) {
        const Vec2 start = {builder.centre.x + builder.radius, builder.centre.y};
        add_lid(&builder, start, start);
        builder.loop++;
    }
    bool ok = true;
    for (builder.body = 0; ok && builder.body < domain->setup->body_count; builder.body++) {
        const int side = shaped_side(domain, builder.body);
        ok = side == NO_SIDE || add_shaped_hull(&builder, side, error);
        for (int ring = 0; side == NO_SIDE && ring < rings.count; ring++)
            add_meshed_hull(&builder, &rings, ring);
    }
    if (ok)
        frame_put(frame, FRAME_SOLID_OUTLINE, ARRAY_REAL, EXTENT(builder.count, SOLID_ROW_SIZE),
                  builder.rows);
    face_rings_clear(&rings);
    free(builder.rows);
    free(thickened.mesh.nodes);
    return ok;
}
