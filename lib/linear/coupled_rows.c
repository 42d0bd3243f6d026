/* Calls the code by which the stages form their own equations. */
#include "linear/coupled_rows.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/dynamics.h"
#include "body/link_loads.h"
#include "domain/arrays.h"
#include "fluid/assemble.h"

bool coupled_assemble(Coupled *system, Error *error)
{
    return assemble_for_residual(&system->domain, &system->frame, error) &&
           linear_problem_view(&system->problem, NULL, &system->domain, &system->frame, error);
}

/* With the projector P on a node's free directions, its rows are P r + diagonal (1 - P) (given - v). */
static void constrain_momentum(const Coupled *system, const double *velocity, double *rows)
{
    const LinearProblem *problem = &system->problem;
    const long dim = problem->system.dim;
    system_restrict(&problem->system, rows);
    for (long node = 0; node < problem->system.node_count; node++) {
        double misfit[3];
        for (long i = 0; i < dim; i++)
            misfit[i] = problem->dirichlet[node * dim + i] - velocity[node * dim + i];
        for (long i = 0; i < dim; i++)
            rows[node * dim + i] +=
                system->diagonal[node] *
                (misfit[i] - vector_dot(dim, problem->system.free + (node * dim + i) * dim, misfit));
    }
}

/* The reactions are put in the frame face by face, as fluidstep puts them. */
static void find_loads(Coupled *system, const double *state, double *product)
{
    const Domain *domain = &system->domain;
    const LinearProblem *problem = &system->problem;
    const Mesh *mesh = &domain->mesh;
    double *hull_velocity = NEW(double, system_velocities(&problem->system));
    linear_problem_hull_velocity(problem, domain_reals(domain, &system->frame, FRAME_BODY_VELOCITY, NULL),
                                 hull_velocity);
    linear_problem_reactions(problem, problem->force, hull_velocity, state, product,
                             domain_put_reals(domain, &system->frame, FRAME_BODY_LOAD, problem->loads));
    free(hull_velocity);
    double *reaction = domain_reserve(domain, &system->frame, FRAME_REACTION);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++, reaction += mesh->dim)
            vector_copy(mesh->dim, product + (long)mesh_face_node(mesh, face, a) * mesh->dim, reaction);
}

bool coupled_fluid_rows(Coupled *system, const double *change, double *residual, Error *error)
{
    if (!coupled_assemble(system, error))
        return false;
    const long velocities = system->starts[BLOCK_PRESSURE], size = system->starts[BLOCK_HEIGHT];
    double *state = RESIZE(double, NULL, size), *product = RESIZE(double, NULL, size);
    vector_copy(velocities, domain_reals(&system->domain, &system->frame, FRAME_VELOCITY, NULL), state);
    vector_copy(size - velocities, system->base.pressure, state + velocities);
    if (change)
        vector_add(size - velocities, 1, change + velocities, state + velocities);
    system_multiply(&system->problem.system, state, product);
    vector_zero(size, system->imbalance);
    vector_copy(velocities, system->problem.force, system->imbalance);
    vector_add(size, -1, product, system->imbalance);
    vector_copy(size, system->imbalance, residual);
    constrain_momentum(system, state, residual);
    find_loads(system, state, product);
    const double *loads = domain_reals(&system->domain, &system->frame, FRAME_BODY_LOAD, NULL);
    for (long k = 0, row = system->starts[BLOCK_LOAD]; row < system->starts[BLOCK_JOINT]; k++, row++)
        residual[row] = loads[k] - system->base.loads[k] - (change ? change[row] : 0);
    free(state);
    free(product);
    return true;
}

/* Where a steady solve seeks a velocity and not a position, the joints hold that velocity instead. */
static void find_joint_rows(const Coupled *system, const Bodies *bodies, const LinkLoads *links, double *rows)
{
    const JointBasis *basis = &system->joints;
    for (long r = 0; r < basis->rank; r++) {
        rows[r] = 0;
        for (long joint = 0; joint < bodies->domain->setup->joint_count; joint++)
            rows[r] += vector_dot(DIRECTIONS, basis->weights + r * basis->offsets + joint * DIRECTIONS,
                                  links->joints[joint].offsets);
        for (long k = 0; k < basis->count; k++)
            if (!system->active[system->starts[BLOCK_POSITION] + basis->directions[k]])
                rows[r] += system->interval * basis->vectors[r * basis->count + k] * basis->scales[k] *
                           bodies->velocities[basis->directions[k]];
    }
}

static void add_link_loads(const Coupled *system, const Bodies *bodies, const double *change, bool record,
                           double *residual)
{
    const JointBasis *basis = &system->joints;
    LinkLoads *links = link_loads_new(&bodies->links);
    if (!links)
        return;
    vector_copy(basis->offsets, system->base.reactions, links->reactions);
    for (long r = 0; change && r < basis->rank; r++)
        vector_add(basis->offsets, change[system->starts[BLOCK_JOINT] + r],
                   basis->weights + r * basis->offsets, links->reactions);
    link_loads_add(links, bodies->poses, bodies->velocities, residual + system->starts[BLOCK_BODY_VELOCITY]);
    find_joint_rows(system, bodies, links, residual + system->starts[BLOCK_JOINT]);
    if (record)
        link_loads_record(links);
    link_loads_free(links);
}

bool coupled_body_rows(Coupled *system, Trial trial, bool record, double *residual, Error *error)
{
    Bodies bodies;
    if (!bodies_view(&bodies, &system->domain, &system->frame, error))
        return false;
    const long loads = system->starts[BLOCK_LOAD], positions = system->starts[BLOCK_POSITION];
    double *imbalance = residual + system->starts[BLOCK_BODY_VELOCITY];
    for (long k = 0; k < coupled_count(system, BLOCK_LOAD); k++) {
        const double load = system->base.loads[k] + (trial.change ? trial.change[loads + k] : 0);
        imbalance[k] = system->domain.setup->bodies[k / DIRECTIONS].fluid_load ? load : 0;
        residual[positions + k] = bodies.velocities[k] - (trial.rate ? trial.rate[positions + k] : 0);
    }
    add_link_loads(system, &bodies, trial.change, record, residual);
    for (long body = 0; body < bodies.count; body++) {
        const double *pose = bodies.poses + body * POSE_SIZE,
                     *velocity = bodies.velocities + body * DIRECTIONS;
        if (!dynamics_add_applied_loads(&bodies, (int)body, 0, pose, velocity, imbalance + body * DIRECTIONS,
                                        error))
            return false;
        dynamics_subtract_inertia(&bodies, (int)body, pose, velocity, imbalance + body * DIRECTIONS);
    }
    return true;
}
