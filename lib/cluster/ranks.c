#include "cluster/ranks.h"

#include "base/memory.h"

#include <poll.h>

/* MPI counts in ints. */
enum { PIECE = 1 << 24 };

static Error first_error;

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

bool ranks_start(int count, char **words, Error *error)
{
    return ranks_check(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL), error) &&
           ranks_check(PetscInitialize(&count, &words, NULL, NULL), error) &&
           ranks_check(PetscPushErrorHandler(keep_message, NULL), error);
}

void ranks_end(void)
{
    if (!ranks_broken())
        PetscFinalize();
}

PetscErrorCode ranks_default(const char *prefix, const char *name, const char *value)
{
    char option[256];
    PetscBool given;
    PetscCall(PetscSNPrintf(option, sizeof option, "-%s%s", prefix, name));
    PetscCall(PetscOptionsHasName(NULL, NULL, option, &given));
    PetscCall(given ? 0 : PetscOptionsSetValue(NULL, option, value));
    /* Asking for it marks it as used. */
    return PetscOptionsHasName(NULL, NULL, option, &given);
}

PetscErrorCode ranks_check_options(void)
{
    PetscInt count;
    char **names, **values;
    PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
    for (PetscInt k = 0; ranks_own() == 0 && k < count; k++)
        fprintf(stderr, "fluidstep-petsc: warning: PETSc did not use -%s; -ksp_view shows the prefixes\n",
                names[k]);
    return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

int ranks_count(void)
{
    int count = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

int ranks_own(void)
{
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

bool ranks_check(PetscErrorCode code, Error *error)
{
    if (code && !ranks_broken())
        error_raise(&first_error, FAILURE_SYSTEM, "PETSc failed with its error %d", (int)code);
    if (code)
        *error = first_error;
    return !code;
}

bool ranks_broken(void)
{
    return first_error.status != STATUS_OK;
}

static int piece(long left)
{
    return left < PIECE ? (int)left : PIECE;
}

void ranks_sum(long count, double *values)
{
    for (long done = 0; done < count; done += PIECE)
        MPI_Allreduce(MPI_IN_PLACE, values + done, piece(count - done), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

int ranks_await(int value)
{
    MPI_Request request;
    MPI_Ibcast(&value, 1, MPI_INT, 0, MPI_COMM_WORLD, &request);
    for (int done = ranks_own() == 0; !done; poll(NULL, 0, !done))
        MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return value;
}

static void broadcast(long bytes, void *data)
{
    for (long done = 0; done < bytes; done += PIECE)
        MPI_Bcast((char *)data + done, piece(bytes - done), MPI_BYTE, 0, MPI_COMM_WORLD);
}

void ranks_share(Frame *frame)
{
    const bool first = ranks_own() == 0;
    int count = frame->count;
    broadcast(sizeof count, &count);
    Array *arrays = first ? COPY(Array, frame->arrays, count) : NEW(Array, count);
    broadcast(count * (long)sizeof(Array), arrays);
    if (!first)
        frame_clear(frame);
    for (const Array *array = arrays; array < arrays + count; array++)
        broadcast((long)array_bytes(array),
                  first ? array->data : frame_reserve(frame, array->name, array->type, array->extent));
    free(arrays);
}
