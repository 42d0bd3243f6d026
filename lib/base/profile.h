/* Where the time goes: named parts of the work, timed only once profile_start has been called. Parts nest,
 * and an inner part's time is not its outer's. For the main thread alone. */
#ifndef FLOTSAM_BASE_PROFILE_H
#define FLOTSAM_BASE_PROFILE_H

#include <stdio.h>

/* Seconds on a clock that never goes back. */
double profile_clock(void);

void profile_start(void);
/* The name must last. Each profile_enter is matched by a profile_leave. */
void profile_enter(const char *name);
void profile_leave(void);
/* Counts bytes that the current part must read from memory, for its rate. */
void profile_traffic(double bytes);
void profile_print(FILE *file, int steps);

#endif
