/* The list of the kinds of shape, and the reading of a Shape from its text in a case file, such as
 * circle(0.1). */
#ifndef FLOTSAM_CASE_SHAPE_READ_H
#define FLOTSAM_CASE_SHAPE_READ_H

#include "case/shape_type.h"

/* Every kind of shape. The list ends in NULL. */
extern const ShapeType *const shape_types[];

/* `label` names the key in errors that arise when a formula is evaluated. Call shape_clear afterwards, even
 * on failure. */
bool shape_read(Shape *shape, const char *text, const Parameters *parameters, const char *label,
                Error *error);
/* Frees what the shape owns. Accepts a zeroed Shape. */
void shape_clear(Shape *shape);

/* For messages: the names of the shapes that suit a mesh of that dimension, as in "sphere, ellipsoid or
 * cuboid". `with_primitive` keeps only those that Gmsh can draw exactly. */
typedef struct {
    char text[256];
} ShapeNameList;
ShapeNameList shape_name_list(int dim, bool with_primitive);

#endif
