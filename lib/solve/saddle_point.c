/* The GMRES cycles, with the rules for stopping and refactorisation that the header states. The operator of
 * GMRES is W P^-1 K W^-1, where the diagonal weights W give the pressure the units of a velocity. */
#include "solve/saddle_point.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "solve/gmres.h"
#include "solve/penalty.h"

enum { MOST_CYCLES = 8, MOST_UZAWA_STEPS = 200 };
/* Changing from Cholesky's factor to LU costs about as much as this many iterations. */
enum { LU_ITERATIONS = 30 };
/* A mesh that is not tracked lasts for many solves, so its next factors are LU if Cholesky's needs more than
 * this. */
enum { MOST_CHOLESKY_ITERATIONS = 5 };

/* Below this fraction of a cycle's initial residual, GMRES's estimate of the residual may be only rounding
 * error. */
static const double ROUNDING_FRACTION = 1e-10;
/* Factors in single precision are accepted if they change a correction by less than this fraction. */
static const double PACKING_ERROR = 0.1;
/* SaddleSystem's relaxed_tolerance applies only to errors below this fraction of the guess's error. */
static const double GUESS_FRACTION = 0.02;

struct SaddleSolver {
    long size;
    Penalty *penalty;
    bool factored;
    bool needs_double;          /* factors in single precision were tried, and were too inaccurate */
    bool needs_lu;              /* Cholesky's factor was tried, and did not exist or converged slowly */
    int least_iterations;       /* those that a cycle is expected to take even with new factors */
    double extra_iterations;    /* the iterations that new factors would have saved */
    double last_error;          /* relative to the solution */
    double *weight;             /* [size]: the diagonal of W */
    double *work, *change;      /* [size] */
    int *constrained;           /* [node_count]: storage for SaddleSystem's list */
    CellViscosity *viscosities; /* [cell_count]: those of the factors, or NULL */
    Gmres gmres;
};

/* The state of one call of saddle_solve. */
typedef struct {
    SaddleSolver *solver;
    const SaddleSystem *system;
    const double *force;
    double tolerance;
    double absolute_tolerance; /* an error that is small enough even if the solution is zero */
    bool fresh;                /* the factors were computed from this system */
    bool converged;
} SaddleSolve;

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
    free(solver->viscosities);
    free(solver->change);
    free(solver);
}

void saddle_drop_factors(SaddleSolver *solver)
{
    solver->factored = solver->needs_double = solver->needs_lu = false;
    if (penalty_matrix(solver->penalty))
        sparse_drop_factors(penalty_matrix(solver->penalty));
}

double saddle_last_error(const SaddleSolver *solver)
{
    return solver->last_error;
}

bool saddle_is_symmetric(const SaddleSolver *solver)
{
    return !penalty_matrix(solver->penalty);
}

static double factor_cost(const SaddleSolver *solver)
{
    return penalty_factor_cost(solver->penalty);
}

/* A velocity has the weight 1, and a cell's pressure value has w = 1 / (viscosity / h + impedance). Component
 * k of its pressure gradient has w r_k, where r_k = sqrt(M_kk / M_00) is the root mean square of that
 * coordinate over the cell. The cell's width h is the least sqrt(12) r_k, which is exact for a box.
 *
 * Under a tracked surface the impedance is that of the cell's own length. With the domain's, old factors
 * could leave a large error in a thin cell's pressure, and so a spike in the load on a hull beside it. */
static void compute_weights(const SaddleSystem *system, double *weight)
{
    const long velocities = system_velocities(system), terms = 1 + system->dim;
    for (long i = 0; i < velocities; i++)
        weight[i] = 1;
    for (long cell = 0; cell < system->cell_count; cell++) {
        const double *mass = system->mass + cell * terms * terms;
        double *cell_weight = weight + velocities + cell * terms, width = INFINITY, length = 0;
        cell_weight[0] = 1;
        for (long k = 1; k < terms; k++) {
            cell_weight[k] = sqrt(mass[k * terms + k] / mass[0]);
            width = fmin(width, sqrt(12) * cell_weight[k]);
            length = fmax(length, sqrt(12) * cell_weight[k]);
        }
        const double share = system->tracked ? length / system->length : 1;
        vector_scale(terms, 1 / (system_viscosity(system, cell) / width + share * system->impedance),
                     cell_weight);
    }
}

