/* Marks the points at which the mesh's boundary joins or leaves each solid, samples the solids with those
 * marks among their vertices, and copies the wetted vertices between the marks. */
#include "tracking/liquid_shape.h"

#include "base/list.h"
#include "tracking/face_rings.h"

enum { ON_SURFACE = -1 };

/* A point of a solid at which a ring of the mesh's faces joins it or leaves it. */
typedef struct {
    int part;
    double arc;
    Vec2 x;
    int vertex; /* its index in the solid's polygon */
} SolidMark;

typedef struct {
    const Domain *domain;
    const Mesh *mesh;
    const SolidParts *parts;
    const double *poses;
    FaceRings rings;
    int *loops; /* [face_count], in the rings' order: the solid's loop, or ON_SURFACE */
    SolidMark
        *marks; /* [face_count][2]: for each face's start and end, with NO_PART where there is no mark */
    int mark_count;
    LiquidShape shape;
} ShapeBuilder;

static void add_solid_vertex(LiquidShape *shape, int loop, int part, Vec2 x)
{
    int count = shape->solids.list[loop].count;
    APPEND(shape->parts[loop], count, part);
    APPEND(shape->solids.list[loop].points, shape->solids.list[loop].count, x);
}

static SolidMark *next_mark(const ShapeBuilder *builder, int part)
{
    SolidMark *next = NULL;
    for (SolidMark *mark = builder->marks; mark < builder->marks + builder->mark_count; mark++)
        if (mark->part == part && mark->vertex < 0 && (!next || mark->arc < next->arc))
            next = mark;
    return next;
}

/* A mark that nearly falls on a sample takes its place. A straight segment needs no sample at its middle. */
static void sample_part(ShapeBuilder *builder, int p)
{
    const SolidPart *part = &builder->parts->list[p];
    const Outline *curve = &part->curve;
    const double tolerance = 1e-9 * outline_length(curve);
    const Polygon *polygon = &builder->shape.solids.list[part->loop];
    SolidMark *mark = next_mark(builder, p);
    double last = -INFINITY;
    for (int n = 0; n <= 2 * curve->count; n++) {
        const double arc = (curve->arc_length[n / 2] + curve->arc_length[(n + 1) / 2]) / 2;
        for (; mark && mark->arc <= arc + tolerance; mark = next_mark(builder, p)) {
            if (mark->arc > last + tolerance)
                add_solid_vertex(&builder->shape, part->loop, p, mark->x);
            mark->vertex = polygon->count - 1;
            last = mark->arc;
        }
        const bool straight =
            n % 2 && vec2_distance_to_segment(vec2_at(curve->points[n]), vec2_at(curve->points[n - 1]),
                                              vec2_at(curve->points[n + 1])) < tolerance;
        if (n < 2 * curve->count && !straight && arc > last + tolerance)
            add_solid_vertex(&builder->shape, part->loop, p, part_sample(part, builder->poses, n));
    }
}

static void sample_solids(ShapeBuilder *builder)
{
    const int count = builder->parts->loop_count;
    builder->shape.solids = (Polygons){count, NEW(Polygon, count)};
    builder->shape.parts = NEW(int *, count);
    for (int p = 0; p < builder->parts->count; p++)
        sample_part(builder, p);
}

static int part_of_face(const ShapeBuilder *builder, const Face *face)
{
    const Vec2 middle = ring_face_point(builder->mesh, face, 1);
    return domain_role(builder->domain, face)->type == BOUNDARY_SURFACE
               ? NO_PART
               : solid_parts_find(builder->parts, builder->poses, face->side, 1, &middle);
}

/* A point at a part's end is marked at the start of the next. */
static SolidMark mark_at(const ShapeBuilder *builder, const Face *face, int end)
{
    const Vec2 x = ring_face_point(builder->mesh, face, end),
               points[] = {x, x, ring_face_point(builder->mesh, face, 1)};
    const int p = solid_parts_find(builder->parts, builder->poses, face->side, COUNT_OF(points), points);
    const SolidPart *part = &builder->parts->list[p];
    const double length = outline_length(&part->curve),
                 arc = part_nearest(part, builder->poses, x, length / 2);
    SolidMark mark =
        arc < length * (1 - 1e-9) ? (SolidMark){p, arc, x, -1} : (SolidMark){part->after, 0, x, -1};
    mark.x = part_point(&builder->parts->list[mark.part], builder->poses, mark.arc);
    return mark;
}

static bool is_open_gap(const ShapeBuilder *builder, const Face *face, int end, const SolidMark *mark)
{
    const Vec2 x = ring_face_point(builder->mesh, face, end);
    return vec2_distance(mark->x, x) >
           OPEN_GAP * vec2_distance(x, ring_face_point(builder->mesh, face, 2 - end));
}

/* Where two solids meet, as a hull does the axis, both take the same point, unless they have parted. */
static void mark_ring(ShapeBuilder *builder, int ring)
{
    const FaceRings *rings = &builder->rings;
    const long first = rings->first[ring], size = ring_size(rings, ring);
    for (long f = first; f < first + size; f++) {
        const int part = part_of_face(builder, &rings->faces[f]);
        builder->loops[f] = part == NO_PART ? ON_SURFACE : builder->parts->list[part].loop;
        builder->marks[2 * f].part = builder->marks[2 * f + 1].part = NO_PART;
    }
    for (long f = first, before = first + size - 1; f < first + size; before = f++) {
        if (builder->loops[f] == builder->loops[before])
            continue;
        SolidMark *leaves = &builder->marks[2 * before + 1], *joins = &builder->marks[2 * f];
        if (builder->loops[before] != ON_SURFACE)
            *leaves = mark_at(builder, &rings->faces[before], 2);
        if (builder->loops[f] != ON_SURFACE)
            *joins = mark_at(builder, &rings->faces[f], 0);
        if (leaves->part != NO_PART && joins->part != NO_PART &&
            !is_open_gap(builder, &rings->faces[before], 2, leaves) &&
            !is_open_gap(builder, &rings->faces[f], 0, joins))
            leaves->x = joins->x = ring_face_point(builder->mesh, &rings->faces[f], 0);
    }
}

