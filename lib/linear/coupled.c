/* Puts a trial's two levels in the private frame, and gathers the rows. linear/coupled_load.c prepares the
 * base state. */
#include "linear/coupled.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/compile.h"
#include "domain/arrays.h"
#include "fem/rigid.h"
#include "fluid/hydrostatic.h"
#include "linear/coupled_rows.h"
#include "linear/steady_remesh.h"
#include "mesh/geometry.h"
#include "surface/surface_system.h"

/* The arrays of one time level in the system's frame. */
typedef struct {
    double *nodes, *velocity, *heights, *poses, *body_velocities;
} TrialLevel;

static double *level_array(const Coupled *system, const char *name, bool past)
{
    return past ? domain_past(&system->domain, &(Clock){.levels = 1}, &system->frame, name, NULL)
                : domain_reals(&system->domain, &system->frame, name, NULL);
}

static TrialLevel level_view(const Coupled *system, bool past)
{
    return (TrialLevel){
        level_array(system, FRAME_MESH_NODES, past), level_array(system, FRAME_VELOCITY, past),
        level_array(system, FRAME_SURFACE_HEIGHT, past), level_array(system, FRAME_BODY_POSE, past),
        level_array(system, FRAME_BODY_VELOCITY, past)};
}

static void set_velocity(const Coupled *system, const double *change, double *velocity)
{
    const long dim = system->domain.mesh.dim;
    for (long node = 0; node < system->domain.mesh.node_count; node++)
        for (long i = 0; i < dim; i++)
            velocity[node * dim + i] =
                system->base.velocity[node * dim + i] + change[system->domain.master[node] * dim + i];
}

static bool is_zero(const Coupled *system, const double *change, Block block)
{
    return !change || vector_largest(coupled_count(system, block), change + system->starts[block]) == 0;
}

static bool moves_mesh(const Coupled *system, const double *change)
{
    return !is_zero(system, change, BLOCK_HEIGHT) || !is_zero(system, change, BLOCK_POSITION);
}

/* Sets all of a level but its nodes. */
static void set_level(const Coupled *system, const double *change, const TrialLevel *level)
{
    const Domain *domain = &system->domain;
    const long bodies = domain->setup->body_count;
    set_velocity(system, change, level->velocity);
    for (int s = 0; s < domain->surface_count; s++)
        level->heights[s] =
            system->base.heights[s] +
            change[system->starts[BLOCK_HEIGHT] + domain_surface_master(domain, domain->surface_nodes[s])];
    vector_copy(bodies * DIRECTIONS, system->base.body_velocities, level->body_velocities);
    vector_add(bodies * DIRECTIONS, 1, change + system->starts[BLOCK_BODY_VELOCITY], level->body_velocities);
    vector_copy(bodies * POSE_SIZE, system->base.poses, level->poses);
    for (long body = 0; !is_zero(system, change, BLOCK_POSITION) && body < bodies; body++)
        pose_displace(domain->mesh.dim, change + system->starts[BLOCK_POSITION] + body * DIRECTIONS,
                      level->poses + body * POSE_SIZE);
}

/* Moves the domain's nodes to a level's heights and poses. */
static bool set_nodes(Coupled *system, const double *change, bool local, const TrialLevel *level,
                      Error *error)
{
    const Domain *domain = &system->domain;
    const long dim = domain->mesh.dim;
    if (!local && moves_mesh(system, change))
        return mesh_placer_place(system->placer, level->poses, level->heights, error);
    vector_copy(domain->mesh.node_count * dim, system->base.nodes, domain->mesh.nodes);
    for (long s = 0; s < domain->surface_count; s++)
        vector_add(dim, level->heights[s] - system->base.heights[s], system->slides + s * dim,
                   mesh_node(&domain->mesh, domain->surface_nodes[s]));
    return true;
}

bool coupled_place(Coupled *system, Trial trial, Error *error)
{
    const TrialLevel now = level_view(system, false), past = level_view(system, true);
    const long nodal = system->starts[BLOCK_PRESSURE];
    double *change = trial.change ? COPY(double, trial.change, system->size) : NEW(double, system->size);
    double *earlier = COPY(double, change, system->size);
    if (trial.rate)
        vector_add(system->size, -system->interval, trial.rate, earlier);
    set_level(system, change, &now);
    set_level(system, earlier, &past);
    bool ok = set_nodes(system, earlier, trial.local, &past, error);
    vector_copy(nodal, now.nodes, past.nodes);
    ok = ok && (!moves_mesh(system, trial.rate) || set_nodes(system, change, trial.local, &now, error));
    double *mesh_velocity = domain_reserve(&system->domain, &system->frame, FRAME_MESH_VELOCITY);
    for (long k = 0; k < nodal; k++)
        mesh_velocity[k] = (now.nodes[k] - past.nodes[k]) / system->interval;
    free(change);
    free(earlier);
    return ok;
}

