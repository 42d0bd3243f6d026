/* The table of operations that each kind of shape provides. A kind is implemented wholly in one file,
 * case/shape_NAME.c, which defines `const ShapeType NAME_shape_type` and is listed in SHAPE_TYPES in
 * case/shape_read.c.
 *
 * Only `kind`, `names` and `closest_point` are required. case/shape_geometry.h, through which the rest of the
 * library calls these operations, describes each one, and supplies a default for any that is NULL. The
 * defaults cast rays from the origin, so they need a shape that is star-shaped about it. A 2D shape that is
 * not must provide `outline` and `add_moments`, and a `ray_intersection` that fails.
 *
 * Points and directions are in the body's axes, and have three components, of which the last is zero in 2D.
 */
#ifndef FLOTSAM_CASE_SHAPE_TYPE_H
#define FLOTSAM_CASE_SHAPE_TYPE_H

#include "case/shape.h"
#include "case/shape_arguments.h"
#include "fem/volume_moments.h"

/* The point of a shape's boundary that is closest to a given point x. */
typedef struct {
    double point[3];
    double distance;  /* the signed Euclidean distance from there to x, which is negative inside the shape */
    double normal[3]; /* the unit outward normal, which is the gradient of the signed distance at x. So
                         x = point + distance normal, also where the closest point is a corner. */
} ClosestPoint;

typedef enum {
    SHAPE_BOUNDARY_GENERAL, /* it may be curved, and may have corners or edges */
    SHAPE_BOUNDARY_SMOOTH,  /* it has no corners or edges */
    SHAPE_BOUNDARY_FLAT     /* it consists of straight sides or plane faces */
} ShapeBoundary;

/* The solids that Gmsh can be asked to draw. Each is centred on the origin, and is sized by its half-widths
 * along x, y and z. A cylinder is circular, and its axis is z. */
typedef enum { PRIMITIVE_NONE, PRIMITIVE_ELLIPSOID, PRIMITIVE_BOX, PRIMITIVE_CYLINDER } SolidPrimitive;

/* One way to write a shape in a case file, such as circle(r). */
typedef struct {
    const char *name;
    int dim; /* 2 or 3, or 0 if it suits either */
    /* Checks the arguments and fills the shape, whose `kind`, `dim` and `type` are already set. */
    bool (*read)(Shape *shape, const ShapeArguments *arguments, Error *error);
} ShapeName;

typedef struct ShapeType {
    ShapeKind kind;
    const ShapeName *names; /* ends in {0} */
    ShapeBoundary boundary;
    SolidPrimitive primitive;

    /* Frees what `read` allocated, even if it then failed. */
    void (*clear)(Shape *shape);
    bool (*closest_point)(const Shape *shape, int dim, const double x[3], ClosestPoint *closest,
                          Error *error);
    /* For a kind whose closest point is costly. By default, the sign of the distance decides. */
    bool (*contains)(const Shape *shape, int dim, const double x[3]);
    /* By default, the zero of the signed distance along the ray is found by iteration. */
    bool (*ray_intersection)(const Shape *shape, int dim, const double direction[3], double *multiple,
                             Error *error);
    double *(*outline)(const Shape *shape, int *segment_count);
    void (*add_moments)(const Shape *shape, Moments *moments);
    /* Three factors by which the default outline and moments stretch their rays along the axes, so that the
     * rays cover a slender shape evenly, or meet a box's edges. By default the rays are not stretched. */
    const double *(*ray_stretch)(const Shape *shape);
    /* The distance from the origin to the furthest corner or edge, which sampling by rays would miss. */
    double (*corner_radius)(const Shape *shape);
    bool (*is_round)(const Shape *shape);
    /* A kind that lacks these two cannot be set back. `inner` arrives as a plain copy of the struct. */
    double (*girth)(const Shape *shape);
    bool (*set_back)(const Shape *shape, double depth, Shape *inner);
} ShapeType;

#endif
