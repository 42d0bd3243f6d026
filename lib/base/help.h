/* A Command described to its user, on standard output. */
#ifndef FLOTSAM_BASE_HELP_H
#define FLOTSAM_BASE_HELP_H

#include "base/command.h"

enum { MOST_NAMES = 64 };

/* The command's options, then those that every command has. Returns how many. */
int help_options(const Command *command, const Option *all[MOST_NAMES]);
/* "series", of "post series". */
const char *help_last_word(const char *name);

void help_print(const Command *command);
/* In roff, with each subcommand. */
void help_print_man_page(const Command *command, const char *version);

#endif
