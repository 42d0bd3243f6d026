/* Keeps a stack of the parts that are open. At each entry and exit, the time since the last one is added to
 * the part on top. Part 0 takes the time that is in no other. */
#include "base/profile.h"

#include <stdbool.h>
#include <string.h>
#include <time.h>

enum { MOST_PARTS = 48, MOST_DEPTH = 8 };

typedef struct {
    const char *name;
    double seconds, bytes;
    long calls;
} ProfilePart;

static struct {
    bool on;
    ProfilePart parts[MOST_PARTS];
    int count, depth, stack[MOST_DEPTH];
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

static ProfilePart *current_part(void)
{
    return &profile.parts[profile.stack[profile.depth < MOST_DEPTH ? profile.depth : MOST_DEPTH - 1]];
}

static void add_elapsed_time(void)
{
    const double now = profile_clock();
    current_part()->seconds += now - profile.since;
    profile.since = now;
}

void profile_enter(const char *name)
{
    if (!profile.on)
        return;
    add_elapsed_time();
    int part = 0;
    while (part < profile.count && strcmp(profile.parts[part].name, name) != 0)
        part++;
    if (part == MOST_PARTS)
        part = 0;
    else if (part == profile.count)
        profile.parts[profile.count++].name = name;
    profile.parts[part].calls++;
    if (++profile.depth < MOST_DEPTH)
        profile.stack[profile.depth] = part;
}

void profile_leave(void)
{
    if (!profile.on)
        return;
    add_elapsed_time();
    profile.depth--;
}

void profile_traffic(double bytes)
{
    if (profile.on)
        current_part()->bytes += bytes;
}

void profile_print(FILE *file, int steps)
{
    add_elapsed_time();
    double total = 0;
    for (int k = 0; k < profile.count; k++)
        total += profile.parts[k].seconds;
    fprintf(file, "%-22s %9s %7s %10s %8s %7s\n", "part", "seconds", "share", "ms a step", "calls", "GB/s");
    for (int k = 1; k <= profile.count; k++) {
        const ProfilePart *part = &profile.parts[k % profile.count];
        fprintf(file, "%-22s %9.3f %6.1f%% %10.3f %8ld", part->name, part->seconds,
                100 * part->seconds / total, 1e3 * part->seconds / (steps ? steps : 1), part->calls);
        if (part->bytes > 0)
            fprintf(file, " %7.1f", 1e-9 * part->bytes / part->seconds);
        fputc('\n', file);
    }
}
