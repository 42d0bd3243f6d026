/* The flow that a `wave` side imposes at one time: a regular wave (fluid/wave.h), a sea or a given elevation
 * (fluid/wave_train.h), or a solitary wave. x is the distance from the side, and z the height above the still
 * level.
 *
 * It also takes up what comes back. The excess of the surface's height at the side over the
 * wave's is let out as a linear wave of the section's `period`, or with none as a long wave.
 *
 * The velocities and the flux are the waves' alone, without the current's. */
#ifndef FLOTSAM_FLUID_WAVE_MAKER_H
#define FLOTSAM_FLUID_WAVE_MAKER_H

#include "domain/clock.h"
#include "fluid/wave.h"
#include "fluid/wave_train.h"

/* h = height sech^2(wavenumber (x - crest)). Its speed is that through the water. */
typedef struct {
    double height, wavenumber, speed, crest;
} SolitaryWave;

typedef struct {
    const BoundarySection *section;
    double time;
    double frequency; /* the angular frequency of the wave or of its spectrum's peak; 0 if there is none */
    double flux;      /* the volume that enters, per unit of time and of width */
    Wave regular;
    SolitaryWave solitary;
    WaveTrain train, outgoing;
} WaveMaker;

/* The surface's height at the side: now, and at as many of the clock's earlier levels as are known. */
typedef struct {
    int count;
    double values[3];
} SideElevations;

/* `step` is the case's. Fails if the wave would break, is blocked by the current, or is beyond its theory. */
bool wave_maker_read(WaveMaker *maker, const BoundarySection *section, Water water,
                     const SideElevations *elevations, const Clock *clock, double step, Error *error);
/* The incoming wave's velocity along x and z. */
void wave_maker_velocity(const WaveMaker *maker, double x, double z, double velocity[2]);
/* The incoming wave's rate of rise, as seen from a point that passes x = 0 with this velocity along x. */
double wave_maker_rise(const WaveMaker *maker, double velocity);
/* The velocity along x, at the side, of the wave that leaves. */
double wave_maker_outgoing_velocity(const WaveMaker *maker, double z);

#endif
