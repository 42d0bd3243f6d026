/* Evaluates a shape's arguments as a list of formulas, and checks their count and their signs. */
#include "case/shape_arguments.h"

bool shape_arguments_lengths(const ShapeArguments *arguments, int count, double *lengths, Error *error)
{
    int given = 0;
    if (!expression_numbers(arguments->text, arguments->parameters, count, lengths, &given, error))
        return false;
    if (given != count)
        return fail_input(error, "%s takes %d length%s, but has %d; a decimal is written 1.5, not 1,5",
                          arguments->name, count, count > 1 ? "s" : "", given);
    for (int i = 0; i < count; i++)
        if (lengths[i] <= 0)
            return fail_input(error, "a length of the %s is %g, but must be positive", arguments->name,
                              lengths[i]);
    return true;
}
