/* Installs an error handler that keeps PETSc's message in place of printing it, for petsc_check to return. */
#include "cluster/petsc_runtime.h"

#include "cluster/ranks.h"

static Error first_error;

/* PETSc calls this where an error arises, and again in each caller; only the first call is kept. The errors
 * that a wrong option can cause count as bad input. */
static PetscErrorCode keep_message(MPI_Comm ranks, int line, const char *function, const char *file,
                                   PetscErrorCode code, PetscErrorType type, const char *message, void *self)
{
    (void)ranks, (void)line, (void)file, (void)self;
    const bool misuse = code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_ARG_OUTOFRANGE ||
                        code == PETSC_ERR_ARG_WRONG || code == PETSC_ERR_SUP || code == PETSC_ERR_USER;
    if (type == PETSC_ERROR_INITIAL)
        error_raise(&first_error, misuse ? FAILURE_BAD_INPUT : FAILURE_SYSTEM, "PETSc's %s failed: %s. %s",
                    function, message,
                    code == PETSC_ERR_MEM ? "Use more ranks, on more machines"
                                          : "Check the options given to it");
    return code;
}

bool petsc_start(int count, char **words, Error *error)
{
    return petsc_check(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL), error) &&
           petsc_check(PetscInitialize(&count, &words, NULL, NULL), error) &&
           petsc_check(PetscPushErrorHandler(keep_message, NULL), error);
}

void petsc_end(void)
{
    if (!petsc_has_failed())
        PetscFinalize();
}

PetscErrorCode petsc_set_default(const char *prefix, const char *name, const char *value)
{
    char option[256];
    PetscBool given;
    PetscCall(PetscSNPrintf(option, sizeof option, "-%s%s", prefix, name));
    PetscCall(PetscOptionsHasName(NULL, NULL, option, &given));
    PetscCall(given ? 0 : PetscOptionsSetValue(NULL, option, value));
    /* Asking for the option marks it as used, so that a default never draws a warning. */
    return PetscOptionsHasName(NULL, NULL, option, &given);
}

PetscErrorCode petsc_warn_unused_options(void)
{
    PetscInt count;
    char **names, **values;
    PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
    for (PetscInt k = 0; ranks_own() == 0 && k < count; k++)
        fprintf(stderr, "fluidstep-petsc: warning: PETSc did not use -%s; -ksp_view shows the prefixes\n",
                names[k]);
    return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

bool petsc_check(PetscErrorCode code, Error *error)
{
    if (code && !petsc_has_failed())
        error_raise(&first_error, FAILURE_SYSTEM, "PETSc failed with its error %d", (int)code);
    if (code)
        *error = first_error;
    return !code;
}

bool petsc_has_failed(void)
{
    return first_error.status != STATUS_OK;
}
