/* Parses a tool's command line against its Command (base/command.h), runs the tool, and gives it its
 * arguments. An option is named without its dashes. The strings that are returned point into argv. */
#ifndef FLOTSAM_BASE_OPTIONS_H
#define FLOTSAM_BASE_OPTIONS_H

#include "base/command.h"

#define FLOTSAM_VERSION "0.1.0"

/* All that a tool's main() needs to do: parses the command line, runs the command, prints any error, and
 * returns the exit status. */
int command_main(const Command *command, int argc, char **argv);

const Command *arguments_command(const Arguments *arguments);
/* The operand of that index, from 0, or NULL if there are not so many. */
const char *arguments_operand(const Arguments *arguments, int index);
/* How many times the option was given. */
int arguments_count(const Arguments *arguments, const char *name);
/* The option's value the index-th time that it was given, from 0, or NULL. */
const char *arguments_nth(const Arguments *arguments, const char *name, int index);
/* The option's last value, or NULL if it was not given. */
const char *arguments_value(const Arguments *arguments, const char *name);
/* Reads the option's last value as a finite number. Leaves *number unchanged if the option was not given. */
bool arguments_number(const Arguments *arguments, const char *name, double *number, Error *error);

#endif
