/* How the library fails: a function returns false (or NULL) and fills an Error. Only a tool exits. */
#ifndef FLOTSAM_BASE_ERROR_H
#define FLOTSAM_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* The values are the tools' exit statuses. */
typedef enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 } Status;

typedef struct {
    Status status;
    char message[2048]; /* the file, the cause and the cure; no full stop or newline at its end */
} Error;

void error_set(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "context: " before the message. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Each is false, for `return fail_input(error, ...)`. They are macros so that analysers see that. */
#define fail_input(error, ...) (error_set(error, STATUS_BAD_INPUT, __VA_ARGS__), false)
#define fail_compute(error, ...) (error_set(error, STATUS_FAILED, __VA_ARGS__), false)
#define fail_within(error, ...) (error_prefix(error, __VA_ARGS__), false)

/* The same as statements, where the false is of no use. */
#define note_input(error, ...) error_set(error, STATUS_BAD_INPUT, __VA_ARGS__)
#define note_compute(error, ...) error_set(error, STATUS_FAILED, __VA_ARGS__)

#endif
