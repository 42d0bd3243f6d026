/* The command line. One table drives parsing, --help and the man page. */
#ifndef FLOTSAM_BASE_OPTIONS_H
#define FLOTSAM_BASE_OPTIONS_H

#include "base/command.h"

#define FLOTSAM_VERSION "0.1.0"

/* The whole of a main(): parses, runs, prints any error and returns the exit status. */
int command_main(const Command *command, int argc, char **argv);

const Command *arguments_command(const Arguments *arguments);
/* NULL past the last. */
const char *arguments_operand(const Arguments *arguments, int index);
/* How many times the option was given. */
int arguments_count(const Arguments *arguments, const char *name);
/* Its value the index-th time. */
const char *arguments_nth(const Arguments *arguments, const char *name, int index);
/* Its last value, or NULL. */
const char *arguments_value(const Arguments *arguments, const char *name);
/* Leaves *number alone if the option is absent. */
bool arguments_number(const Arguments *arguments, const char *name, double *number, Error *error);

#endif
