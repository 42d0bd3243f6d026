/* An irregular wave at one time, as a sum of Airy's linear waves that travel along x:
 *
 *     h = the sum of a cos(k x + phase).
 *
 * They are those of a JONSWAP sea, or the Fourier components of a given elevation at x = 0. */
#ifndef FLOTSAM_FLUID_WAVE_TRAIN_H
#define FLOTSAM_FLUID_WAVE_TRAIN_H

#include "fluid/wave.h"

#include <complex.h>

enum { MOST_WAVE_COMPONENTS = 256 };

typedef struct {
    double complex amplitude; /* a exp(i phase) */
    double wavenumber, speed; /* k and omega / k */
} WaveComponent;

typedef struct {
    Water water;
    int count;
    WaveComponent components[MOST_WAVE_COMPONENTS];
} WaveTrain;

/* These add to a train whose water is set, and leave out the waves that its current blocks. A frequency of 0
 * gives the limit of a long wave. */
void wave_train_add(WaveTrain *train, double complex amplitude, double frequency);
void wave_train_add_sea(WaveTrain *train, const BoundarySection *section, double time);
/* `step` is the shortest interval at which the elevation is sampled. */
bool wave_train_add_elevation(WaveTrain *train, const BoundarySection *section, double time, double step,
                              Error *error);

/* The elevation at x, that long ago. */
double wave_train_elevation(const WaveTrain *train, double x, double ago);
/* The volume flux at x = 0, per unit of width. */
double wave_train_flux(const WaveTrain *train);
/* The velocity's components along x and z. Above z = 0 it is that at z = 0, since the short waves' would grow
 * without bound. */
void wave_train_velocity(const WaveTrain *train, double x, double z, double velocity[2]);

#endif
