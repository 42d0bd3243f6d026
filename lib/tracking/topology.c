/* The thin parts of a region are what its opening, an erosion and then a dilation, leaves out. Each is judged
 * by its area, and by what bounds it. Areas are in units of r^2. A wedge of angle a has a thin part of area
 * cot(a / 2) - (pi - a) / 2. */
#include "tracking/topology.h"

#include "case/sections.h"

/* The dilation's radius over the erosion's. The excess covers the error of their polygonal arcs. */
static const double DILATION = 1.05;
/* A thin part is enlarged by this fraction of r before it is added or removed, so that it leaves no sliver.
 */
static const double MARGIN = 0.02, SLIVER_MARGIN = 0.1;
static const double NEGLIGIBLE_AREA = 0.01, CORNER_AREA = 4, WEDGE_AREA = 200;
/* A wedge's mean thickness is about r. A thin part whose mean is below this fraction of r is a film. */
static const double WEDGE_THICKNESS = 0.55;
/* A thin part lies between solids if the free surface is less than this fraction of its boundary. */
static const double SURFACE_FRACTION = 0.25;

typedef struct {
    RegionPool *pool;
    const LiquidShape *shape;
    const TopologyRule *rule;
    double r;
    bool changed;
} TopologyJob;

/* The lengths of a thin part's boundary that lie on the free surface, on solids, and inside the region, and
 * the number of places in which it joins the rest of the region. */
typedef struct {
    double area, surface, solid, inner;
    int joints;
} ThinPart;

static bool lies_on(const Polygons *polygons, Vec2 a, Vec2 b, double tolerance)
{
    for (int k = 0; k < polygons->count; k++)
        if (polygon_chord_under(&polygons->list[k], a, b, tolerance) >= 0)
            return true;
    return false;
}

static ThinPart measure_part(const TopologyJob *job, const Region *region, const Polygons *whole)
{
    const double tolerance = 1e-6 * job->r;
    ThinPart part = {.area = region_area(job->pool, region) / (job->r * job->r)};
    Polygons boundary = region_boundary(job->pool, region);
    for (const Polygon *ring = boundary.list; ring < boundary.list + boundary.count; ring++) {
        bool was_inner = false, all_inner = true;
        for (int k = -1; k < ring->count; k++) {
            const Vec2 a = ring->points[(k + ring->count) % ring->count],
                       b = ring->points[(k + 1) % ring->count];
            const bool inner = !lies_on(whole, a, b, tolerance);
            if (k >= 0) {
                *(inner                                           ? &part.inner
                  : lies_on(&job->shape->solids, a, b, tolerance) ? &part.solid
                                                                  : &part.surface) +=
                    vec2_distance(a, b) / job->r;
                part.joints += inner && !was_inner;
            }
            was_inner = inner;
            all_inner &= inner;
        }
        part.joints += all_inner;
    }
    polygons_clear(&boundary);
    return part;
}

static bool is_unresolved(const TopologyJob *job, const ThinPart *part, bool liquid)
{
    if (!part->joints)
        return part->surface > 0;
    if (part->surface < SURFACE_FRACTION * (part->surface + part->solid))
        return false;
    if (liquid ? part->joints > 1 : part->joints == 1 && part->solid > 0)
        return liquid;
    const bool wedge = job->rule->keep_wedges && part->solid > 0 && part->joints == 1 &&
                       part->area < WEDGE_AREA &&
                       2 * part->area > WEDGE_THICKNESS * (part->surface + part->solid + part->inner);
    return part->area > CORNER_AREA && !wedge;
}

/* The union of the region's unresolved parts, which is empty if there is none. */
static const Region *unresolved_parts(TopologyJob *job, const Region *region, bool liquid)
{
    RegionPool *pool = job->pool;
    const Region *thin = region_difference(
        pool, region, region_offset(pool, region_offset(pool, region, -job->r), DILATION * job->r));
    const Region *chosen = thin ? region_of(pool, 0, NULL) : NULL;
    Polygons whole = region_boundary(pool, region);
    for (int k = 0; k < region_component_count(pool, thin); k++) {
        const Region *component = region_component(pool, thin, k);
        const ThinPart part = measure_part(job, component, &whole);
        if ((part.area > NEGLIGIBLE_AREA || !part.joints) && is_unresolved(job, &part, liquid)) {
            chosen = region_union(pool, chosen, region_offset(pool, component, MARGIN * job->r));
            job->changed = true;
        }
    }
    polygons_clear(&whole);
    return chosen;
}

/* With an axis, the volume is 2 pi times the first moment of the area, by Pappus's theorem. */
static double polygons_volume(const Polygons *polygons, int axis)
{
    double volume = 0;
    for (const Polygon *ring = polygons->list; ring < polygons->list + polygons->count; ring++)
        for (int k = 2; k < ring->count; k++) {
            const Vec2 a = ring->points[0], b = ring->points[k - 1], c = ring->points[k];
            const double radius = (axis == 0 ? a.y + b.y + c.y : a.x + b.x + c.x) / 3;
            volume += vec2_cross(vec2_minus(b, a), vec2_minus(c, a)) / 2 *
                      (axis == NO_AXIS ? 1 : 2 * M_PI * radius);
        }
    return volume;
}

