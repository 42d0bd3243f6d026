/* Splits a shape's text into its name and arguments, and hands those to the kind that has that name. */
#include "case/shape_read.h"

#include "base/list.h"
#include "base/text.h"
#include "case/keys.h"
#include "case/syntax.h"

#include <stdio.h>
#include <string.h>

/* To add a kind of shape, write case/shape_NAME.c as case/shape_type.h describes, and add NAME here. */
#define SHAPE_TYPES(X) X(ellipsoid) X(polygon) X(cuboid) X(implicit)

#define DECLARE(name) extern const ShapeType name##_shape_type;
SHAPE_TYPES(DECLARE)

#define ADDRESS(name) &name##_shape_type,
const ShapeType *const shape_types[] = {SHAPE_TYPES(ADDRESS) NULL};

/* Sets the shape's kind, dimension and type from its name, in any letter case. NULL on failure. */
static const ShapeName *choose_type(Shape *shape, const char *word, Error *error)
{
    const char **choices = NULL;
    int count = 0, chosen = -1;
    for (const ShapeType *const *type = shape_types; *type; type++)
        for (const ShapeName *name = (*type)->names; name->name; name++)
            APPEND(choices, count, name->name);
    APPEND(choices, count, NULL);
    const bool known = key_choose(choices, word, &chosen, error);
    free(choices);
    for (const ShapeType *const *type = shape_types; known && *type; type++)
        for (const ShapeName *name = (*type)->names; name->name; name++)
            if (chosen-- == 0) {
                *shape = (Shape){.kind = (*type)->kind, .dim = name->dim, .type = *type};
                return name;
            }
    return NULL;
}

bool shape_read(Shape *shape, const char *text, const Parameters *parameters, const char *label, Error *error)
{
    const char *open = strchr(text, '(');
    if (!open || text[strlen(text) - 1] != ')')
        return fail_input(error, "a shape is a name and its sizes in brackets, such as circle(0.1)");
    char *word = text_format("%.*s", (int)(open - text), text);
    char *arguments = text_format("%.*s", (int)strlen(open) - 2, open + 1);
    const ShapeName *name = choose_type(shape, syntax_unquote(word), error);
    const bool ok =
        name && name->read(shape, &(ShapeArguments){name->name, arguments, parameters, label}, error);
    free(word);
    free(arguments);
    return ok;
}

void shape_clear(Shape *shape)
{
    if (shape->type && shape->type->clear)
        shape->type->clear(shape);
    *shape = (Shape){0};
}

ShapeNameList shape_name_list(int dim, bool with_primitive)
{
    Text others = {0};
    const char *last = NULL;
    for (const ShapeType *const *type = shape_types; *type; type++)
        for (const ShapeName *name = (*type)->names; name->name; name++) {
            if ((name->dim && name->dim != dim) || (with_primitive && (*type)->primitive == PRIMITIVE_NONE))
                continue;
            if (last)
                text_append(&others, "%s%s", others.data ? ", " : "", last);
            last = name->name;
        }
    ShapeNameList list;
    snprintf(list.text, sizeof list.text, "%s%s%s", others.data ? others.data : "", others.data ? " or " : "",
             last ? last : "");
    free(others.data);
    return list;
}
