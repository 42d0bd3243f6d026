/* Evaluates the law at every Gauss point, and applies the linearised relation between stress and strain. */
#include "fluid/viscous_tangent.h"

#include "base/vector.h"
#include "frame/arrays.h"

/* A stress that falls as the rate rises would give m > 1, and a matrix that is not positive definite. */
static const double MOST_THINNING = 1 - 1e-6;

static Extent tangent_extent(const Mesh *mesh)
{
    return EXTENT(mesh->cell_count, element_nodes(mesh->dim), sizeof(ViscousTangent) / sizeof(double));
}

/* `stress` is s_0, or NULL if none is known. */
static void set_dual(ViscousTangent *tangent, const LocalViscosity *local, const double *stress)
{
    const double factor = fmin(local->thinning, MOST_THINNING) / (local->rate * local->rate);
    vector_zero(MOST_STRAINS, tangent->dual);
    if (local->thinning < 0)
        vector_add(MOST_STRAINS, factor * local->viscosity, tangent->strain, tangent->dual);
    else if (stress)
        vector_add(MOST_STRAINS,
                   factor / fmax(1, vector_norm(MOST_STRAINS, stress) / (local->viscosity * local->rate)),
                   stress, tangent->dual);
}

const ViscousTangent *viscous_tangents_put(const Domain *domain, double time, const double *velocity,
                                           Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const int n = element_nodes(mesh->dim);
    ViscousTangent *tangents = frame_reserve(frame, FRAME_VISCOUS_TANGENT, ARRAY_REAL, tangent_extent(mesh));
    const double *stresses =
        frame_reals(frame, FRAME_VISCOUS_STRESS, EXTENT(mesh->cell_count, n, MOST_STRAINS), NULL);
    for (long k = 0; k < (long)mesh->cell_count * n; k++) {
        Point point;
        LocalViscosity local;
        cell_point(mesh, (int)(k / n), &element_rule(mesh->dim)[k % n], &point);
        point_strain(mesh, &point, velocity, tangents[k].strain);
        if (!rheology_evaluate(domain, time, point.x, vector_norm(MOST_STRAINS, tangents[k].strain), &local,
                               error)) {
            frame_remove(frame, FRAME_VISCOUS_TANGENT);
            return NULL;
        }
        tangents[k].viscosity = local.viscosity;
        set_dual(&tangents[k], &local, stresses ? stresses + k * MOST_STRAINS : NULL);
    }
    return tangents;
}

const ViscousTangent *viscous_tangents_view(const Domain *domain, const Frame *frame)
{
    return (const ViscousTangent *)frame_reals(frame, FRAME_VISCOUS_TANGENT, tangent_extent(&domain->mesh),
                                               NULL);
}

void viscous_tangent_apply(const ViscousTangent *tangent, double base, const double change[MOST_STRAINS],
                           double stress[MOST_STRAINS])
{
    const double along_strain = vector_dot(MOST_STRAINS, tangent->strain, change) / 2,
                 along_dual = vector_dot(MOST_STRAINS, tangent->dual, change) / 2;
    for (int k = 0; k < MOST_STRAINS; k++)
        stress[k] = (tangent->viscosity - base) * change[k] - along_strain * tangent->dual[k] -
                    along_dual * tangent->strain[k];
}

void viscous_tangent_stress(const ViscousTangent *tangent, const double strain[MOST_STRAINS],
                            double stress[MOST_STRAINS])
{
    double change[MOST_STRAINS];
    for (int k = 0; k < MOST_STRAINS; k++)
        change[k] = strain[k] - tangent->strain[k];
    viscous_tangent_apply(tangent, 0, change, stress);
    vector_add(MOST_STRAINS, tangent->viscosity, tangent->strain, stress);
}

double viscous_tangent_softest(const ViscousTangent *tangent)
{
    return tangent->viscosity -
           (vector_dot(MOST_STRAINS, tangent->dual, tangent->strain) +
            vector_norm(MOST_STRAINS, tangent->dual) * vector_norm(MOST_STRAINS, tangent->strain)) /
               2;
}
