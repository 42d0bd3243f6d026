/* Error reporting. A library function that fails returns false (or NULL) and fills the caller's Error. Only a
 * tool's main exits. */
#ifndef FLOTSAM_BASE_ERROR_H
#define FLOTSAM_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* The values are the tools' exit statuses. */
typedef enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 } Status;

/* The kind of a failure, by which couple chooses a remedy. papers/manual/running.md gives each kind's code
 * and remedy. */
typedef enum {
    FAILURE_OTHER,           /* a failed computation of no stated kind, as in a user's stage */
    FAILURE_BAD_INPUT,       /* the only kind whose status is STATUS_BAD_INPUT */
    FAILURE_SYSTEM,          /* a file, a pipe, a library or another program */
    FAILURE_STAGE,           /* a stage died, or gave back a state that is not finite */
    FAILURE_INTERRUPTED,     /* by a signal */
    FAILURE_NOT_FINITE,      /* a NaN or an infinity */
    FAILURE_MESHING,         /* no valid mesh could be made */
    FAILURE_INVERTED_CELL,   /* the mesh's motion gave a Jacobian that is not positive */
    FAILURE_WEDGE_LIMIT,     /* the paper's wedge mesh cannot follow its body */
    FAILURE_COLLISION,       /* a body has passed into a wall or another body */
    FAILURE_TOPOLOGY_CHANGE, /* the free surface is no longer the graph of a height */
    FAILURE_SINGULAR,        /* a linear system has no unique solution */
    FAILURE_LINEAR_SOLVER,   /* the iterative linear solver did not converge */
    FAILURE_BODY_SOLVER,     /* the bodies' equations could not be solved */
    FAILURE_COUPLING,        /* the passes did not converge */
    FAILURE_PLAIN_COUPLING,  /* the passes diverged because the plain iteration is unstable */
    FAILURE_INSTABILITY,     /* an explicit term is driving the flow */
    FAILURE_MISMATCH,        /* a comparison found a difference */
    FAILURE_KINDS
} Failure;

typedef struct {
    Status status;
    char message[2048]; /* the file, the cause and the cure; no full stop or newline at its end */
    Failure failure;
} Error;

/* The word that stands for a kind in frames and files, such as "inverted-cell". */
const char *failure_code(Failure failure);
/* The kind with that code. NULL or an unknown code is FAILURE_OTHER. */
Failure failure_of_code(const char *code);

/* Fills the error. Its status follows from the kind. */
void error_raise(Error *error, Failure failure, const char *format, ...) PRINTF_LIKE(3, 4);
/* Fills the error. Its kind is FAILURE_BAD_INPUT or FAILURE_OTHER, according to the status. */
void error_set(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "context: " before the message. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds text to the end of the message. */
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Each of these fills or extends the error and evaluates to false, as in `return fail_input(error, ...)`.
 * fail_input is for bad input, fail_compute for a failed computation, and fail_within adds context to an
 * existing error. They are macros so that static analysers can see the false. */
#define fail_as(error, failure, ...) (error_raise(error, failure, __VA_ARGS__), false)
#define fail_input(error, ...) (error_set(error, STATUS_BAD_INPUT, __VA_ARGS__), false)
#define fail_compute(error, ...) (error_set(error, STATUS_FAILED, __VA_ARGS__), false)
#define fail_within(error, ...) (error_prefix(error, __VA_ARGS__), false)

/* fail_input and fail_compute as statements, for a function that does not return a bool. */
#define note_input(error, ...) error_set(error, STATUS_BAD_INPUT, __VA_ARGS__)
#define note_compute(error, ...) error_set(error, STATUS_FAILED, __VA_ARGS__)

#endif
