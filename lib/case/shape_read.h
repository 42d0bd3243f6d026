/* A Shape from its text, such as circle(0.1). */
#ifndef FLOTSAM_CASE_SHAPE_READ_H
#define FLOTSAM_CASE_SHAPE_READ_H

#include "case/compile.h"
#include "case/shape.h"

/* `label` is as for expression_compile. The shape starts from {0}, and is to be cleared even on failure. */
bool shape_read(Shape *shape, const char *text, const Parameters *parameters, const char *label,
                Error *error);
void shape_clear(Shape *shape);

#endif
