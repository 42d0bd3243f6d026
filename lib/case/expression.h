/* Evaluates the formulas of a case file, such as a boundary's velocity as a function of x, y, z and t. The
 * Case owns its Expressions. One Expression must not be evaluated by two threads at once. */
#ifndef FLOTSAM_CASE_EXPRESSION_H
#define FLOTSAM_CASE_EXPRESSION_H

#include "base/error.h"

/* The variables of a formula. Only a body's force and torque may use those after t, which are the body's
 * angle, velocity and angular velocity. In 2D, `spin` is VARIABLE_SPIN_Z. */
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

/* A compiled formula of one to three components. NULL stands for a key that was not given: its value is zero,
 * and it uses no variable. */
typedef struct Expression Expression;

bool expression_uses(const Expression *expression, Variable variable);
/* Whether the key was not given, or was given as a constant zero. A run treats the two alike. */
bool expression_is_zero(const Expression *expression);

/* Evaluates the formula, and pads the value with zeros to three components. A value that is not finite is bad
 * input, and the error names the key and the point. */
bool expression_evaluate(const Expression *expression, const double variables[VARIABLE_COUNT],
                         double value[3], Error *error);
/* As expression_evaluate, at a point of `dim` coordinates and a time. For a formula of time alone, `dim` may
 * be 0. */
bool expression_at(const Expression *expression, int dim, const double *point, double time, double value[3],
                   Error *error);

#endif
