/* Prepares a base state for linear/coupled.h: its unknowns, their scales, and the loads that balance it. */
#include "linear/coupled.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/steady_unknowns.h"
#include "domain/arrays.h"
#include "domain/contact_line.h"
#include "domain/free_surface.h"
#include "domain/hull.h"
#include "fluid/hydrostatic.h"
#include "linear/coupled_rows.h"
#include "linear/steady_remesh.h"
#include "mesh/geometry.h"

/* As fractions of the speed of the surface's own waves: a flow that counts as none, and the least natural
 * speed. */
static const double NEGLIGIBLE_FLOW = 1e-6, LEAST_SPEED = 1e-3;
/* The fraction of the pressure that rounding may leave unbalanced. */
static const double ROUNDING = 1e-14;

void coupled_clear(Coupled *system)
{
    const BaseState *base = &system->base;
    void *arrays[] = {base->nodes,    base->velocity,        base->pressure,  base->heights,
                      base->poses,    base->loads,           base->reactions, system->active,
                      system->scales, base->body_velocities, system->areas,   system->diagonal,
                      system->slides, system->imbalance};
    for (int k = 0; k < COUNT_OF(arrays); k++)
        free(arrays[k]);
    mesh_placer_free(system->placer);
    joint_basis_clear(&system->joints);
    frame_clear(&system->frame);
    domain_clear(&system->domain);
    *system = (Coupled){.forced = system->forced};
}

/* The private case has no term that only serves the passes, and has Newton's form of convection. */
static bool load_frame(Coupled *system, const Frame *source, Error *error)
{
    static const char *const of_passes[] = {FRAME_TIME_PSEUDO,   FRAME_TIME_LAG,      FRAME_SURFACE_OFFSET,
                                            FRAME_CONTINUATION,  FRAME_RESPONSE_LOAD, FRAME_MESH_POSE,
                                            FRAME_VISCOUS_STRESS};
    Frame *frame = &system->frame;
    frame_copy(frame, source);
    for (int k = 0; k < COUNT_OF(of_passes); k++)
        frame_remove(frame, of_passes[k]);
    frame_put_integer(frame, FRAME_PASS, 2);
    frame_put_integer(frame, FRAME_NEWTON, 1);
    steady_set_clock(frame, 0);
    if (!domain_load(&system->domain, frame, error))
        return false;
    if (frame_size(frame, FRAME_POCKET_VOLUME, 0))
        return fail_input(error,
                          "the liquid encloses a pocket of gas, which only time steps can follow; give the "
                          "case a [time] section");
    domain_put_reals(&system->domain, frame, FRAME_MESH_VELOCITY, NULL);
    MethodSection *method = &system->domain.setup->method;
    method->coupling = COUPLING_PLAIN;
    method->linearisation = LINEARISATION_PREDICTED;
    method->body = BODY_IMPLICIT;
    return true;
}

static double *copy_of(const Coupled *system, const char *name)
{
    const Array *array = frame_find(&system->frame, name);
    return COPY(double, array->data, extent_count(array->extent));
}

/* A node on a wall or a hull slides along it, as it does when the whole surface rises. Any other node moves
 * along its direction. Leaves the mesh at the base state. */
static bool find_slides(Coupled *system, Error *error)
{
    const Domain *domain = &system->domain;
    const Mesh *mesh = &domain->mesh;
    const long dim = mesh->dim, count = domain->surface_count;
    const double rise = 1e-6 * system->least_width;
    system->slides =
        domain->directions ? COPY(double, domain->directions, count *dim) : NEW(double, count *dim);
    if (domain->directions || !count)
        return true;
    double *raised = COPY(double, system->base.heights, count);
    for (long s = 0; s < count; s++) {
        raised[s] += rise * system->active[system->starts[BLOCK_HEIGHT] + s];
        system->slides[s * dim + dim - 1] = 1;
    }
    const bool ok = mesh_placer_place(system->placer, system->base.poses, raised, error);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int a = 0; face_touches_contact_line(domain, face) && a < element_nodes(mesh->dim - 1); a++) {
            const long node = mesh_face_node(mesh, face, a), s = domain->surface_index[node];
            for (long i = 0; s >= 0 && i < dim - 1; i++)
                system->slides[s * dim + i] =
                    (mesh->nodes[node * dim + i] - system->base.nodes[node * dim + i]) / rise;
        }
    vector_copy(mesh->node_count * dim, system->base.nodes, mesh->nodes);
    free(raised);
    return ok;
}

