/* The unit tests' harness. Each tests/unit/NAME.c is a program that prints TAP. */
#ifndef FLOTSAM_TESTS_CHECK_H
#define FLOTSAM_TESTS_CHECK_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *name;
    void (*run)(void);
} Test;

static int check_failures;

static inline bool check_that(bool holds, const char *what, const char *file, int line)
{
    if (!holds)
        printf("# %s:%d: %s\n", file, line, what);
    check_failures += !holds;
    return holds;
}

static inline bool check_near(double got, double wanted, double tolerance, const char *what, const char *file,
                              int line)
{
    const bool holds = check_that(fabs(got - wanted) <= tolerance, what, file, line);
    if (!holds)
        printf("#   is %.17g, not %.17g to %g\n", got, wanted, tolerance);
    return holds;
}

#define CHECK(holds) check_that(holds, #holds, __FILE__, __LINE__)
#define CHECK_NEAR(got, wanted, tolerance) check_near(got, wanted, tolerance, #got, __FILE__, __LINE__)
#define RUN_TESTS(tests) run_tests(tests, (int)(sizeof(tests) / sizeof((tests)[0])))

static inline int run_tests(const Test *tests, int count)
{
    printf("1..%d\n", count);
    for (int i = 0; i < count; i++) {
        const int before = check_failures;
        tests[i].run();
        printf("%s %d %s\n", check_failures == before ? "ok" : "not ok", i + 1, tests[i].name);
        fflush(stdout);
    }
    return check_failures != 0;
}

#endif
