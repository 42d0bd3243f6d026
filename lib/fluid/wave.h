/* A regular gravity wave on water of even depth, to first or second order in its steepness. It travels along
 * x, carries no water on average, and grows from rest over `ramp`. Heights z are from the still level. */
#ifndef FLOTSAM_FLUID_WAVE_H
#define FLOTSAM_FLUID_WAVE_H

#include "case/case.h"

typedef struct {
    double depth, frequency, number; /* the last two are angular */
    double amplitudes[2];            /* of the height's first and second harmonics */
    bool stokes;
    double ramp;
} Wave;

/* The dispersion relation: frequency^2 = gravity number tanh(number depth). */
double wave_frequency(double gravity, double depth, double number);

/* The wave that a side asks for. Fails if it would break, or is beyond its theory. */
bool wave_make(Wave *wave, const BoundarySection *section, double gravity, double depth, Error *error);

/* Along x, and upward. */
void wave_velocity(const Wave *wave, double x, double z, double time, double velocity[2]);
/* The volume that passes x = 0, per unit of time and width. Its integral does not drift, ramp and all. */
double wave_flux(const Wave *wave, double time);

#endif
