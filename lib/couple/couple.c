#include "couple/couple.h"

#include "base/options.h"
#include "base/path.h"
#include "base/profile.h"
#include "base/text.h"
#include "couple/coupler.h"
#include "couple/interrupt.h"
#include "couple/steady.h"
#include "couple/time_stepping.h"
#include "frame/arrays.h"
#include "frame/stream.h"
#include "meshing/meshing.h"

#include <stdlib.h>
#include <string.h>

/* A path is given by its last part alone, so that the bytes do not depend on where the run was made. */
static char *sign(const CoupleOptions *request)
{
    Text text = {0};
    text_append(&text, "couple %s", FLOTSAM_VERSION);
    for (int k = 0; k < request->setting_count; k++) {
        const char *setting = request->settings[k], *path = strstr(setting, "=/");
        text_append(&text, " --set %.*s%s", path ? (int)(path - setting) + 1 : 0, setting,
                    path ? strrchr(path, '/') + 1 : setting);
    }
    text_append(&text, "\n");
    return text.data;
}

static bool make_mesh(const CoupleOptions *request, const Case *setup, Frame *frame, Error *error)
{
    profile_enter("meshing");
    const bool ok = request->mesh_path ? meshing_read(setup, request->mesh_path, frame, error)
                                       : meshing_make(setup, frame, error);
    profile_leave();
    return ok;
}

static bool find_state(Coupler *coupler, const CoupleOptions *request, const Case *setup, bool *resumed,
                       Error *error)
{
    if (!case_check_runnable(setup, error) || (request->residual && !residual_check_methods(setup, error)) ||
        !(request->resume
              ? recorder_resume(&coupler->recorder, request->output_path, setup, &coupler->frame, error)
              : recorder_open(&coupler->recorder, request->output_path, error)))
        return false;
    *resumed = coupler->frame.count > 0;
    if (!*resumed)
        return make_mesh(request, setup, &coupler->frame, error);
    Frame made = {0};
    const bool ok = (!request->mesh_path && !setup->mesh.file) ||
                    (make_mesh(request, setup, &made, error) &&
                     resume_check_mesh(request->output_path, &made,
                                       request->mesh_path ? request->mesh_path : "the case", error));
    frame_clear(&made);
    return ok;
}

static bool begin(Coupler *coupler, const CoupleOptions *request, Error *error)
{
    Case *setup = case_read(request->case_path, request->settings, request->setting_count, error);
    bool resumed = false;
    if (!setup || !find_state(coupler, request, setup, &resumed, error)) {
        case_free(setup);
        return false;
    }
    interrupt_catch();
    return domain_start(&coupler->domain, setup, &coupler->frame, error) &&
           (resumed ||
            (coupler_start(coupler, error) &&
             (setup->time.steady || request->predict ||
              recorder_add_step(&coupler->recorder, &coupler->domain, &coupler->frame, 0, error))));
}

static void summarise(const Coupler *coupler, double seconds)
{
    const Mesh *mesh = &coupler->domain.mesh;
    const int rebuilt = frame_integer(&coupler->frame, FRAME_MESH_GENERATION, 0);
    fprintf(stderr, "couple: %s: ", coupler->domain.setup->name);
    if (coupler->domain.setup->time.steady)
        fprintf(stderr, "steady in %ld pass%s", coupler->passes, coupler->passes == 1 ? "" : "es");
    else
        fprintf(stderr, "t = %g in %d steps, %.2f passes a step", frame_real(&coupler->frame, FRAME_TIME, 0),
                coupler->steps, coupler->steps ? (double)coupler->passes / coupler->steps : 0);
    fprintf(stderr, ", %ld unknowns",
            (long)mesh->node_count * mesh->dim + (long)mesh->cell_count * (1 + mesh->dim));
    if (rebuilt)
        fprintf(stderr, ", mesh rebuilt %d time%s", rebuilt, rebuilt == 1 ? "" : "s");
    fprintf(stderr, ", %.2f s\n", seconds);
}

static void print_residuals(const Coupler *coupler)
{
    static const char *const names[RESIDUAL_BLOCKS] = {"momentum", "continuity", "kinematic", "body load",
                                                       "body pose"};
    fprintf(stderr, "couple: %s: largest residuals", coupler->domain.setup->name);
    for (int block = 0; block < RESIDUAL_BLOCKS; block++)
        fprintf(stderr, "%s %s %.3g", block ? "," : ":", names[block], coupler->largest_residuals[block]);
    fputc('\n', stderr);
}

static bool check_request(const CoupleOptions *request, Error *error)
{
    if (request->resume && path_is_standard(request->output_path))
        return fail_input(error, "--resume needs the run's file: give -o FILE");
    if (request->predict && (request->resume || request->loop))
        return fail_input(error, "--predict runs no stage, so it goes with neither --loop nor --resume");
    if (request->mesh_path && path_is_standard(request->mesh_path) && path_is_standard(request->case_path))
        return fail_input(error,
                          "the case and the mesh cannot both come from standard input; name a file for one");
    return true;
}

bool couple_run(const CoupleOptions *request, Error *error)
{
    const double began = profile_clock();
    char *provenance = sign(request);
    Residual residual = {0};
    Coupler coupler = {.provenance = provenance,
                       .predict = request->predict,
                       .quiet = request->quiet,
                       .residual = request->residual ? &residual : NULL};
    if (request->profile)
        profile_start();
    bool ok =
        check_request(request, error) && begin(&coupler, request, error) &&
        (coupler.stages = stages_start(request->loop, error)) &&
        (coupler.domain.setup->time.steady ? coupler_solve_steady : coupler_step_in_time)(&coupler, error);
    interrupt_defer(true);
    if (!ok && interrupted())
        error_raise(error, FAILURE_INTERRUPTED, "stopped by a signal%s",
                    coupler.steps ? "; the steps so far are kept, and --resume carries on" : "");
    if (ok && request->predict)
        ok = frame_write(&coupler.frame, coupler.recorder.output.file, coupler.recorder.output.name, error);
    ok = recorder_close(&coupler.recorder, ok, error);
    ok = stages_end(coupler.stages, ok, error);
    interrupt_defer(false);
    if (ok && !request->predict && !request->quiet)
        summarise(&coupler, profile_clock() - began);
    if (ok && request->residual && !request->predict)
        print_residuals(&coupler);
    if (request->profile)
        profile_print(stderr, coupler.steps);
    coupler_clear(&coupler);
    residual_clear(&residual);
    free(provenance);
    return ok;
}
