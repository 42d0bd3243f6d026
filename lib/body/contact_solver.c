/* Projected Gauss-Seidel iteration. It is slow where a heavy body presses on a light one, so an occasional
 * step of Newton's method is taken on the contacts that bear a force. */
#include "body/contact_solver.h"

#include "base/memory.h"
#include "base/vector.h"

#include <gsl/gsl_linalg.h>

enum {
    MOST_SWEEPS = 10000,
    MOST_DAMPER_ITERATIONS = 50,
    SWEEPS_PER_NEWTON_STEP = 20,
    MOST_NEWTON_STEPS = 50
};

/* The damper's strength. Below 1/2 the deceleration would grow without bound as the gap closes. The margin is
 * for a body that lands on several contacts at once, or whose added mass grows. */
static const double DAMPING = 2;
/* The relative addition to the diagonal of Newton's matrix, which redundant contacts would make singular. */
static const double REGULARISATION = 1e-10;

/* A contact that some free direction can open. */
typedef struct {
    Contact *contact;
    const double *effect; /* [size]: the velocities that a unit force adds */
    double compliance;    /* the speed of separation that it adds */
    double strength;      /* of the damper */
} ContactRow;

typedef struct {
    int count;
    ContactRow *rows;
    long size;
    double w0, *velocities;
} ContactProblem;

/* The contact's column of M J': the velocities that a unit force there would add. */
static void unit_force_velocities(const Contact *contact, long size, const double *mobility, double *effect)
{
    for (long i = 0; i < size; i++)
        effect[i] = contact_separation_speed(contact, mobility + i * size);
}

/* The mobility 1 / (w_0 m) that sets the damper's mass m. It is the contact's own compliance or, if less,
 * that of either body's translation, since a heavy body may land on a light one that cannot give way. */
static double damper_mobility(const Contact *contact, long size, const double *mobility, double compliance)
{
    double least = compliance;
    for (int k = 0; k < 2 && contact->bodies[k] != NO_BODY; k++) {
        double own = 0;
        for (long i = (long)contact->bodies[k] * DIRECTIONS, end = i + 3; i < end; i++)
            own = fmax(own, mobility[i * size + i]);
        least = own > 0 ? fmin(least, own) : least;
    }
    return least;
}

/* The speed of approach V that the contact allows, if it would be `unopposed` without the contact's force.
 * That is the root of
 *
 *     V + strength V^2 max(0, 1 / e - 1 / d) / w_0 = unopposed,    e = excess_at_rest - V / w_0,
 *
 * or the limit if that is lower, but is not brought below the carried speed. The left side is convex, so
 * Newton's method descends to the root. */
static double allowed_speed(const Contact *contact, double w0, double strength, double unopposed)
{
    double speed = fmin(unopposed, contact->limit);
    for (int k = 0; k < MOST_DAMPER_ITERATIONS && speed > 0; k++) {
        const double excess = contact->excess_at_rest - speed / w0, travel = speed / w0;
        const double closeness = 1 / excess - 1 / contact->resting;
        const double surplus = speed + strength * speed * travel * closeness - unopposed;
        if (!(closeness > 0 && surplus > 1e-14 * unopposed))
            break;
        speed -= surplus / (1 + strength * travel * (2 * closeness + travel / (excess * excess)));
    }
    return fmax(speed, fmin(unopposed, contact->carried));
}

static double unopposed_speed(const ContactProblem *problem, const ContactRow *row)
{
    return row->contact->force * row->compliance -
           contact_separation_speed(row->contact, problem->velocities);
}

static void add_force(const ContactProblem *problem, const ContactRow *row, double increment)
{
    row->contact->force += increment;
    vector_add(problem->size, increment, row->effect, problem->velocities);
}

/* Sets the force at one contact after another, so as to give the allowed speed there. Returns the largest
 * change in a speed, and raises *largest to the largest speed. */
static double sweep(const ContactProblem *problem, double *largest)
{
    double change = 0;
    for (const ContactRow *row = problem->rows; row < problem->rows + problem->count; row++) {
        const double unopposed = unopposed_speed(problem, row);
        const double increment =
            (unopposed - allowed_speed(row->contact, problem->w0, row->strength, unopposed)) /
                row->compliance -
            row->contact->force;
        add_force(problem, row, increment);
        change = fmax(change, fabs(increment) * row->compliance);
        *largest = fmax(*largest, fmax(unopposed, row->contact->force * row->compliance));
    }
    return change;
}

