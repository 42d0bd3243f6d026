/* The formulas of Airy's and Stokes' wave theories, with their limits of validity. */
#include "fluid/wave.h"

#include <math.h>

/* Miche's criterion: a wave breaks when its height / wavelength exceeds this times tanh(k d). */
static const double BREAKING_STEEPNESS = 0.142;
/* If a_2 / a_1 exceeds this, Stokes' theory puts a false crest in the trough. */
static const double MOST_SECOND_HARMONIC = 0.25;
/* The default length of the ramp. */
static const double RAMP_PERIODS = 2;

/* Newton's method converges slowly only for a wave that is nearly blocked. */
enum { MOST_ITERATIONS = 60 };

double wave_frequency(Water water, double wavenumber)
{
    return sqrt(water.gravity * wavenumber * tanh(wavenumber * water.depth));
}

/* sigma + k U is concave in k, so Newton's method rises to the least root from the long wave's k, which is
 * below it. If the slope, which is the group velocity over the ground, vanishes first, there is no root. */
double wave_number(Water water, double frequency)
{
    double k = frequency / (sqrt(water.gravity * water.depth) + water.current);
    for (int iteration = 0; k > 0 && iteration < MOST_ITERATIONS; iteration++) {
        const double kd = k * water.depth, s = tanh(kd), sigma = sqrt(water.gravity * k * s);
        const double slope = water.gravity * (s + kd * (1 - s * s)) / (2 * sigma) + water.current,
                     misfit = frequency - sigma - k * water.current;
        if (slope <= 0)
            break;
        k += misfit / slope;
        if (misfit < 1e-10 * frequency)
            return k;
    }
    return NAN;
}

/* The decaying exponentials cannot overflow in deep water. */
void wave_profile(double depth, double wavenumber, double z, double profile[2])
{
    const double direct = exp(wavenumber * z), reflected = exp(-wavenumber * (z + 2 * depth));
    const double scale = wavenumber > 0 ? wavenumber / (1 - direct * reflected) : 0.5 / depth;
    profile[0] = scale * (direct + reflected);
    profile[1] = scale * (direct - reflected);
}

bool wave_check(const BoundarySection *section, Water water, Error *error)
{
    const double k = wave_number(water, 2 * M_PI / section->period), length = 2 * M_PI / k,
                 highest = BREAKING_STEEPNESS * tanh(k * water.depth) * length;
    if (isnan(k))
        return fail_input(error,
                          "%s: in a depth of %g, a wave of period %g cannot travel against a current of %g; "
                          "lengthen the period of '%s', or slow its current",
                          section->origin, water.depth, section->period, -water.current, section->name);
    return section->wave_height <= highest ||
           fail_input(error,
                      "%s: a wave %g long, in a depth of %g, breaks at a height of %.3g; lower the "
                      "wave_height of '%s'",
                      section->origin, length, water.depth, highest, section->name);
}

bool wave_make(Wave *wave, const BoundarySection *section, Water water, Error *error)
{
    const double frequency = 2 * M_PI / section->period, k = wave_number(water, frequency);
    const double a = section->wave_height / 2, s = tanh(k * water.depth), length = 2 * M_PI / k;
    const bool stokes = section->theory == THEORY_STOKES;
    const double second = stokes ? k * a * a * (3 - s * s) / (4 * s * s * s) : 0;
    *wave = (Wave){water, frequency, k, {a, second}, stokes, wave_ramp_time(section)};
    if (!wave_check(section, water, error))
        return false;
    if (second > MOST_SECOND_HARMONIC * a)
        return fail_input(error,
                          "%s: in a depth of %g, Stokes' theory is valid for a wave %g long only up to a "
                          "height of %.3g; lower the wave_height of '%s', or set theory = airy",
                          section->origin, water.depth, length, 2 * a * MOST_SECOND_HARMONIC * a / second,
                          section->name);
    return true;
}

double wave_ramp(double ramp, double time)
{
    return time < ramp && ramp > 0 ? (1 - cos(M_PI * time / ramp)) / 2 : 1;
}

double wave_ramp_time(const BoundarySection *section)
{
    return isnan(section->ramp) ? RAMP_PERIODS * section->period : section->ramp;
}

static void add_harmonic(const Wave *wave, int n, double scale, double z, double phase, double velocity[2])
{
    double profile[2];
    wave_profile(wave->water.depth, n * wave->wavenumber, z, profile);
    velocity[0] += scale * profile[0] * cos(n * phase);
    velocity[1] += scale * profile[1] * sin(n * phase);
}

void wave_velocity(const Wave *wave, double x, double z, double time, double velocity[2])
{
    const double a = wave->amplitudes[0] * wave_ramp(wave->ramp, time), k = wave->wavenumber,
                 kd = k * wave->water.depth;
    const double phase = k * x - wave->frequency * time, sigma = wave->frequency - k * wave->water.current;
    velocity[0] = velocity[1] = 0;
    add_harmonic(wave, 1, a * sigma / k, z, phase, velocity);
    if (!wave->stokes)
        return;
    add_harmonic(wave, 2, 0.75 * a * a * sigma / (tanh(kd) * sinh(kd) * sinh(kd)), z, phase, velocity);
    /* A uniform return current cancels the Stokes drift. */
    velocity[0] -= a * a * sigma / (2 * tanh(kd) * wave->water.depth);
}

double wave_elevation(const Wave *wave, double x, double time)
{
    const double ramp = wave_ramp(wave->ramp, time), phase = wave->wavenumber * x - wave->frequency * time;
    return ramp * (wave->amplitudes[0] * cos(phase) + ramp * wave->amplitudes[1] * cos(2 * phase));
}

/* In a wave of permanent form the flux is h times the phase speed omega / k. */
double wave_passed_volume(const Wave *wave, double time)
{
    double volume = 0;
    for (int n = 1; n <= 2; n++)
        volume += wave->amplitudes[n - 1] * pow(wave_ramp(wave->ramp, time), n) *
                  sin(n * wave->frequency * time) / (n * wave->wavenumber);
    return volume;
}
