/* Making an Expression from a formula's text. */
#ifndef FLOTSAM_CASE_COMPILE_H
#define FLOTSAM_CASE_COMPILE_H

#include "case/expression.h"
#include "case/expression_struct.h"

enum { LONGEST_FORMULA = 4000 };

/* Sets of Variables, a bit each. */
enum {
    OF_NOTHING = 0,
    OF_SPACE = 1 << VARIABLE_X | 1 << VARIABLE_Y | 1 << VARIABLE_Z,
    OF_TIME = 1 << VARIABLE_T,
    OF_SPACE_AND_TIME = OF_SPACE | OF_TIME,
    OF_BODY = (1 << VARIABLE_COUNT) - 1
};

/* The [parameters] so far. Borrowed. */
typedef struct {
    int count;
    const char **names;
    double *values;
} Parameters;

/* `label` names the key in errors of evaluation; errors of compilation lack it. NULL on failure. */
Expression *expression_compile(const char *formula, const Parameters *parameters, unsigned variables,
                               const char *label, Error *error);
void expression_free(Expression *expression);

/* A list of formulas of the parameters alone. It stores the first `most` values and counts them all. */
bool expression_numbers(const char *formulas, const Parameters *parameters, int most, double *values,
                        int *count, Error *error);

bool expression_check_parameter_name(const char *name, Error *error);
/* Whether the formula holds that name, in any letter case. */
bool expression_mentions(const char *formula, const char *name);

#endif
