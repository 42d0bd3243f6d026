/* Prints a Command's --help text and its man page, on standard output. */
#ifndef FLOTSAM_BASE_HELP_H
#define FLOTSAM_BASE_HELP_H

#include "base/command.h"

enum { MOST_NAMES = 64 }; /* the most options, or subcommands, of one command */

/* Lists the command's own options, and then those that every command has. Returns their number. */
int help_options(const Command *command, const Option *all[MOST_NAMES]);
/* The last word of a command's name: "series" for "post series". */
const char *help_last_word(const char *name);

void help_print(const Command *command);
/* Prints the page in roff, with a section for each subcommand. */
void help_print_man_page(const Command *command, const char *version);

#endif
