/* fluidstep-petsc: does the work of assemble and fluidstep in parallel, with PETSc and MPI. This file
 * separates PETSc's options from the tool's own, and calls lib/cluster. */
#include "cluster/launch.h"

#include "base/memory.h"
#include "base/options.h"

#include <ctype.h>

static const Option OPTIONS[] = {
    {"launch", 0, "COMMAND", "start the ranks with COMMAND, such as 'mpirun -n 4', and use named pipes"},
    {"solver", 0, "NAME", "mumps, block or auto (default): mumps in 2D or up to 2000 cells, else block"},
    {"output", 'o', "FILE", "write the frames to FILE, not standard output"},
    {0}};

/* main fills in PETSc's options, and run the rest. */
static ClusterRequest request;

static bool run(const Arguments *arguments, Error *error)
{
    request.input = arguments_operand(arguments, 0);
    request.output = arguments_value(arguments, "output");
    request.solver = arguments_count(arguments, "solver") ? arguments_value(arguments, "solver") : "auto";
    const char *launcher = arguments_value(arguments, "launch");
    return launcher ? launch_filter(launcher, &request, error) : cluster_filter(&request, error);
}

/* PETSc's options have one dash and several letters. */
static bool is_petsc_option(const char *word)
{
    return word[0] == '-' && isalpha((unsigned char)word[1]) && word[2];
}

/* A word that starts with a dash is a value only if it is a negative number. */
static bool is_value(const char *word)
{
    return word[0] != '-' || isdigit((unsigned char)word[1]) || word[1] == '.';
}

int main(int argc, char **argv)
{
    static const Command command = {
        .name = "fluidstep-petsc",
        .operands = "[FRAMES]",
        .most = 1,
        .summary = "Assemble and solve each frame's system across the ranks of an MPI launcher.",
        .details = "This filter replaces `assemble | fluidstep`. No rank holds the whole matrix.\n"
                   "A word with one dash and several letters, such as -ksp_monitor, is passed to PETSc,\n"
                   "with its value if one follows. What PETSc prints goes to standard error.\n",
        .example = "couple sphere.ini --loop 'remap | mpirun -n 4 fluidstep-petsc | surfstep | bodystep' > "
                   "sphere.flo\n"
                   "couple sphere.ini --predict | remap | fluidstep-petsc --launch 'mpirun -n 4' "
                   "-ksp_monitor > pass.flo",
        .options = OPTIONS,
        .run = run};
    char **words = request.words = NEW(char *, argc + 1);
    int own = 1;
    words[request.word_count++] = argv[0];
    for (int k = 1; k < argc; k++)
        if (is_petsc_option(argv[k])) {
            words[request.word_count++] = argv[k];
            if (k + 1 < argc && is_value(argv[k + 1]))
                words[request.word_count++] = argv[++k];
        } else {
            argv[own++] = argv[k];
        }
    argv[own] = NULL;
    const int status = command_main(&command, own, argv);
    free(words);
    return status;
}
