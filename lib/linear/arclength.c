/* dR/da is a one-sided difference between two systems, of which the second is posed a little further on. */
#include "linear/arclength.h"

#include "base/memory.h"
#include "base/vector.h"

/* The parameter's step in that difference, as a fraction of the range. */
static const double PARAMETER_STEP = 1e-5;
static const double GMRES_TOLERANCE = 1e-6;
enum { MOST_ITERATIONS = 8 };

/* The linearisation at one iterate. */
typedef struct {
    Coupled system;
    Linearised linear;
    double *step;        /* -J^-1 R */
    double *sensitivity; /* -J^-1 dR/da, times the range */
} Bordered;

static void bordered_clear(Bordered *bordered)
{
    linearised_clear(&bordered->linear);
    coupled_clear(&bordered->system);
    free(bordered->step);
    free(bordered->sensitivity);
}

void branch_point_clear(BranchPoint *point)
{
    frame_clear(&point->frame);
    free(point->tangent);
    free(point->weights);
    *point = (BranchPoint){0};
}

/* Loading a system imposes the Dirichlet values and balances the loads. Those changes are undone here, so
 * that both residuals are of one state. */
static bool evaluate_further(const Family *family, const Coupled *system, const Frame *frame, double value,
                             double *residual, Error *error)
{
    Frame further = {0};
    Coupled other = {0};
    frame_copy(&further, frame);
    bool ok = family->pose(family->context, value, &further, error) &&
              coupled_load(&other, &further, error) &&
              (other.size == system->size || fail_input(error, "the parameter changes the joints"));
    if (ok) {
        vector_copy(coupled_count(system, BLOCK_VELOCITY), system->base.velocity, other.base.velocity);
        vector_copy(coupled_count(system, BLOCK_LOAD), system->base.loads, other.base.loads);
        vector_copy(system->joints.offsets, system->base.reactions, other.base.reactions);
        vector_copy(system->domain.mesh.node_count, system->diagonal, other.diagonal);
        ok = coupled_evaluate(&other, (Trial){0}, residual, error);
    }
    coupled_clear(&other);
    frame_clear(&further);
    return ok;
}

/* The difference is taken toward the middle of the range, where the case is most likely to be valid. */
static bool linearise(const Family *family, BranchPoint *point, Bordered *bordered, Error *error)
{
    Coupled *system = &bordered->system;
    if (!family->poll(error) || !family->pose(family->context, point->value, &point->frame, error) ||
        !coupled_load(system, &point->frame, error))
        return false;
    const long size = system->size;
    const double fraction =
        (point->value - family->first) / family->range < 0.5 ? PARAMETER_STEP : -PARAMETER_STEP;
    double *step = bordered->step = RESIZE(double, bordered->step, size),
           *sensitivity = bordered->sensitivity = RESIZE(double, bordered->sensitivity, size);
    if ((newton_may_rest(system) && !newton_hold_unloaded_bodies(system, error)) ||
        !coupled_evaluate(system, (Trial){0}, step, error) ||
        !evaluate_further(family, system, &point->frame, point->value + fraction * family->range, sensitivity,
                          error))
        return false;
    for (long k = 0; k < size; k++) {
        sensitivity[k] = system->active[k] ? (step[k] - sensitivity[k]) / fraction : 0;
        step[k] = -step[k];
    }
    return linearised_make(&bordered->linear, system, 0, error) &&
           linearised_factor(&bordered->linear, newton_matrix(system), error) &&
           linearised_solve_real(&bordered->linear, GMRES_TOLERANCE, step, error) &&
           linearised_solve_real(&bordered->linear, GMRES_TOLERANCE, sensitivity, error);
}

static double weighted_dot(const BranchPoint *point, const double *a, const double *b)
{
    double sum = 0;
    for (long k = 0; k < point->size; k++)
        sum += point->weights[k] * a[k] * b[k];
    return sum;
}

double arclength_cosine(const BranchPoint *first, const BranchPoint *second)
{
    return weighted_dot(first, first->tangent, second->tangent) + first->slope * second->slope;
}

