/* Wraps GEOS's re-entrant C interface, and keeps a list of the geometries to destroy. */
#include "tracking/region.h"

#include "base/list.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>
#include <stdio.h>

enum { CHORDS_IN_A_QUARTER_CIRCLE = 6 };

struct RegionPool {
    GEOSContextHandle_t geos;
    int count;
    GEOSGeometry **owned;
    char message[256];
};

double polygon_area(const Polygon *polygon)
{
    double area = 0;
    for (int k = 2; k < polygon->count; k++)
        area += vec2_cross(vec2_minus(polygon->points[k - 1], polygon->points[0]),
                           vec2_minus(polygon->points[k], polygon->points[0]));
    return area / 2;
}

bool polygon_contains(const Polygon *polygon, Vec2 x)
{
    bool inside = false;
    for (int k = 0; k < polygon->count; k++) {
        const Vec2 a = polygon->points[k], b = polygon->points[(k + 1) % polygon->count];
        if ((a.y > x.y) != (b.y > x.y) && x.x < a.x + (b.x - a.x) * (x.y - a.y) / (b.y - a.y))
            inside = !inside;
    }
    return inside;
}

int polygon_chord_under(const Polygon *polygon, Vec2 a, Vec2 b, double tolerance)
{
    const Vec2 middle = vec2_between(a, b, 0.5);
    for (int k = polygon->count - 1, next = 0; next < polygon->count; k = next++) {
        const Vec2 p = polygon->points[k], q = polygon->points[next];
        if (vec2_dot(vec2_minus(p, middle), vec2_minus(q, middle)) <= tolerance * tolerance &&
            vec2_distance_to_segment(middle, p, q) < tolerance &&
            vec2_distance_to_segment(a, p, q) < tolerance)
            return k;
    }
    return -1;
}

double polygons_ray_distance(const Polygons *polygons, Vec2 origin, Vec2 direction)
{
    double least = INFINITY;
    for (const Polygon *polygon = polygons->list; polygon < polygons->list + polygons->count; polygon++)
        for (int k = polygon->count - 1, next = 0; next < polygon->count; k = next++) {
            const Vec2 p = polygon->points[k], q = polygon->points[next];
            const double distance = vec2_ray_to_segment(origin, direction, p, q);
            if (distance < least && vec2_cross(direction, vec2_minus(q, p)) > 0)
                least = distance;
        }
    return least;
}

void polygons_clear(Polygons *polygons)
{
    for (int k = 0; k < polygons->count; k++)
        free(polygons->list[k].points);
    free(polygons->list);
    *polygons = (Polygons){0};
}

static void keep_message(const char *message, void *pool)
{
    snprintf(((RegionPool *)pool)->message, sizeof((RegionPool *)pool)->message, "%s", message);
}

RegionPool *region_pool_new(void)
{
    RegionPool *pool = NEW(RegionPool, 1);
    pool->geos = GEOS_init_r();
    GEOSContext_setErrorMessageHandler_r(pool->geos, keep_message, pool);
    return pool;
}

void region_pool_free(RegionPool *pool)
{
    if (!pool)
        return;
    for (int k = 0; k < pool->count; k++)
        GEOSGeom_destroy_r(pool->geos, pool->owned[k]);
    GEOS_finish_r(pool->geos);
    free(pool->owned);
    free(pool);
}

const char *region_pool_message(const RegionPool *pool)
{
    return pool->message;
}

static const Region *own(RegionPool *pool, GEOSGeometry *geometry)
{
    if (geometry)
        APPEND(pool->owned, pool->count, geometry); // NOLINT(bugprone-sizeof-expression)
    return geometry;
}

/* Where two boundaries run together, an overlay also gives lines and points. A buffer of zero drops them. */
static const Region *own_areas(RegionPool *pool, GEOSGeometry *geometry)
{
    const Region *region = own(pool, geometry);
    const int type = region ? GEOSGeomTypeId_r(pool->geos, region) : GEOS_POLYGON;
    return type == GEOS_POLYGON || type == GEOS_MULTIPOLYGON ? region : region_offset(pool, region, 0);
}

/* The polygon's inside, whichever way it runs. A buffer of zero counts an overlap once, and drops any loop
 * that runs against the rest. */
