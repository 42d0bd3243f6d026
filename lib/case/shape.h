/* A body's shape, in its own axes, with its `centre` at the origin. */
#ifndef FLOTSAM_CASE_SHAPE_H
#define FLOTSAM_CASE_SHAPE_H

#include "case/expression.h"

typedef enum {
    SHAPE_NONE,      /* the mesh's boundary of the body's name */
    SHAPE_ELLIPSOID, /* circle, ellipse, sphere, ellipsoid */
    SHAPE_POLYGON,   /* polygon, rectangle */
    SHAPE_CUBOID,
    SHAPE_IMPLICIT
} ShapeKind;

typedef struct {
    ShapeKind kind;
    int dim;        /* 2 or 3; 0 for SHAPE_NONE and SHAPE_IMPLICIT, which suit either */
    double half[3]; /* half-axes of an ellipsoid or cuboid */
    int corner_count;
    double *corners;   /* [corner_count][2] of a simple polygon, anticlockwise */
    Expression *level; /* implicit: negative inside; the shape is star-shaped about the origin */
} Shape;

#endif
