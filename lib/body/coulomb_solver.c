/* The alternating direction method of multipliers. Each contact has a copy z of its velocity u, and a weight
 * r. An iteration solves the linear model with the forces f + r (z - u), and then finds at each contact the
 * new z and f that obey its law and keep f - r z at the old f - r u.
 *
 * The weights affect only the rate of convergence, which is fastest if each is the slope of its law: large
 * where a contact is closed or sticks, and small where it is open or slides. They are moved that way by
 * stages, each of which costs a factorisation. Where a contact slides, r also couples its friction to its
 * normal force, so the iteration tends to Newton's method.
 *
 * Coulomb's problem is not convex, and that may cycle. So in late stages the bound on the friction lags
 * behind the normal force, and in the last ones it may only fall. A fixed bound makes the problem convex. */
#include "body/coulomb_solver.h"

#include "base/memory.h"
#include "base/vector.h"

#include <gsl/gsl_linalg.h>

enum {
    STAGE_ITERATIONS = 8,
    FREE_STAGES = 10,
    LAGGED_STAGES = 24,
    MOST_STAGES = 40,
    MOST_ROOT_STEPS = 50,
    ROW_LENGTH = 2 * DIRECTIONS
};

/* A stage changes a weight by at most the first factor, and a weight stays within the second of the bodies'
 * own impedance. After FREE_STAGES both shrink, and the stages lengthen, so that the weights cannot cycle. */
static const double WEIGHT_STEP = 8, WEIGHT_RANGE = 1e4;
/* The first weights follow the state of the last pass, within this factor of the impedance. */
static const double FIRST_WEIGHT_STEP = 30;
/* A stage goes on for as long as each iteration multiplies the error by less than this. */
static const double FAST_CONVERGENCE = 0.6;
/* The fraction of its way that a lagging bound moves in an iteration. */
static const double BOUND_RELAXATION = 0.1;
/* Errors relative to the largest speed, or to the speed that the largest force would give a lone body. The
 * tolerance doubles at each stage, from the first to the second. */
static const double TOLERANCE = 1e-9, LATE_TOLERANCE = 1e-6, ACCEPTABLE = 1e-3;
/* A row of J that is shorter than this cannot be moved by the free directions. */
static const double LEAST_LEVERAGE = 1e-6;

/* A contact's three rows of J, and its iterates. The normal force includes the film's. */
typedef struct {
    CoulombContact *contact;
    int length, unknowns[ROW_LENGTH];
    double rows[3][ROW_LENGTH];
    int axes;                        /* those that take part: 1 without friction */
    double impedance[2], weights[2]; /* normal and tangential */
    double start[3], z[3], f[3];     /* `start` is u_0 */
    double slopes[2];                /* of the law at the last iterate: -df/dz, which may be infinite */
    double bound;                    /* on the friction */
    double coupling[3];              /* the weights of the normal velocity in the tangential forces */
} ContactBlock;

typedef struct {
    long size;
    int count, stage;
    ContactBlock *blocks;
    const JointBasis *joints;
    double w0, *b, *factors;
    gsl_permutation permutation;
} CoulombProblem;

static double impedance_of(const ContactBlock *block, int axis, long size, const double *jacobian)
{
    double compliance = 0;
    for (int k = 0; k < block->length; k++)
        compliance += pow(block->rows[axis][k], 2) / fabs(jacobian[block->unknowns[k] * (size + 1)]);
    return 1 / compliance;
}

