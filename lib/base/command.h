/* The description of a command-line tool: its name, operands, options and help text. This one table drives
 * parsing (base/options.h), --help and the man page. Its strings and arrays are borrowed. */
#ifndef FLOTSAM_BASE_COMMAND_H
#define FLOTSAM_BASE_COMMAND_H

#include "base/error.h"

typedef struct {
    const char *name;  /* without its dashes */
    char letter;       /* its short form, or 0 */
    const char *value; /* the value's name in --help; NULL if the option takes no value */
    const char *help;
} Option;

/* A parsed command line, which the functions of base/options.h read. */
typedef struct Arguments Arguments;

typedef struct Command {
    const char *name;      /* "couple", or "post series" */
    const char *operands;  /* as --help shows them: "CASE", "[RUN]" */
    int least, most;       /* the least and the most operands that it takes */
    const char *summary;   /* one line */
    const char *details;   /* whole lines, or NULL */
    const char *example;   /* one command a line */
    const Option *options; /* ends in {0}; NULL for none */
    bool (*run)(const Arguments *arguments, Error *error);
    const struct Command *const *subcommands; /* given in place of `run`; ends in NULL */
} Command;

#endif
