/* Words the errors in a body's placement, for both the 2D and the 3D mesher. */
#include "meshing/placement_errors.h"

#include "mesh/geometry.h"

#include <string.h>

static const char OUTSIDE[] = "is outside the fluid, or leaves none", GRAZES[] = "only grazes the boundary",
                  JOINED[] = "is not free and meets another solid";

static bool is_prescribed(const BodySection *body)
{
    bool prescribed = true;
    for (int i = 0; i < DIRECTIONS; i++)
        prescribed &= !body->free[i];
    return prescribed;
}

bool solids_may_be_joined(const Case *setup, int body, int other)
{
    return is_prescribed(&setup->bodies[body]) && (other < 0 || is_prescribed(&setup->bodies[other]));
}

bool fail_body_outside(const BodySection *body, Error *error)
{
    return fail_input(error, "%s: the body '%s' %s; check its `centre` and `shape`", body->origin, body->name,
                      OUTSIDE);
}

bool fail_body_meets(const Case *setup, int body, int other, int dim, const double *x, Error *error)
{
    const BodySection *section = &setup->bodies[body];
    if (solids_may_be_joined(setup, body, other))
        return fail_input(error,
                          "%s: the body '%s' %s near %s, which needs a 2D run with a free surface and a "
                          "[time] section; move it clear, or draw it in a [mesh] file",
                          section->origin, section->name, JOINED, place_name(dim, x).text);
    if (other >= 0)
        return fail_input(error, "%s: the body '%s' overlaps or touches '%s' near %s; move them apart",
                          section->origin, section->name, setup->bodies[other].name, place_name(dim, x).text);
    return fail_input(
        error,
        "%s: the body '%s' touches or lies partly outside the domain's boundary near %s; move it "
        "inside, as a body may cross only a surface or the axis",
        section->origin, section->name, place_name(dim, x).text);
}

bool fail_body_grazes(const BodySection *body, int dim, const double *x, Error *error)
{
    return fail_input(error, "%s: the body '%s' %s near %s; move it clear, or further across", body->origin,
                      body->name, GRAZES, place_name(dim, x).text);
}

bool placement_may_be_dry(const Error *error)
{
    return strstr(error->message, OUTSIDE) || strstr(error->message, GRAZES) ||
           strstr(error->message, JOINED);
}
