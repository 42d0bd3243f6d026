/* Tests the components of a sea and of a given elevation (fluid/wave_train.h). */
#include "fluid/wave_train.h"
#include "check.h"
#include "fluid/wave.h"

static const double GRAVITY = 9.81;

static double sea_elevation(int seed, double time)
{
    const BoundarySection section = {.wave_height = 2, .period = 8, .peakedness = 3.3, .seed = seed};
    WaveTrain train = {.water = {GRAVITY, 30, 0}};
    wave_train_add_sea(&train, &section, time);
    return wave_train_elevation(&train, 0, 0);
}

/* Returns the correlation of two seas over 250 peak periods, for a variance of (2 / 4)^2. */
static double correlation(int seed, int other_seed, double lag)
{
    enum { SAMPLES = 1000 };
    double sum = 0;
    for (int j = 0; j < SAMPLES; j++)
        sum += sea_elevation(seed, 2.0 * j) * sea_elevation(other_seed, 2.0 * j + lag);
    return sum / SAMPLES / 0.25;
}

static void sea_has_its_variance_and_does_not_repeat(void)
{
    CHECK_NEAR(correlation(1, 1, 0), 1, 0.1);
    CHECK_NEAR(correlation(1, 2, 0), 0, 0.3);
    /* With equally spaced frequencies the sea's envelope would repeat after this time. */
    const double repeat = 8 * MOST_WAVE_COMPONENTS / 1.9;
    CHECK(hypot(correlation(1, 1, repeat), correlation(1, 1, repeat + 2)) < 0.4);
}

static void one_component_is_airys_wave(void)
{
    char name[] = "left";
    const BoundarySection section = {
        .name = name, .origin = name, .wave_height = 0.02, .period = 1.5, .theory = THEORY_AIRY};
    Wave wave;
    Error error;
    CHECK(wave_make(&wave, &section, (Water){GRAVITY, 1, -0.2}, &error));
    WaveTrain train = {.water = wave.water};
    wave_train_add(&train, 0.01 * cexp(-0.4 * wave.frequency * I), wave.frequency);
    double wanted[2], got[2];
    wave_velocity(&wave, 0.3, -0.2, 0.4, wanted);
    wave_train_velocity(&train, 0.3, -0.2, got);
    CHECK_NEAR(got[0], wanted[0], 1e-14);
    CHECK_NEAR(got[1], wanted[1], 1e-14);
    CHECK_NEAR(wave_train_flux(&train),
               (wave_passed_volume(&wave, 0.4 + 1e-5) - wave_passed_volume(&wave, 0.4 - 1e-5)) / 2e-5, 1e-9);
}

static void a_long_wave_is_uniform_in_depth(void)
{
    WaveTrain train = {.water = {GRAVITY, 2, 0}};
    wave_train_add(&train, 0.1, 0);
    double velocity[2];
    wave_train_velocity(&train, 0, -1.5, velocity);
    CHECK_NEAR(velocity[0], 0.1 * sqrt(GRAVITY / 2), 1e-14);
    CHECK_NEAR(wave_train_flux(&train), 2 * velocity[0], 1e-14);
}

int main(void)
{
    static const Test tests[] = {
        {"a sea has its variance, and neither repeats nor resembles another seed's",
         sea_has_its_variance_and_does_not_repeat},
        {"one component has the velocity and the flux of Airy's wave, on a current too",
         one_component_is_airys_wave},
        {"a component of no frequency is a long wave", a_long_wave_is_uniform_in_depth}};
    return RUN_TESTS(tests);
}
