/* The timers behind --profile. The work is divided into named parts, which are timed only after profile_start
 * has been called. Parts may nest, and an inner part's time is not counted in the outer one. Only the main
 * thread may call these functions. */
#ifndef FLOTSAM_BASE_PROFILE_H
#define FLOTSAM_BASE_PROFILE_H

#include <stdio.h>

/* Seconds on a monotonic clock. */
double profile_clock(void);

void profile_start(void);
/* Starts timing a part, until the matching profile_leave. The name is borrowed, and must stay valid. */
void profile_enter(const char *name);
void profile_leave(void);
/* Adds to the bytes that the current part has had to read from memory, from which its bandwidth is
 * reported. */
void profile_traffic(double bytes);
/* Prints a table of the parts. `steps` is the number of time steps, for the time per step. */
void profile_print(FILE *file, int steps);

#endif
