/* Rank 0 broadcasts each frame. Every rank then assembles its own cells and takes part in the solve, and rank
 * 0 writes the result. The partition and the solver are kept until the case or the mesh's connectivity
 * changes. */
#include "cluster/cluster.h"

#include "base/memory.h"
#include "base/output.h"
#include "cluster/krylov.h"
#include "cluster/petsc_runtime.h"
#include "cluster/ranks.h"
#include "domain/stage.h"
#include "fluid/assemble.h"
#include "fluid/fluidstep.h"
#include "frame/arrays.h"
#include "frame/stream.h"

#include <termios.h>
#include <unistd.h>

typedef struct {
    Preconditioner kind;
    int revision; /* of the Domain that was partitioned */
    Partition partition;
    Krylov krylov;
} ClusterCache;

static PetscErrorCode clear_cache(ClusterCache *cache)
{
    PetscCall(krylov_clear(&cache->krylov));
    partition_clear(&cache->partition);
    return 0;
}

/* Makes a new partition and solver if the domain has changed. Otherwise `afresh` drops only the
 * preconditioner. */
static PetscErrorCode prepare_cache(ClusterCache *cache, const Domain *domain, bool afresh)
{
    if (cache->partition.mesh_cells && cache->revision == domain->revision)
        return afresh ? krylov_drop_preconditioner(&cache->krylov) : 0;
    cache->revision = domain->revision;
    PetscCall(clear_cache(cache));
    PetscCall(partition_make(&cache->partition, domain));
    return krylov_make(&cache->krylov, domain, &cache->partition, cache->kind);
}

static bool run_stage(void **slot, Domain *domain, Frame *frame, Error *error)
{
    ClusterCache *cache = *slot;
    const Subdomain *subdomain = &cache->partition.subdomain;
    const FlowSolver solver = krylov_solver(&cache->krylov);
    if (domain->mesh.cell_count < ranks_count())
        return fail_input(error, "the mesh has only %d cells for %d ranks; start fewer",
                          domain->mesh.cell_count, ranks_count());
    const bool ok = petsc_check(prepare_cache(cache, domain, frame_find(frame, FRAME_AFRESH)), error) &&
                    subdomain_assemble(subdomain, domain, frame, error) &&
                    subdomain_solve(subdomain, &solver, domain, frame, error);
    frame_remove(frame, FRAME_SYSTEM_PREFIX);
    if (petsc_has_failed())
        frame_remove(frame, FRAME_RETRY);
    return ok;
}

/* The loop over frames. `ok` is false if rank 0 could not open its files; the loop is still entered, to tell
 * the other ranks to stop. */
static bool filter_frames(ClusterCache *cache, Reader *reader, const Output *output, bool ok, Error *error)
{
    static const Stage stage = {"fluidstep-petsc", run_stage, NULL};
    const bool is_root = ranks_own() == 0;
    Domain domain = {0};
    Frame frame = {0};
    void *slot = cache;
    for (bool options_checked = false; !petsc_has_failed(); options_checked = true) {
        const ReadResult result = is_root && ok ? reader_next(reader, &frame, error) : READ_END;
        ok &= result == READ_FRAME || result == READ_END;
        if (!ranks_broadcast_int(result == READ_FRAME))
            break;
        frame_remove(&frame, FRAME_SYSTEM_PREFIX);
        ranks_broadcast_frame(&frame);
        ok = stage_apply(&stage, &slot, &domain, &frame, error) &&
             (options_checked || petsc_check(petsc_warn_unused_options(), error)) &&
             (!is_root || frame_write(&frame, output->file, output->name, error));
    }
    ok = !petsc_has_failed() && petsc_check(clear_cache(cache), error) && (ok || !is_root);
    frame_clear(&frame);
    domain_clear(&domain);
    return ok;
}

/* Gives the frames a file descriptor of their own, so that what PETSc and its packages print can be sent to
 * standard error. Under Open MPI a rank's standard output is a pseudo-terminal, which is put in raw mode so
 * that it does not alter the bytes. */
static bool open_output(Output *output, const char *path, Error *error)
{
    struct termios settings;
    const bool relayed = getenv("OMPI_COMM_WORLD_RANK") && tcgetattr(STDOUT_FILENO, &settings) == 0;
    if (relayed) {
        cfmakeraw(&settings);
        tcsetattr(STDOUT_FILENO, TCSANOW, &settings);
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
    if (!petsc_start(request->word_count, request->words, error))
        return false;
    ClusterCache cache = {.kind = (Preconditioner)kind};
    Reader reader = {0};
    Output output = {0};
    bool ok = ranks_own() > 0 ||
              (open_output(&output, request->output, error) && reader_open(&reader, request->input, error));
    dup2(STDERR_FILENO, STDOUT_FILENO);
    ok = output_close(&output, filter_frames(&cache, &reader, &output, ok, error), error);
    reader_close(&reader);
    petsc_end();
    return ok;
}