/* `unknowns` [body_count][6] has each direction's unknown, or -1. Returns whether the gap can be changed. */
static bool make_block(ContactBlock *block, const BodyEquations *equations, const int *unknowns,
                       const double *jacobian)
{
    const CoulombContact *contact = block->contact;
    const int *bodies = contact->near.gap.bodies, dim = equations->bodies->domain->mesh.dim;
    for (int k = 0; k < ROW_LENGTH && bodies[k / DIRECTIONS] != NO_BODY; k++) {
        const int unknown = unknowns[bodies[k / DIRECTIONS] * DIRECTIONS + k % DIRECTIONS];
        if (unknown < 0)
            continue;
        for (int axis = 0; axis < dim; axis++)
            block->rows[axis][block->length] = contact->unit_loads[axis][k / DIRECTIONS][k % DIRECTIONS] /
                                               equations->unknowns[unknown].scale;
        block->unknowns[block->length++] = unknown;
    }
    if (vector_norm(block->length, block->rows[0]) < LEAST_LEVERAGE)
        return false;
    block->axes = contact->friction > 0 ? dim : 1;
    block->impedance[0] = impedance_of(block, 0, equations->count, jacobian);
    block->impedance[1] = fmin(block->impedance[0], impedance_of(block, 1, equations->count, jacobian));
    for (int axis = 0; axis < block->axes; axis++) {
        block->z[axis] = block->start[axis] = coulomb_speed(contact, axis, equations->velocities);
        block->f[axis] = contact->force[axis] + (axis ? 0 : contact->film_force);
    }
    vector_copy(2, block->impedance, block->weights);
    block->slopes[0] = contact->force[0] > 0 ? INFINITY : 0;
    block->slopes[1] = contact->force[0] > 0 ? block->impedance[1] : 0;
    return true;
}

static void add_force(const ContactBlock *block, int axis, double force, double *loads)
{
    for (int k = 0; k < block->length; k++)
        loads[block->unknowns[k]] += force * block->rows[axis][k];
}

static void make_blocks(CoulombProblem *problem, const BodyEquations *equations, const double *jacobian)
{
    int *unknowns = NEW(int, equations->bodies->count *DIRECTIONS);
    for (int k = 0; k < equations->bodies->count * DIRECTIONS; k++)
        unknowns[k] = -1;
    for (int k = 0; k < equations->count; k++)
        unknowns[equations->unknowns[k].direction] = k;
    for (int c = 0; c < equations->coulomb.count; c++) {
        ContactBlock block = {.contact = &equations->coulomb.list[c]};
        if (make_block(&block, equations, unknowns, jacobian))
            problem->blocks[problem->count++] = block;
        else
            vector_zero(3, block.contact->force);
    }
    free(unknowns);
}

/* Factors A + P J' r J. The second term is formed as its transpose, whose rows are projected. */
static bool factorise(CoulombProblem *problem, const double *jacobian)
{
    const long n = problem->size;
    gsl_matrix_view matrix = gsl_matrix_view_array(problem->factors, (size_t)n, (size_t)n);
    vector_zero(n * n, problem->factors);
    for (const ContactBlock *block = problem->blocks; block < problem->blocks + problem->count; block++)
        for (int axis = 0; axis < block->axes; axis++)
            for (int k = 0; k < block->length; k++)
                add_force(block, axis,
                          block->weights[axis > 0] * block->rows[axis][k] +
                              block->coupling[axis] * block->rows[0][k],
                          problem->factors + block->unknowns[k] * n);
    for (long i = 0; problem->joints->rank && i < n; i++)
        joint_basis_project(problem->joints, problem->factors + i * n);
    gsl_matrix_transpose(&matrix.matrix);
    vector_add(n * n, -1, jacobian, problem->factors);
    int sign;
    gsl_linalg_LU_decomp(&matrix.matrix, &problem->permutation, &sign);
    bool regular = true;
    for (long k = 0; k < n; k++)
        regular &= fabs(problem->factors[k * (n + 1)]) > 0;
    return regular;
}

static void solve_bodies(const CoulombProblem *problem, double *d)
{
    const size_t n = (size_t)problem->size;
    vector_zero(problem->size, d);
    for (const ContactBlock *block = problem->blocks; block < problem->blocks + problem->count; block++)
        for (int axis = 0; axis < block->axes; axis++)
            add_force(block, axis,
                      block->f[axis] + block->weights[axis > 0] * (block->z[axis] - block->start[axis]) +
                          block->coupling[axis] * (block->z[0] - block->start[0]),
                      d);
    joint_basis_project(problem->joints, d);
    vector_add(problem->size, 1, problem->b, d);
    const gsl_matrix_view matrix = gsl_matrix_view_array(problem->factors, n, n);
    gsl_vector_view vector = gsl_vector_view_array(d, n);
    gsl_linalg_LU_svx(&matrix.matrix, &problem->permutation, &vector.vector);
}

