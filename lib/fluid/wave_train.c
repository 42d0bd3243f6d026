/* The components depend on nothing but the section and the time, so a run that is resumed, or made longer,
 * has the same wave. */
#include "fluid/wave_train.h"

#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_rng.h>
#include <math.h>

/* A sea's band, over the peak's frequency. Its 98% of the spectrum's energy is scaled up to the whole. */
static const double LOWEST_FREQUENCY = 0.6, HIGHEST_FREQUENCY = 2.5;
/* An elevation is sampled at this fraction of sqrt(depth / g), the time over which the water's response to it
 * is spread. */
static const double SAMPLE_INTERVAL = 0.1;
enum { SAMPLES = MOST_WAVE_COMPONENTS };

void wave_train_add(WaveTrain *train, double complex amplitude, double frequency)
{
    const Water water = train->water;
    const double k = frequency > 0 ? wave_number(water, frequency) : 0;
    if (!isnan(k))
        train->components[train->count++] = (WaveComponent){
            amplitude, k, k > 0 ? frequency / k : sqrt(water.gravity * water.depth) + water.current};
}

/* The shape of the spectrum (Hasselmann and others 1973), at `ratio` times the peak's frequency. */
static double jonswap(double ratio, double peakedness)
{
    const double offset = (ratio - 1) / (ratio < 1 ? 0.07 : 0.09), fourth = ratio * ratio * ratio * ratio;
    return exp(log(peakedness) * exp(-offset * offset / 2) - 1.25 / fourth) / (fourth * ratio);
}

/* A sea of unit variance at t = 0, with all that decides it. */
typedef struct {
    double period, peakedness;
    int seed;
    WaveTrain train;
} Sea;

/* The band is cut into equal parts, and each has one wave at a random frequency within it. The frequencies so
 * have no common period, and the sea never repeats. */
static void draw_sea(Sea *sea)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, (unsigned long)sea->seed + 1);
    for (int j = 0; j < MOST_WAVE_COMPONENTS; j++) {
        const double ratio = LOWEST_FREQUENCY + (HIGHEST_FREQUENCY - LOWEST_FREQUENCY) *
                                                    (j + gsl_rng_uniform(random)) / MOST_WAVE_COMPONENTS;
        wave_train_add(&sea->train,
                       sqrt(jonswap(ratio, sea->peakedness)) * cexp(2 * M_PI * gsl_rng_uniform(random) * I),
                       ratio * 2 * M_PI / sea->period);
    }
    gsl_rng_free(random);
    double variance = 0;
    for (int j = 0; j < sea->train.count; j++)
        variance += pow(cabs(sea->train.components[j].amplitude), 2) / 2;
    for (int j = 0; j < sea->train.count; j++)
        sea->train.components[j].amplitude /= sqrt(variance);
}

/* Every pass asks for the same sea, so the last one is kept. */
static const WaveTrain *unit_sea(const BoundarySection *section, Water water)
{
    static _Thread_local Sea last;
    const Water *known = &last.train.water;
    if (last.period != section->period || last.peakedness != section->peakedness ||
        last.seed != section->seed || known->gravity != water.gravity || known->depth != water.depth ||
        known->current != water.current) {
        last = (Sea){section->period, section->peakedness, section->seed, {.water = water}};
        draw_sea(&last);
    }
    return &last.train;
}

void wave_train_add_sea(WaveTrain *train, const BoundarySection *section, double time)
{
    const WaveTrain *sea = unit_sea(section, train->water);
    const double deviation = wave_ramp(wave_ramp_time(section), time) * section->wave_height / 4;
    for (int j = 0; j < sea->count; j++) {
        WaveComponent wave = sea->components[j];
        wave.amplitude *= deviation * cexp(-wave.speed * wave.wavenumber * time * I);
        train->components[train->count++] = wave;
    }
}

/* Before the start the elevation keeps its first value, and past the end of a table its last. */
static bool sample_elevation(const BoundarySection *section, double time, double interval,
                             double samples[SAMPLES], Error *error)
{
    for (int j = -SAMPLES / 2; j < SAMPLES / 2; j++) {
        const double t = fmax(0, time + j * interval);
        double value[3];
        Error unused;
        if (expression_at(section->elevation, 0, NULL, t, value, j > 0 ? &unused : error))
            samples[(j + SAMPLES) % SAMPLES] = wave_ramp(wave_ramp_time(section), t) * value[0];
        else if (j > 0)
            samples[j] = samples[j - 1];
        else
            return false;
    }
    return true;
}

/* The samples round the present time are tapered in their outer half, and transformed. */
bool wave_train_add_elevation(WaveTrain *train, const BoundarySection *section, double time, double step,
                              Error *error)
{
    const double interval = fmax(step, SAMPLE_INTERVAL * sqrt(train->water.depth / train->water.gravity));
    double samples[SAMPLES];
    if (!sample_elevation(section, time, interval, samples, error))
        return false;
    for (int j = SAMPLES / 4; j < 3 * SAMPLES / 4; j++)
        samples[j] *= pow(sin(2 * M_PI * j / SAMPLES), 2);
    gsl_fft_real_radix2_transform(samples, 1, SAMPLES);
    wave_train_add(train, samples[0] / SAMPLES, 0);
    for (int j = 1; j < SAMPLES / 2; j++)
        wave_train_add(train, 2 * (samples[j] - samples[SAMPLES - j] * I) / SAMPLES,
                       2 * M_PI * j / (SAMPLES * interval));
    return true;
}

double wave_train_elevation(const WaveTrain *train, double x, double ago)
{
    double sum = 0;
    for (const WaveComponent *wave = train->components; wave < train->components + train->count; wave++)
        sum += creal(wave->amplitude * cexp(wave->wavenumber * (x + wave->speed * ago) * I));
    return sum;
}

double wave_train_flux(const WaveTrain *train)
{
    double sum = 0;
    for (const WaveComponent *wave = train->components; wave < train->components + train->count; wave++)
        sum += wave->speed * creal(wave->amplitude);
    return sum;
}

void wave_train_velocity(const WaveTrain *train, double x, double z, double velocity[2])
{
    velocity[0] = velocity[1] = 0;
    for (const WaveComponent *wave = train->components; wave < train->components + train->count; wave++) {
        const double complex here =
            x == 0 ? wave->amplitude : wave->amplitude * cexp(wave->wavenumber * x * I);
        const double intrinsic_speed = wave->speed - train->water.current;
        double profile[2];
        wave_profile(train->water.depth, wave->wavenumber, fmin(z, 0), profile);
        velocity[0] += intrinsic_speed * profile[0] * creal(here);
        velocity[1] += intrinsic_speed * profile[1] * cimag(here);
    }
}
