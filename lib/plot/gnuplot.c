/* Curves are written as gnuplot's named data blocks. gnuplot runs as a child process, without a shell, and
 * reads the script from its standard input. */
#include "plot/gnuplot.h"

#include "post/escape.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* The text goes between double quotes, because gnuplot misreads an apostrophe that starts a single-quoted
 * string or follows another. A backquote would run a command and @ would expand a macro, so they are written
 * as octal escapes, which gnuplot decodes only after those substitutions.
 *
 * The SVG terminal copies "&#x" unescaped, and never escapes the ">" of "]]>", so an invisible word joiner
 * (U+2060) is put inside those sequences, and after each backslash. */
char *gnuplot_quote(const char *text)
{
    char *clean = text_printable(text);
    Text quoted = {0};
    text_append(&quoted, "\"");
    for (const char *at = clean; *at; at++) {
        if (strchr("`@", *at))
            text_append(&quoted, "\\%o", (unsigned)*at);
        else
            text_append(&quoted, "%s%c", strchr("\"\\", *at) ? "\\" : "", *at == '\n' ? ' ' : *at);
        if (strncmp(at, "&#", 2) == 0 || strncmp(at, "]>", 2) == 0 || *at == '\\')
            text_append(&quoted, "\xE2\x81\xA0");
    }
    text_append(&quoted, "\"");
    free(clean);
    return quoted.data;
}

void gnuplot_add_curves(GnuplotScript *script, const Curve *curves, int count, const char *style, ...)
{
    if (!count || !curves[0].count)
        return;
    fprintf(script->file, "$c%d << END\n", ++script->blocks);
    for (int c = 0; c < count; c++) {
        for (int i = 0; i < curves[c].count; i++)
            fprintf(script->file, "%.15g,%.15g\n", curves[c].points[i][0], curves[c].points[i][1]);
        fputs(c + 1 < count ? "\n" : "END\n", script->file);
    }
    char *formatted_style = NULL;
    va_list values;
    va_start(values, style);
    const bool made = vasprintf(&formatted_style, style, values) >= 0;
    va_end(values);
    text_append(&script->clauses, "%s$c%d %s", script->clauses.length ? ", \\\n    " : "", script->blocks,
                made ? formatted_style : "");
    free(made ? formatted_style : NULL);
}

void gnuplot_plot(GnuplotScript *script)
{
    fprintf(script->file, "plot %s\n", script->clauses.length ? script->clauses.data : "NaN notitle");
    free(script->clauses.data);
    *script = (GnuplotScript){.file = script->file};
}

/* Copies gnuplot's messages to standard error, except its count of a GIF's images, and closes the file. */
static void forward_messages(FILE *messages)
{
    rewind(messages);
    for (char line[BUFSIZ]; fgets(line, sizeof line, messages);)
        if (!strstr(line, "frames in animation"))
            fputs(line, stderr);
    fclose(messages);
}

bool gnuplot_run(FILE *script, const Output *output, Error *error)
{
    if (fflush(script) != 0 || ferror(script) || lseek(fileno(script), 0, SEEK_SET) != 0)
        return fail_as(error, FAILURE_SYSTEM, "cannot write a temporary file: %s", strerror(errno));
    char program[] = "gnuplot", no_startup_files[] = "--default-settings", source[] = "/dev/stdin";
    int ends[2] = {-1, -1};
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_as(error, FAILURE_SYSTEM, "cannot make a pipe: %s", strerror(errno));
    setenv("LC_ALL", "C.UTF-8", 1); /* in any other character set, gnuplot warns of its degree sign */
    FILE *messages = tmpfile();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    if (messages)
        posix_spawn_file_actions_adddup2(&actions, fileno(messages), STDERR_FILENO);
    pid_t child = 0;
    const int spawn_error = posix_spawnp(&child, program, &actions, NULL,
                                         (char *[]){program, no_startup_files, source, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    /* gnuplot does not notice a full disk, so this process writes the picture, and can report the failure. */
    char bytes[BUFSIZ];
    for (ssize_t got = 0; (got = read(ends[0], bytes, sizeof bytes)) > 0;)
        fwrite(bytes, 1, (size_t)got, output->file);
    close(ends[0]);
    if (messages)
        forward_messages(messages);
    if (spawn_error)
        return fail_as(error, FAILURE_SYSTEM, "cannot run gnuplot: %s; install it (on Debian, gnuplot-nox)",
                       strerror(spawn_error));
    int status = 0;
    return (waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0) ||
           fail_as(error, FAILURE_SYSTEM, "gnuplot failed; -o NAME.gp saves the script that it was given");
}
