/* Checks the options, reads the case, generates the mesh or loads a checkpoint, and starts the stages. After
 * the solve it closes the output and the stages, whether or not the solve succeeded. */
#include "couple/couple.h"

#include "base/options.h"
#include "base/path.h"
#include "base/profile.h"
#include "base/text.h"
#include "couple/budget.h"
#include "couple/budget_warning.h"
#include "couple/coupler.h"
#include "couple/interrupt.h"
#include "couple/start_from.h"
#include "couple/steady.h"
#include "couple/study.h"
#include "couple/time_stepping.h"
#include "frame/arrays.h"
#include "frame/stream.h"
#include "meshing/meshing.h"
#include "meshing/scatter.h"

#include <stdlib.h>
#include <string.h>

/* couple's line of the provenance: its version and its --set options. An absolute path is cut to its last
 * component, so that the output does not depend on where the run was made. The caller frees the result. */
static char *provenance_line(const CoupleOptions *options)
{
    Text text = {0};
    text_append(&text, "couple %s", FLOTSAM_VERSION);
    for (int k = 0; k < options->setting_count; k++) {
        const char *setting = options->settings[k], *path = strstr(setting, "=/");
        text_append(&text, " --set %.*s%s", path ? (int)(path - setting) + 1 : 0, setting,
                    path ? strrchr(path, '/') + 1 : setting);
    }
    if (options->from_path) {
        const char *slash = strrchr(options->from_path, '/');
        text_append(&text, " --from %s", slash ? slash + 1 : options->from_path);
    }
    text_append(&text, "\n");
    return text.data;
}

static bool make_mesh(const CoupleOptions *options, const Case *setup, Frame *frame, Error *error)
{
    profile_enter("meshing");
    const bool ok = options->mesh_path ? meshing_read(setup, options->mesh_path, frame, error)
                                       : meshing_make(setup, frame, error);
    profile_leave();
    return ok;
}

/* Opens the output, and fills the frame with the checkpoint from which to resume, or else with a new mesh. If
 * a resumed run's mesh comes from a file, checks that the file still gives the same mesh. A run that began
 * from another may have rebuilt its mesh before the first frame. */
static bool open_run(Coupler *coupler, const CoupleOptions *options, const Case *setup, bool *resumed,
                     Error *error)
{
    if (!case_check_runnable(setup, error) || (options->residual && !residual_check_methods(setup, error)) ||
        !(options->resume
              ? recorder_resume(&coupler->recorder, options->output_path, setup, &coupler->frame, error)
              : recorder_open(&coupler->recorder, options->output_path, error)))
        return false;
    *resumed = coupler->frame.count > 0;
    if (!*resumed)
        return make_mesh(options, setup, &coupler->frame, error);
    const char *provenance = frame_text(&coupler->frame, FRAME_PROVENANCE, NULL);
    if (provenance && strstr(provenance, " --from "))
        return true;
    Frame generated = {0};
    const bool ok = (!options->mesh_path && !setup->mesh.file) ||
                    (make_mesh(options, setup, &generated, error) &&
                     resume_check_mesh(options->output_path, &generated,
                                       options->mesh_path ? options->mesh_path : "the case", error));
    frame_clear(&generated);
    return ok;
}

/* Sets up the domain and, unless the run is resumed, the initial state. A time-dependent run stores that as
 * step 0. */
static bool start_run(Coupler *coupler, const CoupleOptions *options, Error *error)
{
    char *stored = options->resume ? resume_stored_case(options->output_path) : NULL;
    Case *setup = study_read_case(&options->study, options->case_path, options->settings,
                                  options->setting_count, stored, error);
    free(stored);
    bool resumed = false;
    if (!setup || !scatter_copies(setup, error) || !open_run(coupler, options, setup, &resumed, error)) {
        case_free(setup);
        return false;
    }
    interrupt_catch();
    if (!domain_start(&coupler->domain, setup, &coupler->frame, error) ||
        (!resumed && !(coupler_start(coupler, error) &&
                       (!options->from_path || start_from_run(coupler, options->from_path, error)))))
        return false;
    if (setup->time.steady || options->predict)
        return true;
    /* A checkpoint of release 0.1.0 has no budget, which then starts there. */
    return (budget_of(&coupler->frame) || budget_start(&coupler->domain, &coupler->frame, error)) &&
           (resumed || recorder_add_step(&coupler->recorder, &coupler->domain, &coupler->frame, 0, error));
}