/* With A = J M J', and s for the derivative of the allowed speed by the unopposed one, the forces' changes x
 * obey (1 - s) A x + s diag(A) x = V - allowed. Fills row i of that matrix, and returns its right side. */
static double newton_row(const ContactProblem *problem, const ContactRow *active, long count, long i,
                         double *entries)
{
    const ContactRow *row = &active[i];
    const double unopposed = unopposed_speed(problem, row),
                 difference = 1e-6 * row->contact->force * row->compliance;
    const double allowed = allowed_speed(row->contact, problem->w0, row->strength, unopposed);
    const double raised = allowed_speed(row->contact, problem->w0, row->strength, unopposed + difference);
    const double slope = fmin(1, fmax(0, (raised - allowed) / difference));
    for (long j = 0; j < count; j++)
        entries[j] = j == i ? (1 + REGULARISATION) * row->compliance
                            : (1 - slope) * contact_separation_speed(row->contact, active[j].effect);
    return -contact_separation_speed(row->contact, problem->velocities) - allowed;
}

/* Overwrites both arrays. Returns false if the matrix is singular. */
static bool solve_dense(size_t count, double *entries, double *right)
{
    gsl_matrix_view matrix = gsl_matrix_view_array(entries, count, count);
    gsl_vector_view vector = gsl_vector_view_array(right, count);
    gsl_permutation permutation = {count, NEW(size_t, count)};
    int sign;
    gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign);
    bool ok = true;
    for (size_t k = 0; k < count; k++)
        ok &= entries[k * count + k] != 0;
    ok = ok && gsl_linalg_LU_svx(&matrix.matrix, &permutation, &vector.vector) == 0;
    free(permutation.data);
    return ok && vector_finite((long)count, right);
}

/* The step stops short where a force would become negative. */
static void newton_step(const ContactProblem *problem)
{
    ContactRow *active = NEW(ContactRow, problem->count);
    long count = 0;
    for (int c = 0; c < problem->count; c++)
        if (problem->rows[c].contact->force > 0)
            active[count++] = problem->rows[c];
    double *entries = NEW(double, count *(count + 1)), *changes = entries + count * count, length = 1;
    for (long i = 0; i < count; i++)
        changes[i] = newton_row(problem, active, count, i, entries + i * count);
    if (count && solve_dense((size_t)count, entries, changes)) {
        for (long i = 0; i < count; i++)
            length = changes[i] < 0 ? fmin(length, -active[i].contact->force / changes[i]) : length;
        for (long i = 0; i < count; i++)
            add_force(problem, &active[i], length * changes[i]);
    }
    free(entries);
    free(active);
}

void contacts_resolve(const Contacts *contacts, int size, const double *mobility, double *velocities)
{
    double *effects = NEW(double, (long)contacts->count *size);
    ContactProblem problem = {.rows = NEW(ContactRow, contacts->count), .size = size, .w0 = contacts->w0};
    problem.velocities = velocities;
    for (long c = 0; c < contacts->count; c++) {
        Contact *contact = &contacts->list[c];
        unit_force_velocities(contact, size, mobility, effects + c * size);
        const double compliance = contact_separation_speed(contact, effects + c * size);
        if (compliance > 0)
            problem.rows[problem.count++] =
                (ContactRow){contact, effects + c * size, compliance,
                             DAMPING / (1 + contact->sharers) * compliance /
                                 damper_mobility(contact, size, mobility, compliance)};
    }
    double change = INFINITY, largest = 0;
    for (int k = 0; k < MOST_SWEEPS && change > 1e-12 * largest; k++) {
        if (k && k % SWEEPS_PER_NEWTON_STEP == 0 && k / SWEEPS_PER_NEWTON_STEP <= MOST_NEWTON_STEPS)
            newton_step(&problem);
        change = sweep(&problem, &largest);
    }
    free(problem.rows);
    free(effects);
}
