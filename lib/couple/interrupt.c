#include "couple/interrupt.h"

#include "base/memory.h"
#include "base/output.h"

#include <signal.h>
#include <unistd.h>

/* The seconds left to a pass; and how many times as long to a write, whose reader may have stalled. */
enum { GRACE = 3, WRITING_GRACES = 20 };

static volatile sig_atomic_t caught, writing, graces;

static void note(int number)
{
    if (!caught)
        alarm(GRACE);
    caught = number;
}

static void lose_patience(int number)
{
    (void)number;
    static const char message[] =
        "couple: stopped by a signal, within a long pass; any steps so far are kept\n";
    if (writing && ++graces < WRITING_GRACES)
        alarm(GRACE);
    else {
        (void)!write(STDERR_FILENO, message, sizeof message - 1);
        output_discard_on_signal(caught);
    }
}

void interrupt_defer(bool defer)
{
    writing += defer ? 1 : -1;
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = note, .sa_flags = SA_RESTART};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = lose_patience, .sa_flags = SA_RESTART}, NULL);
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
    return !caught || fail_as(error, FAILURE_INTERRUPTED, "stopped by a signal");
}

void interrupt_reraise(void)
{
    if (caught)
        output_discard_on_signal(caught);
}