static void add_point(Polygon *polygon, Vec2 x)
{
    if (!polygon->count || vec2_distance(polygon->points[polygon->count - 1], x) > 0)
        APPEND(polygon->points, polygon->count, x);
}

static void add_surface_segment(LiquidShape *shape, Polygon *polygon, const LiquidSegment *segment)
{
    APPEND(shape->segments, shape->segment_count, *segment);
    for (int k = 0; k < 3; k++)
        add_point(polygon, segment->x[k]);
}

static void add_polygon(LiquidShape *shape, Polygon *polygon)
{
    if (polygon->count > 1 && vec2_distance(polygon->points[0], polygon->points[polygon->count - 1]) == 0)
        polygon->count--;
    APPEND(shape->liquid.list, shape->liquid.count, *polygon);
}

/* A surface that ends near its mark ends exactly there. One that has run on beyond the solid's corner is
 * joined to the mark by a chord. */
static void end_at_mark(const SolidMark *mark, Vec2 middle, Vec2 *end)
{
    if (mark->part != NO_PART && vec2_distance(mark->x, *end) < 0.05 * vec2_distance(middle, *end))
        *end = mark->x;
}

static void copy_ring(ShapeBuilder *builder, int ring)
{
    const long first = builder->rings.first[ring], size = ring_size(&builder->rings, ring);
    Polygon polygon = {0};
    for (long k = 0; k < size; k++) {
        const long f = first + k;
        const Face *face = &builder->rings.faces[f];
        if (builder->loops[f] == ON_SURFACE) {
            LiquidSegment segment = {.side = face->side};
            for (int n = 0; n < 3; n++)
                segment.x[n] = ring_face_point(builder->mesh, face, n);
            end_at_mark(&builder->marks[2 * (first + (k + size - 1) % size) + 1], segment.x[1],
                        &segment.x[0]);
            end_at_mark(&builder->marks[2 * (first + (k + 1) % size)], segment.x[1], &segment.x[2]);
            add_surface_segment(&builder->shape, &polygon, &segment);
        } else if (builder->marks[2 * f].part != NO_PART) {
            const Polygon *solid = &builder->shape.solids.list[builder->loops[f]];
            long last = k;
            while (builder->marks[2 * (first + last % size) + 1].part == NO_PART)
                last++;
            const int end = builder->marks[2 * (first + last % size) + 1].vertex;
            for (int v = builder->marks[2 * f].vertex; v != end; v = (v + 1) % solid->count)
                add_point(&polygon, solid->points[v]);
            add_point(&polygon, solid->points[end]);
        }
    }
    const Polygon *whole = polygon.count ? NULL : &builder->shape.solids.list[builder->loops[first]];
    for (int v = 0; whole && v < whole->count; v++)
        add_point(&polygon, whole->points[v]);
    add_polygon(&builder->shape, &polygon);
}

LiquidShape liquid_shape_of_mesh(const Domain *domain, const Mesh *mesh, const SolidParts *parts,
                                 const double *poses)
{
    ShapeBuilder builder = {.domain = domain,
                            .mesh = mesh,
                            .parts = parts,
                            .poses = poses,
                            .rings = face_rings_of(mesh),
                            .loops = NEW(int, mesh->face_count),
                            .marks = NEW(SolidMark, 2L * mesh->face_count),
                            .mark_count = 2 * mesh->face_count};
    for (int ring = 0; ring < builder.rings.count; ring++)
        mark_ring(&builder, ring);
    sample_solids(&builder);
    for (int ring = 0; ring < builder.rings.count; ring++)
        copy_ring(&builder, ring);
    face_rings_clear(&builder.rings);
    free(builder.loops);
    free(builder.marks);
    return builder.shape;
}

LiquidShape liquid_shape_of_curves(int count, const Outline *curves, int side, const SolidParts *parts,
                                   const double *poses)
{
    ShapeBuilder builder = {.parts = parts, .poses = poses};
    sample_solids(&builder);
    for (const Outline *curve = curves; curve < curves + count; curve++) {
        Polygon polygon = {0};
        for (long n = 0; n < 2L * curve->count; n += 2)
            add_surface_segment(&builder.shape, &polygon,
                                &(LiquidSegment){{vec2_at(curve->points[n]), vec2_at(curve->points[n + 1]),
                                                  vec2_at(curve->points[n + 2])},
                                                 side});
        add_polygon(&builder.shape, &polygon);
    }
    return builder.shape;
}

void liquid_shape_clear(LiquidShape *shape)
{
    for (int k = 0; k < shape->solids.count; k++)
        free(shape->parts[k]);
    free(shape->parts);
    free(shape->segments);
    polygons_clear(&shape->liquid);
    polygons_clear(&shape->solids);
    *shape = (LiquidShape){0};
}

int liquid_shape_part_under(const LiquidShape *shape, Vec2 a, Vec2 b, double tolerance)
{
    for (int loop = 0; loop < shape->solids.count; loop++) {
        const int chord = polygon_chord_under(&shape->solids.list[loop], a, b, tolerance);
        if (chord >= 0)
            return shape->parts[loop][chord];
    }
    return NO_PART;
}