static double film_at(const ContactBlock *block, double speed, double w0)
{
    return film_force(&block->contact->film, block->contact->gap_at_rest, speed, w0);
}

/* The root above `low` of kept + r z - film(z), which rises with z, by false position in the Illinois form.
 */
static double open_speed(const ContactBlock *block, double kept, double low, double w0)
{
    const double r = block->weights[0], guess = fmax(block->z[0], low);
    double ends[2] = {guess, fmax(low, (film_at(block, guess, w0) - kept) / r)}, values[2];
    for (int k = 0; k < 2; k++)
        values[k] = kept + r * ends[k] - film_at(block, ends[k], w0);
    const double enough = 1e-4 * fabs(values[0]);
    for (int k = 0; k < MOST_ROOT_STEPS && values[0] * values[1] < 0 && fabs(values[1]) > enough; k++) {
        const double z = ends[1] - values[1] * (ends[1] - ends[0]) / (values[1] - values[0]);
        const double value = kept + r * z - film_at(block, z, w0);
        const bool crossed = value * values[1] < 0;
        ends[0] = crossed ? ends[1] : ends[0];
        values[0] = crossed ? values[1] : values[0] / 2;
        ends[1] = z;
        values[1] = value;
    }
    return ends[1];
}

/* Sets z and f so that they obey the contact's law, with f - r z = kept. */
static void apply_law(const CoulombProblem *problem, ContactBlock *block, double kept[3])
{
    const double w0 = problem->w0;
    CoulombContact *contact = block->contact;
    const double least = coulomb_least_speed(contact), *r = block->weights;
    contact->force[0] = fmax(0, kept[0] + r[0] * least - film_at(block, least, w0));
    block->z[0] = contact->force[0] > 0 ? least : open_speed(block, kept[0], least, w0);
    block->f[0] = kept[0] + r[0] * block->z[0];
    vector_add(2, block->z[0], block->coupling + 1, kept + 1);
    const double rise = contact->friction * contact->force[0] - block->bound;
    block->bound += problem->stage <= FREE_STAGES     ? rise
                    : problem->stage <= LAGGED_STAGES ? BOUND_RELAXATION * rise
                                                      : fmin(0, rise);
    const double trial = hypot(kept[1], kept[2]), bound = block->bound;
    for (int axis = 1; axis < 3; axis++) {
        contact->force[axis] = block->f[axis] = trial > bound ? kept[axis] * bound / trial : kept[axis];
        block->z[axis] = (block->f[axis] - kept[axis]) / r[1];
    }
    block->slopes[0] = contact->force[0] > 0 ? INFINITY : 0;
    block->slopes[1] = trial < bound ? INFINITY : bound > 0 ? r[1] * bound / (trial - bound) : 0;
}

/* Updates every contact for the change d. Returns the relative error. */
static double update_contacts(const CoulombProblem *problem, const double *d)
{
    double worst = 0, scale = 0;
    for (ContactBlock *block = problem->blocks; block < problem->blocks + problem->count; block++) {
        double u[3] = {0}, kept[3] = {0}, before[3];
        vector_copy(3, block->z, before);
        for (int axis = 0; axis < block->axes; axis++) {
            u[axis] = block->start[axis];
            for (int k = 0; k < block->length; k++)
                u[axis] += block->rows[axis][k] * d[block->unknowns[k]];
            kept[axis] = block->f[axis] - block->weights[axis > 0] * u[axis] - block->coupling[axis] * u[0];
        }
        const double bound = block->bound;
        apply_law(problem, block, kept);
        if (problem->stage > FREE_STAGES)
            worst = fmax(worst, fabs(block->bound - bound) / BOUND_RELAXATION / block->impedance[0]);
        for (int axis = 0; axis < block->axes; axis++) {
            const double impedance = block->impedance[axis > 0];
            worst =
                fmax(worst, fmax(fabs(u[axis] - block->z[axis]),
                                 fabs(before[axis] - block->z[axis]) * block->weights[axis > 0] / impedance));
            scale = fmax(scale, fmax(fabs(u[axis]), fabs(block->f[axis]) / impedance));
        }
    }
    return worst > 0 ? worst / scale : 0;
}

