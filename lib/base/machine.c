#include "base/machine.h"

#include <limits.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* From OpenBLAS and OpenMP, whose headers are not found in one place on all systems. */
void openblas_set_num_threads(int count);
int omp_get_max_threads(void);
int omp_pause_resource_all(int kind);

void machine_prepare(void)
{
#ifdef M_MMAP_MAX
    /* Each pass frees and makes the same large arrays. Kept, their pages need not be cleared again. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
#endif
    openblas_set_num_threads(1);
}

void machine_rest(void)
{
    enum { SOFT_PAUSE = 1 };
    omp_pause_resource_all(SOFT_PAUSE);
}

void machine_lend_threads(bool to_blas)
{
    if (to_blas)
        machine_rest();
    openblas_set_num_threads(to_blas ? omp_get_max_threads() : 1);
}

/* The number after `key` at the start of a line of the file, or NAN. */
static double look_up(const char *path, const char *key)
{
    FILE *file = fopen(path, "re");
    double value = NAN;
    for (char line[256], *end; file && isnan(value) && fgets(line, sizeof line, file);)
        if (strncmp(line, key, strlen(key)) == 0) {
            const double number = strtod(line + strlen(key), &end);
            value = end > line + strlen(key) ? number : NAN;
        }
    if (file)
        fclose(file);
    return value;
}

double machine_spare_memory(void)
{
    const double held = 1024 * look_up("/proc/self/status", "VmRSS:");
    double spare = fmin(INFINITY, 1024 * look_up("/proc/meminfo", "MemAvailable:"));
    spare = fmin(spare, look_up("/sys/fs/cgroup/memory.max", "") - held);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        spare = fmin(spare, (double)limit.rlim_cur - 1024 * look_up("/proc/self/status", "VmSize:"));
#ifdef M_MMAP_MAX
    spare += (double)mallinfo2().fordblks;
#endif
    return spare;
}
