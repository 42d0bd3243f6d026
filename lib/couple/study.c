/* Checks that the case has a steady state to study, finds it, and stores each result. */
#include "couple/study.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/dynamics.h"
#include "couple/follow.h"
#include "couple/interrupt.h"
#include "couple/mode_frame.h"
#include "couple/progress.h"
#include "couple/response_table.h"
#include "couple/steady.h"
#include "frame/arrays.h"

#include <stdio.h>

static bool check_constant(const Expression *formula, const char *origin, const char *key, Error *error)
{
    return !expression_uses(formula, VARIABLE_T) ||
           fail_input(
               error,
               "%s: `%s` depends on time, so there is no steady state to study; make it constant, or run "
               "the case in time",
               origin, key);
}

/* A formula of time may give a free direction its first velocity, so the prescribed ones are sampled. */
static bool check_body_is_unforced(const Domain *domain, int body, Error *error)
{
    static const double times[] = {1e-3 * M_SQRT2, 0.1 * M_E, M_PI_2 * M_LN10, 100 * M_LN2};
    const BodySection *section = &domain->setup->bodies[body];
    double first[DIRECTIONS] = {0}, later[DIRECTIONS] = {0};
    if (!dynamics_prescribe_velocity(domain, body, 0, false, first, error))
        return false;
    for (int k = 0; k < COUNT_OF(times); k++)
        if (!dynamics_prescribe_velocity(domain, body, times[k], false, later, &(Error){0}) ||
            vector_distance(DIRECTIONS, first, later) > 0)
            return fail_input(
                error,
                "%s: the motion of '%s' depends on time, so there is no steady state to study; set it "
                "free in that direction, as with --set %s.free=y, or make the motion constant",
                section->origin, section->name, section->name);
    return check_constant(section->force, section->origin, "force", error) &&
           check_constant(section->torque, section->origin, "torque", error);
}

static bool check_case(const Domain *domain, Error *error)
{
    const Case *setup = domain->setup;
    if (setup->method.surface != SURFACE_SUPG && setup->method.surface != SURFACE_GALERKIN &&
        domain->surface_count)
        return fail_input(error,
                          "%s: this [method] surface has equations of its own, which are not linearised; set "
                          "surface = supg",
                          setup->name);
    bool ok = check_constant(setup->fluid.gravity, setup->name, "gravity", error) &&
              check_constant(setup->fluid.force, setup->name, "force", error) &&
              check_constant(setup->fluid.viscosity_law, setup->name, "viscosity", error) &&
              check_constant(setup->fluid.yield_stress, setup->name, "yield_stress", error) &&
              check_constant(setup->mesh.motion, setup->name, "motion", error);
    for (const BoundarySection *side = setup->boundaries;
         ok && side < setup->boundaries + setup->boundary_count; side++)
        ok = check_constant(side->velocity, side->origin, "velocity", error) &&
             check_constant(side->traction, side->origin, "traction", error) &&
             check_constant(side->tension, side->origin, "tension", error) &&
             check_constant(side->height, side->origin, "height", error);
    for (int body = 0; ok && body < setup->body_count; body++)
        ok = check_body_is_unforced(domain, body, error);
    return ok;
}

static void report_eigenvalues(const Coupler *coupler, const Coupled *system, const Eigenpairs *found,
                               int wanted)
{
    const char *name = coupler->domain.setup->name;
    int unstable = 0;
    for (int k = 0; k < found->count; k++)
        unstable += eigen_is_unstable(system, found->pairs[k].value);
    const double complex leading = eigen_leading(found, 0);
    if (found->count < wanted)
        fprintf(
            stderr,
            "couple: %s: warning: only %d of %d eigenvalues were found; there may be no more, or they may "
            "need a --near that is closer\n",
            name, found->count, wanted);
    if (!coupler->quiet)
        fprintf(stderr,
                "couple: %s: %d of %d eigenvalues unstable; the greatest growth is %.6g, at omega = %.6g\n",
                name, unstable, found->count, creal(leading), cimag(leading));
}

static bool store_eigenvalues(Coupler *coupler, const StudyOptions *study, Error *error)
{
    Coupled system = {0};
    Linearised linear = {0};
    Eigenpairs found = {0};
    Frame mode = {0};
    Progress progress = progress_start(coupler->quiet, 0);
    progress_search(&progress, "eigenvalues", study->eigen_count, "near", study->near);
    bool ok = coupled_load(&system, &coupler->frame, error) && linearised_make(&linear, &system, 0, error) &&
              eigen_solve(&linear, study->eigen_count, study->near, interrupt_check, &found, error);
    progress_end(&progress);
    for (int k = 0; ok && k < found.count; k++) {
        ok = mode_frame_make(&system, found.pairs[k].mode, found.pairs[k].value, &mode, error);
        mode_frame_put_eigenvalues(found.pairs + k, 1, &mode);
        ok = ok && recorder_add_picture(&coupler->recorder, &mode, error);
    }
    if (ok)
        report_eigenvalues(coupler, &system, &found, study->eigen_count);
    const int listed = found.count;
    ok = ok && eigen_add_divergence(&linear, interrupt_check, &found, error);
    if (ok && found.count > listed)
        fprintf(stderr,
                "couple: %s: warning: the steady state is unstable: an eigenvalue beyond those listed has "
                "the growth %.6g, at omega = %.6g\n",
                coupler->domain.setup->name, creal(found.pairs[listed].value),
                cimag(found.pairs[listed].value));
    frame_clear(&mode);
    eigenpairs_clear(&found);
    linearised_clear(&linear);
    coupled_clear(&system);
    return ok || fail_within(error, "%s", coupler->domain.setup->name);
}

static bool store_responses(Coupler *coupler, const StudyOptions *study, Error *error)
{
    Response response = {0};
    Frame mode = {0};
    Progress progress = progress_start(coupler->quiet, 0);
    bool ok = response_start(&response, &coupler->frame, study->frequencies[0], error);
    if (ok)
        response_warn(&response, coupler->domain.setup->name, study->frequency_count, study->frequencies);
    for (int k = 0; ok && k < study->frequency_count; k++) {
        const double frequency = study->frequencies[k];
        progress_search(&progress, "frequency", k + 1, "omega", frequency);
        ok = interrupt_check(error) && response_solve(&response, frequency, error) &&
             mode_frame_make(&response.system, response.field, I * frequency, &mode, error) &&
             response_put_row(&response, frequency, &mode, error) &&
             recorder_add_picture(&coupler->recorder, &mode, error);
    }
    progress_end(&progress);
    frame_clear(&mode);
    response_clear(&response);
    return ok || fail_within(error, "%s", coupler->domain.setup->name);
}

bool study_run(Coupler *coupler, const StudyOptions *study, const char *case_path, const char *mesh_path,
               Error *error)
{
    int passes = 0;
    if (!check_case(&coupler->domain, error) || !coupler_find_steady(coupler, &passes, error))
        return false;
    if (study->parameter)
        return follow_run(coupler, study, case_path, mesh_path, passes, error);
    return coupler_record(coupler, passes, error) &&
           (!study->eigen_count || store_eigenvalues(coupler, study, error)) &&
           (!study->frequency_count || store_responses(coupler, study, error));
}
