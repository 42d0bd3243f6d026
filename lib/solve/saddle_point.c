#include "solve/saddle_point.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "solve/gmres.h"
#include "solve/penalty.h"

enum { MOST_CYCLES = 8, MOST_AUGMENTATIONS = 200 };

/* Below this share of a cycle's first residual, GMRES's own account of it may be rounding. */
static const double TRUSTED = 1e-10;
/* Packing the factors may change a correction by this share. */
static const double PACKING_ERROR = 0.1;
/* See SaddleSystem's leeway. */
static const double GUESS_SHARE = 0.02;

struct SaddleSolver {
    long size;
    Penalty *penalty;
    bool factored;
    bool delicate;  /* its factors have proved to need double precision */
    double waste;   /* solves that fresh factors would have saved */
    double *weight; /* [size]: turns each entry of a state into a velocity */
    double *work, *change;
    int *constrained;
    Gmres gmres;
};

typedef struct {
    SaddleSolver *solver;
    const SaddleSystem *system;
    const double *force;
    double tolerance;
    double least; /* an error that is small enough even if the answer is zero */
    bool fresh;   /* the factors are this system's own */
    bool done;
} Solve;

SaddleSolver *saddle_new(const SaddleSystem *system)
{
    SaddleSolver *solver = NEW(SaddleSolver, 1);
    solver->size = system_size(system);
    solver->penalty = penalty_new();
    solver->weight = NEW(double, solver->size);
    solver->work = NEW(double, solver->size);
    solver->change = NEW(double, solver->size);
    solver->constrained = NEW(int, system->node_count);
    return solver;
}

void saddle_free(SaddleSolver *solver)
{
    if (!solver)
        return;
    penalty_free(solver->penalty);
    gmres_clear(&solver->gmres);
    free(solver->weight);
    free(solver->work);
    free(solver->constrained);
    free(solver->change);
    free(solver);
}

void saddle_drop_factors(SaddleSolver *solver)
{
    solver->factored = solver->delicate = false;
    if (penalty_matrix(solver->penalty))
        sparse_drop_factors(penalty_matrix(solver->penalty));
}

static double factor_cost(const SaddleSolver *solver)
{
    return sparse_factor_cost(penalty_matrix(solver->penalty));
}

static void weigh(const SaddleSystem *system, double *weight)
{
    const long velocities = system_velocities(system), terms = 1 + system->dim;
    for (long i = 0; i < velocities; i++)
        weight[i] = 1;
    for (long cell = 0; cell < system->cell_count; cell++) {
        const double *mass = system->mass + cell * terms * terms;
        double *own = weight + velocities + cell * terms, width = INFINITY;
        own[0] = 1;
        for (long k = 1; k < terms; k++) {
            own[k] = sqrt(mass[k * terms + k] / mass[0]);
            width = fmin(width, sqrt(12) * own[k]);
        }
        vector_scale(terms, 1 / (system->viscosity / width + system->impedance), own);
    }
}

static bool refactor(Solve *solve, Error *error)
{
    SaddleSolver *solver = solve->solver;
    solve->fresh = true;
    solver->waste = 0;
    weigh(solve->system, solver->weight);
    return solver->factored = penalty_factor(solver->penalty, solve->system, error);
}

/* In a closed domain no velocity can change the net flux, so what the sides leave of it is spread evenly. */
static void balance(const SaddleSystem *system, double *flux)
{
    const long terms = 1 + system->dim;
    double net = 0, volume = 0;
    for (long cell = 0; cell < system->cell_count; cell++) {
        net += flux[cell * terms];
        volume += system->mass[cell * terms * terms];
    }
    for (long cell = 0; cell < system->cell_count; cell++)
        vector_add(terms, -net / volume, system->mass + cell * terms * terms, flux + cell * terms);
}

/* From a residual to the weighted change that it calls for. */
static void precondition(const Solve *solve, double *residual)
{
    const SaddleSystem *system = solve->system;
    double *pressure = residual + system_velocities(system);
    system_restrict(system, residual);
    if (system->closed)
        balance(system, pressure);
    penalty_precondition(solve->solver->penalty, residual);
    system_extend(system, residual);
    if (system->closed)
        system_remove_mean_pressure(system, pressure);
    for (long i = system_velocities(system); i < solve->solver->size; i++)
        residual[i] *= solve->solver->weight[i];
}

/* As precondition, and packs the factors if they will serve long. Their rounding grows with the penalty and
 * with the thinness of the cells, so the packed ones must first repeat this answer. */
static void precondition_and_pack(const Solve *solve, double *residual)
{
    SaddleSolver *solver = solve->solver;
    Sparse *matrix = penalty_matrix(solver->penalty);
    const bool recurring = solve->system->recurring && solve->system->method != SADDLE_AUGMENTED;
    if (solver->delicate && sparse_worth_packing(matrix, recurring))
        sparse_pack(matrix, false);
    const bool trial = sparse_worth_packing(matrix, recurring);
    if (trial)
        vector_copy(solver->size, residual, solver->work);
    precondition(solve, residual);
    const double size = trial ? vector_norm(solver->size, residual) : 0;
    if (!(size > 0))
        return;
    sparse_pack(matrix, true);
    precondition(solve, solver->work);
    solver->delicate = !(vector_distance(solver->size, solver->work, residual) < PACKING_ERROR * size);
    if (solver->delicate)
        sparse_pack(matrix, false);
    else /* GMRES needs one preconditioner throughout */
        vector_copy(solver->size, solver->work, residual);
}

