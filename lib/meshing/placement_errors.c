/* Words the errors in a body's placement, for both the 2D and the 3D mesher. */
#include "meshing/placement_errors.h"

#include "mesh/geometry.h"

bool fail_body_outside(const BodySection *body, Error *error)
{
    return fail_input(
        error, "%s: the body '%s' is outside the fluid, or leaves none; check its `centre` and `shape`",
        body->origin, body->name);
}

bool fail_body_meets(const Case *setup, int body, int other, int dim, const double *x, Error *error)
{
    const BodySection *section = &setup->bodies[body];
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
    return fail_input(error,
                      "%s: the body '%s' only grazes the boundary near %s; move it clear, or further across",
                      body->origin, body->name, place_name(dim, x).text);
}
