/* The one interface to the geometry of a body's shape: signed distance, closest point, normal, intersection
 * with a ray, extents, outline and moments. It serves every kind of shape, through case/shape_type.h.
 *
 * Points and directions are in the body's axes, with its centre at the origin, and have `dim` components,
 * where `dim` is the mesh's dimension. A function fails if the body has no shape, or if an implicit shape's
 * formula cannot be evaluated. One Shape must not be used by two threads at once. */
#ifndef FLOTSAM_CASE_SHAPE_GEOMETRY_H
#define FLOTSAM_CASE_SHAPE_GEOMETRY_H

#include "case/shape_type.h"

/* Whether the case gives the body a `shape`. If not, its hull is known only from the mesh. */
bool shape_is_given(const Shape *shape);
ShapeBoundary shape_boundary(const Shape *shape);
/* The solid that, at the shape's half-widths, is exactly this 3D shape; PRIMITIVE_NONE if there is none. */
SolidPrimitive shape_primitive(const Shape *shape);
/* Whether the shape is known to be a circle or a sphere about the origin, which no rotation changes. */
bool shape_is_round(const Shape *shape);

/* Finds the closest point of the boundary, the signed distance and the normal, for x inside or outside. If
 * several points are equally close, it gives one of them. */
bool shape_closest_point(const Shape *shape, int dim, const double *x, ClosestPoint *closest, Error *error);
/* Whether x is inside the shape or on its boundary. False if that cannot be found out. */
bool shape_contains(const Shape *shape, int dim, const double *x);

/* The ray from the origin along `direction`, which may have any length but zero, meets the boundary at
 * *multiple times `direction`. Fails for a shape that is not star-shaped about the origin, as far as one ray
 * can tell. */
bool shape_ray_intersection(const Shape *shape, int dim, const double *direction, double *multiple,
                            Error *error);
/* Half the length of the chord through the origin along each of the `dim` axes, for a star-shaped shape. */
bool shape_half_widths(const Shape *shape, int dim, double *half_widths, Error *error);
/* The greatest distance of the boundary from the origin, for a star-shaped shape. Between corners it is
 * sampled by rays, which are at most 0.063 radians apart. */
bool shape_outer_radius(const Shape *shape, int dim, double *radius, Error *error);

/* The boundary of a 2D shape, clockwise, as quadratic segments of three points that share their ends:
 * [2 * segment_count + 1][2]. Each straight side of a polygon is one segment, and a smooth shape is right to
 * about 1e-10 of its size. The caller frees the points. NULL on failure. */
double *shape_outline(const Shape *shape, int *segment_count, Error *error);

/* A measure of thickness: the radius of a circle, the least half-width of a box or an ellipsoid, or twice a
 * polygon's area over its perimeter. It is 0 for a shape that cannot be set back. */
double shape_girth(const Shape *shape);
/* Makes the shape whose boundary lies `depth` inside this one's. That is exact for a circle, a sphere and a
 * flat side. The result may borrow from `shape`, and is released by shape_clear. Returns false, and makes
 * nothing, if some part is too thin. */
bool shape_set_back(const Shape *shape, double depth, Shape *inner);

/* Adds the integrals over the shape to `moments`, whose apex must be the body's centre. */
bool shape_add_moments(const Shape *shape, Moments *moments, Error *error);

#endif