/* The size of state + change, of which only the change is weighted already. The velocity's weights are 1. */
static double measure(const Solve *solve, const double *state, const double *change)
{
    const SaddleSolver *solver = solve->solver;
    const long velocities = system_velocities(solve->system);
    vector_copy(velocities, state, solver->work);
    for (long i = velocities; i < solver->size; i++)
        solver->work[i] = state[i] * solver->weight[i];
    if (change)
        vector_add(solver->size, 1, change, solver->work);
    return vector_norm(solver->size, solver->work);
}

static void unweigh(const Solve *solve, double *change)
{
    for (long i = system_velocities(solve->system); i < solve->solver->size; i++)
        change[i] /= solve->solver->weight[i];
}

static double iterate(Solve *solve)
{
    SaddleSolver *solver = solve->solver;
    threads_adapt_to_load();
    const double *direction = solver->gmres.basis[solver->gmres.count];
    vector_copy(solver->size, direction, solver->work);
    unweigh(solve, solver->work);
    double *product = gmres_next(&solver->gmres);
    system_multiply(solve->system, solver->work, product);
    precondition(solve, product);
    return gmres_advance(&solver->gmres);
}

/* Whether, at the pace so far, new factors would cost less than going on. */
static bool hopeless(const Solve *solve, double first, double now, double target)
{
    const int count = solve->solver->gmres.count;
    return !solve->fresh && count >= 3 &&
           count * log(now / target) > factor_cost(solve->solver) * log(first / now);
}

/* The error that may be left in an answer of this size, whose guess was `first` away. */
static double allowed(const Solve *solve, double first, double size)
{
    return fmax(fmax(solve->tolerance * size, solve->least),
                fmin(GUESS_SHARE * first, solve->system->relaxed_tolerance * size));
}

/* Improves the state by at most `longest` iterations. Returns the error that it found in the state. */
static double cycle(Solve *solve, int longest, double *state)
{
    SaddleSolver *solver = solve->solver;
    double *change = solver->change;
    system_multiply(solve->system, state, change);
    vector_scale(solver->size, -1, change);
    if (solve->force)
        vector_add(system_velocities(solve->system), 1, solve->force, change);
    precondition_and_pack(solve, change);
    const double first = gmres_start(&solver->gmres, solver->size, change);
    double now = first, target = allowed(solve, first, measure(solve, state, change));
    while (now > fmax(target, TRUSTED * first) && solver->gmres.count < longest &&
           !hopeless(solve, first, now, target))
        now = iterate(solve);
    gmres_solution(&solver->gmres, change);
    /* Old factors can overstate the answer's size, so it is taken again. */
    target = 2 * allowed(solve, first, measure(solve, state, change));
    solve->done = now <= target && TRUSTED * first <= target;
    if (!solve->fresh && solver->gmres.count > 1)
        solver->waste += solver->gmres.count - 1;
    unweigh(solve, change);
    if (isfinite(now))
        vector_add(solver->size, 1, change, state);
    return first;
}

bool saddle_solve(SaddleSolver *solver, const SaddleSystem *given, const double *force, double tolerance,
                  double *state, Error *error)
{
    SaddleSystem listed = *given;
    const SaddleSystem *system = &listed;
    system_list_constrained(&listed, solver->constrained);
    Solve solve = {.solver = solver, .system = system, .force = force, .tolerance = tolerance};
    const bool plain = system->method == SADDLE_AUGMENTED;
    if ((plain || !solver->factored || solver->waste > factor_cost(solver)) && !refactor(&solve, error))
        return false;
    if (system->closed)
        system_remove_mean_pressure(system, state + system_velocities(system));
    solve.least = 1e-6 * tolerance * measure(&solve, state, NULL);
    double found = 0;
    for (int k = 0; k < (plain ? MOST_AUGMENTATIONS : MOST_CYCLES); k++) {
        found = cycle(&solve, plain ? 0 : GMRES_LONGEST, state);
        if (solve.done && isfinite(found))
            return true;
        if (!solve.fresh && !refactor(&solve, error))
            return false;
    }
    solver->factored = false;
    if (!isfinite(found))
        return fail_as(error, FAILURE_NOT_FINITE, "the flow is NaN or infinite");
    if (system->method == SADDLE_AUGMENTED)
        return fail_as(
            error, FAILURE_LINEAR_SOLVER,
            "the augmented Lagrangian did not converge in %d rounds; make [method] penalty smaller",
            MOST_AUGMENTATIONS);
    return fail_as(error, FAILURE_LINEAR_SOLVER,
                   "the linear solver did not converge: its error is %.1e of the answer, not %.1e. Check "
                   "that the sides hold the fluid in every direction, or raise [method] solver_tolerance",
                   found / measure(&solve, state, NULL), tolerance);
}