static const Region *inside_of(RegionPool *pool, const Polygon *polygon)
{
    GEOSCoordSequence *points = GEOSCoordSeq_create_r(pool->geos, (unsigned)polygon->count + 1, 2);
    for (int k = 0; points && k <= polygon->count; k++) {
        const Vec2 point = polygon->points[k % polygon->count];
        GEOSCoordSeq_setXY_r(pool->geos, points, (unsigned)k, point.x, point.y);
    }
    GEOSGeometry *ring = points ? GEOSGeom_createLinearRing_r(pool->geos, points) : NULL;
    const Region *region = own(pool, ring ? GEOSGeom_createPolygon_r(pool->geos, ring, NULL, 0) : NULL);
    return region && GEOSisValid_r(pool->geos, region) != 1 ? region_offset(pool, region, 0) : region;
}

/* Taking the polygons from the largest to the smallest puts each hole after its shell, and each island after
 * its hole. */
const Region *region_of(RegionPool *pool, int count, const Polygon *polygons)
{
    const Region *region = own(pool, GEOSGeom_createEmptyPolygon_r(pool->geos));
    double *areas = NEW(double, count);
    for (int k = 0; k < count; k++)
        areas[k] = polygon_area(&polygons[k]);
    for (int taken = 0; taken < count; taken++) {
        int largest = 0;
        for (int k = 1; k < count; k++)
            largest = fabs(areas[k]) > fabs(areas[largest]) ? k : largest;
        if (areas[largest] == 0)
            break;
        const Region *inside = inside_of(pool, &polygons[largest]);
        region = areas[largest] < 0 ? region_difference(pool, region, inside)
                 : taken            ? region_union(pool, region, inside)
                                    : inside;
        areas[largest] = 0;
    }
    free(areas);
    return region;
}

static void add_ring(RegionPool *pool, const GEOSGeometry *ring, bool hole, Polygons *polygons)
{
    const GEOSCoordSequence *points = GEOSGeom_getCoordSeq_r(pool->geos, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(pool->geos, points, &size);
    Polygon polygon = {0};
    for (unsigned k = 0; k + 1 < size; k++) {
        Vec2 point;
        GEOSCoordSeq_getXY_r(pool->geos, points, k, &point.x, &point.y);
        APPEND(polygon.points, polygon.count, point);
    }
    const bool reversed = (polygon_area(&polygon) < 0) != hole;
    for (int k = 0; reversed && k < polygon.count / 2; k++) {
        const Vec2 point = polygon.points[k];
        polygon.points[k] = polygon.points[polygon.count - 1 - k];
        polygon.points[polygon.count - 1 - k] = point;
    }
    if (polygon.count)
        APPEND(polygons->list, polygons->count, polygon);
}

Polygons region_boundary(RegionPool *pool, const Region *region)
{
    Polygons polygons = {0};
    for (int k = 0; k < region_component_count(pool, region); k++) {
        const Region *component = region_component(pool, region, k);
        add_ring(pool, GEOSGetExteriorRing_r(pool->geos, component), false, &polygons);
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(pool->geos, component); hole++)
            add_ring(pool, GEOSGetInteriorRingN_r(pool->geos, component, hole), true, &polygons);
    }
    return polygons;
}

const Region *region_union(RegionPool *pool, const Region *a, const Region *b)
{
    return a && b ? own_areas(pool, GEOSUnion_r(pool->geos, a, b)) : NULL;
}

const Region *region_intersection(RegionPool *pool, const Region *a, const Region *b)
{
    return a && b ? own_areas(pool, GEOSIntersection_r(pool->geos, a, b)) : NULL;
}

const Region *region_difference(RegionPool *pool, const Region *a, const Region *b)
{
    return a && b ? own_areas(pool, GEOSDifference_r(pool->geos, a, b)) : NULL;
}

const Region *region_offset(RegionPool *pool, const Region *region, double radius)
{
    return region ? own(pool, GEOSBuffer_r(pool->geos, region, radius, CHORDS_IN_A_QUARTER_CIRCLE)) : NULL;
}

double region_area(RegionPool *pool, const Region *region)
{
    double area = 0;
    return region && GEOSArea_r(pool->geos, region, &area) ? area : 0;
}

int region_component_count(RegionPool *pool, const Region *region)
{
    return region && !GEOSisEmpty_r(pool->geos, region) ? GEOSGetNumGeometries_r(pool->geos, region) : 0;
}

const Region *region_component(RegionPool *pool, const Region *region, int index)
{
    return GEOSGetGeometryN_r(pool->geos, region, index);
}