static void find_areas(Coupled *system)
{
    const Domain *domain = &system->domain;
    const Mesh *mesh = &domain->mesh;
    system->areas = NEW(double, domain->surface_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int q = 0;
             domain_role(domain, face)->type == BOUNDARY_SURFACE && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            face_point(mesh, face, q, &point);
            for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
                const long s = domain_surface_master(domain, mesh_face_node(mesh, face, a));
                system->areas[s] += point.basis->value[element_face_node(face->face, a)] * point.measure *
                                    point.ring *
                                    vector_dot(mesh->dim, point.normal, system->slides + s * mesh->dim);
            }
        }
}

/* The stress with which gravity and tension resist a change of shape as large as the domain. */
static bool find_restoring_stress(const Coupled *system, const Hydrostatic *hydrostatic, double *stress,
                                  Error *error)
{
    const Domain *domain = &system->domain;
    *stress = vector_norm(3, hydrostatic->gradient) * system->length;
    for (const Face *face = domain->mesh.faces; face < domain->mesh.faces + domain->mesh.face_count; face++) {
        double tension[3];
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        if (!expression_at(domain_role(domain, face)->section->tension, domain->mesh.dim,
                           mesh_face_middle(&domain->mesh, face), 0, tension, error))
            return false;
        *stress = fmax(*stress, tension[0] / system->length);
    }
    return true;
}

/* The natural speed is the flow's. At rest it is the one at which the restoring stress moves the fluid
 * against inertia and viscosity, or failing that the one at which momentum diffuses. */
static bool find_speed(Coupled *system, const Hydrostatic *hydrostatic, Error *error)
{
    const double density = system->domain.setup->fluid.density, length = system->length,
                 viscosity = system->problem.system.viscosity;
    double stress;
    if (!find_restoring_stress(system, hydrostatic, &stress, error))
        return false;
    const double flow = vector_largest(system->starts[BLOCK_PRESSURE], system->base.velocity),
                 wave = stress / (viscosity / length + sqrt(density * stress));
    system->noise = ROUNDING * stress * length / viscosity;
    system->at_rest = flow <= NEGLIGIBLE_FLOW * wave &&
                      vector_largest(system->starts[BLOCK_PRESSURE], system->problem.dirichlet) <=
                          NEGLIGIBLE_FLOW * NEGLIGIBLE_FLOW * wave;
    system->speed = !system->at_rest ? fmax(flow, LEAST_SPEED * wave)
                    : wave > 0       ? wave
                    : density > 0    ? viscosity / (density * length)
                                     : length;
    system->interval = length / fmax(system->speed, wave);
    system->slowest_rate = 1 / fmax(system->interval, density * length * length / viscosity);
    return true;
}

static void find_diagonal(Coupled *system)
{
    const SaddleSystem *matrices = &system->problem.system;
    const long n = element_nodes(matrices->dim), width = n * matrices->dim;
    system->diagonal = NEW(double, matrices->node_count);
    for (long cell = 0; cell < matrices->cell_count; cell++)
        for (long k = 0; k < width; k++)
            system->diagonal[matrices->cells[cell * n + k % n]] +=
                fabs(matrices->momentum[(cell * width + k) * width + k]) / matrices->dim;
}

