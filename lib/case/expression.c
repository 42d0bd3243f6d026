/* Stores the variables where muParser reads them, and calls it. A constant is copied without calling
 * muParser. */
#include "case/expression.h"

#include "base/vector.h"
#include "case/expression_struct.h"

#include <muParserDLL.h>

bool expression_uses(const Expression *expression, Variable variable)
{
    return expression && expression->uses >> variable & 1U;
}

static bool fail_not_finite(const Expression *expression, Error *error)
{
    const double *at = expression->variables;
    return fail_input(error,
                      "%s is not finite at x = %g, y = %g, z = %g, t = %g; look for a division by zero or a "
                      "negative root",
                      expression->label, at[VARIABLE_X], at[VARIABLE_Y], at[VARIABLE_Z], at[VARIABLE_T]);
}

bool expression_check_calls(const Expression *expression, Error *error)
{
    bool ok = true;
    for (int k = 0; k < expression->call_count; k++) {
        TableCall *call = &expression->calls[k];
        if (call->failed)
            ok = table_function_fail(call->table, call->x, call->order, error);
        call->failed = false;
    }
    return ok;
}

/* Evaluates at the values that are already in expression->variables. */
static bool evaluate(const Expression *expression, double value[3], Error *error)
{
    int count = 0;
    const double *values = mupEvalMulti(expression->parser, &count);
    vector_pad(values ? count : 0, values, value);
    if (!expression_check_calls(expression, error))
        return fail_within(error, "%s", expression->label);
    return (values && vector_finite(3, value)) || fail_not_finite(expression, error);
}

static bool copy_if_constant(const Expression *expression, double value[3])
{
    if (!expression)
        vector_zero(3, value);
    else if (!expression->parser)
        vector_copy(3, expression->constant, value);
    return !expression || !expression->parser;
}

bool expression_evaluate(const Expression *expression, const double variables[VARIABLE_COUNT],
                         double value[3], Error *error)
{
    if (copy_if_constant(expression, value))
        return true;
    vector_copy(VARIABLE_COUNT, variables, expression->variables);
    return evaluate(expression, value, error);
}

bool expression_at(const Expression *expression, int dim, const double *point, double time, double value[3],
                   Error *error)
{
    if (copy_if_constant(expression, value))
        return true;
    vector_zero(VARIABLE_COUNT, expression->variables);
    vector_copy(dim, point, expression->variables);
    expression->variables[VARIABLE_T] = time;
    return evaluate(expression, value, error);
}

bool expression_at_rate(const Expression *expression, int dim, const double *point, double time, double rate,
                        double *value, Error *error)
{
    *value = expression->constant[0];
    if (!expression->parser)
        return true;
    vector_zero(VARIABLE_COUNT, expression->variables);
    vector_copy(dim, point, expression->variables);
    expression->variables[VARIABLE_T] = time;
    expression->variables[VARIABLE_RATE] = rate;
    *value = mupEval(expression->parser);
    return expression_check_calls(expression, error) || fail_within(error, "%s", expression->label);
}

bool expression_is_zero(const Expression *expression)
{
    for (int variable = 0; variable < VARIABLE_COUNT; variable++)
        if (expression_uses(expression, (Variable)variable))
            return false;
    double value[3];
    Error unused; /* a value that is not finite is not zero */
    return expression_at(expression, 0, NULL, 0, value, &unused) && value[0] == 0 && value[1] == 0 &&
           value[2] == 0;
}
