#include "couple/instability.h"

#include "base/memory.h"
#include "base/vector.h"
#include "fluid/linearisation.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

/* False power under this share of the dissipation is damped where it arises. */
static const double HARMLESS = 0.2;
/* The account, in shares of the energy: what it keeps from step to step, the most that a step adds, and its
 * limit. A jump in the flow spoils the extrapolation for two steps, which alone cannot reach that. */
static const double MEMORY = 0.95, MOST_OF_A_STEP = 0.2, BLOWN_UP = 0.5;

/* Of the whole fluid. */
typedef struct {
    double kinetic, dissipation, false_power;
} Budget;

static void add_point(const Domain *domain, const Point *point, const double *velocity, const double *miss,
                      Budget *budget)
{
    const Mesh *mesh = &domain->mesh;
    const FluidSection *fluid = &domain->setup->fluid;
    const double volume = point->measure * point->ring;
    double v[3], shear[3][3], missed[3][3];
    point_vector(mesh, point, velocity, v);
    point_gradient(mesh, point, velocity, shear);
    point_gradient(mesh, point, miss, missed);
    const double hoop = mesh->axis == NO_AXIS ? 0 : v[1 - mesh->axis] / point->x[1 - mesh->axis];
    double strain = 2 * hoop * hoop; /* 2 D : D */
    for (int i = 0; i < mesh->dim; i++)
        for (int j = 0; j < mesh->dim; j++) {
            strain += shear[i][j] * (shear[i][j] + shear[j][i]);
            budget->false_power += volume * fluid->density * v[i] * v[j] * missed[i][j];
        }
    budget->kinetic += volume * fluid->density * vector_dot(mesh->dim, v, v) / 2;
    budget->dissipation += volume * fluid->viscosity * strain;
}

static Budget budget_of(const Domain *domain, const Clock *clock, const double *velocity, const double *past)
{
    const Mesh *mesh = &domain->mesh;
    const long size = (long)mesh->node_count * mesh->dim;
    double *miss = NEW(double, size); /* v - u */
    clock_extrapolate(clock, fluid_extrapolation_levels(domain->setup->method.linearisation, clock), size,
                      past, miss);
    vector_scale(size, -1, miss);
    vector_add(size, 1, velocity, miss);
    Budget budget = {0};
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int q = 0; q < element_nodes(mesh->dim); q++) {
            Point point;
            cell_point(mesh, cell, &element_rule(mesh->dim)[q], &point);
            add_point(domain, &point, velocity, miss, &budget);
        }
    free(miss);
    return budget;
}

bool instability_check(const Domain *domain, Frame *frame, Error *error)
{
    const MethodSection *method = &domain->setup->method;
    /* Picard's later passes take the false force away. */
    if (!linearisation_is_gradient(method->linearisation) || method->iteration != ITERATION_AUTO)
        return true;
    const Extent field = EXTENT(domain->mesh.node_count, domain->mesh.dim);
    Clock clock;
    const double *velocity, *past;
    if (!clock_view(&clock, frame, error) || !(velocity = frame_reals(frame, FRAME_VELOCITY, field, error)) ||
        !(past = clock_past(&clock, frame, FRAME_VELOCITY, field, error)))
        return false;
    const Budget budget = budget_of(domain, &clock, velocity, past);
    const double step = clock.time - clock.past[0], power = fabs(budget.false_power);
    const double most = fmax(frame_real(frame, FRAME_PEAK_ENERGY, 0), budget.kinetic);
    const double work = step * (power - HARMLESS * budget.dissipation);
    const double account = MEMORY * frame_real(frame, FRAME_SPURIOUS_WORK, 0) +
                           (work > 0 ? fmin(work / most, MOST_OF_A_STEP) : 0);
    frame_put_real(frame, FRAME_PEAK_ENERGY, most);
    frame_put_real(frame, FRAME_SPURIOUS_WORK, account);
    /* A step needs no other witness if its false work outdoes all its energy and dissipation. The first is
     * spared, for a start from rest has no convection at all. */
    const bool sudden = clock.levels > 1 && step * (power - budget.dissipation) > most;
    return (account <= BLOWN_UP && !sudden) ||
           fail_as(error, FAILURE_INSTABILITY,
                   "the flow is blowing up, for the error in its convection now drives it");
}
