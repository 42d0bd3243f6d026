/* Tests the wave maker's theory (fluid/wave.h) against the free-surface conditions that a wave
 * must satisfy. */
#include "fluid/wave.h"
#include "check.h"

#include <string.h>

static const double GRAVITY = 9.81;

/* A wave on water of unit depth, so that `kh` is also its wavenumber. */
static bool make_wave(Wave *wave, double kh, double height, WaveTheory theory, Error *error)
{
    char name[] = "left";
    const BoundarySection section = {.name = name,
                                     .origin = name,
                                     .wave_height = height,
                                     .period = 2 * M_PI / wave_frequency((Water){GRAVITY, 1, 0}, kh),
                                     .theory = theory,
                                     .ramp = NAN};
    return wave_make(wave, &section, (Water){GRAVITY, 1, 0}, error);
}

/* In coordinates that move with the wave, the surface is a streamline (the kinematic condition) along which
 * the Bernoulli head is constant (the dynamic condition). Returns the larger of the two errors, each relative
 * to its first-order term. */
static double surface_error(double kh, double height, WaveTheory theory)
{
    Wave wave;
    Error error;
    CHECK(make_wave(&wave, kh, height, theory, &error));
    CHECK_NEAR(wave.wavenumber, kh, 1e-12 * kh);
    const double speed = wave.frequency / kh, *a = wave.amplitudes, time = 8 * M_PI / wave.frequency;
    double least = INFINITY, most = -INFINITY, normal_flow = 0, v[2];
    for (int j = 0; j < 32; j++) {
        const double phase = M_PI * j / 16, z = a[0] * cos(phase) + a[1] * cos(2 * phase);
        const double slope = -kh * (a[0] * sin(phase) + 2 * a[1] * sin(2 * phase));
        wave_velocity(&wave, phase / kh, z, time, v);
        const double head = z + (pow(v[0] - speed, 2) + v[1] * v[1]) / (2 * GRAVITY);
        least = fmin(least, head);
        most = fmax(most, head);
        normal_flow = fmax(normal_flow, fabs(v[1] - (v[0] - speed) * slope));
    }
    return fmax((most - least) / height, normal_flow / (a[0] * wave.frequency));
}

static void converges_at_second_order(void)
{
    static const double depths[] = {0.5, 3, 1000};
    for (int k = 0; k < 3; k++) {
        const double kh = depths[k], height = 0.01 / fmax(1, kh);
        CHECK_NEAR(
            log2(surface_error(kh, height, THEORY_STOKES) / surface_error(kh, height / 2, THEORY_STOKES)), 2,
            0.1);
        CHECK(surface_error(kh, height, THEORY_STOKES) < surface_error(kh, height, THEORY_AIRY));
    }
}

static void no_net_flux(void)
{
    Wave wave;
    Error error;
    CHECK(make_wave(&wave, 0.5, 0.05, THEORY_STOKES, &error));
    const double step = 2 * M_PI / wave.frequency / 1000;
    double volume = 0;
    for (int k = 2000; k < 3000; k++)
        volume += wave_passed_volume(&wave, k * step) / 1000;
    CHECK_NEAR(volume, 0, 1e-12);
    CHECK(wave_passed_volume(&wave, 0) == 0);
    CHECK_NEAR(
        (wave_passed_volume(&wave, 3000 * step + 1e-5) - wave_passed_volume(&wave, 3000 * step - 1e-5)) /
            2e-5,
        wave.frequency / 0.5 * (wave.amplitudes[0] + wave.amplitudes[1]), 1e-9);
}

static void refuses_invalid_waves(void)
{
    Wave wave;
    Error error;
    CHECK(!make_wave(&wave, 3, 0.3, THEORY_AIRY, &error) &&
          strstr(error.message, "breaks at a height of 0.296"));
    CHECK(!make_wave(&wave, 0.2, 0.05, THEORY_STOKES, &error) && strstr(error.message, "theory = airy"));
    CHECK(make_wave(&wave, 0.2, 0.05, THEORY_AIRY, &error));
}

/* In deep water the dispersion relation is a quadratic in sqrt(k), and the wave is blocked at U = -g / 4
 * omega. */
static void doppler_shift(void)
{
    const double omega = 2, blocking = -GRAVITY / (4 * omega), fractions[] = {-3, -0.5, 0, 0.5, 0.999};
    for (int j = 0; j < 5; j++) {
        const double current = fractions[j] * blocking,
                     root = 2 * omega / (sqrt(GRAVITY) + sqrt(GRAVITY + 4 * current * omega));
        CHECK_NEAR(wave_number((Water){GRAVITY, 1000, current}, omega), root * root, 1e-10);
    }
    CHECK(isnan(wave_number((Water){GRAVITY, 1000, 1.001 * blocking}, omega)));
    CHECK_NEAR(wave_number((Water){GRAVITY, 1, -2}, 1e-4), 1e-4 / (sqrt(GRAVITY) - 2), 1e-11);
}

int main(void)
{
    static const Test tests[] = {
        {"Stokes' wave meets the surface's conditions to second order", converges_at_second_order},
        {"a wave maker lets in no water on average, even with its ramp", no_net_flux},
        {"a current shifts the wavenumber, and blocks a wave at its group velocity", doppler_shift},
        {"a wave that would break, or is beyond its theory, is refused", refuses_invalid_waves}};
    return RUN_TESTS(tests);
}
