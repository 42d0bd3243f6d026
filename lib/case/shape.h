/* The shape of a body, as the case's `shape` key gives it: in the body's own axes, with its `centre` at the
 * origin. The Case that holds a Shape owns all that the Shape points to.
 *
 * Inside the library, only the file that implements a kind of shape uses the fields that describe it. All
 * other code calls the functions of case/shape_geometry.h. */
#ifndef FLOTSAM_CASE_SHAPE_H
#define FLOTSAM_CASE_SHAPE_H

#include "case/expression.h"

typedef enum {
    SHAPE_NONE,      /* no `shape` is given: the hull is the mesh's side that has the body's name */
    SHAPE_ELLIPSOID, /* circle, ellipse, sphere, ellipsoid */
    SHAPE_POLYGON,   /* polygon, rectangle */
    SHAPE_CUBOID,
    SHAPE_IMPLICIT,
    SHAPE_OTHER /* any further kind, which the fields below do not describe */
} ShapeKind;

typedef struct {
    ShapeKind kind;
    int dim;        /* 2 or 3; 0 for SHAPE_NONE and SHAPE_IMPLICIT, which suit either */
    double half[3]; /* the semi-axes of an ellipsoid, or half the sides of a cuboid */
    int corner_count;
    double *corners;              /* [corner_count][2] of a simple polygon, anticlockwise */
    Expression *level;            /* implicit: negative inside; the shape is star-shaped about the origin */
    const struct ShapeType *type; /* the kind's table of operations; NULL for SHAPE_NONE */
    void *data;                   /* whatever a shape of SHAPE_OTHER needs to keep */
} Shape;

#endif
