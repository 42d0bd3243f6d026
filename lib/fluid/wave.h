/* A regular gravity wave on water of constant depth d, by Airy's linear theory or Stokes' second-order
 * theory. It travels along x, and its elevation above the still-water level z = 0 is
 *
 *     h = a_1 cos(phase) + a_2 cos(2 phase),    phase = k x - omega t.
 *
 * a_1 is half the wave's height from trough to crest. In Stokes' theory a_2 = k a_1^2 (3 - s^2) / (4 s^3),
 * where s = tanh(k d), and in Airy's it is zero. The wave carries no water on average, as in a closed tank.
 * It grows from rest over the time `ramp`.
 *
 * On a uniform current U along x, omega is the frequency at a fixed place. The water itself feels the
 * intrinsic frequency sigma = omega - k U, which gives the velocities. None of those here includes U. */
#ifndef FLOTSAM_FLUID_WAVE_H
#define FLOTSAM_FLUID_WAVE_H

#include "case/case.h"

typedef struct {
    double gravity, depth; /* g and d */
    double current;        /* U */
} Water;

typedef struct {
    Water water;
    double frequency;     /* omega, which is angular */
    double wavenumber;    /* k */
    double amplitudes[2]; /* a_1 and a_2 */
    bool stokes;          /* whether the second-order terms are included */
    double ramp;
} Wave;

/* sigma, from the dispersion relation sigma^2 = g k tanh(k d). */
double wave_frequency(Water water, double wavenumber);
/* The least k for which sigma + k U is this omega > 0. It is NAN if an opposing current blocks the wave. */
double wave_number(Water water, double frequency);
/* k (cosh k(z + d), sinh k(z + d)) / sinh k d: the amplitudes of the velocity along x and z in a linear wave
 * for which a sigma / k = 1. k = 0 gives the limit of a long wave. */
void wave_profile(double depth, double wavenumber, double z, double profile[2]);
/* The time over which the section's wave grows from rest, and the fraction of its height that it has reached.
 */
double wave_ramp_time(const BoundarySection *section);
double wave_ramp(double ramp, double time);
/* Fails if the wave of the section's period and wave_height would break, or is blocked by the current. */
bool wave_check(const BoundarySection *section, Water water, Error *error);

/* Makes the wave that a [boundary] section asks for. Fails as wave_check does, or if it is too high for
 * Stokes' theory. */
bool wave_make(Wave *wave, const BoundarySection *section, Water water, Error *error);

/* The velocity's components along x and z. */
void wave_velocity(const Wave *wave, double x, double z, double time, double velocity[2]);
double wave_elevation(const Wave *wave, double x, double time);
/* The volume that has passed x = 0 since t = 0, per unit of width. After the ramp its mean is zero. */
double wave_passed_volume(const Wave *wave, double time);

#endif
