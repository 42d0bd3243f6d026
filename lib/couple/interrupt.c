/* The first signal starts an alarm, whose handler ends the process if the run has not ended by itself. */
#include "couple/interrupt.h"

#include "base/memory.h"
#include "base/output.h"

#include <signal.h>
#include <unistd.h>

/* The time that a pass is given after a signal, and the number of such periods given to deferred work. The
 * second limit is needed because the reader of the output may have stalled. */
enum { GRACE_SECONDS = 3, MOST_DEFERRED_PERIODS = 20 };

static volatile sig_atomic_t caught, deferrals, periods;

static void on_signal(int number)
{
    if (!caught)
        alarm(GRACE_SECONDS);
    caught = number;
}

static void on_alarm(int number)
{
    (void)number;
    static const char message[] =
        "couple: stopped by a signal, within a long pass; any steps so far are kept\n";
    if (deferrals && ++periods < MOST_DEFERRED_PERIODS)
        alarm(GRACE_SECONDS);
    else {
        (void)!write(STDERR_FILENO, message, sizeof message - 1);
        output_discard_on_signal(caught);
    }
}

void interrupt_defer(bool defer)
{
    deferrals += defer ? 1 : -1;
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_flags = SA_RESTART}, NULL);
    for (int k = 0; k < COUNT_OF(numbers); k++) {
        struct sigaction before;
        /* A shell starts background jobs with SIGINT ignored, but `kill -INT` should still stop them. */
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
