/* One kernel serves every operation. An array that is long enough for threads is always cut into the same 8
 * chunks, whose partial results are combined in order. */
#include "base/bulk.h"

#include "base/multiversion.h"
#include "base/resources.h"

#include <math.h>
#include <string.h>

enum { CHUNKS = 8 };

typedef enum { DOT, DISTANCE, LARGEST, FINITENESS, ADD, SCALE, COPY } BulkOperation;

/* A reduction has no `out`. */
typedef struct {
    BulkOperation operation;
    double factor;
    const double *a, *b;
    double *out;
} BulkJob;

INLINE double accumulate(BulkOperation operation, double sum, double a, double b)
{
    if (operation == LARGEST)
        return fabs(a) > sum ? fabs(a) : sum;
    return sum + (operation == DOT ? a * b : operation == DISTANCE ? (a - b) * (a - b) : a * 0);
}

INLINE double reduce(BulkOperation operation, long count, const double *a, const double *b)
{
    enum { WIDTH = 16 }; /* partial sums; changing their number would change the result's last bits */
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

MULTIVERSIONED static double run_chunk(const BulkJob *job, long first, long count)
{
    const double *a = job->a ? job->a + first : NULL, *b = job->b ? job->b + first : a, factor = job->factor;
    if (a && !job->out)
        return job->operation == DOT        ? reduce(DOT, count, a, b)
               : job->operation == DISTANCE ? reduce(DISTANCE, count, a, b)
               : job->operation == LARGEST  ? reduce(LARGEST, count, a, b)
                                            : reduce(FINITENESS, count, a, b);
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

static double run_job(long count, BulkJob job)
{
    if (count < THREADED_ENTRIES)
        return run_chunk(&job, 0, count);
    double partial[CHUNKS], sum = 0;
#pragma omp parallel for
    for (long k = 0; k < CHUNKS; k++)
        partial[k] = run_chunk(&job, count * k / CHUNKS, count * (k + 1) / CHUNKS - count * k / CHUNKS);
    for (int k = 0; k < CHUNKS; k++)
        sum = job.operation == LARGEST ? fmax(sum, partial[k]) : sum + partial[k];
    return sum;
}

double bulk_dot(long count, const double *a, const double *b)
{
    return run_job(count, (BulkJob){DOT, .a = a, .b = b});
}

double bulk_distance(long count, const double *a, const double *b)
{
    return sqrt(run_job(count, (BulkJob){DISTANCE, .a = a, .b = b}));
}

double bulk_largest(long count, const double *a)
{
    return run_job(count, (BulkJob){LARGEST, .a = a});
}

double bulk_taint(long count, const double *a)
{
    return run_job(count, (BulkJob){FINITENESS, .a = a});
}

void bulk_add(long count, double factor, const double *x, double *y)
{
    run_job(count, (BulkJob){ADD, factor, .a = x, .out = y});
}

void bulk_scale(long count, double factor, double *x)
{
    run_job(count, (BulkJob){SCALE, factor, .out = x});
}

void bulk_copy(long count, const double *from, double *to)
{
    run_job(count, (BulkJob){COPY, .a = from, .out = to});
}