/* Places the mesh, imposes the Dirichlet values, and adds the earlier level. */
static bool load_flow(Coupled *system, Error *error)
{
    static const char *const levels[] = {FRAME_MESH_NODES, FRAME_VELOCITY, FRAME_SURFACE_HEIGHT,
                                         FRAME_BODY_POSE, FRAME_BODY_VELOCITY};
    const Domain *domain = &system->domain;
    BaseState *base = &system->base;
    Hydrostatic hydrostatic;
    if (!hydrostatic_read(&hydrostatic, domain, &system->frame, error))
        return false;
    base->pressure = copy_of(system, FRAME_PRESSURE);
    hydrostatic_add(&hydrostatic, &domain->mesh, -1, base->pressure);
    if (!(system->placer = mesh_placer_new(&system->domain, &system->frame, error)))
        return false;
    base->heights = copy_of(system, FRAME_SURFACE_HEIGHT);
    base->poses = copy_of(system, FRAME_BODY_POSE);
    base->body_velocities = copy_of(system, FRAME_BODY_VELOCITY);
    system->interval = 1;
    coupled_set_wave(system, 0, 0, 0);
    steady_set_clock(&system->frame, 0);
    if (!mesh_placer_place(system->placer, base->poses, base->heights, error) ||
        !coupled_assemble(system, error))
        return false;
    linear_problem_impose(&system->problem, system->problem.dirichlet,
                          domain_reals(domain, &system->frame, FRAME_VELOCITY, NULL));
    base->velocity = copy_of(system, FRAME_VELOCITY);
    base->nodes = copy_of(system, FRAME_MESH_NODES);
    base->volume = mesh_volume(&domain->mesh);
    if (!find_speed(system, &hydrostatic, error))
        return false;
    for (int k = 0; k < COUNT_OF(levels); k++)
        steady_add_past(&system->frame, levels[k]);
    steady_set_clock(&system->frame, system->interval);
    return coupled_assemble(system, error);
}

static void lay_out(Coupled *system)
{
    const Mesh *mesh = &system->domain.mesh;
    const long directions = (long)DIRECTIONS * system->domain.setup->body_count;
    const long counts[BLOCK_COUNT] = {(long)mesh->node_count * mesh->dim,
                                      mesh->cell_count * (1L + mesh->dim),
                                      system->domain.surface_count,
                                      directions,
                                      directions,
                                      directions,
                                      system->joints.rank,
                                      1};
    for (int block = 0; block < BLOCK_COUNT; block++)
        system->starts[block + 1] = system->starts[block] + counts[block];
    system->size = system->starts[BLOCK_COUNT];
}

static void set_unknown(Coupled *system, Block block, long index, bool active, double scale)
{
    system->active[system->starts[block] + index] = active;
    system->scales[system->starts[block] + index] = scale;
}

static void list_fluid_unknowns(Coupled *system, double stress)
{
    const Domain *domain = &system->domain;
    const int dim = domain->mesh.dim;
    for (long k = 0; k < coupled_count(system, BLOCK_VELOCITY); k++)
        set_unknown(system, BLOCK_VELOCITY, k, domain->master[k / dim] == k / dim, system->speed);
    for (long k = 0; k < coupled_count(system, BLOCK_PRESSURE); k++)
        set_unknown(system, BLOCK_PRESSURE, k, true,
                    k % (1 + dim) ? stress / cell_width(&domain->mesh, (int)(k / (1 + dim))) : stress);
    HeightConstraint *constraints = NEW(HeightConstraint, domain->surface_count);
    surface_constraints(domain, system->base.velocity, constraints);
    for (int s = 0; s < domain->surface_count; s++)
        set_unknown(system, BLOCK_HEIGHT, s,
                    (constraints[s] == HEIGHT_FREE || constraints[s] == HEIGHT_ADVECTED) &&
                        domain_surface_master(domain, domain->surface_nodes[s]) == s,
                    system->length);
    free(constraints);
    system->keeps_volume = domain->surface_count && !domain_has_open_side(domain) && !system->forced &&
                           !coupled_has_wave_side(domain->setup);
    set_unknown(system, BLOCK_GAUGE, 0, system->keeps_volume || fluid_is_enclosed(domain), system->speed);
}

