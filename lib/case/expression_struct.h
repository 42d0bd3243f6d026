/* The fields of an Expression, which case/compile.c fills and case/expression.c evaluates. The installed
 * case/expression.h hides them from users of the library. An Expression owns all that it points to. */
#ifndef FLOTSAM_CASE_EXPRESSION_STRUCT_H
#define FLOTSAM_CASE_EXPRESSION_STRUCT_H

#include "case/table_function.h"

/* What muParser hands to a table's function, and where that notes arguments for which it has no value. */
typedef struct {
    const TableFunction *table;
    bool failed;
    double x, order;
} TableCall;

/* The shear rate, `rate`, which only the viscosity may use. It follows the installed header's Variables. */
enum { VARIABLE_RATE = VARIABLE_COUNT };

struct Expression {
    void *parser;      /* muParser's handle; NULL for a constant */
    double *variables; /* [VARIABLE_RATE + 1], which the parser reads */
    unsigned uses;     /* bit k is set if the formula uses Variable k */
    int components;
    double constant[3]; /* the value, if there is no parser */
    char *label;        /* "tank.ini:15: [body disc] force", for messages */
    int call_count;
    TableCall *calls; /* [call_count]: one for each table that the formula uses */
};

/* Fails if a table had no value in the last evaluation, and clears that note. */
bool expression_check_calls(const struct Expression *expression, Error *error);

static inline bool expression_uses_rate(const struct Expression *expression)
{
    return expression && expression->uses >> VARIABLE_RATE & 1U;
}

/* Evaluates a scalar formula at a point, a time and a shear rate. It fails only if a table has no value, and
 * leaves the caller to check that the result is finite. */
bool expression_at_rate(const struct Expression *expression, int dim, const double *point, double time,
                        double rate, double *value, Error *error);

#endif