static bool refactor(SaddleSolve *solve, Error *error)
{
    SaddleSolver *solver = solve->solver;
    solve->fresh = true;
    solver->extra_iterations = 0;
    compute_weights(solve->system, solver->weight);
    free(solver->viscosities);
    solver->viscosities = solve->system->viscosities
                              ? COPY(CellViscosity, solve->system->viscosities, solve->system->cell_count)
                              : NULL;
    solver->least_iterations = 1;
    if (!solve->system->tracked && !solve->system->rebuilt)
        return solver->factored = penalty_factor(solver->penalty, solve->system, error);
    const bool symmetric = !solver->needs_lu && solve->system->method != SADDLE_AUGMENTED;
    solver->factored = penalty_factor_cheaply(solver->penalty, solve->system, symmetric, error);
    solver->needs_lu = !saddle_is_symmetric(solver);
    return solver->factored;
}

/* In a closed domain no free velocity can change the net flux, so the system has a solution only if the flux
 * residual sums to zero. Any net flux of the Dirichlet data is removed as a uniform divergence. */
static void remove_net_flux(const SaddleSystem *system, double *flux)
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

/* residual = W P^-1 residual, with the constraints applied before and after. */
static void precondition(const SaddleSolve *solve, double *residual)
{
    const SaddleSystem *system = solve->system;
    double *pressure = residual + system_velocities(system);
    system_restrict(system, residual);
    if (system->closed)
        remove_net_flux(system, pressure);
    penalty_precondition(solve->solver->penalty, residual);
    system_extend(system, residual);
    if (system->closed)
        system_remove_mean_pressure(system, pressure);
    for (long i = system_velocities(system); i < solve->solver->size; i++)
        residual[i] *= solve->solver->weight[i];
}

/* Preconditions the residual, and packs the factors if they will be used often enough (sparse_worth_packing).
 * The error of single precision grows with 1 / epsilon and with the cells' aspect ratio, so single precision
 * is kept only if it reproduces this correction to within PACKING_ERROR. */
static void precondition_and_pack(const SaddleSolve *solve, double *residual)
{
    SaddleSolver *solver = solve->solver;
    Sparse *matrix = penalty_matrix(solver->penalty);
    if (saddle_is_symmetric(solver)) {
        precondition(solve, residual);
        return;
    }
    const bool recurring = solve->system->recurring && solve->system->method != SADDLE_AUGMENTED;
    if (solver->needs_double && sparse_worth_packing(matrix, recurring))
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
    solver->needs_double = !(vector_distance(solver->size, solver->work, residual) < PACKING_ERROR * size);
    if (solver->needs_double)
        sparse_pack(matrix, false);
    else /* a GMRES cycle must use the same preconditioner throughout */
        vector_copy(solver->size, solver->work, residual);
}

/* |W state + change|. The change is already weighted, and may be NULL. */
static double weighted_norm(const SaddleSolve *solve, const double *state, const double *change)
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

static void remove_weights(const SaddleSolve *solve, double *change)
{
    for (long i = system_velocities(solve->system); i < solve->solver->size; i++)
        change[i] /= solve->solver->weight[i];
}

/* Takes one GMRES iteration, and returns the norm of the preconditioned residual. */
static double iterate(SaddleSolve *solve)
{
    SaddleSolver *solver = solve->solver;
    threads_adapt_to_load();
    const double *direction = solver->gmres.basis[solver->gmres.count];
    vector_copy(solver->size, direction, solver->work);
    remove_weights(solve, solver->work);
    double *product = gmres_product_vector(&solver->gmres);
    system_multiply(solve->system, solver->work, product);
    precondition(solve, product);
    return gmres_advance(&solver->gmres);
}

/* Whether, at the mean rate of convergence so far, the remaining iterations would cost more than new
 * factors. A new Cholesky factor can be improved on only by LU. */
static bool refactoring_is_cheaper(const SaddleSolve *solve, double initial, double current, double target)
{
    const SaddleSolver *solver = solve->solver;
    const int count = solver->gmres.count;
    if (count < 3 || (solve->fresh && !saddle_is_symmetric(solver)))
        return false;
    const double cost = solve->fresh ? LU_ITERATIONS : factor_cost(solver) + (solver->least_iterations - 1);
    return count * log(current / target) > cost * log(initial / current);
}

