/* One factorisation at each frequency serves all the directions and the wave. */
#include "linear/frequency_response.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "fluid/flume.h"

#include <gsl/gsl_linalg.h>

static const double GMRES_TOLERANCE = 1e-6;
/* The displacement and the wave's amplitude that are differenced, as fractions of the thinnest cell. */
static const double STEP = 1e-5;

/* At rest the pressure beyond the hydrostatic one is uniform. It is counted as buoyancy, by moving the datum.
 */
static bool read_still_water(const Coupled *system, Hydrostatic *hydrostatic, Error *error)
{
    if (!hydrostatic_read(hydrostatic, &system->domain, &system->frame, error))
        return false;
    const double square = vector_dot(3, hydrostatic->gradient, hydrostatic->gradient);
    if (system->at_rest && square > 0)
        vector_add(3, -system->base.pressure[0] / square, hydrostatic->gradient, hydrostatic->datum);
    return true;
}

/* C is minus the derivative of the buoyancy, as the body moves and the surface stays. */
static bool find_stiffness(Response *response, Error *error)
{
    Coupled *system = &response->system;
    const long n = response->count, components = coupled_count(system, BLOCK_LOAD);
    double *change = NEW(double, 2 * system->size), *loads = NEW(double, components);
    Hydrostatic hydrostatic;
    bool ok = read_still_water(system, &hydrostatic, error);
    for (long k = 0; ok && k < 2 * n; k++) {
        const long column = system->starts[BLOCK_POSITION] + response->directions[k / 2];
        const double step =
            (k % 2 ? STEP : -STEP) * system->least_width * system->scales[column] / system->length;
        change[column] = system->active[column] ? step : 0;
        ok = coupled_evaluate(system, (Trial){.change = change}, change + system->size, error);
        change[column] = 0;
        vector_zero(components, loads);
        hydrostatic_loads(&hydrostatic, &system->domain,
                          domain_reals(&system->domain, &system->frame, FRAME_BODY_POSE, NULL), loads, NULL);
        for (long i = 0; i < n; i++)
            response->stiffness[i * n + k / 2] -= loads[response->directions[i]] / (2 * step);
    }
    free(change);
    free(loads);
    return ok;
}

static bool find_wave_side(Response *response, Error *error)
{
    const Case *setup = response->system.domain.setup;
    for (int k = 0; k < setup->boundary_count; k++) {
        if (setup->boundaries[k].type != BOUNDARY_WAVE)
            continue;
        if (response->wave)
            return fail_input(
                error,
                "--response needs one incident wave, but '%s' and '%s' both make waves; give one of "
                "them type = slip",
                response->wave->name, setup->boundaries[k].name);
        response->wave = &setup->boundaries[k];
    }
    return true;
}

bool response_start(Response *response, const Frame *frame, double frequency, Error *error)
{
    Coupled *system = &response->system;
    system->forced = true;
    if (!coupled_load(system, frame, error) || !find_wave_side(response, error))
        return false;
    for (int k = 0; k < coupled_count(system, BLOCK_BODY_VELOCITY); k++)
        if (system->active[system->starts[BLOCK_BODY_VELOCITY] + k])
            APPEND(response->directions, response->count, k);
    if (!response->count && !response->wave)
        return fail_input(
            error, "--response needs a body that is free to move, or a side that makes waves; give a body "
                   "`free = y`, for example");
    const long n = response->count;
    response->stiffness = NEW(double, n *n);
    response->added_mass = NEW(double, n *n);
    response->damping = NEW(double, n *n);
    response->excitation = NEW(double complex, coupled_count(system, BLOCK_LOAD));
    response->motion = NEW(double complex, n);
    response->field = NEW(double complex, system->size);
    response->tuned = response->wave ? frequency : 0;
    return linearised_make(&response->linear, system, response->tuned, error) &&
           find_stiffness(response, error);
}

/* The flow for a unit velocity in free direction j, and that column of the two matrices. */
static bool radiate(Response *response, long j, double frequency, double complex *flow, Error *error)
{
    const Coupled *system = &response->system;
    const long n = response->count, position = system->starts[BLOCK_POSITION] + response->directions[j];
    flow[system->starts[BLOCK_BODY_VELOCITY] + response->directions[j]] = 1;
    flow[position] = system->active[position] / (I * frequency);
    if (!linearised_solve(&response->linear, GMRES_TOLERANCE, flow, error))
        return false;
    for (long i = 0; i < n; i++) {
        const double complex impedance = -flow[system->starts[BLOCK_LOAD] + response->directions[i]] -
                                         response->stiffness[i * n + j] / (I * frequency);
        response->damping[i * n + j] = creal(impedance);
        response->added_mass[i * n + j] = cimag(impedance) / frequency;
    }
    return true;
}

/* k x at the origin, where x is the distance from the wave's side. */
static bool find_phase_at_origin(const Response *response, double *phase, Error *error)
{
    const Coupled *system = &response->system;
    Flume flume = {0};
    Hydrostatic hydrostatic;
    Clock clock;
    const bool ok = hydrostatic_read(&hydrostatic, &system->domain, &system->frame, error) &&
                    clock_view(&clock, &system->frame, error) &&
                    flume_read(&flume, &system->domain, &system->frame, &hydrostatic, &clock, error);
    for (const FlumeEnd *end = flume.ends; ok && end < flume.ends + flume.count; end++)
        if (end->section == response->wave)
            *phase = end->maker.regular.wavenumber * flume_distance(&flume, end, (const double[3]){0});
    flume_clear(&flume);
    return ok;
}

