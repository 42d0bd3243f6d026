/* The progress line, which is shown only when standard error is a terminal. */
#ifndef FLOTSAM_COUPLE_PROGRESS_H
#define FLOTSAM_COUPLE_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool on;
    double began, first; /* the clock, and the run's time, at the start */
    double shown;        /* the clock at the last line */
} Progress;

Progress progress_start(bool quiet, double time);
void progress_step(Progress *progress, double time, double end, int step);
void progress_pass(Progress *progress, int pass, double change);
/* Clears the line. */
void progress_end(const Progress *progress);

#endif
