/* Integrates the kinetic energy, the dissipation and the spurious power over the mesh, by the cells' Gauss
 * rule. */
#include "couple/instability.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/rheology.h"
#include "fluid/linearisation.h"
#include "mesh/geometry.h"

/* Spurious power below this fraction of the dissipation is damped where it arises. */
static const double DAMPED_FRACTION = 0.2;
/* The constants in the recurrence for W, and its limit. A jump in the flow spoils the extrapolation for two
 * steps, whose increments alone cannot reach the limit. */
static const double DECAY = 0.95, LARGEST_INCREMENT = 0.2, WORK_LIMIT = 0.5;

/* Integrals over the whole fluid. */
typedef struct {
    double kinetic, dissipation, spurious_power;
} KineticEnergyBudget;

static void add_point(const Domain *domain, const Point *point, const double *velocity,
                      const double *deviation, KineticEnergyBudget *budget)
{
    const Mesh *mesh = &domain->mesh;
    const FluidSection *fluid = &domain->setup->fluid;
    const double volume = point->measure * point->ring;
    double v[3], gradient[3][3], deviation_gradient[3][3];
    point_vector(mesh, point, velocity, v);
    point_gradient(mesh, point, velocity, gradient);
    point_gradient(mesh, point, deviation, deviation_gradient);
    const double hoop = mesh->axis == NO_AXIS ? 0 : v[1 - mesh->axis] / point->x[1 - mesh->axis];
    double strain = 2 * hoop * hoop; /* 2 D : D, for the rate of strain D */
    for (int i = 0; i < mesh->dim; i++)
        for (int j = 0; j < mesh->dim; j++) {
            strain += gradient[i][j] * (gradient[i][j] + gradient[j][i]);
            budget->spurious_power += volume * fluid->density * v[i] * v[j] * deviation_gradient[i][j];
        }
    budget->kinetic += volume * fluid->density * vector_dot(mesh->dim, v, v) / 2;
    budget->dissipation += volume * viscosity_typical(domain) * strain;
}

static KineticEnergyBudget integrate_budget(const Domain *domain, const Clock *clock, const double *velocity,
                                            const double *past)
{
    const Mesh *mesh = &domain->mesh;
    const long size = (long)mesh->node_count * mesh->dim;
    double *deviation = NEW(double, size); /* v - u */
    clock_extrapolate(clock, fluid_extrapolation_levels(domain->setup->method.linearisation, clock), size,
                      past, deviation);
    vector_scale(size, -1, deviation);
    vector_add(size, 1, velocity, deviation);
    KineticEnergyBudget budget = {0};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int q = 0; q < element_nodes(mesh->dim); q++) {
            Point point;
            cell_point(mesh, cell, &element_rule(mesh->dim)[q], &point);
            add_point(domain, &point, velocity, deviation, &budget);
        }
    free(deviation);
    return budget;
}

bool instability_check(const Domain *domain, Frame *frame, Error *error)
{
    const MethodSection *method = &domain->setup->method;
    /* Further passes by Picard's or Newton's method make u converge to v, which removes the spurious
     * force. */
    if (!linearisation_is_gradient(method->linearisation) || method->iteration != ITERATION_AUTO)
        return true;
    Clock clock;
    const double *velocity, *past;
    if (!clock_view(&clock, frame, error) ||
        !(velocity = domain_reals(domain, frame, FRAME_VELOCITY, error)) ||
        !(past = domain_past(domain, &clock, frame, FRAME_VELOCITY, error)))
        return false;
    const KineticEnergyBudget budget = integrate_budget(domain, &clock, velocity, past);
    const double step = clock.time - clock.past[0], power = fabs(budget.spurious_power);
    const double peak_energy = fmax(frame_real(frame, FRAME_PEAK_ENERGY, 0), budget.kinetic);
    const double work = step * (power - DAMPED_FRACTION * budget.dissipation);
    const double accumulated = DECAY * frame_real(frame, FRAME_SPURIOUS_WORK, 0) +
                               (work > 0 ? fmin(work / peak_energy, LARGEST_INCREMENT) : 0);
    frame_put_real(frame, FRAME_PEAK_ENERGY, peak_energy);
    frame_put_real(frame, FRAME_SPURIOUS_WORK, accumulated);
    /* The test on a single step skips the first, since a start from rest has u = 0 and so no convection at
     * all. */
    const bool sudden = clock.levels > 1 && step * (power - budget.dissipation) > peak_energy;
    return (accumulated <= WORK_LIMIT && !sudden) ||
           fail_as(error, FAILURE_INSTABILITY,
                   "the flow is blowing up, because the error in its convective term now drives it");
}