/* The flow round bodies that are held in the wave. Its forcing is the residual that a small wave leaves, at
 * four times a quarter of a period apart. */
static bool diffract(Response *response, double frequency, double complex *flow, Error *error)
{
    Coupled *system = &response->system;
    const double amplitude = STEP * system->least_width;
    double *residual = NEW(double, system->size), origin = 0;
    coupled_set_wave(system, frequency, amplitude, 0);
    bool ok = find_phase_at_origin(response, &origin, error);
    for (int quarter = 0; ok && quarter < 4; quarter++) {
        const double phase = quarter * M_PI / 2;
        coupled_set_wave(system, frequency, amplitude, phase);
        ok = coupled_evaluate(system, (Trial){0}, residual, error);
        const double complex weight = -cexp(I * (origin - phase)) / (2 * amplitude);
        for (long k = 0; k < system->size; k++)
            flow[k] += pencil_row_is_given(system, k) ? 0 : weight * residual[k];
    }
    free(residual);
    coupled_set_wave(system, frequency, 0, 0);
    return ok && linearised_solve(&response->linear, GMRES_TOLERANCE, flow, error);
}

/* `flows` [unknowns + 1][size] has the radiated flows, a unit reaction for each joint's row, and then the
 * held bodies' flow. Combines them so that the bodies' own rows vanish. */
static bool set_bodies_free(Response *response, double frequency, const double complex *flows, Error *error)
{
    const Coupled *system = &response->system;
    const long n = response->count, size = system->size;
    const size_t unknowns = (size_t)(n + system->joints.rank);
    double complex *matrix = NEW(double complex, unknowns *unknowns), *right = NEW(double complex, unknowns),
                   *rows = NEW(double complex, size);
    for (long j = 0; j <= (long)unknowns; j++) {
        linearised_multiply_roughly(&response->linear, response->linear.shifted, flows + j * size, rows);
        for (long i = 0; i < (long)unknowns; i++)
            *(j < (long)unknowns ? &matrix[i * (long)unknowns + j] : &right[i]) =
                rows[i < n ? system->starts[BLOCK_BODY_VELOCITY] + response->directions[i]
                           : system->starts[BLOCK_JOINT] + i - n];
    }
    gsl_matrix_complex_view lu = gsl_matrix_complex_view_array((double *)matrix, unknowns, unknowns);
    gsl_vector_complex_view solution = gsl_vector_complex_view_array((double *)right, unknowns);
    gsl_permutation *order = gsl_permutation_alloc(unknowns);
    int sign;
    gsl_linalg_complex_LU_decomp(&lu.matrix, order, &sign);
    bool ok = true;
    for (size_t i = 0; i < unknowns; i++)
        ok &= cabs(matrix[i * unknowns + i]) > 0;
    if (ok)
        gsl_linalg_complex_LU_svx(&lu.matrix, order, &solution.vector);
    for (long j = 0; ok && j < n; j++) {
        response->motion[j] = -right[j] / (I * frequency);
        for (long k = 0; k < size; k++)
            response->field[k] -= right[j] * flows[j * size + k];
    }
    gsl_permutation_free(order);
    free(matrix);
    free(right);
    free(rows);
    return ok ||
           fail_input(error,
                      "nothing resists the bodies' motion in some free direction; give them a mass and an "
                      "inertia, or leave that direction out of `free`");
}

bool response_solve(Response *response, double frequency, Error *error)
{
    Coupled *system = &response->system;
    const long n = response->count, size = system->size, unknowns = n + system->joints.rank;
    double complex *flows = NEW(double complex, (unknowns + 1) * size), *held = flows + unknowns * size;
    if (response->wave)
        coupled_set_wave(system, frequency, 0, 0);
    bool ok = linearised_factor(
        &response->linear, (Combination){1, I * frequency, response->wave ? frequency - response->tuned : 0},
        error);
    for (long j = 0; ok && j < n; j++)
        ok = radiate(response, j, frequency, flows + j * size, error);
    for (long j = n; j < unknowns; j++)
        flows[j * size + system->starts[BLOCK_JOINT] + j - n] = 1;
    ok = ok && (!response->wave || diffract(response, frequency, held, error));
    vector_copy(2 * coupled_count(system, BLOCK_LOAD), (double *)(held + system->starts[BLOCK_LOAD]),
                (double *)response->excitation);
    vector_copy(2 * size, (double *)(response->wave ? held : flows), (double *)response->field);
    ok = ok && (!response->wave || !n || set_bodies_free(response, frequency, flows, error));
    free(flows);
    return ok;
}

void response_clear(Response *response)
{
    linearised_clear(&response->linear);
    coupled_clear(&response->system);
    void *arrays[] = {response->directions, response->stiffness, response->added_mass, response->damping,
                      response->excitation, response->motion,    response->field};
    for (int k = 0; k < COUNT_OF(arrays); k++)
        free(arrays[k]);
    *response = (Response){0};
}
