/* A case file's formulas, compiled by muParser. One Expression must not be evaluated by two threads at once.
 */
#ifndef FLOTSAM_CASE_EXPRESSION_H
#define FLOTSAM_CASE_EXPRESSION_H

#include "base/error.h"

/* Those after t are a body's own. In 2D, `spin` is VARIABLE_SPIN_Z. */
typedef enum {
    VARIABLE_X,
    VARIABLE_Y,
    VARIABLE_Z,
    VARIABLE_T,
    VARIABLE_ANGLE,
    VARIABLE_U,
    VARIABLE_V,
    VARIABLE_W,
    VARIABLE_SPIN_X,
    VARIABLE_SPIN_Y,
    VARIABLE_SPIN_Z,
    VARIABLE_COUNT
} Variable;

/* One to three components. A NULL Expression is a key that was not given: it is zero and uses nothing. */
typedef struct Expression Expression;

bool expression_uses(const Expression *expression, Variable variable);

/* Components that it lacks are set to zero. A value that is not finite is bad input, and the error names the
 * key and the place. */
bool expression_evaluate(const Expression *expression, const double variables[VARIABLE_COUNT],
                         double value[3], Error *error);
/* The same at a point of `dim` coordinates (0 if it has none) and a time. */
bool expression_at(const Expression *expression, int dim, const double *point, double time, double value[3],
                   Error *error);

#endif
