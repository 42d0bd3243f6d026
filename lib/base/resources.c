/* Measures the competition for cores by the time that this process's threads spend waiting in the kernel's
 * run queue, and backs off exponentially before trying several threads again. */
#include "base/resources.h"

#include "base/profile.h"

#include <glob.h>
#include <limits.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* These are declared here because the headers of OpenBLAS and OpenMP are in different places on different
 * systems. */
void openblas_set_num_threads(int count);
int omp_get_max_threads(void);
void omp_set_num_threads(int count);
int omp_pause_resource_all(int kind);
int omp_get_max_active_levels(void);
void omp_set_max_active_levels(int levels);

/* The load is checked every CHECK_INTERVAL seconds. The machine counts as busy if the threads' waits for a
 * core add up to more than BUSY_FRACTION of that time. */
static const double CHECK_INTERVAL = 0.05, BUSY_FRACTION = 0.15;

static struct {
    int threads;            /* OpenMP's number at the start */
    bool fixed_by_user;     /* the user set OMP_NUM_THREADS */
    double since, waited;   /* the clock, and seconds_waited(), at the last check */
    double until, back_off; /* when to try several threads again, and the length of the latest back-off */
} threading;

void resources_prepare(void)
{
#ifdef M_MMAP_MAX
    /* Each pass frees and allocates the same large arrays. If malloc keeps their pages, the kernel need not
     * clear them again. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
#endif
    openblas_set_num_threads(1);
    threading.threads = omp_get_max_threads();
    threading.fixed_by_user = getenv("OMP_NUM_THREADS") != NULL;
    threading.since = profile_clock();
}

void threads_pause(void)
{
    enum { SOFT_PAUSE = 1 };
    omp_pause_resource_all(SOFT_PAUSE);
}

int threads_limit_nesting(int levels)
{
    const int before = omp_get_max_active_levels();
    omp_set_max_active_levels(levels);
    return before;
}

void threads_assign_to_blas(bool to_blas)
{
    if (to_blas)
        threads_pause();
    openblas_set_num_threads(to_blas && threading.threads ? threading.threads : 1);
}

/* The total time for which the process's threads have been ready to run but had no core. */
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
    if (threading.fixed_by_user || threading.threads < 2 || now < threading.since + CHECK_INTERVAL)
        return;
    const double waited = seconds_waited();
    if (waited - threading.waited > BUSY_FRACTION * (now - threading.since)) {
        if (now >= threading.until)
            threading.back_off = fmin(2 * threading.back_off + 10 * CHECK_INTERVAL, 30);
        threading.until = now + threading.back_off;
    } else if (now > threading.until + threading.back_off) {
        threading.back_off = 0;
    }
    omp_set_num_threads(now < threading.until ? 1 : threading.threads);
    threading.since = now;
    threading.waited = waited;
}