static void add_gauge(const Coupled *system, Trial trial, double *residual)
{
    const Mesh *mesh = &system->domain.mesh;
    const long gauge = system->starts[BLOCK_GAUGE], pressures = system->starts[BLOCK_PRESSURE],
               terms = 1 + mesh->dim;
    const double source = trial.change ? trial.change[gauge] : 0;
    if (system->keeps_volume) {
        vector_add(system->domain.surface_count, source, system->areas,
                   residual + system->starts[BLOCK_HEIGHT]);
        residual[gauge] =
            frame_real(&system->frame, FRAME_VOLUME, 0) -
            (!trial.local && moves_mesh(system, trial.change) ? mesh_volume(mesh) : system->base.volume);
        return;
    }
    for (long cell = 0; source != 0 && cell < mesh->cell_count; cell++)
        residual[pressures + cell * terms] +=
            source / system->length * system->problem.system.mass[cell * terms * terms];
    residual[gauge] = trial.change ? -trial.change[pressures] : 0;
}

static bool finish_rows(const Coupled *system, double *residual, Error *error)
{
    for (long k = 0; k < system->size; k++)
        residual[k] = system->active[k] ? residual[k] : 0;
    return vector_finite(system->size, residual) ||
           fail_as(error, FAILURE_NOT_FINITE, "the residual is NaN or infinite");
}

bool coupled_evaluate(Coupled *system, Trial trial, double *residual, Error *error)
{
    if (!coupled_place(system, trial, error) || !coupled_fluid_rows(system, trial.change, residual, error) ||
        !surface_residual(&system->domain, &system->frame, residual + system->starts[BLOCK_HEIGHT], error) ||
        !coupled_body_rows(system, trial, false, residual, error))
        return false;
    add_gauge(system, trial, residual);
    return finish_rows(system, residual, error);
}

bool coupled_evaluate_surface(Coupled *system, const double *change, double *residual, Error *error)
{
    set_velocity(system, change, level_array(system, FRAME_VELOCITY, false));
    return surface_residual(&system->domain, &system->frame, residual + system->starts[BLOCK_HEIGHT], error);
}

/* An enclosed fluid's pressure gets a mean of zero, as fluidstep gives it. */
bool coupled_store(Coupled *system, const double *change, Frame *frame, Error *error)
{
    const Domain *domain = &system->domain;
    const long first = system->starts[BLOCK_PRESSURE], count = coupled_count(system, BLOCK_PRESSURE);
    double *stored = COPY(double, change, system->size), *residual = NEW(double, system->size);
    double *pressure = domain_put_reals(domain, &system->frame, FRAME_PRESSURE, system->base.pressure);
    Hydrostatic hydrostatic;
    const Trial trial = {.change = stored};
    bool ok = coupled_place(system, trial, error) && coupled_assemble(system, error);
    vector_add(count, 1, change + first, pressure);
    if (ok && system->problem.system.closed)
        system_remove_mean_pressure(&system->problem.system, pressure);
    for (long k = 0; k < count; k++)
        stored[first + k] = pressure[k] - system->base.pressure[k];
    ok = ok && coupled_fluid_rows(system, stored, residual, error) &&
         coupled_body_rows(system, trial, true, residual, error) &&
         hydrostatic_read(&hydrostatic, domain, &system->frame, error);
    if (ok) {
        hydrostatic_add(&hydrostatic, &domain->mesh, 1, pressure);
        frame_remove(&system->frame, FRAME_SYSTEM_PREFIX);
        frame_copy(frame, &system->frame);
        steady_set_clock(frame, 0);
        frame_remove(frame, FRAME_NEWTON);
    }
    free(stored);
    free(residual);
    return ok;
}

bool coupled_has_wave_side(const Case *setup)
{
    bool any = false;
    for (int k = 0; k < setup->boundary_count; k++)
        any |= setup->boundaries[k].type == BOUNDARY_WAVE;
    return any;
}

/* The wave maker's flux is the clock's difference formula on the volume that has passed. So the clock's one
 * interval, which serves every other rate exactly, is made a small part of a period. */
void coupled_set_wave(Coupled *system, double frequency, double amplitude, double phase)
{
    static const double SMALL_ANGLE = 1e-4;
    Case *setup = system->domain.setup;
    for (BoundarySection *side = setup->boundaries; side < setup->boundaries + setup->boundary_count;
         side++) {
        if (side->type != BOUNDARY_WAVE)
            continue;
        side->period = frequency > 0      ? 2 * M_PI / frequency
                       : side->period > 0 ? side->period
                                          : system->interval;
        side->wave_height = 2 * amplitude;
        side->theory = THEORY_AIRY;
        side->spectrum = SPECTRUM_NONE;
        expression_free(side->elevation);
        side->elevation = NULL;
        side->ramp = 0;
    }
    steady_set_clock(&system->frame, amplitude > 0 ? SMALL_ANGLE / frequency : system->interval);
    if (amplitude > 0) {
        const double time = (2 * M_PI + phase) / frequency;
        frame_put_real(&system->frame, FRAME_TIME, time);
        frame_put_reals(&system->frame, FRAME_TIME_PAST, EXTENT(1),
                        (const double[]){time - SMALL_ANGLE / frequency});
    }
}

double coupled_norm(const Coupled *system, const double *change, Block first, Block last)
{
    double largest = 0;
    for (long k = system->starts[first]; k < system->starts[last + 1]; k++)
        largest = fmax(largest, fabs(change[k]) / system->scales[k]);
    return largest;
}
