#include "cluster/cluster.h"

#include "base/memory.h"
#include "base/output.h"
#include "cluster/krylov.h"
#include "cluster/ranks.h"
#include "domain/stage.h"
#include "frame/arrays.h"
#include "frame/stream.h"

#include <termios.h>
#include <unistd.h>

typedef struct {
    Preconditioner kind;
    int revision;
    Partition partition;
    Krylov krylov;
} Cache;

static PetscErrorCode forget(Cache *cache)
{
    PetscCall(krylov_clear(&cache->krylov));
    partition_clear(&cache->partition);
    return 0;
}

static PetscErrorCode recall(Cache *cache, const Domain *domain, bool afresh)
{
    if (cache->partition.origins && cache->revision == domain->revision)
        return afresh ? krylov_forget(&cache->krylov) : 0;
    cache->revision = domain->revision;
    PetscCall(forget(cache));
    PetscCall(partition_make(&cache->partition, domain));
    return krylov_make(&cache->krylov, domain, &cache->partition, cache->kind);
}

static bool run(void **slot, Domain *domain, Frame *frame, Error *error)
{
    Cache *cache = *slot;
    const Subdomain *part = &cache->partition.part;
    const FlowSolver solver = krylov_solver(&cache->krylov);
    if (domain->mesh.cell_count < ranks_count())
        return fail_input(error, "the mesh has only %d cells for %d ranks; start fewer",
                          domain->mesh.cell_count, ranks_count());
    const bool ok = ranks_check(recall(cache, domain, frame_find(frame, FRAME_AFRESH)), error) &&
                    subdomain_assemble(part, domain, frame, error) &&
                    subdomain_solve(part, &solver, domain, frame, error);
    frame_remove(frame, FRAME_SYSTEM_PREFIX);
    if (ranks_broken())
        frame_remove(frame, FRAME_RETRY);
    return ok;
}

static bool filter(Cache *cache, Reader *reader, const Output *output, bool ok, Error *error)
{
    static const Stage stage = {"fluidstep-petsc", run, NULL};
    const bool first = ranks_own() == 0;
    Domain domain = {0};
    Frame frame = {0};
    void *slot = cache;
    for (bool checked = false; !ranks_broken(); checked = true) {
        const ReadResult result = first && ok ? reader_next(reader, &frame, error) : READ_END;
        ok &= result == READ_FRAME || result == READ_END;
        if (!ranks_await(result == READ_FRAME))
            break;
        frame_remove(&frame, FRAME_SYSTEM_PREFIX);
        ranks_share(&frame);
        ok = stage_apply(&stage, &slot, &domain, &frame, error) &&
             (checked || ranks_check(ranks_check_options(), error)) &&
             (!first || frame_write(&frame, output->file, output->name, error));
    }
    ok = !ranks_broken() && ranks_check(forget(cache), error) && (ok || !first);
    frame_clear(&frame);
    domain_clear(&domain);
    return ok;
}

/* Frames get a descriptor of their own, and what PETSc and its packages print goes to standard error. Open
 * MPI gives a rank a pseudo-terminal to write to, which must not touch the bytes. */
static bool open_output(Output *output, const char *path, Error *error)
{
    struct termios mode;
    const bool relayed = getenv("OMPI_COMM_WORLD_RANK") && tcgetattr(STDOUT_FILENO, &mode) == 0;
    if (relayed) {
        cfmakeraw(&mode);
        tcsetattr(STDOUT_FILENO, TCSANOW, &mode);
    }
    if (!output_open(output, path, !relayed, error))
        return false;
    if (output->file == stdout && !(output->file = fdopen(dup(STDOUT_FILENO), "wb")))
        return fail_as(error, FAILURE_SYSTEM, "cannot write to standard output");
    return true;
}

bool cluster_filter(const ClusterRequest *request, Error *error)
{
    static const char *const kinds[] = {
        [PRECONDITIONER_AUTO] = "auto", [PRECONDITIONER_MUMPS] = "mumps", [PRECONDITIONER_BLOCK] = "block"};
    int kind = 0;
    while (kind < COUNT_OF(kinds) && strcmp(request->solver, kinds[kind]) != 0)
        kind++;
    if (kind == COUNT_OF(kinds))
        return fail_input(error, "--solver is auto, mumps or block, not '%s'", request->solver);
    if (!ranks_start(request->word_count, request->words, error))
        return false;
    Cache cache = {.kind = (Preconditioner)kind};
    Reader reader = {0};
    Output output = {0};
    bool ok = ranks_own() > 0 ||
              (open_output(&output, request->output, error) && reader_open(&reader, request->input, error));
    dup2(STDERR_FILENO, STDOUT_FILENO);
    ok = output_close(&output, filter(&cache, &reader, &output, ok, error), error);
    reader_close(&reader);
    ranks_end();
    return ok;
}
