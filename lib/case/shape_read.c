#include "case/shape_read.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "case/keys.h"
#include "case/syntax.h"

#include <string.h>

enum { MOST_CORNERS = 2000 };

typedef enum { CIRCLE, ELLIPSE, RECTANGLE, SPHERE, ELLIPSOID, CUBOID, POLYGON, IMPLICIT } Form;

static const char *const form_names[] = {"circle", "ellipse", "rectangle", "sphere", "ellipsoid",
                                         "cuboid", "polygon", "implicit",  NULL};

/* Twice the signed area of the triangle a b c. */
static double turn(const double *a, const double *b, const double *c)
{
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

static bool segments_meet(const double *a, const double *b, const double *c, const double *d)
{
    for (int i = 0; i < 2; i++)
        if (fmax(a[i], b[i]) < fmin(c[i], d[i]) || fmax(c[i], d[i]) < fmin(a[i], b[i]))
            return false;
    return turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0;
}

static double *corner(const Shape *shape, int index)
{
    return &shape->corners[2L * (index % shape->corner_count)];
}

/* Checks that the polygon is simple, and makes it anticlockwise. */
static bool orient_polygon(Shape *shape, Error *error)
{
    const int count = shape->corner_count;
    double area = 0;
    for (int i = 0; i < count; i++) {
        area += turn(corner(shape, 0), corner(shape, i), corner(shape, i + 1));
        for (int j = i + 2; j < count - (i == 0); j++)
            if (segments_meet(corner(shape, i), corner(shape, i + 1), corner(shape, j), corner(shape, j + 1)))
                return fail_input(error,
                                  "the polygon's sides from corners %d and %d cross or touch; list each "
                                  "corner once, in order round it",
                                  i + 1, j + 1);
    }
    if (!(fabs(area) > 0))
        return fail_input(error, "the polygon has no area; its corners must not lie on one line");
    for (int i = 0; area < 0 && i < count / 2; i++) {
        double kept[2];
        vector_copy(2, corner(shape, i), kept);
        vector_copy(2, corner(shape, count - 1 - i), corner(shape, i));
        vector_copy(2, kept, corner(shape, count - 1 - i));
    }
    return true;
}

static bool make_polygon(Shape *shape, int count, const double *values, Error *error)
{
    if (count % 2 || count < 6 || count > 2 * MOST_CORNERS)
        return fail_input(error, "a polygon takes x, y for each of 3 to %d corners, but has %d numbers",
                          MOST_CORNERS, count);
    const bool closed = count > 6 && vector_distance(2, values, &values[count - 2]) == 0;
    *shape = (Shape){.kind = SHAPE_POLYGON,
                     .dim = 2,
                     .corner_count = count / 2 - closed,
                     .corners = COPY(double, values, count)};
    return orient_polygon(shape, error);
}

static bool make_from_lengths(Shape *shape, Form form, int count, const double *lengths, Error *error)
{
    const int dim = form < SPHERE ? 2 : 3;
    const int wanted = form == CIRCLE || form == SPHERE ? 1 : dim;
    if (count != wanted)
        return fail_input(error, "%s takes %d length%s, but has %d; a decimal is written 1.5, not 1,5",
                          form_names[form], wanted, wanted > 1 ? "s" : "", count);
    *shape = (Shape){.kind = form == CUBOID ? SHAPE_CUBOID : SHAPE_ELLIPSOID, .dim = dim};
    for (int i = 0; i < dim; i++) {
        const double length = lengths[i % count];
        if (length <= 0)
            return fail_input(error, "a length of the %s is %g, but must be positive", form_names[form],
                              length);
        shape->half[i] = form == RECTANGLE || form == CUBOID ? length / 2 : length;
    }
    if (form != RECTANGLE)
        return true;
    const double x = shape->half[0], y = shape->half[1];
    const double corners[] = {-x, -y, x, -y, x, y, -x, y};
    return make_polygon(shape, COUNT_OF(corners), corners, error);
}

static bool make_implicit(Shape *shape, const char *formula, const Parameters *parameters, const char *label,
                          Error *error)
{
    *shape = (Shape){.kind = SHAPE_IMPLICIT,
                     .level = expression_compile(formula, parameters, OF_SPACE, label, error)};
    if (!shape->level)
        return false;
    if (shape->level->components != 1 || !shape->level->uses)
        return fail_input(error,
                          "implicit takes one formula of x, y and z, which is negative inside the body");
    /* A polar formula may have no value at the centre itself. */
    double level[3];
    Error ignored;
    if (expression_at(shape->level, 0, NULL, 0, level, &ignored) && level[0] >= 0)
        return fail_input(error,
                          "the formula is %g at the origin, but must be negative there; write it about the "
                          "origin, and place the body with centre",
                          level[0]);
    return true;
}

static bool make_shape(Shape *shape, Form form, const char *arguments, const Parameters *parameters,
                       const char *label, Error *error)
{
    if (form == IMPLICIT)
        return make_implicit(shape, arguments, parameters, label, error);
    double *values = NEW(double, 2 * MOST_CORNERS);
    int count = 0;
    const bool ok = expression_numbers(arguments, parameters, 2 * MOST_CORNERS, values, &count, error) &&
                    (form == POLYGON ? make_polygon(shape, count, values, error)
                                     : make_from_lengths(shape, form, count, values, error));
    free(values);
    return ok;
}

bool shape_read(Shape *shape, const char *text, const Parameters *parameters, const char *label, Error *error)
{
    const char *open = strchr(text, '(');
    if (!open || text[strlen(text) - 1] != ')')
        return fail_input(error, "a shape is a name and its sizes in brackets, such as circle(0.1)");
    char *name = text_format("%.*s", (int)(open - text), text);
    char *arguments = text_format("%.*s", (int)strlen(open) - 2, open + 1);
    int form = 0;
    const bool ok = key_choose(form_names, syntax_unquote(name), &form, error) &&
                    make_shape(shape, (Form)form, arguments, parameters, label, error);
    free(name);
    free(arguments);
    return ok;
}

void shape_clear(Shape *shape)
{
    free(shape->corners);
    expression_free(shape->level);
    *shape = (Shape){0};
}