static double region_volume(RegionPool *pool, const Region *region, int axis)
{
    Polygons boundary = region_boundary(pool, region);
    const double volume = polygons_volume(&boundary, axis);
    polygons_clear(&boundary);
    return volume;
}

/* The volume of the bodies that the liquid's polygons cover whole. They do so when two contact points have
 * passed each other on a hull, since the wetted arc between them is then short by one turn. */
static double covered_volume(const TopologyJob *job, const Region *given, const Region *space, int axis)
{
    const Region *in_solids = region_difference(job->pool, given, space);
    Polygons whole = region_boundary(job->pool, in_solids);
    double volume = 0;
    for (int k = 0; k < region_component_count(job->pool, in_solids); k++) {
        const Region *component = region_component(job->pool, in_solids, k);
        const ThinPart part = measure_part(job, component, &whole);
        if (part.area > CORNER_AREA && part.surface < SURFACE_FRACTION * (part.surface + part.solid))
            volume += region_volume(job->pool, component, axis);
    }
    polygons_clear(&whole);
    return volume;
}

static const Region *add_to(RegionPool *pool, const Region *region, const Region *more)
{
    return more && !region_component_count(pool, more) ? region : region_union(pool, region, more);
}

static const Region *take_from(RegionPool *pool, const Region *region, const Region *less)
{
    return less && !region_component_count(pool, less) ? region : region_difference(pool, region, less);
}

/* The number of the polygons' vertices that are at x. */
static int vertices_at(const Polygons *polygons, Vec2 x)
{
    int count = 0;
    for (const Polygon *ring = polygons->list; ring < polygons->list + polygons->count; ring++)
        for (int k = 0; k < ring->count; k++)
            count += ring->points[k].x == x.x && ring->points[k].y == x.y;
    return count;
}

/* Cuts a square from round each point where the region's boundary touches itself, as it does above a body
 * that is exactly tangent to the surface. Such a neck has no thickness, so its halves pass for two corners.
 */
static const Region *without_pinches(TopologyJob *job, const Region *region)
{
    Polygons boundary = region_boundary(job->pool, region);
    const double r = job->r;
    for (const Polygon *ring = boundary.list; ring < boundary.list + boundary.count; ring++)
        for (const Vec2 *p = ring->points; p < ring->points + ring->count; p++)
            if (vertices_at(&boundary, *p) > 1) {
                Vec2 square[] = {
                    {p->x - r, p->y - r}, {p->x + r, p->y - r}, {p->x + r, p->y + r}, {p->x - r, p->y + r}};
                region = take_from(job->pool, region, region_of(job->pool, 1, &(Polygon){4, square}));
                job->changed = true;
            }
    polygons_clear(&boundary);
    return region;
}

bool topology_apply(const LiquidShape *shape, const TopologyRule *rule, int axis, NewTopology *result,
                    Error *error)
{
    RegionPool *pool = region_pool_new();
    TopologyJob job = {pool, shape, rule, rule->finest / 2, rule->wetted.count + rule->slivers.count > 0};
    const Region *space = region_of(pool, shape->solids.count, shape->solids.list),
                 *given = region_of(pool, shape->liquid.count, shape->liquid.list),
                 *inside = region_intersection(pool, given, space);
    job.changed |= polygons_volume(&shape->liquid, NO_AXIS) - region_area(pool, inside) >
                   NEGLIGIBLE_AREA * job.r * job.r;
    const Region *wetted =
        add_to(pool, given,
               region_offset(pool, region_of(pool, rule->wetted.count, rule->wetted.list), MARGIN * job.r));
    const Region *filled =
        add_to(pool, wetted, unresolved_parts(&job, region_difference(pool, space, wetted), false));
    const Region *closed = filled == given ? inside : region_intersection(pool, filled, space),
                 *trimmed =
                     take_from(pool, closed,
                               region_offset(pool, region_of(pool, rule->slivers.count, rule->slivers.list),
                                             SLIVER_MARGIN * job.r)),
                 *opened = take_from(pool, trimmed, unresolved_parts(&job, trimmed, true));
    /* A pinch is rare, and cannot be meshed, so it is looked for only when a first attempt has failed. */
    opened = rule->keep_wedges ? opened : without_pinches(&job, opened);
    *result = (NewTopology){region_boundary(pool, opened), job.changed, 0, 0};
    if (job.changed) {
        const double whole = region_volume(pool, closed, axis),
                     thin = whole - polygons_volume(&result->boundary, axis);
        result->cut = polygons_volume(&shape->liquid, axis) - covered_volume(&job, given, space, axis) -
                      region_volume(pool, inside, axis) + thin;
        result->thin_fraction = whole > 0 ? thin / whole : 0;
    }
    const bool ok = opened || fail_as(error, FAILURE_MESHING, "the liquid's new shape could not be found: %s",
                                      region_pool_message(pool));
    region_pool_free(pool);
    return ok;
}
