/* The wave maker's theory, against the conditions that a wave must meet. */
#include "fluid/wave.h"
#include "check.h"

#include <string.h>

static const double GRAVITY = 9.81;

static bool make(Wave *wave, double kh, double height, WaveTheory theory, Error *error)
{
    char name[] = "left";
    const BoundarySection section = {.name = name,
                                     .origin = name,
                                     .wave_height = height,
                                     .period = 2 * M_PI / wave_frequency(GRAVITY, 1, kh),
                                     .theory = theory,
                                     .ramp = NAN};
    return wave_make(wave, &section, GRAVITY, 1, error);
}

/* Riding with the wave, the surface is a streamline along which Bernoulli's sum is constant. Returns the
 * larger of the two misses, as shares of their first-order terms. */
static double surface_miss(double kh, double height, WaveTheory theory)
{
    Wave wave;
    Error error;
    CHECK(make(&wave, kh, height, theory, &error));
    CHECK_NEAR(wave.number, kh, 1e-12 * kh);
    const double speed = wave.frequency / kh, *a = wave.amplitudes, time = 8 * M_PI / wave.frequency;
    double least = INFINITY, most = -INFINITY, leak = 0, v[2];
    for (int j = 0; j < 32; j++) {
        const double phase = M_PI * j / 16, z = a[0] * cos(phase) + a[1] * cos(2 * phase);
        const double slope = -kh * (a[0] * sin(phase) + 2 * a[1] * sin(2 * phase));
        wave_velocity(&wave, phase / kh, z, time, v);
        const double head = z + (pow(v[0] - speed, 2) + v[1] * v[1]) / (2 * GRAVITY);
        least = fmin(least, head);
        most = fmax(most, head);
        leak = fmax(leak, fabs(v[1] - (v[0] - speed) * slope));
    }
    return fmax((most - least) / height, leak / (a[0] * wave.frequency));
}

static void orders(void)
{
    static const double depths[] = {0.5, 3, 1000};
    for (int k = 0; k < 3; k++) {
        const double kh = depths[k], height = 0.01 / fmax(1, kh);
        CHECK_NEAR(
            log2(surface_miss(kh, height, THEORY_STOKES) / surface_miss(kh, height / 2, THEORY_STOKES)), 2,
            0.1);
        CHECK(surface_miss(kh, height, THEORY_STOKES) < surface_miss(kh, height, THEORY_AIRY));
    }
}

static void no_net_flux(void)
{
    Wave wave;
    Error error;
    CHECK(make(&wave, 0.5, 0.05, THEORY_STOKES, &error));
    const double step = 2 * M_PI / wave.frequency / 1000;
    double volume = 0;
    for (int k = 0; k < 3000; k++)
        volume += step * wave_flux(&wave, (k + 0.5) * step);
    CHECK_NEAR(volume, 0, 1e-8);
    CHECK(wave_flux(&wave, 0) == 0);
    CHECK_NEAR(wave_flux(&wave, 3000 * step),
               wave.frequency / 0.5 * (wave.amplitudes[0] + wave.amplitudes[1]), 1e-12);
}

static void limits(void)
{
    Wave wave;
    Error error;
    CHECK(!make(&wave, 3, 0.3, THEORY_AIRY, &error) && strstr(error.message, "breaks at a height of 0.296"));
    CHECK(!make(&wave, 0.2, 0.05, THEORY_STOKES, &error) && strstr(error.message, "theory = airy"));
    CHECK(make(&wave, 0.2, 0.05, THEORY_AIRY, &error));
}

int main(void)
{
    static const Test tests[] = {{"Stokes' wave meets the surface's conditions to second order", orders},
                                 {"a maker lets in no water on average, ramp and all", no_net_flux},
                                 {"a wave that would break, or is beyond its theory, is refused", limits}};
    return RUN_TESTS(tests);
}