/* The error that may be left in a solution of norm `size`, whose guess had the error `initial`. */
static double error_target(const SaddleSolve *solve, double initial, double size)
{
    return fmax(fmax(solve->tolerance * size, solve->absolute_tolerance),
                fmin(GUESS_FRACTION * initial, solve->system->relaxed_tolerance * size));
}

/* Improves the state by one cycle of GMRES, and returns the estimated error of the state before the cycle.
 * With no iterations allowed, the cycle is one Uzawa step. */
static double run_cycle(SaddleSolve *solve, int most_iterations, double *state)
{
    SaddleSolver *solver = solve->solver;
    double *change = solver->change;
    system_multiply(solve->system, state, change);
    vector_scale(solver->size, -1, change);
    if (solve->force)
        vector_add(system_velocities(solve->system), 1, solve->force, change);
    precondition_and_pack(solve, change);
    const double initial = gmres_start(&solver->gmres, solver->size, change);
    double current = initial, target = error_target(solve, initial, weighted_norm(solve, state, change));
    while (current > fmax(target, ROUNDING_FRACTION * initial) && solver->gmres.count < most_iterations &&
           !refactoring_is_cheaper(solve, initial, current, target))
        current = iterate(solve);
    gmres_solution(&solver->gmres, change);
    /* Old factors can overestimate the solution's norm, so the target is computed again. */
    const double size = weighted_norm(solve, state, change);
    target = 2 * error_target(solve, initial, size);
    solver->last_error = size > 0 ? current / size : 0;
    solve->converged = current <= target && ROUNDING_FRACTION * initial <= target;
    if (!solve->fresh && solver->gmres.count > solver->least_iterations)
        solver->extra_iterations += solver->gmres.count - solver->least_iterations;
    const bool new_cholesky = solve->fresh && saddle_is_symmetric(solver);
    if (new_cholesky && solve->system->tracked && solver->gmres.count > 1)
        solver->least_iterations = solver->gmres.count;
    solver->needs_lu |=
        new_cholesky && !solve->system->tracked && solver->gmres.count > MOST_CHOLESKY_ITERATIONS;
    remove_weights(solve, change);
    if (isfinite(current))
        vector_add(solver->size, 1, change, state);
    return initial;
}

bool saddle_solve(SaddleSolver *solver, const SaddleSystem *given, const double *force, double tolerance,
                  double *state, Error *error)
{
    SaddleSystem listed = *given;
    const SaddleSystem *system = &listed;
    system_list_constrained(&listed, solver->constrained);
    SaddleSolve solve = {.solver = solver, .system = system, .force = force, .tolerance = tolerance};
    const bool uzawa = system->method == SADDLE_AUGMENTED;
    if ((uzawa || !solver->factored || solver->extra_iterations > factor_cost(solver) ||
         system_has_softened(system, solver->viscosities)) &&
        !refactor(&solve, error))
        return false;
    if (system->closed)
        system_remove_mean_pressure(system, state + system_velocities(system));
    solve.absolute_tolerance = 1e-6 * tolerance * weighted_norm(&solve, state, NULL);
    double estimated_error = 0;
    for (int k = 0; k < (uzawa ? MOST_UZAWA_STEPS : MOST_CYCLES); k++) {
        estimated_error = run_cycle(&solve, uzawa ? 0 : GMRES_RESTART, state);
        if (solve.converged && isfinite(estimated_error))
            return true;
        const bool too_slow = solve.fresh && saddle_is_symmetric(solver);
        solver->needs_lu |= too_slow;
        if ((!solve.fresh || too_slow) && !refactor(&solve, error))
            return false;
    }
    solver->factored = false;
    if (!isfinite(estimated_error))
        return fail_as(error, FAILURE_NOT_FINITE, "the flow is NaN or infinite");
    if (system->method == SADDLE_AUGMENTED)
        return fail_as(
            error, FAILURE_LINEAR_SOLVER,
            "the augmented Lagrangian did not converge in %d iterations; make [method] penalty smaller",
            MOST_UZAWA_STEPS);
    return fail_as(error, FAILURE_LINEAR_SOLVER,
                   "the linear solver did not converge: its error is %.1e of the answer, not %.1e. Check "
                   "that the boundary conditions constrain the fluid in every direction, or raise [method] "
                   "solver_tolerance",
                   estimated_error / weighted_norm(&solve, state, NULL), tolerance);
}