static void print_summary(const Coupler *coupler, double seconds)
{
    const Mesh *mesh = &coupler->domain.mesh;
    const int rebuilt = frame_integer(&coupler->frame, FRAME_MESH_GENERATION, 0);
    fprintf(stderr, "couple: %s: ", coupler->domain.setup->name);
    if (coupler->domain.setup->time.steady)
        fprintf(stderr, "steady in %ld pass%s", coupler->passes, coupler->passes == 1 ? "" : "es");
    else
        fprintf(stderr, "t = %g in %d steps, %.2f passes a step", frame_real(&coupler->frame, FRAME_TIME, 0),
                coupler->steps, coupler->steps ? (double)coupler->passes / coupler->steps : 0);
    if (coupler->newton_iterations)
        fprintf(stderr, " (%d by Newton's method)", coupler->newton_iterations);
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
    if (coupler->steps_without_residual)
        fprintf(stderr, "; steps left out for an inverted cell: %d", coupler->steps_without_residual);
    fputc('\n', stderr);
}

static bool check_options(const CoupleOptions *options, Error *error)
{
    if (options->resume && path_is_standard(options->output_path))
        return fail_input(error, "--resume needs the run's file: give -o FILE");
    if (options->predict && (options->resume || options->loop))
        return fail_input(error, "--predict runs no stage, so it goes with neither --loop nor --resume");
    if (options->mesh_path && path_is_standard(options->mesh_path) && path_is_standard(options->case_path))
        return fail_input(error,
                          "the case and the mesh cannot both come from standard input; name a file for one");
    if (options->from_path && path_is_standard(options->from_path) &&
        (path_is_standard(options->case_path) ||
         (options->mesh_path && path_is_standard(options->mesh_path))))
        return fail_input(error, "only one input can come from standard input; name a file for --from");
    if (study_is_wanted(&options->study) && (options->loop || options->predict))
        return fail_input(
            error,
            "--eigen, --response and --follow linearise the built-in equations, and run no stage of "
            "yours; leave out %s",
            options->loop ? "--loop" : "--predict");
    return true;
}

static bool solve(Coupler *coupler, const CoupleOptions *options, Error *error)
{
    if (study_is_wanted(&options->study))
        return study_run(coupler, &options->study, options->case_path, options->mesh_path, error);
    return (coupler->domain.setup->time.steady ? coupler_solve_steady : coupler_step_in_time)(coupler, error);
}

bool couple_run(const CoupleOptions *options, Error *error)
{
    const double began = profile_clock();
    char *provenance = provenance_line(options);
    Residual residual = {0};
    Coupler coupler = {.provenance = provenance,
                       .predict_only = options->predict,
                       .quiet = options->quiet,
                       .residual = options->residual ? &residual : NULL};
    if (options->profile)
        profile_start();
    bool ok = check_options(options, error) && start_run(&coupler, options, error) &&
              (coupler.stages = stages_start(options->loop, error)) && solve(&coupler, options, error);
    interrupt_defer(true);
    if (!ok && interrupted())
        error_raise(error, FAILURE_INTERRUPTED, "stopped by a signal%s",
                    coupler.steps ? "; the steps so far are kept, and --resume carries on" : "");
    if (ok && options->predict)
        ok = frame_write(&coupler.frame, coupler.recorder.output.file, coupler.recorder.output.name, error);
    ok = recorder_close(&coupler.recorder, ok, error);
    ok = stages_end(coupler.stages, ok, error);
    interrupt_defer(false);
    if (ok && !options->predict)
        budget_warn(&coupler.domain, &coupler.frame);
    if (ok && !options->predict && !options->quiet)
        print_summary(&coupler, profile_clock() - began);
    if (ok && options->residual && !options->predict)
        print_residuals(&coupler);
    if (options->profile)
        profile_print(stderr, coupler.steps);
    coupler_clear(&coupler);
    residual_clear(&residual);
    free(provenance);
    return ok;
}
