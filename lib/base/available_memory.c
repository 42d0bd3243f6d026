/* Takes the least of the machine's available memory, what the control group's limit leaves, and what the
 * limit on address space leaves. The memory that malloc holds but has not handed out is added to that. */
#include "base/available_memory.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* The number after `key` at the start of a line of the file, or NAN, which fmin ignores. */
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

double available_memory(void)
{
    const double resident = 1024 * look_up("/proc/self/status", "VmRSS:");
    double spare = fmin(INFINITY, 1024 * look_up("/proc/meminfo", "MemAvailable:"));
    spare = fmin(spare, look_up("/sys/fs/cgroup/memory.max", "") - resident);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        spare = fmin(spare, (double)limit.rlim_cur - 1024 * look_up("/proc/self/status", "VmSize:"));
#ifdef M_MMAP_MAX
    spare += (double)mallinfo2().fordblks;
#endif
    return spare;
}
