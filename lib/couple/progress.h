/* The progress line, which is shown only when standard error is a terminal. */
#ifndef FLOTSAM_COUPLE_PROGRESS_H
#define FLOTSAM_COUPLE_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool enabled;
    double began, start_time; /* the wall clock and the simulated time at the start */
    double last_shown;        /* the wall clock when the line was last printed, or 0 */
} Progress;

/* `time` is the simulated time from which the run starts. */
Progress progress_start(bool quiet, double time);
/* Shows a time-dependent run's time and step, and an estimate of the wall time that remains. */
void progress_step(Progress *progress, double time, double end, int step);
/* Shows a steady solve's pass and its relative change. */
void progress_pass(Progress *progress, int pass, double change);
/* Shows how far a search has got, as "what count, name = value". */
void progress_search(Progress *progress, const char *what, int count, const char *name, double value);
/* Clears the line. */
void progress_end(const Progress *progress);

#endif
