/* Tests of the linear algebra: sparse LU before and after packing, the fill-reducing ordering, the operations
 * on long vectors, and Anderson acceleration. */
#include "check.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "couple/anderson.h"
#include "solve/ordering.h"
#include "solve/sparse.h"

static double noise(void)
{
    static unsigned short seed[3] = {1, 2, 3};
    return erand48(seed) - 0.5;
}

/* Solves a system of random unsymmetric blocks on a grid of side by side squares. With a zero `diagonal`,
 * UMFPACK must pivot off the diagonal. */
static void check_factors(int side, double diagonal)
{
    const int size = (side + 1) * (side + 1), count = side * side;
    int *indices = NEW(int, 4 * count);
    for (int k = 0; k < 4 * count; k++)
        indices[k] = (k / 4 / side + k % 4 / 2) * (side + 1) + k / 4 % side + k % 2;
    Sparse *matrix = sparse_new(size, count, 4, indices);
    double *wanted = NEW(double, size), *right = NEW(double, size), *found = NEW(double, size);
    for (int i = 0; i < size; i++)
        wanted[i] = noise();
    for (int b = 0; b < count; b++) {
        double block[16];
        for (int k = 0; k < 16; k++) {
            block[k] = k % 5 ? noise() : diagonal;
            right[indices[4 * b + k / 4]] += block[k] * wanted[indices[4 * b + k % 4]];
        }
        sparse_add(matrix, b, block);
    }
    Error error;
    CHECK(sparse_factor(matrix, &error));
    sparse_solve(matrix, right, found);
    CHECK_NEAR(vector_distance(size, found, wanted), 0, 1e-7);
    sparse_pack(matrix, false);
    sparse_solve(matrix, right, found);
    CHECK_NEAR(vector_distance(size, found, wanted), 0, 1e-7);
    if (diagonal > 0) {
        sparse_pack(matrix, true);
        sparse_solve(matrix, right, found);
        CHECK_NEAR(vector_distance(size, found, wanted) / vector_norm(size, wanted), 0, 1e-7);
    }
    sparse_free(matrix);
    free(indices);
    free(wanted);
    free(right);
    free(found);
}

static void test_factors(void)
{
    for (int side = 1; side < 9; side++) {
        check_factors(side, 2);
        check_factors(side, 0);
    }
    check_factors((int)sqrt(THREADED_ENTRIES) + 2, 2);
}

/* The matrix has two unknowns at each node of a grid of Q2 cells, and one more that is in no cell. */
static void test_ordering(void)
{
    enum { SIDE = 24, ROW = 2 * SIDE + 1, SIZE = 2 * ROW * ROW + 1, WIDTH = 18 };
    int *indices = NEW(int, SIDE *SIDE *WIDTH), *seen = NEW(int, SIZE);
    for (int k = 0; k < SIDE * SIDE * WIDTH; k++) {
        const int cell = k / WIDTH, a = k % 9;
        indices[k] = 2 * ((cell / SIDE * 2 + a / 3) * ROW + cell % SIDE * 2 + a % 3) + k % WIDTH / 9;
    }
    Pattern pattern = pattern_make(SIZE, SIDE * SIDE, WIDTH, indices);
    Index *order = NEW(Index, SIZE);
    Fill fill;
    CHECK(ordering_find(&pattern, order, &fill));
    for (int k = 0; k < SIZE; k++)
        CHECK(!seen[order[k]]++);
    /* In the natural order, the factor would be a band whose mean width is three grid rows of unknowns. */
    CHECK(2 * fill.entries > (double)pattern.starts[SIZE] && fill.entries < 0.4 * SIZE * 3 * ROW);
    pattern_clear(&pattern);
    free(order);
    free(seen);
    free(indices);
}

static void check_vectors(long count)
{
    double *a = NEW(double, count), *b = NEW(double, count);
    const double n = (double)count;
    for (long i = 0; i < count; i++) {
        a[i] = -(double)(i + 1);
        b[i] = 1;
    }
    CHECK_NEAR(vector_dot(count, a, b), -n * (n + 1) / 2, 0);
    CHECK_NEAR(vector_largest(count, a), n, 0);
    vector_scale(count, 2, b);
    vector_add(count, -1, a, b);
    CHECK_NEAR(b[count - 1], n + 2, 0);
    vector_scale(count, -1, a);
    CHECK_NEAR(vector_distance(count, a, b), 2 * sqrt(n), 1e-12);
    vector_copy(count, a, b);
    CHECK(vector_distance(count, a, b) == 0 && vector_finite(count, b));
    b[count - 1] = INFINITY;
    a[count / 3] = NAN;
    CHECK(!vector_finite(count, a) && !vector_finite(count, b));
    vector_zero(count, b);
    CHECK(vector_norm(count, b) == 0);
    free(a);
    free(b);
}

static void test_vectors(void)
{
    static const long counts[] = {BULK - 1, BULK, BULK + 13, THREADED_ENTRIES + 5};
    for (int k = 0; k < COUNT_OF(counts); k++)
        check_vectors(counts[k]);
}

/* Without acceleration, the iteration x_i <- 1 - (2 + i) x_i diverges. */
static void test_anderson(void)
{
    enum { SIZE = 3 };
    Anderson anderson = {0};
    double x[SIZE] = {0}, residual[SIZE];
    for (int pass = 0; pass <= SIZE; pass++) {
        for (int i = 0; i < SIZE; i++) {
            residual[i] = 1 - (3 + i) * x[i];
            x[i] += residual[i];
        }
        anderson_mix(&anderson, SIZE, residual, SIZE, x);
    }
    for (int i = 0; i < SIZE; i++)
        CHECK_NEAR(x[i], 1.0 / (3 + i), 1e-9);
    anderson_clear(&anderson);
}

int main(void)
{
    static const Test tests[] = {
        {"factors solve, before and after they are packed", test_factors},
        {"the ordering takes each unknown once, and fills little", test_ordering},
        {"long vectors", test_vectors},
        {"Anderson acceleration converges where the plain iteration diverges", test_anderson}};
    return RUN_TESTS(tests);
}