/* At rest the tangent has no flow, for the reason that newton_measure gives. */
static void set_tangent(const Bordered *bordered, BranchPoint *point)
{
    const Coupled *system = &bordered->system;
    point->size = system->size;
    point->tangent = RESIZE(double, point->tangent, system->size);
    point->weights = RESIZE(double, point->weights, system->size);
    for (Block block = BLOCK_VELOCITY; block < BLOCK_COUNT; block++) {
        const bool is_flow = block == BLOCK_VELOCITY || block == BLOCK_BODY_VELOCITY,
                   counts = is_flow ? !system->at_rest : block == BLOCK_HEIGHT || block == BLOCK_POSITION;
        const double count =
            block == BLOCK_VELOCITY || block == BLOCK_HEIGHT ? (double)coupled_count(system, block) : 1;
        for (long k = system->starts[block]; k < system->starts[block + 1]; k++) {
            point->tangent[k] = is_flow && system->at_rest ? 0 : bordered->sensitivity[k];
            point->weights[k] = counts / (count * system->scales[k] * system->scales[k]);
        }
    }
    point->slope = 1 / sqrt(1 + weighted_dot(point, point->tangent, point->tangent));
    vector_scale(point->size, point->slope, point->tangent);
}

static void reverse(BranchPoint *point)
{
    vector_scale(point->size, -1, point->tangent);
    point->slope = -point->slope;
}

bool arclength_start(const Family *family, double sign, BranchPoint *point, Error *error)
{
    Bordered bordered = {0};
    const bool ok = linearise(family, point, &bordered, error);
    if (ok)
        set_tangent(&bordered, point);
    if (ok && sign < 0)
        reverse(point);
    bordered_clear(&bordered);
    return ok;
}

static bool predict(const Family *family, const BranchPoint *from, double distance, BranchPoint *to,
                    Error *error)
{
    Coupled system = {0};
    double *change = COPY(double, from->tangent, from->size);
    vector_scale(from->size, distance, change);
    to->value = from->value + distance * from->slope * family->range;
    const bool ok =
        coupled_load(&system, &from->frame, error) && coupled_store(&system, change, &to->frame, error);
    coupled_clear(&system);
    free(change);
    return ok;
}

/* Adds to the step the multiple of the sensitivity that keeps it normal to the tangent, and returns that. */
static double border(const BranchPoint *from, Bordered *bordered)
{
    const double amount = -weighted_dot(from, from->tangent, bordered->step) /
                          (weighted_dot(from, from->tangent, bordered->sensitivity) + from->slope);
    vector_add(from->size, amount, bordered->sensitivity, bordered->step);
    return amount;
}

bool arclength_step(const Family *family, const BranchPoint *from, double distance, bool fixed,
                    BranchPoint *to, Error *error)
{
    Bordered bordered = {0};
    bool ok = predict(family, from, distance, to, error), resting = true;
    double change = INFINITY, before = INFINITY;
    for (to->iterations = 0; ok && change > family->tolerance; to->iterations++) {
        if (!(ok = linearise(family, to, &bordered, error)))
            break;
        const bool rested = resting = resting && newton_may_rest(&bordered.system);
        const double amount = fixed ? 0 : border(from, &bordered);
        change =
            fmax(fabs(amount), newton_measure(&bordered.system, family->tolerance, &resting, bordered.step));
        to->value += amount * family->range;
        ok = (((change < before || rested != resting) && to->iterations < MOST_ITERATIONS) ||
              fail_as(error, FAILURE_COUPLING, "Newton's method does not converge")) &&
             coupled_store(&bordered.system, bordered.step, &to->frame, error);
        before = to->iterations ? change : 2 * change;
    }
    ok = ok && newton_check_volume(&bordered.system, bordered.step, error) &&
         family->pose(family->context, to->value, &to->frame, error);
    if (ok) {
        to->is_distorted = mesh_placer_is_distorted(bordered.system.placer);
        set_tangent(&bordered, to);
        if (arclength_cosine(from, to) < 0)
            reverse(to);
    }
    bordered_clear(&bordered);
    return ok;
}
