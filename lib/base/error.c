/* Formats messages into an Error's fixed buffer, cutting off what does not fit, and holds the table of
 * failure codes. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *const CODES[FAILURE_KINDS] = {
    [FAILURE_OTHER] = "other",
    [FAILURE_BAD_INPUT] = "bad-input",
    [FAILURE_SYSTEM] = "system",
    [FAILURE_STAGE] = "stage",
    [FAILURE_INTERRUPTED] = "interrupted",
    [FAILURE_NOT_FINITE] = "not-finite",
    [FAILURE_MESHING] = "meshing",
    [FAILURE_INVERTED_CELL] = "inverted-cell",
    [FAILURE_WEDGE_LIMIT] = "wedge-limit",
    [FAILURE_COLLISION] = "collision",
    [FAILURE_TOPOLOGY_CHANGE] = "topology-change",
    [FAILURE_SINGULAR] = "singular",
    [FAILURE_LINEAR_SOLVER] = "linear-solver",
    [FAILURE_BODY_SOLVER] = "body-solver",
    [FAILURE_COUPLING] = "coupling",
    [FAILURE_PLAIN_COUPLING] = "plain-coupling",
    [FAILURE_INSTABILITY] = "instability",
    [FAILURE_MISMATCH] = "mismatch",
};

const char *failure_code(Failure failure)
{
    return CODES[failure];
}

Failure failure_of_code(const char *code)
{
    for (int failure = 0; code && failure < FAILURE_KINDS; failure++)
        if (strcmp(code, CODES[failure]) == 0)
            return (Failure)failure;
    return FAILURE_OTHER;
}

void error_raise(Error *error, Failure failure, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = failure == FAILURE_BAD_INPUT ? STATUS_BAD_INPUT : STATUS_FAILED;
    error->failure = failure;
}

void error_set(Error *error, Status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
    error->failure = status == STATUS_BAD_INPUT ? FAILURE_BAD_INPUT : FAILURE_OTHER;
}

void error_prefix(Error *error, const char *format, ...)
{
    const Error inner = *error;
    char context[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    error->message[0] = 0;
    error_append(error, "%s: %s", context, inner.message);
}

void error_append(Error *error, const char *format, ...)
{
    const size_t length = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + length, sizeof error->message - length, format, arguments);
    va_end(arguments);
}
