/* Builds getopt_long's tables from the Command, and handles what all tools share: --help, --man, --version,
 * signals, and the report of an error. */
#include "base/options.h"

#include "base/help.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/path.h"
#include "base/resources.h"
#include "base/text.h"

#include <getopt.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* getopt_long returns FIRST_CODE plus the index of a long option, which cannot be mistaken for a letter. */
enum { FIRST_CODE = 256 };

typedef struct {
    const char *name; /* NULL for an operand */
    const char *value;
} Argument;

struct Arguments {
    const Command *command;
    Argument *items;
    int count;
};

static bool refuse_option(const Command *command, const char *word, Error *error)
{
    const Option *all[MOST_NAMES];
    const char *names[MOST_NAMES];
    const int count = help_options(command, all);
    for (int i = 0; i < count; i++)
        names[i] = all[i]->name;
    return fail_input(error, "unknown option '%s'; the nearest is --%s (see %s --help)", word,
                      names[text_nearest(word + strspn(word, "-"), names, count)], command->name);
}

static bool parse(Arguments *arguments, int argc, char **argv, Error *error)
{
    const Option *all[MOST_NAMES];
    const int count = help_options(arguments->command, all);
    struct option table[MOST_NAMES + 1] = {{0}};
    char letters[2 * MOST_NAMES + 3] = "-:";
    for (int i = 0, used = 2; i < count; i++) {
        table[i] = (struct option){all[i]->name, all[i]->value != NULL, NULL, FIRST_CODE + i};
        if (all[i]->letter)
            letters[used++] = all[i]->letter;
        if (all[i]->letter && all[i]->value)
            letters[used++] = ':';
    }
    for (int code = 0; (code = getopt_long(argc, argv, letters, table, NULL)) != -1;) {
        if (code == '?')
            return refuse_option(arguments->command, argv[optind - 1], error);
        if (code == ':')
            return fail_input(error, "%s needs a value (see %s --help)", argv[optind - 1],
                              arguments->command->name);
        const char *name = NULL;
        for (int i = 0; i < count; i++)
            if (code == FIRST_CODE + i || code == all[i]->letter)
                name = all[i]->name;
        arguments->items[arguments->count++] = (Argument){name, optarg ? optarg : ""};
    }
    while (optind < argc)
        arguments->items[arguments->count++] = (Argument){NULL, argv[optind++]};
    return true;
}

