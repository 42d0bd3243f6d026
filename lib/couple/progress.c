/* Overwrites one line of the terminal, at most five times a second. */
#include "couple/progress.h"

#include "base/profile.h"

#include <stdio.h>
#include <unistd.h>

static const double INTERVAL = 0.2; /* seconds */

Progress progress_start(bool quiet, double time)
{
    return (Progress){
        .enabled = !quiet && isatty(STDERR_FILENO), .began = profile_clock(), .start_time = time};
}

static bool due(Progress *progress)
{
    if (!progress->enabled || profile_clock() < progress->last_shown + INTERVAL)
        return false;
    progress->last_shown = profile_clock();
    return true;
}

void progress_step(Progress *progress, double time, double end, int step)
{
    if (!due(progress))
        return;
    const long left =
        (long)((progress->last_shown - progress->began) * (end - time) / (time - progress->start_time) + 0.5);
    fprintf(stderr, "\rt = %.4g of %g (%.0f%%), step %d, %ld:%02ld:%02ld left\033[K", time, end,
            100 * time / end, step, left / 3600, left / 60 % 60, left % 60);
}

void progress_pass(Progress *progress, int pass, double change)
{
    if (due(progress))
        fprintf(stderr, "\rpass %d, change %.1e\033[K", pass, change);
}

void progress_search(Progress *progress, const char *what, int count, const char *name, double value)
{
    if (due(progress))
        fprintf(stderr, "\r%s %d, %s = %.6g\033[K", what, count, name, value);
}

void progress_end(const Progress *progress)
{
    if (progress->last_shown > 0)
        fputs("\r\033[K", stderr);
}
