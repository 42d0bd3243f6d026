/* Random numbers for the unit tests. They are the same in every run, and on every machine. */
#ifndef FLOTSAM_TESTS_RANDOM_H
#define FLOTSAM_TESTS_RANDOM_H

#include <math.h>
#include <stdint.h>

static inline double random_between(double low, double high)
{
    static uint64_t state = 1;
    state = 6364136223846793005U * state + 1442695040888963407U;
    return low + (high - low) * ldexp((double)(state >> 11), -53);
}

#endif
