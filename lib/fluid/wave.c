#include "fluid/wave.h"

#include <math.h>

/* Miche's limit on height / wavelength, in deep water. */
static const double BREAKING = 0.142;
/* A larger second harmonic, as a share of the first, puts a false crest in the trough. */
static const double HARMONIC = 0.25;
static const double RAMP_PERIODS = 2;

double wave_frequency(double gravity, double depth, double number)
{
    return sqrt(gravity * number * tanh(number * depth));
}

/* Newton's method on x tanh x = y, from Eckart's estimate, which is within 5%. */
static double wave_number(double gravity, double depth, double frequency)
{
    const double y = frequency * frequency * depth / gravity;
    double x = y / sqrt(tanh(y));
    for (int k = 0; k < 5; k++)
        x -= (x * tanh(x) - y) / (tanh(x) + x * (1 - tanh(x) * tanh(x)));
    return x / depth;
}

bool wave_make(Wave *wave, const BoundarySection *section, double gravity, double depth, Error *error)
{
    const double frequency = 2 * M_PI / section->period, k = wave_number(gravity, depth, frequency);
    const double a = section->wave_height / 2, s = tanh(k * depth), length = 2 * M_PI / k;
    const bool stokes = section->theory == THEORY_STOKES;
    const double second = stokes ? k * a * a * (3 - s * s) / (4 * s * s * s) : 0;
    *wave =
        (Wave){depth,       frequency, k,
               {a, second}, stokes,    isnan(section->ramp) ? RAMP_PERIODS * section->period : section->ramp};
    if (2 * a > BREAKING * s * length)
        return fail_input(error,
                          "%s: a wave %g long, in a depth of %g, breaks at a height of %.3g; lower the "
                          "wave_height of '%s'",
                          section->origin, length, depth, BREAKING * s * length, section->name);
    if (second > HARMONIC * a)
        return fail_input(error,
                          "%s: in a depth of %g, Stokes' theory holds a wave %g long only up to a height of "
                          "%.3g; lower the wave_height of '%s', or set theory = airy",
                          section->origin, depth, length, 2 * a * HARMONIC * a / second, section->name);
    return true;
}

/* The share of its full height that the wave has reached, and the rate of that. */
static double grown(const Wave *wave, double time, double *rate)
{
    const bool growing = time < wave->ramp;
    *rate = growing ? M_PI / (2 * wave->ramp) * sin(M_PI * time / wave->ramp) : 0;
    return growing ? (1 - cos(M_PI * time / wave->ramp)) / 2 : 1;
}

/* cosh and sinh of n k (z + depth) over sinh^n (k depth), in forms that cannot overflow in deep water. */
static void add_harmonic(const Wave *wave, int n, double speed, double z, double phase, double velocity[2])
{
    const double k = n * wave->number, scale = speed * n / pow(-expm1(-2 * wave->number * wave->depth), n);
    const double direct = exp(k * z), reflected = exp(-k * (z + 2 * wave->depth));
    velocity[0] += scale * (direct + reflected) * cos(n * phase);
    velocity[1] += scale * (direct - reflected) * sin(n * phase);
}

void wave_velocity(const Wave *wave, double x, double z, double time, double velocity[2])
{
    double rate;
    const double a = wave->amplitudes[0] * grown(wave, time, &rate), kh = wave->number * wave->depth;
    const double phase = wave->number * x - wave->frequency * time;
    velocity[0] = velocity[1] = 0;
    add_harmonic(wave, 1, a * wave->frequency, z, phase, velocity);
    if (!wave->stokes)
        return;
    add_harmonic(wave, 2, 0.75 * a * a * wave->frequency * wave->number / (sinh(kh) * sinh(kh)), z, phase,
                 velocity);
    velocity[0] -= a * a * wave->frequency / (2 * tanh(kh) * wave->depth); /* returns Stokes' drift */
}

/* In a wave of fixed form the flux is the phase speed times the height. This is the rate of its integral,
 * with each harmonic grown by its own power of the ramp. */
double wave_flux(const Wave *wave, double time)
{
    double rate, flux = 0;
    const double share = grown(wave, time, &rate), phase = wave->frequency * time;
    for (int n = 1; n <= 2; n++)
        flux += wave->amplitudes[n - 1] * pow(share, n - 1) / wave->number *
                (share * wave->frequency * cos(n * phase) + rate * sin(n * phase));
    return flux;
}
