/* Measures the energy and its rates at each time level, and integrates the rates from one level to the
 * next. */
#include "couple/budget.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/energy.h"
#include "body/work.h"
#include "couple/hull_sweep.h"
#include "domain/arrays.h"
#include "fluid/boundary_power.h"
#include "fluid/energy.h"

#include "domain/tank_motion.h"
#include "fluid/power.h"
#include "mesh/pieces.h"

enum { BUDGET_SIZE = 12 };
_Static_assert(sizeof(Budget) == BUDGET_SIZE * sizeof(double), "a Budget must be the frame's couple.budget");

const Budget *budget_of(const Frame *frame)
{
    return (const Budget *)frame_reals(frame, FRAME_BUDGET, EXTENT(BUDGET_SIZE), NULL);
}

void budget_put(const Budget *budget, Frame *frame)
{
    frame_put_reals(frame, FRAME_BUDGET, EXTENT(BUDGET_SIZE), (const double *)budget);
}

static int count_pieces(const Domain *domain)
{
    int *pieces = mesh_pieces(&domain->mesh, domain->master), count = 0;
    for (int cell = 0; cell < domain->mesh.cell_count; cell++)
        count += pieces[cell] == cell;
    free(pieces);
    return count;
}

/* Sets the energies and the count of pieces, given the fluid's kinetic energy. */
static bool measure_state(const Domain *domain, const Frame *frame, double kinetic, Budget *budget,
                          Error *error)
{
    double datum[3], of_fluid = kinetic;
    BodyEnergy of_bodies;
    if (!fluid_add_potential_energy(domain, frame, datum, &of_fluid, error) ||
        !body_energy(domain, frame, datum, &of_bodies, error))
        return false;
    budget->energy = of_fluid + of_bodies.total + hull_sweep(domain, frame).energy;
    budget->kinetic = kinetic + of_bodies.kinetic;
    budget->most_kinetic = fmax(budget->most_kinetic, budget->kinetic);
    const int generation = frame_integer(frame, FRAME_MESH_GENERATION, 0);
    if (budget->pieces == 0 || budget->generation != generation)
        budget->pieces = count_pieces(domain);
    budget->generation = generation;
    return true;
}

/* A formula need not have a value at t = 0, where no equation is solved. The rates then start from zero. */
bool budget_start(const Domain *domain, Frame *frame, Error *error)
{
    FluidPower power;
    Error unused;
    double kinetic = NAN;
    if (!fluid_power(domain, frame, &kinetic, &power, &unused))
        power = (FluidPower){0};
    Budget budget = {.dissipation = power.dissipation, .power = power.work};
    if (!measure_state(domain, frame, kinetic, &budget, error))
        return false;
    budget.first_energy = budget.energy;
    budget_put(&budget, frame);
    return true;
}

static bool potential_varies(const Case *setup)
{
    bool varies = expression_uses(setup->fluid.gravity, VARIABLE_T) || tank_moves(setup);
    for (int k = 0; k < setup->boundary_count; k++)
        varies |= expression_uses(setup->boundaries[k].tension, VARIABLE_T);
    return varies;
}

/* The mean of an array and its newest earlier level, or a copy of the array if it has no such level. The
 * caller frees it. */
static double *midway(const Domain *domain, const Clock *clock, const Frame *frame, const char *name)
{
    const long count = extent_count(domain_extent(domain, name));
    const double *now = domain_reals(domain, frame, name, NULL),
                 *past = domain_past(domain, clock, frame, name, NULL);
    double *mean = COPY(double, now, count);
    vector_add(count, 1, past ? past : now, mean);
    vector_scale(count, 0.5, mean);
    return mean;
}

/* Gravity or a tension that changes with time does work: the change in the potential energy of the state that
 * is midway through the step. `view` is the frame with that state, at either end's time. */
