/* Lays out a Command's table of options as plain text, or as roff with the man macros. */
#include "base/help.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Option common_options[] = {{"help", 'h', NULL, "show this help"},
                                        {"man", 0, NULL, "write it as a man page"},
                                        {"version", 0, NULL, "show the version"},
                                        {0}};

int help_options(const Command *command, const Option *all[MOST_NAMES])
{
    int count = 0;
    for (const Option *option = command->options; option && option->name; option++)
        all[count++] = option;
    for (const Option *option = common_options; option->name; option++)
        all[count++] = option;
    return count;
}

const char *help_last_word(const char *name)
{
    const char *space = strrchr(name, ' ');
    return space ? space + 1 : name;
}

void help_print(const Command *command)
{
    printf("Usage: %s %s [OPTION]...\n%s\n", command->name, command->operands, command->summary);
    if (command->details)
        printf("\n%s\n", command->details);
    if (command->subcommands) {
        printf("\nCommands, each with its own --help:\n");
        for (const Command *const *sub = command->subcommands; *sub; sub++)
            printf("  %-10s %s\n", help_last_word((*sub)->name), (*sub)->summary);
    }
    printf("\nOptions:\n");
    const Option *all[MOST_NAMES];
    const int count = help_options(command, all);
    for (int i = 0; i < count; i++) {
        const char letter[] = {'-', all[i]->letter, ',', 0};
        char *form = text_format("--%s %s", all[i]->name, all[i]->value ? all[i]->value : "");
        printf("  %3s %-22s %s\n", all[i]->letter ? letter : "", form, all[i]->help);
        free(form);
    }
    printf("\nExample:\n");
    for (const char *line = command->example; *line;) {
        const size_t length = strcspn(line, "\n");
        printf("  %.*s\n", (int)length, line);
        line += length + (line[length] != 0);
    }
}

/* Prints a roff request, then the text with roff's special characters escaped, then a newline. */
static void roff(const char *request, const char *text)
{
    printf("%s\\&", request);
    for (; *text && strcmp(text, "\n") != 0; text++) {
        static const char special[] = "\\-'\n";
        static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\n\\&"};
        const char *found = strchr(special, *text);
        if (found)
            fputs(escapes[found - special], stdout);
        else
            putchar(*text);
    }
    putchar('\n');
}

static void roff_options(const Option *options)
{
    for (const Option *option = options; option && option->name; option++) {
        printf(".TP\n");
        if (option->letter)
            printf("\\fB\\-%c\\fR, ", option->letter);
        char *form = text_format("--%s %s", option->name, option->value ? option->value : "");
        roff("\\fB", form);
        roff("\\fR", option->help);
        free(form);
    }
}

static void roff_usage(const Command *command)
{
    roff(".B ", command->name);
    roff("", command->operands);
    printf("[OPTION]...\n");
}

static void roff_description(const Command *command)
{
    roff(".PP\n", command->summary);
    if (command->details)
        roff(".PP\n", command->details);
    roff_options(command->options);
}

static void roff_example(const Command *command)
{
    roff(".PP\n.EX\n", command->example);
    printf(".EE\n");
}

void help_print_man_page(const Command *command, const char *version)
{
    printf(".TH \"%s\" 1 \"\" \"flotsam %s\" flotsam\n", command->name, version);
    printf(".SH NAME\n%s \\- ", command->name);
    roff("", command->summary);
    printf(".SH SYNOPSIS\n");
    roff_usage(command);
    printf(".SH DESCRIPTION\n");
    roff_description(command);
    roff_options(common_options);
    for (const Command *const *sub = command->subcommands; sub && *sub; sub++) {
        roff(".SS ", (*sub)->name);
        roff_usage(*sub);
        roff_description(*sub);
        roff_example(*sub);
    }
    printf(".SH EXAMPLES\n");
    roff_example(command);
    printf(".SH EXIT STATUS\n0 on success, 1 for a failed computation, 2 for bad usage or input.\n"
           ".SH SEE ALSO\n.BR flotsam\\-case (5),\n.BR flotsam\\-stream (5)\n");
}
