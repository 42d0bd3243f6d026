#include "base/resources.h"

#include "base/profile.h"

#include <glob.h>
#include <limits.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From OpenBLAS and OpenMP, whose headers are not found in one place on all systems. */
void openblas_set_num_threads(int count);
int omp_get_max_threads(void);
void omp_set_num_threads(int count);
int omp_pause_resource_all(int kind);

/* Seconds between looks at the load; and the share of them that threads may spend waiting for a core. */
static const double GLANCE = 0.05, CROWDED = 0.15;

static struct {
    int threads; /* at the start */
    bool chosen; /* by the user */
    double since, waited;
    double until, pause; /* when threads are tried again, and how long the next pause is */
} share;

void resources_prepare(void)
{
#ifdef M_MMAP_MAX
    /* Each pass frees and makes the same large arrays. Kept, their pages need not be cleared again. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
#endif
    openblas_set_num_threads(1);
    share.threads = omp_get_max_threads();
    share.chosen = getenv("OMP_NUM_THREADS") != NULL;
    share.since = profile_clock();
}

void threads_pause(void)
{
    enum { SOFT_PAUSE = 1 };
    omp_pause_resource_all(SOFT_PAUSE);
}

void threads_assign_to_blas(bool to_blas)
{
    if (to_blas)
        threads_pause();
    openblas_set_num_threads(to_blas && share.threads ? share.threads : 1);
}

/* How long the process's threads have been ready to run but without a core. */
static double seconds_waited(void)
{
    glob_t found;
    double seconds = 0;
    if (glob("/proc/self/task/*/schedstat", GLOB_NOSORT, NULL, &found) != 0)
        return 0;
    for (size_t k = 0; k < found.gl_pathc; k++) {
        FILE *file = fopen(found.gl_pathv[k], "re");
        char line[128];
        const char *second = file && fgets(line, sizeof line, file) ? strchr(line, ' ') : NULL;
        seconds += second ? 1e-9 * strtod(second, NULL) : 0;
        if (file)
            fclose(file);
    }
    globfree(&found);
    return seconds;
}

void threads_adapt_to_load(void)
{
    const double now = profile_clock();
    if (share.chosen || share.threads < 2 || now < share.since + GLANCE)
        return;
    const double waited = seconds_waited();
    if (waited - share.waited > CROWDED * (now - share.since)) {
        if (now >= share.until)
            share.pause = fmin(2 * share.pause + 10 * GLANCE, 30);
        share.until = now + share.pause;
    } else if (now > share.until + share.pause) {
        share.pause = 0;
    }
    omp_set_num_threads(now < share.until ? 1 : share.threads);
    share.since = now;
    share.waited = waited;
}
