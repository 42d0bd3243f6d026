/* Converts the moments of a body's volume to its inertia, and then applies the values that the case gives. */
#include "body/inertia.h"

#include "base/vector.h"
#include "body/moments.h"
#include "case/shape_geometry.h"
#include "fem/rigid.h"

/* The density of air, as a fraction of the liquid's. */
static const double AIR_DENSITY = 1e-3;

void inertia_centre(const Domain *domain, int body, double centre[3])
{
    const BodySection *section = &domain->setup->bodies[body];
    vector_copy(3, section->centre, centre);
    if (!section->has_centre && !shape_is_given(&section->shape))
        moments_centroid(domain, body, centre);
}

/* The inertia of a uniform solid: tr(C) I - C, where C is the second moment of its mass about its centroid.
 */
static void uniform_inertia(const Moments *moments, const Mesh *mesh, const double *pose, double density,
                            Inertia *inertia)
{
    double centroid[3], central[3][3], trace = 0;
    for (int i = 0; i < 3; i++)
        centroid[i] = moments->first[i] / moments->volume;
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            central[i][j] = density * (moments->second[i][j] - moments->first[i] * centroid[j]);
        trace += central[i][i];
    }
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            inertia->tensor[i][j] = (i == j ? trace : 0) - central[i][j];
    inertia->mass = density * moments->volume;
    pose_to_body(mesh->dim, pose, moments->apex, inertia->centre);
    vector_add(3, 1, centroid, inertia->centre);
}

/* A body that is free to translate needs a mass, and one that is free to rotate needs an inertia. Either may
 * be zero. */
static bool check_inertia_is_known(const Domain *domain, int body, bool has_volume, Error *error)
{
    const BodySection *section = &domain->setup->bodies[body];
    bool translates = false, rotates = false;
    for (int direction = 0; direction < DIRECTIONS; direction++)
        *(direction < 3 ? &translates : &rotates) |= domain_direction_free(domain, body, direction);
    const bool has_mass =
        !isnan(section->mass) || section->density == 0 || (has_volume && !isnan(section->density));
    const bool inertia_is_given = !isnan(section->inertia[0]) || section->density == 0 || section->mass == 0;
    if ((!translates || has_mass) && (!rotates || inertia_is_given || (has_volume && has_mass)))
        return true;
    if (has_volume)
        return fail_input(error,
                          "%s: '%s' is free to move, so it needs a `density` or a `mass`; or hold it with "
                          "`free = none`",
                          section->origin, section->name);
    return fail_input(error,
                      "%s: '%s' is free to move, but its side does not enclose a solid whose size could be "
                      "measured; give it `mass` and `inertia`",
                      section->origin, section->name);
}

bool inertia_find(const Domain *domain, int body, const double *pose, Inertia *inertia, Error *error)
{
    const BodySection *section = &domain->setup->bodies[body];
    Moments moments;
    if (!moments_find(domain, body, pose, &moments, error))
        return false;
    *inertia = (Inertia){0};
    if (!check_inertia_is_known(domain, body, moments.volume > 0, error))
        return false;
    const double density = !isnan(section->mass)      ? section->mass / moments.volume
                           : !isnan(section->density) ? section->density
                                                      : 0;
    if (moments.volume > 0)
        uniform_inertia(&moments, &domain->mesh, pose, density, inertia);
    if (!isnan(section->mass))
        inertia->mass = section->mass;
    if (section->has_mass_centre)
        vector_copy(3, section->mass_centre, inertia->centre);
    for (int k = 0; !isnan(section->inertia[0]) && k < 9; k++)
        inertia->tensor[k / 3][k % 3] = k / 3 == k % 3 ? section->inertia[k / 3] : 0;
    return true;
}

void inertia_add_air(const Domain *domain, const double *poses, Inertia *inertias)
{
    for (int body = 0; body < domain->setup->body_count; body++) {
        const double *pose = poses + (long)body * POSE_SIZE;
        const Moments moments = moments_of_outline(domain, body, pose);
        if (!(moments.volume > 0))
            continue;
        Inertia air, *own = &inertias[body];
        uniform_inertia(&moments, &domain->mesh, pose, AIR_DENSITY * domain->setup->fluid.density, &air);
        /* The margin keeps rounding errors from changing the values at each call. */
        if (own->mass < 0.999 * air.mass)
            own->mass = air.mass;
        if (own->tensor[2][2] < 0.999 * air.tensor[2][2])
            own->tensor[2][2] = air.tensor[2][2];
    }
}