static bool add_varying_potential(const Domain *domain, const Clock *clock, const Frame *frame, double *work,
                                  Error *error)
{
    Domain middle = *domain;
    middle.mesh.nodes = midway(domain, clock, frame, FRAME_MESH_NODES);
    double *poses = midway(domain, clock, frame, FRAME_BODY_POSE), time = 0;
    const Frame view = {COPY(Array, frame->arrays, frame->count), frame->count};
    view.arrays[frame_find(frame, FRAME_TIME) - frame->arrays].data = &time;
    view.arrays[frame_find(frame, FRAME_BODY_POSE) - frame->arrays].data = poses;
    bool ok = true;
    for (int sign = -1; ok && sign <= 1; sign += 2) {
        double datum[3], of_fluid = 0;
        BodyEnergy of_bodies = {0};
        time = sign < 0 ? clock->past[0] : clock->time;
        ok = fluid_add_potential_energy(&middle, &view, datum, &of_fluid, error) &&
             body_energy(&middle, &view, datum, &of_bodies, error);
        *work += sign * (of_fluid + of_bodies.total);
    }
    free(view.arrays);
    free(poses);
    free(middle.mesh.nodes);
    return ok;
}

/* The initial state need not satisfy the equations, and has no reactions. So the first step's rates at its
 * start pair the initial velocity with the stresses at its end, as the energy identity of backward Euler
 * does. The geometric mean of the two dissipations is the bound on that pairing. */
static void estimate_initial_rates(const Domain *domain, const Clock *clock, const Frame *frame,
                                   const FluidPower *power, Budget *budget)
{
    const double *velocity = domain_past(domain, clock, frame, FRAME_VELOCITY, NULL),
                 *body_velocities = domain_past(domain, clock, frame, FRAME_BODY_VELOCITY, NULL);
    budget->dissipation = sqrt(budget->dissipation * power->dissipation);
    if (!velocity || !body_velocities)
        return;
    budget->power += boundary_reaction_power(domain, frame, velocity, body_velocities);
    budget->starting_jump = clock->time * boundary_jump_power(domain, frame, velocity);
}

/* The impulse of a sudden start stays in the reactions for as long as the BDF formula reaches back to t = 0,
 * in proportion to the weight there. The first step has counted its work, so this is added to later rates to
 * take it out. */
static double starting_correction(const Clock *clock, const Budget *budget)
{
    return clock->past[clock->levels - 1] == 0 ? clock->weights[clock->levels] * budget->starting_jump : 0;
}

bool budget_advance(const Domain *domain, Frame *frame, Error *error)
{
    if (!budget_of(frame))
        return budget_start(domain, frame, error);
    Budget budget = *budget_of(frame);
    Clock clock;
    FluidPower power;
    BodyWork bodies;
    double kinetic;
    if (!clock_view(&clock, frame, error) || !fluid_power(domain, frame, &kinetic, &power, error) ||
        !body_work(domain, frame, &bodies, error) || !measure_state(domain, frame, kinetic, &budget, error) ||
        (potential_varies(domain->setup) &&
         !add_varying_potential(domain, &clock, frame, &bodies.work, error)))
        return false;

    if (clock.past[0] == 0)
        estimate_initial_rates(domain, &clock, frame, &power, &budget);
    const double step = clock.time - clock.past[0],
                 corrected = power.work + starting_correction(&clock, &budget);
    budget.dissipated += step * (budget.dissipation + power.dissipation) / 2 + bodies.lost;
    budget.work += step * (budget.power + (clock.past[0] == 0 ? power.work : corrected)) / 2 + bodies.work;
    budget.dissipation = power.dissipation;
    budget.power = corrected;
    if (clock.past[clock.levels - 1] == 0)
        budget.starting_loss = budget_numerical(&budget);
    budget_put(&budget, frame);
    return true;
}

void budget_row(const Frame *frame, double row[BUDGET_COLUMNS])
{
    const Budget *budget = budget_of(frame);
    row[BUDGET_KINETIC] = budget->kinetic;
    row[BUDGET_POTENTIAL] = budget->energy - budget->kinetic;
    row[BUDGET_DISSIPATED] = budget->dissipated;
    row[BUDGET_WORK] = budget->work;
    row[BUDGET_NUMERICAL] = budget_numerical(budget);
    row[BUDGET_VOLUME_CORRECTED] = frame_real(frame, FRAME_VOLUME_CORRECTED, 0);
    row[BUDGET_VOLUME_CUT] = frame_real(frame, FRAME_VOLUME_CUT, 0);
    row[BUDGET_PIECES] = budget->pieces;
}
