#include "base/bulk.h"

#include "base/multiversion.h"
#include "base/resources.h"

#include <math.h>
#include <string.h>

enum { PIECES = 8 };

typedef enum { DOT, DISTANCE, LARGEST, TAINT, ADD, SCALE, COPY } Operation;

typedef struct {
    Operation operation;
    double factor;
    const double *a, *b;
    double *out;
} Job;

INLINE double accumulate(Operation operation, double sum, double a, double b)
{
    if (operation == LARGEST)
        return fabs(a) > sum ? fabs(a) : sum;
    return sum + (operation == DOT ? a * b : operation == DISTANCE ? (a - b) * (a - b) : a * 0);
}

INLINE double reduce(Operation operation, long count, const double *a, const double *b)
{
    enum { WIDTH = 16 }; /* running sums, whose number decides the answer's last bits */
    double sums[WIDTH] = {0}, sum = 0;
    long i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
#pragma omp simd
        for (int k = 0; k < WIDTH; k++)
            sums[k] = accumulate(operation, sums[k], a[i + k], b[i + k]);
    for (; i < count; i++)
        sum = accumulate(operation, sum, a[i], b[i]);
    for (int k = 0; k < WIDTH; k++)
        sum = operation == LARGEST ? fmax(sum, sums[k]) : sum + sums[k];
    return sum;
}

MULTIVERSIONED static double do_piece(const Job *job, long first, long count)
{
    const double *a = job->a ? job->a + first : NULL, *b = job->b ? job->b + first : a, factor = job->factor;
    if (a && !job->out)
        return job->operation == DOT        ? reduce(DOT, count, a, b)
               : job->operation == DISTANCE ? reduce(DISTANCE, count, a, b)
               : job->operation == LARGEST  ? reduce(LARGEST, count, a, b)
                                            : reduce(TAINT, count, a, b);
    double *out = job->out + first;
    if (job->operation == SCALE)
        for (long i = 0; i < count; i++)
            out[i] *= factor;
    else if (!a)
        memset(out, 0, (size_t)count * sizeof(double));
    else if (job->operation == ADD)
        for (long i = 0; i < count; i++)
            out[i] += factor * a[i];
    else
        memmove(out, a, (size_t)count * sizeof(double));
    return 0;
}

static double run(long count, Job job)
{
    if (count < THREADED_ENTRIES)
        return do_piece(&job, 0, count);
    double parts[PIECES], sum = 0;
#pragma omp parallel for
    for (long k = 0; k < PIECES; k++)
        parts[k] = do_piece(&job, count * k / PIECES, count * (k + 1) / PIECES - count * k / PIECES);
    for (int k = 0; k < PIECES; k++)
        sum = job.operation == LARGEST ? fmax(sum, parts[k]) : sum + parts[k];
    return sum;
}

double bulk_dot(long count, const double *a, const double *b)
{
    return run(count, (Job){DOT, .a = a, .b = b});
}

double bulk_distance(long count, const double *a, const double *b)
{
    return sqrt(run(count, (Job){DISTANCE, .a = a, .b = b}));
}

double bulk_largest(long count, const double *a)
{
    return run(count, (Job){LARGEST, .a = a});
}

double bulk_taint(long count, const double *a)
{
    return run(count, (Job){TAINT, .a = a});
}

void bulk_add(long count, double factor, const double *x, double *y)
{
    run(count, (Job){ADD, factor, .a = x, .out = y});
}

void bulk_scale(long count, double factor, double *x)
{
    run(count, (Job){SCALE, factor, .out = x});
}

void bulk_copy(long count, const double *from, double *to)
{
    run(count, (Job){COPY, .a = from, .out = to});
}
