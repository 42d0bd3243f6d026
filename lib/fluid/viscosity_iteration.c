/* Integrates the shear rate, the dissipation and the stress's misfit over the Gauss points. */
#include "fluid/viscosity_iteration.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "fluid/viscous_tangent.h"

/* The constants in the header's formula for e. */
static const double RATE_FRACTION = 5e-4, SPEED_FRACTION = 1e-5, REST_FRACTION = 1e-8, TOLERATED_RATIO = 2;
/* A shear rate below this fraction of e is rest, and its stress is not worth converging. */
static const double NEGLIGIBLE_RATE = 1e-6;

typedef struct {
    double volume, rate;    /* the integrals of 1 and g */
    double square, viscous; /* of g_e^2 and eta g_e^2 */
    double dissipation;     /* of eta g^2 */
    double stress, misfit;  /* of eta g, and of the distance of the linearised stress from eta d */
    double least;           /* the least eta (1 - m) or eta, which is the damping of a small disturbance */
} RheologySums;

/* If there are `tangents`, this also sets `stresses` [cell_count][points][MOST_STRAINS] from them. */
static bool integrate(const Domain *domain, double time, const double *velocity,
                      const ViscousTangent *tangents, double *stresses, RheologySums *sums, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const int n = element_nodes(mesh->dim);
    *sums = (RheologySums){.least = INFINITY};
    for (long k = 0; k < (long)mesh->cell_count * n; k++) {
        Point point;
        LocalViscosity local;
        double strain[MOST_STRAINS];
        cell_point(mesh, (int)(k / n), &element_rule(mesh->dim)[k % n], &point);
        point_strain(mesh, &point, velocity, strain);
        const double rate = vector_norm(MOST_STRAINS, strain), weight = point.measure * point.ring;
        if (!rheology_evaluate(domain, time, point.x, rate, &local, error))
            return false;
        sums->volume += weight;
        sums->rate += weight * rate;
        sums->square += weight * local.rate * local.rate;
        sums->viscous += weight * local.viscosity * local.rate * local.rate;
        sums->dissipation += weight * local.viscosity * rate * rate;
        sums->stress += weight * local.viscosity * fmax(rate, NEGLIGIBLE_RATE * local.rate);
        sums->least = fmin(sums->least, local.viscosity * fmin(1, fmax(0, 1 - local.thinning)));
        if (!tangents)
            continue;
        viscous_tangent_stress(&tangents[k], strain, stresses + k * MOST_STRAINS);
        vector_scale(MOST_STRAINS, local.viscosity, strain);
        sums->misfit += weight * vector_distance(MOST_STRAINS, strain, stresses + k * MOST_STRAINS);
    }
    return true;
}

/* Returns whether e has changed. A fluid that is exactly at rest has no rate to choose it by. */
static bool update_scales(Domain *domain, const double *velocity, const RheologySums *sums, Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const TimeSection *time = &domain->setup->time;
    ViscosityScales *scales = &domain->viscosity;
    double low[3], high[3];
    const double mean = sums->rate / sums->volume, old = rheology_regularisation(domain);
    const double rigid =
        vector_largest((long)mesh->node_count * mesh->dim, velocity) / mesh_bounds(mesh, low, high);
    scales->peak_rate = fmax(scales->peak_rate, mean);
    const double wanted =
        fmax(fmax(RATE_FRACTION * mean, SPEED_FRACTION * rigid),
             REST_FRACTION * (time->steady ? REST_FRACTION * scales->peak_rate : 1 / time->step));
    const bool changed = rigid > 0 && (wanted > TOLERATED_RATIO * old || wanted < old / TOLERATED_RATIO);
    scales->regularisation = changed ? wanted : old;
    scales->least = sums->least;
    scales->typical = sums->viscous / sums->square;
    domain_put_reals(domain, frame, FRAME_VISCOUS_SCALES, (const double *)scales);
    return changed;
}

bool viscosity_start(Domain *domain, Frame *frame, Error *error)
{
    if (!viscosity_varies(&domain->setup->fluid))
        return true;
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, error);
    RheologySums sums;
    if (!velocity || !integrate(domain, frame_real(frame, FRAME_TIME, 0), velocity, NULL, NULL, &sums, error))
        return false;
    update_scales(domain, velocity, &sums, frame);
    return true;
}

/* A user's own `assemble` leaves no tangents. Its viscous term is then its own affair. */
bool viscosity_advance(Domain *domain, Frame *frame, double *misfit, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const ViscousTangent *tangents =
        viscosity_varies(&domain->setup->fluid) ? viscous_tangents_view(domain, frame) : NULL;
    *misfit = 0;
    if (!tangents)
        return true;
    double *stresses = frame_put_reals(
        frame, FRAME_VISCOUS_STRESS, EXTENT(mesh->cell_count, element_nodes(mesh->dim), MOST_STRAINS), NULL);
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, error);
    RheologySums sums;
    const bool ok = velocity && integrate(domain, frame_real(frame, FRAME_TIME, 0), velocity, tangents,
                                          stresses, &sums, error);
    frame_remove(frame, FRAME_VISCOUS_TANGENT);
    if (!ok)
        return false;
    const bool changed = update_scales(domain, velocity, &sums, frame);
    if (viscosity_depends_on_rate(&domain->setup->fluid))
        *misfit = changed ? 1 : sums.misfit / sums.stress;
    return true;
}

bool viscosity_dissipation(const Domain *domain, double time, const double *velocity, double *dissipation,
                           Error *error)
{
    RheologySums sums;
    const bool ok = integrate(domain, time, velocity, NULL, NULL, &sums, error);
    *dissipation = sums.dissipation;
    return ok;
}
