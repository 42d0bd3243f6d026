/* The rates to which each term of the weak form adds its part of the energy budget. */
#ifndef FLOTSAM_FLUID_POWER_TERMS_H
#define FLOTSAM_FLUID_POWER_TERMS_H

typedef struct {
    double dissipation; /* the rate at which friction turns the fluid's energy into heat */
    double work;        /* the rate at which energy comes in from outside the fluid and the rigid bodies */
} FluidPower;

#endif
