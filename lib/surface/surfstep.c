/* Takes one Newton step on the equations of surface/surface_system.h, or in a steady solve perhaps one step
 * in pseudo-time, and then corrects the volume. The stage's cache is the SurfaceSystem. */
#include "surface/surfstep.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/surface_rules.h"
#include "domain/arrays.h"
#include "domain/unit_response.h"
#include "surface/capturing.h"
#include "surface/hermite.h"
#include "surface/surface_system.h"
#include "surface/volume.h"

/* Adds the diffusion that the solution without it calls for, and solves again. */
static bool solve_with_capturing(SurfaceSystem *system, const Kinematics *kinematics, Error *error)
{
    const Domain *domain = kinematics->domain;
    const int count = element_nodes(domain->mesh.dim - 1);
    for (long f = 0; f < system->face_count; f++) {
        double change[MOST_FACE_NODES];
        for (int k = 0; k < count; k++)
            change[k] = system->change[system->unknowns[f * count + k]];
        capturing_add(kinematics, &domain->mesh.faces[system->faces[f]], change, &system->equations[f]);
    }
    surface_system_assemble(system, domain);
    return surface_system_solve(system, domain, error);
}

/* Adds the heights of the unit-velocity responses, if fluidstep has just renewed their velocities. */
static void add_response_heights(const SurfaceSystem *system, const Domain *domain, Frame *frame)
{
    const Mesh *mesh = &domain->mesh;
    const UnitResponses responses = unit_responses_view(domain, frame);
    if (!responses.velocity || responses.heights)
        return;
    double *heights =
        frame_put_reals(frame, FRAME_RESPONSE_HEIGHT, EXTENT(responses.count, domain->surface_count), NULL);
    for (long m = 0; m < responses.count; m++)
        surface_system_respond(system, domain, responses.velocity + m * mesh->node_count * mesh->dim,
                               heights + m * domain->surface_count);
}

/* The Hermite and capturing methods both start from the SUPG solution. */
static bool take_newton_step(SurfaceSystem *system, const Kinematics *kinematics, Frame *frame, Error *error)
{
    const Domain *domain = kinematics->domain;
    const SurfaceMethod method = domain->setup->method.surface;
    if (!surface_system_solve(system, domain, error) ||
        (method == SURFACE_HERMITE && !hermite_solve(kinematics, system, frame, error)) ||
        (method == SURFACE_CAPTURING && !solve_with_capturing(system, kinematics, error)))
        return false;
    add_response_heights(system, domain, frame);
    return true;
}

/* A steady surface with no open side takes one very long step in pseudo-time, dh = step (r.v - offset), where
 * r is the rise vector. assemble has already taken the resulting change of weight and tension implicitly.
 * fluid/steady_surface.h explains the offset. */
static void take_pseudo_step(SurfaceSystem *system, const Kinematics *kinematics, const Frame *frame,
                             double step)
{
    const Domain *domain = kinematics->domain;
    const int dim = domain->mesh.dim;
    const double *offset = domain_reals(domain, frame, FRAME_SURFACE_OFFSET, NULL);
    double *rise = surface_rise_vectors(domain, kinematics->velocity);
    for (long s = 0; s < domain->surface_count; s++)
        system->change[s] = step * (vector_dot(dim, rise + 3 * s,
                                               kinematics->velocity + (long)domain->surface_nodes[s] * dim) -
                                    (offset ? offset[s] : 0));
    free(rise);
}

/* Sets system->change. */
static bool find_change(SurfaceSystem *system, const Kinematics *kinematics, Frame *frame, Error *error)
{
    const Domain *domain = kinematics->domain;
    const double pseudo_step = frame_real(frame, FRAME_TIME_PSEUDO, 0);
    if (!surface_system_build(system, kinematics, error))
        return false;
    if (pseudo_step > 0)
        take_pseudo_step(system, kinematics, frame, pseudo_step);
    else if (!take_newton_step(system, kinematics, frame, error))
        return false;
    /* A steady liquid with an open side has no fixed volume. The penalty method makes the fluid slightly
     * compressible, and that change of volume is left uncorrected. */
    return (domain->setup->time.steady && domain_has_open_side(domain)) ||
           (domain->setup->method.incompressibility == INCOMPRESSIBILITY_PENALTY && pseudo_step == 0) ||
           volume_correct(kinematics, frame, system->constraints, system->projected_area, system->change,
                          error);
}

static bool run(void **cache, Domain *domain, Frame *frame, Error *error)
{
    if (!domain->surface_count)
        return true;
    SurfaceSystem *system = *cache = *cache ? *cache : NEW(SurfaceSystem, 1);
    if (case_allows_tracking(domain->setup, domain->mesh.dim))
        frame_put_integer(frame, FRAME_SURFACE_DIRECTED, 1);
    Kinematics kinematics;
    double *heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, error);
    if (!heights || !kinematics_view(&kinematics, domain, frame, error) ||
        !find_change(system, &kinematics, frame, error))
        return false;
    if (!vector_finite(domain->surface_count, system->change))
        return fail_as(error, FAILURE_NOT_FINITE, "the surface's height is NaN or infinite");
    for (int s = 0; s < domain->surface_count; s++)
        heights[s] = surface_mesh_height(domain, s) +
                     system->change[domain_surface_master(domain, domain->surface_nodes[s])];
    return true;
}

static void release(void *cache)
{
    if (cache)
        surface_system_clear(cache);
    free(cache);
}

const Stage surfstep_stage = {"surfstep", run, release};