static void move_weights(const CoulombProblem *problem, double most_factor, double range)
{
    for (ContactBlock *block = problem->blocks; block < problem->blocks + problem->count; block++) {
        const double z = block->z[0], step = 1e-3 * problem->w0 * block->contact->film.roughness;
        if (block->slopes[0] == 0 && step > 0)
            block->slopes[0] =
                (film_at(block, z, problem->w0) - film_at(block, z + step, problem->w0)) / step;
        for (int k = 0; k < 2; k++) {
            const double wanted =
                fmin(fmax(block->slopes[k], block->impedance[k] / sqrt(range)), block->impedance[k] * range);
            block->weights[k] =
                fmin(fmax(wanted, block->weights[k] / most_factor), block->weights[k] * most_factor);
        }
        const bool coupled = problem->stage <= FREE_STAGES && block->bound > 0 && isfinite(block->slopes[1]);
        for (int axis = 1; axis < block->axes; axis++)
            block->coupling[axis] =
                coupled ? block->weights[0] * block->f[axis] / block->contact->force[0] : 0;
    }
}

/* Returns the relative error, which is infinite if the matrix is singular. */
static double iterate(CoulombProblem *problem, const double *jacobian, double *d)
{
    double error = INFINITY;
    for (int stage = 0; stage < MOST_STAGES; problem->stage = ++stage) {
        const int late = stage > FREE_STAGES ? stage - FREE_STAGES : 0;
        move_weights(problem,
                     late    ? 2
                     : stage ? WEIGHT_STEP
                             : FIRST_WEIGHT_STEP,
                     fmax(10, WEIGHT_RANGE / pow(1.5, late)));
        if (!factorise(problem, jacobian))
            return INFINITY;
        double before = 0;
        for (int k = 0; k < STAGE_ITERATIONS * (1 + late) || error < FAST_CONVERGENCE * before; k++) {
            before = error;
            solve_bodies(problem, d);
            if ((error = update_contacts(problem, d)) <= fmin(LATE_TOLERANCE, ldexp(TOLERANCE, stage)))
                return error;
        }
    }
    return error;
}

bool coulomb_solve(const BodyEquations *equations, const JointBasis *joints, const double *jacobian,
                   const double *residual, double *step, Error *error)
{
    const long n = equations->count;
    CoulombProblem problem = {.size = n,
                              .blocks = NEW(ContactBlock, equations->coulomb.count),
                              .joints = joints,
                              .w0 = equations->bodies->clock.weights[0],
                              .b = NEW(double, n),
                              .factors = RESIZE(double, NULL, n *n),
                              .permutation = {(size_t)n, NEW(size_t, n)}};
    make_blocks(&problem, equations, jacobian);
    const ContactBlock *end = problem.blocks + problem.count;
    for (const ContactBlock *block = problem.blocks; block < end; block++)
        for (int axis = 0; axis < block->axes; axis++)
            add_force(block, axis, -block->f[axis], problem.b);
    joint_basis_project(joints, problem.b);
    vector_add(n, 1, residual, problem.b);
    const bool ok = iterate(&problem, jacobian, step) <= ACCEPTABLE && vector_finite(n, step);
    vector_scale(n, -1, step);
    for (const ContactBlock *block = problem.blocks; block < end; block++)
        block->contact->film_force =
            block->contact->film.factor > 0 ? block->f[0] - block->contact->force[0] : 0;
    free(problem.blocks);
    free(problem.b);
    free(problem.factors);
    free(problem.permutation.data);
    return ok || fail_as(error, FAILURE_BODY_SOLVER,
                         "the forces of contact could not be found; check that no prescribed motion leaves a "
                         "body without room, or take a shorter [time] step");
}