static bool list_body_unknowns(Coupled *system, const Bodies *bodies, const double *radii, double stress,
                               Error *error)
{
    const Domain *domain = &system->domain;
    for (int body = 0; body < bodies->count; body++) {
        SteadyUnknown steady[DIRECTIONS] = {{0}};
        if (!steady_unknowns_choose(bodies, &system->frame, body, steady, error))
            return false;
        const double force =
            stress * pow(radii[body], domain->mesh.axis == NO_AXIS ? domain->mesh.dim - 1 : 2);
        for (int i = 0; i < DIRECTIONS; i++) {
            const long k = (long)body * DIRECTIONS + i;
            const double arm = i < 3 ? 1 : radii[body];
            const bool free = domain_direction_free(domain, body, i),
                       still = system->at_rest || fabs(bodies->velocities[k]) * arm < 1e-6 * system->speed;
            set_unknown(system, BLOCK_BODY_VELOCITY, k, free, system->speed / arm);
            set_unknown(system, BLOCK_POSITION, k,
                        free && (steady[i].seeks_position || (system->forced && still)),
                        system->length / arm);
            set_unknown(system, BLOCK_LOAD, k, domain_direction_exists(domain, i) && (free || system->forced),
                        force * arm);
        }
        for (long r = 0; r < system->joints.rank; r++)
            set_unknown(system, BLOCK_JOINT, r, true, force);
    }
    return true;
}

static bool list_unknowns(Coupled *system, Error *error)
{
    const Domain *domain = &system->domain;
    Bodies bodies;
    if (!bodies_view(&bodies, domain, &system->frame, error))
        return false;
    double *radii = NEW(double, bodies.count);
    for (long body = 0; body < bodies.count; body++)
        radii[body] = hull_radius(domain, (int)body, bodies.poses + body * POSE_SIZE);
    if (domain->setup->joint_count)
        joint_basis_update(&system->joints, &bodies.links, bodies.poses, radii);
    lay_out(system);
    system->active = NEW(bool, system->size);
    system->scales = NEW(double, system->size);
    const double stress =
        system->speed * (domain->setup->fluid.density * system->speed +
                         system->problem.system.viscosity / sqrt(system->length * system->least_width));
    list_fluid_unknowns(system, stress);
    const bool ok = list_body_unknowns(system, &bodies, radii, stress, error);
    free(radii);
    return ok;
}

/* The base loads are the fluid's reactions, and the joints' base reactions balance what they can of the rest.
 * A pendulum's stiffness comes from those. */
static bool balance_loads(Coupled *system, Error *error)
{
    const JointBasis *basis = &system->joints;
    double *residual = NEW(double, system->size);
    system->imbalance = NEW(double, system->starts[BLOCK_HEIGHT]);
    system->base.loads = NEW(double, coupled_count(system, BLOCK_LOAD));
    system->base.reactions = NEW(double, basis->offsets);
    bool ok = coupled_fluid_rows(system, NULL, residual, error);
    vector_copy(coupled_count(system, BLOCK_LOAD), residual + system->starts[BLOCK_LOAD], system->base.loads);
    ok = ok && coupled_body_rows(system, (Trial){0}, false, residual, error);
    for (long r = 0; ok && r < basis->rank; r++)
        for (long k = 0; k < basis->count; k++)
            vector_add(basis->offsets,
                       -basis->vectors[r * basis->count + k] *
                           residual[system->starts[BLOCK_BODY_VELOCITY] + basis->directions[k]] /
                           basis->scales[k],
                       basis->weights + r * basis->offsets, system->base.reactions);
    free(residual);
    return ok;
}

/* At rest the upwinding of the kinematic condition adds nothing to first order. But without gravity it has no
 * derivative there, so it is left out. */
bool coupled_load(Coupled *system, const Frame *frame, Error *error)
{
    coupled_clear(system);
    if (!load_frame(system, frame, error))
        return false;
    const Mesh *mesh = &system->domain.mesh;
    double low[3], high[3];
    system->least_width = system->length = mesh_bounds(mesh, low, high);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        system->least_width = fmin(system->least_width, cell_width(mesh, cell));
    system->starts[BLOCK_PRESSURE] = (long)mesh->node_count * mesh->dim;
    if (!load_flow(system, error) || !list_unknowns(system, error) || !find_slides(system, error))
        return false;
    if (system->at_rest)
        system->domain.setup->method.surface = SURFACE_GALERKIN;
    find_areas(system);
    find_diagonal(system);
    return balance_loads(system, error);
}
