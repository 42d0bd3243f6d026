#include "couple/interrupt.h"

#include "base/memory.h"

#include <signal.h>

static volatile sig_atomic_t caught;

static void note(int number)
{
    caught = number;
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = note, .sa_flags = SA_RESTART};
    for (int k = 0; k < COUNT_OF(numbers); k++) {
        struct sigaction before;
        /* A shell ignores SIGINT for any job in the background, where `kill -INT` should still be heard. */
        if (sigaction(numbers[k], NULL, &before) == 0 &&
            (before.sa_handler != SIG_IGN || numbers[k] == SIGINT))
            sigaction(numbers[k], &action, NULL);
    }
}

bool interrupted(void)
{
    return caught != 0;
}

bool interrupt_check(Error *error)
{
    return !caught || fail_compute(error, "stopped by %s",
                                   caught == SIGINT    ? "SIGINT"
                                   : caught == SIGTERM ? "SIGTERM"
                                                       : "SIGHUP");
}

void interrupt_pass_on(void)
{
    if (!caught)
        return;
    signal(caught, SIG_DFL);
    raise(caught);
}
