/* couple: runs a case. This file holds the options and the help; lib/couple does the work. */
#include "couple/couple.h"

#include "base/memory.h"
#include "base/options.h"
#include "couple/interrupt.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const Option OPTIONS[] = {
    {"set", 0, "NAME=VALUE", "override a parameter, or with SECTION.KEY=VALUE set a key; may be repeated"},
    {"mesh", 0, "FILE", "use this finished Gmsh mesh; - is standard input"},
    {"loop", 0, "PIPELINE", "take each pass through this shell pipeline, in place of the built-in stages"},
    {"predict", 0, NULL, "write only the first pass's frame, to take through the stages by hand"},
    {"output", 'o', "FILE", "write the run to FILE, not standard output"},
    {"resume", 0, NULL, "continue the run in the output FILE from its last complete step"},
    {"from", 0, "RUN", "start from the last state of another run, on any mesh"},
    {"eigen", 0, "N", "find the steady state, and its N eigenvalues nearest to i OMEGA"},
    {"near", 0, "OMEGA", "the angular frequency for --eigen (default 0)"},
    {"response", 0, "W1,W2,...",
     "find the linear response at these angular frequencies; FROM:TO:N is N of them"},
    {"follow", 0, "NAME=FROM:TO", "follow the steady state as a parameter or a key changes, round folds"},
    {"profile", 0, NULL, "print where the time went"},
    {"print-residual", 0, NULL, "print the largest residual of the discrete equations that any step left"},
    {"status-fd", 0, "N", "at the end write `ok`, or the failure's code, to the open file descriptor N"},
    {"quiet", 'q', NULL, "print no progress and no summary"},
    {0}};

/* Leaves *descriptor alone if the option is absent. The stages of --loop do not inherit the descriptor. */
static bool find_status_descriptor(const Arguments *arguments, int *descriptor, Error *error)
{
    double number = -1;
    if (!arguments_value(arguments, "status-fd"))
        return true;
    if (!arguments_number(arguments, "status-fd", &number, error))
        return false;
    *descriptor = number >= 0 && number <= INT_MAX && number == (int)number ? (int)number : -1;
    const int flags = fcntl(*descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY)
        return fail_input(
            error,
            "--status-fd %s is not open for writing; open it in the shell, as in --status-fd 3 3>status.txt",
            arguments_value(arguments, "status-fd"));
    if (*descriptor > STDERR_FILENO)
        fcntl(*descriptor, F_SETFD, FD_CLOEXEC);
    return true;
}

static bool run(const Arguments *arguments, Error *error)
{
    int status_descriptor = -1;
    if (!find_status_descriptor(arguments, &status_descriptor, error))
        return false;
    const int count = arguments_count(arguments, "set");
    const char **settings = NEW(const char *, count);
    for (int k = 0; k < count; k++)
        settings[k] = arguments_nth(arguments, "set", k);
    CoupleOptions options = {.case_path = arguments_operand(arguments, 0),
                             .mesh_path = arguments_value(arguments, "mesh"),
                             .output_path = arguments_value(arguments, "output"),
                             .loop = arguments_value(arguments, "loop"),
                             .settings = settings,
                             .setting_count = count,
                             .predict = arguments_count(arguments, "predict"),
                             .resume = arguments_count(arguments, "resume"),
                             .residual = arguments_count(arguments, "print-residual"),
                             .profile = arguments_count(arguments, "profile"),
                             .quiet = arguments_count(arguments, "quiet"),
                             .from_path = arguments_value(arguments, "from")};
    const bool ok = study_options_read(&options.study, arguments, error) && couple_run(&options, error);
    study_options_clear(&options.study);
    free(settings);
    if (status_descriptor >= 0)
        dprintf(status_descriptor, "%s\n", ok ? "ok" : failure_code(error->failure));
    return ok;
}

/* The abbreviations of --resume that --response now shares keep their meaning. */
static void expand_resume(int argc, char **argv)
{
    static char resume[] = "--resume";
    for (int k = 1; k < argc && strcmp(argv[k], "--") != 0; k++)
        if (strlen(argv[k]) > 2 && strncmp(argv[k], resume, strlen(argv[k])) == 0)
            argv[k] = resume;
}

int main(int argc, char **argv)
{
    static const Command command = {
        .name = "couple",
        .operands = "CASE",
        .least = 1,
        .most = 1,
        .summary = "Run a case: step through time, repeating the stages in each step until they converge.",
        .details = "It meshes the case itself unless given --mesh, and writes a frame for each step, which "
                   "post reads.\n"
                   "A case with no [time] section is solved for its steady state.\n"
                   "--eigen, --response and --follow ignore [time]; post eigen, response and series read "
                   "their results.\n",
        .example = "couple tank.ini > tank.flo\n"
                   "couple tank.ini --set stiffness=8 --set time.end=5 | post series > tank.csv\n"
                   "couple tank.ini --loop 'remap | assemble | fluidstep | surfstep | bodystep' > tank.flo\n"
                   "couple tank.ini -o tank.flo --resume\n"
                   "couple slosh.ini --eigen 3 --near 7 | post eigen",
        .options = OPTIONS,
        .run = run};
    expand_resume(argc, argv);
    const int status = command_main(&command, argc, argv);
    if (status != STATUS_OK)
        interrupt_reraise();
    return status;
}