static bool refuse_subcommand(const Command *command, const char *word, Error *error)
{
    const char *names[MOST_NAMES];
    int count = 0;
    for (; command->subcommands[count]; count++)
        names[count] = help_last_word(command->subcommands[count]->name);
    if (!word || !count)
        return fail_input(error, "name a command (see %s --help)", command->name);
    return fail_input(error, "unknown command '%s'; the nearest is '%s' (see %s --help)", word,
                      names[text_nearest(word, names, count)], command->name);
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Refuses an output that is also an input, because `post series run.flo -o run.flo` would destroy the run.
 * The inputs are the operands, the value of --mesh, and standard input. */
static bool check_output(const Arguments *arguments, Error *error)
{
    const char *output = arguments_value(arguments, "output");
    struct stat written, input;
    if (path_is_standard(output) || stat(output, &written) != 0 || !S_ISREG(written.st_mode))
        return true;
    bool is_input = fstat(STDIN_FILENO, &input) == 0 && same_file(&input, &written);
    for (const Argument *item = arguments->items; item < arguments->items + arguments->count; item++)
        if ((!item->name || strcmp(item->name, "mesh") == 0) && stat(item->value, &input) == 0)
            is_input |= same_file(&input, &written);
    return !is_input ||
           fail_input(error, "the output would replace the input %s; give -o another name", output);
}

static bool dispatch(const Arguments *arguments, Error *error)
{
    const Command *command = arguments->command;
    const int operands = arguments_count(arguments, NULL);
    if (arguments_count(arguments, "help"))
        help_print(command);
    else if (arguments_count(arguments, "man"))
        help_print_man_page(command, FLOTSAM_VERSION);
    else if (arguments_count(arguments, "version"))
        printf("%.*s (flotsam) " FLOTSAM_VERSION "\n", (int)strcspn(command->name, " "), command->name);
    else if (command->subcommands)
        return refuse_subcommand(command, arguments_operand(arguments, 0), error);
    else if (operands < command->least)
        return fail_input(error, "it needs %s (see %s --help)", command->operands, command->name);
    else if (operands > command->most)
        return fail_input(error, "unexpected argument '%s' (see %s --help)",
                          arguments_operand(arguments, command->most), command->name);
    else
        return check_output(arguments, error) && command->run(arguments, error);
    return true;
}

/* An upper bound on the number of arguments. Each letter of a word such as -qq is an argument of its own. */
static size_t most_arguments(int argc, char **argv)
{
    size_t most = 0;
    for (int i = 0; i < argc; i++)
        most += strlen(argv[i]) + 1;
    return most;
}

static void set_signals(void)
{
    /* With these ignored, a closed pipe or a limit on file size makes a write fail with a message, as a full
     * disk does. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* A process inherits an ignored SIGCHLD from its parent, and waitpid then gives no child's exit status.
     */
    signal(SIGCHLD, SIG_DFL);
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (int k = 0; k < COUNT_OF(endings); k++) {
        struct sigaction before;
        if (sigaction(endings[k], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(endings[k], &(struct sigaction){.sa_handler = output_discard_on_signal}, NULL);
    }
}

int command_main(const Command *command, int argc, char **argv)
{
    for (const Command *const *sub = command->subcommands; sub && *sub && argc > 1; sub++)
        if (strcmp(argv[1], help_last_word((*sub)->name)) == 0) {
            command = *sub;
            argc--;
            argv++;
            break;
        }
    set_signals();
    resources_prepare();
    Arguments arguments = {command, NEW(Argument, most_arguments(argc, argv)), 0};
    Error error = {0};
    bool ok = parse(&arguments, argc, argv, &error) && dispatch(&arguments, &error);
    if (ok && (fflush(stdout) != 0 || ferror(stdout)))
        ok = fail_as(&error, FAILURE_SYSTEM,
                     "cannot write to standard output: the disk is full or the pipe is closed");
    if (!ok)
        fprintf(stderr, "%s: %s\n", command->name, error.message);
    free(arguments.items);
    return ok ? STATUS_OK : (int)error.status;
}

const Command *arguments_command(const Arguments *arguments)
{
    return arguments->command;
}

static bool same_name(const char *name, const char *other)
{
    return name && other ? strcmp(name, other) == 0 : name == other;
}

const char *arguments_nth(const Arguments *arguments, const char *name, int index)
{
    for (int i = 0; i < arguments->count; i++)
        if (same_name(name, arguments->items[i].name) && index-- == 0)
            return arguments->items[i].value;
    return NULL;
}

const char *arguments_operand(const Arguments *arguments, int index)
{
    return arguments_nth(arguments, NULL, index);
}

int arguments_count(const Arguments *arguments, const char *name)
{
    int count = 0;
    for (int i = 0; i < arguments->count; i++)
        count += same_name(name, arguments->items[i].name);
    return count;
}

const char *arguments_value(const Arguments *arguments, const char *name)
{
    return arguments_nth(arguments, name, arguments_count(arguments, name) - 1);
}

bool arguments_number(const Arguments *arguments, const char *name, double *number, Error *error)
{
    const char *text = arguments_value(arguments, name);
    if (!text)
        return true;
    char *end = NULL;
    *number = strtod(text, &end);
    if (end == text || *end || !isfinite(*number))
        return fail_input(error, "--%s takes one number, such as 0.5, not '%s'", name, text);
    return true;
}
