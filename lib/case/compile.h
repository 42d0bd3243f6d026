/* Compiles the text of a formula into an Expression, which case/expression.h evaluates. */
#ifndef FLOTSAM_CASE_COMPILE_H
#define FLOTSAM_CASE_COMPILE_H

#include "case/expression.h"
#include "case/expression_struct.h"

enum { LONGEST_FORMULA = 4000 }; /* bytes */

/* The sets of Variables on which a formula may depend. Variable k is bit k. */
enum {
    OF_NOTHING = 0,
    OF_SPACE = 1 << VARIABLE_X | 1 << VARIABLE_Y | 1 << VARIABLE_Z,
    OF_TIME = 1 << VARIABLE_T,
    OF_SPACE_AND_TIME = OF_SPACE | OF_TIME,
    OF_BODY = (1 << VARIABLE_COUNT) - 1,
    OF_RATE = 1 << VARIABLE_RATE
};

/* The constants that the [parameters] section has defined so far, and the tables. The arrays are borrowed,
 * and the tables must outlive the formulas. */
typedef struct {
    int count;
    const char **names; /* [count] */
    double *values;     /* [count] */
    int table_count;
    const TableFunction *tables;
} Parameters;

/* Compiles a formula that may use the parameters and the set `variables`. Returns NULL on failure. `label`
 * names the key in errors that arise later, in evaluation; the caller adds it to an error in compilation. */
Expression *expression_compile(const char *formula, const Parameters *parameters, unsigned variables,
                               const char *label, Error *error);
void expression_free(Expression *expression);

/* Evaluates a comma-separated list of formulas that use only the parameters. Stores the first `most` values,
 * and sets *count to the length of the whole list. */
bool expression_numbers(const char *formulas, const Parameters *parameters, int most, double *values,
                        int *count, Error *error);

/* Checks that a parameter's name is well formed, and is not x, y, z, t, pi or the name of a function. */
bool expression_check_parameter_name(const char *name, Error *error);
bool expression_is_variable(const char *name);
/* Whether the formula contains that name, in any letter case. */
bool expression_mentions(const char *formula, const char *name);

#endif
