#include "base/profile.h"

#include <stdbool.h>
#include <string.h>
#include <time.h>

enum { MOST_PARTS = 48, DEEPEST = 8 };

typedef struct {
    const char *name;
    double seconds, bytes;
    long calls;
} Part;

static struct {
    bool on;
    Part parts[MOST_PARTS];
    int count, depth, stack[DEEPEST];
    double since;
} profile;

double profile_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void profile_start(void)
{
    profile.on = true;
    profile.parts[0].name = "the rest";
    profile.count = 1;
    profile.since = profile_clock();
}

static Part *current(void)
{
    return &profile.parts[profile.stack[profile.depth < DEEPEST ? profile.depth : DEEPEST - 1]];
}

static void charge(void)
{
    const double now = profile_clock();
    current()->seconds += now - profile.since;
    profile.since = now;
}

void profile_enter(const char *name)
{
    if (!profile.on)
        return;
    charge();
    int part = 0;
    while (part < profile.count && strcmp(profile.parts[part].name, name) != 0)
        part++;
    if (part == MOST_PARTS)
        part = 0;
    else if (part == profile.count)
        profile.parts[profile.count++].name = name;
    profile.parts[part].calls++;
    if (++profile.depth < DEEPEST)
        profile.stack[profile.depth] = part;
}

void profile_leave(void)
{
    if (!profile.on)
        return;
    charge();
    profile.depth--;
}

void profile_traffic(double bytes)
{
    if (profile.on)
        current()->bytes += bytes;
}

void profile_print(FILE *file, int steps)
{
    charge();
    double total = 0;
    for (int k = 0; k < profile.count; k++)
        total += profile.parts[k].seconds;
    fprintf(file, "%-22s %9s %7s %10s %8s %7s\n", "part", "seconds", "share", "ms a step", "calls", "GB/s");
    for (int k = 1; k <= profile.count; k++) {
        const Part *part = &profile.parts[k % profile.count];
        fprintf(file, "%-22s %9.3f %6.1f%% %10.3f %8ld", part->name, part->seconds,
                100 * part->seconds / total, 1e3 * part->seconds / (steps ? steps : 1), part->calls);
        if (part->bytes > 0)
            fprintf(file, " %7.1f", 1e-9 * part->bytes / part->seconds);
        fputc('\n', file);
    }
}
