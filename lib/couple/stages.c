/* Calls the built-in stages directly, each with its own cache, or sends the frame through couple/pipeline.h
 * and checks what comes back. */
#include "couple/stages.h"

#include "base/memory.h"
#include "base/profile.h"
#include "body/bodystep.h"
#include "couple/missing_stage.h"
#include "couple/pipeline.h"
#include "couple/unsent_arrays.h"
#include "fluid/assemble.h"
#include "fluid/fluidstep.h"
#include "frame/arrays.h"
#include "remap/remap.h"
#include "surface/surfstep.h"

static const Stage *const BUILT_IN[] = {&remap_stage, &assemble_stage, &fluidstep_stage, &surfstep_stage,
                                        &bodystep_stage};

struct Stages {
    Pipeline *pipeline;
    MissingStageCheck missing_stages;
    void *caches[COUNT_OF(BUILT_IN)];
};

Stages *stages_start(const char *loop, Error *error)
{
    Pipeline *pipeline = loop ? pipeline_start(loop, error) : NULL;
    if (loop && !pipeline)
        return NULL;
    Stages *stages = NEW(Stages, 1);
    stages->pipeline = pipeline;
    return stages;
}

static bool apply_pipeline(Stages *stages, Domain *domain, Frame *frame, Error *error)
{
    const int step = frame_integer(frame, FRAME_STEP, 0), pass = frame_integer(frame, FRAME_PASS, 0);
    missing_stage_prepare(&stages->missing_stages, frame);
    profile_enter("the pipeline");
    Frame sent = unsent_arrays_omit(frame), back = {0};
    const bool ok = pipeline_exchange(stages->pipeline, &sent, &back, error);
    free(sent.arrays);
    if (ok)
        unsent_arrays_restore(frame, &back);
    profile_leave();
    if (!ok)
        return false;
    if (frame_integer(frame, FRAME_STEP, -1) != step || frame_integer(frame, FRAME_PASS, -1) != pass)
        return fail_input(error,
                          "--loop gave back another frame than the one that it was given; each stage must "
                          "write one frame for each that it reads, and pass every array on");
    return domain_load(domain, frame, error) &&
           missing_stage_check(&stages->missing_stages, domain, frame, error);
}

bool stages_are_piped(const Stages *stages)
{
    return stages->pipeline != NULL;
}

bool stages_apply(Stages *stages, Domain *domain, Frame *frame, Error *error)
{
    if (stages->pipeline)
        return apply_pipeline(stages, domain, frame, error);
    const int generation = frame_integer(frame, FRAME_MESH_GENERATION, 0);
    bool ok = true;
    for (int k = 0; ok && k < COUNT_OF(BUILT_IN); k++) {
        profile_enter(BUILT_IN[k]->name);
        ok = stage_apply(BUILT_IN[k], &stages->caches[k], domain, frame, error);
        profile_leave();
    }
    if (frame_integer(frame, FRAME_MESH_GENERATION, 0) != generation)
        unsent_arrays_drop(frame);
    return ok;
}

bool stages_end(Stages *stages, bool ok, Error *error)
{
    if (!stages)
        return ok;
    for (int k = 0; k < COUNT_OF(BUILT_IN); k++)
        if (BUILT_IN[k]->release)
            BUILT_IN[k]->release(stages->caches[k]);
    ok = pipeline_end(stages->pipeline, ok, error);
    frame_clear(&stages->missing_stages.sent);
    free(stages);
    return ok;
}
