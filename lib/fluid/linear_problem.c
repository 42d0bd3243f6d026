/* Looks up and checks the frame's arrays system.*, which may have come from another program, and sums
 * reactions. */
#include "fluid/linear_problem.h"

#include "base/resources.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "fem/rigid.h"

static bool view_system(SaddleSystem *system, const Subdomain *subdomain, const Domain *domain,
                        const Frame *frame, Error *error)
{
    static const SaddleMethod methods[] = {[INCOMPRESSIBILITY_EXACT] = SADDLE_EXACT,
                                           [INCOMPRESSIBILITY_PENALTY] = SADDLE_PENALTY,
                                           [INCOMPRESSIBILITY_AUGMENTED] = SADDLE_AUGMENTED};
    const Mesh *mesh = &domain->mesh;
    const long dim = mesh->dim, width = dim * element_nodes(mesh->dim);
    const long cells = subdomain ? subdomain->cell_count : mesh->cell_count;
    const double *scales = domain_reals(domain, frame, FRAME_SYSTEM_SCALES, error);
    if (!scales)
        return false;
    *system = (SaddleSystem){.dim = mesh->dim,
                             .node_count = mesh->node_count,
                             .cell_count = (int)cells,
                             .cells = subdomain ? subdomain->cells : mesh->cells,
                             .master = domain->master,
                             .closed = frame_integer(frame, FRAME_SYSTEM_CLOSED, 0),
                             .length = scales[0],
                             .viscosity = scales[1],
                             .viscosities = (const CellViscosity *)frame_reals(frame, FRAME_SYSTEM_VISCOSITY,
                                                                               EXTENT(cells, 2), NULL),
                             .impedance = scales[2],
                             .method = methods[domain->setup->method.incompressibility],
                             .epsilon = domain->setup->method.penalty};
    return (system->momentum =
                frame_reals(frame, FRAME_SYSTEM_MOMENTUM, EXTENT(cells, width, width), error)) &&
           (system->divergence =
                frame_reals(frame, FRAME_SYSTEM_DIVERGENCE, EXTENT(cells, 1 + dim, width), error)) &&
           (system->mass = frame_reals(frame, FRAME_SYSTEM_MASS, EXTENT(cells, 1 + dim, 1 + dim), error)) &&
           (system->free = domain_reals(domain, frame, FRAME_SYSTEM_FREE, error));
}

bool linear_problem_view(LinearProblem *problem, const Subdomain *subdomain, const Domain *domain,
                         const Frame *frame, Error *error)
{
    const long nodes = domain->mesh.node_count, bodies = domain->setup->body_count;
    problem->domain = domain;
    if (!view_system(&problem->system, subdomain, domain, frame, error) ||
        !(problem->force = domain_reals(domain, frame, FRAME_SYSTEM_FORCE, error)) ||
        !(problem->dirichlet = domain_reals(domain, frame, FRAME_SYSTEM_GIVEN, error)) ||
        !(problem->friction = domain_reals(domain, frame, FRAME_SYSTEM_FRICTION, error)) ||
        !(problem->bodies = domain_integers(domain, frame, FRAME_SYSTEM_BODY, error)) ||
        !(problem->loads = domain_reals(domain, frame, FRAME_SYSTEM_LOAD, error)) ||
        !(problem->poses = domain_reals(domain, frame, FRAME_BODY_POSE, error)))
        return false;
    for (long node = 0; node < nodes; node++)
        if (problem->bodies[node] < NO_BODY || problem->bodies[node] >= bodies)
            return fail_input(error, "the frame's system.body names a body that the case lacks");
    return true;
}

void linear_problem_impose(const LinearProblem *problem, const double *dirichlet, double *velocity)
{
    const long size = system_velocities(&problem->system);
    vector_add(size, -1, dirichlet, velocity);
    system_extend(&problem->system, velocity);
    vector_add(size, 1, dirichlet, velocity);
}

void linear_problem_hull_velocity(const LinearProblem *problem, const double *body_velocities,
                                  double *velocity)
{
    const Mesh *mesh = &problem->domain->mesh;
    vector_zero(system_velocities(&problem->system), velocity);
    for (int node = 0; node < mesh->node_count; node++) {
        const long body = problem->bodies[node];
        if (body == NO_BODY)
            continue;
        double value[3];
        rigid_velocity(mesh->dim, problem->poses + body * POSE_SIZE, body_velocities + body * DIRECTIONS,
                       mesh_node(mesh, node), value);
        vector_copy(mesh->dim, value, velocity + (long)node * mesh->dim);
    }
}

void linear_problem_reactions(const LinearProblem *problem, const double *force, const double *hull_velocity,
                              const double *state, double *reaction, double *loads)
{
    const Domain *domain = problem->domain;
    const int dim = domain->mesh.dim;
#pragma omp parallel for if (domain->mesh.cell_count > THREADED_CELLS)
    for (long node = 0; node < domain->mesh.node_count; node++)
        for (long k = node * dim; k < (node + 1) * dim; k++)
            reaction[k] = force[k] - reaction[k] + problem->friction[node] * (state[k] - hull_velocity[k]);
    for (int node = 0; node < domain->mesh.node_count; node++) {
        const long first = (long)node * dim, body = problem->bodies[node];
        if (body != NO_BODY)
            rigid_add_force(dim, problem->poses + body * POSE_SIZE, reaction + first,
                            mesh_node(&domain->mesh, node), loads + body * DIRECTIONS);
    }
    for (int k = 0; k < domain->setup->body_count * DIRECTIONS; k++)
        if (!domain_direction_exists(domain, k % DIRECTIONS))
            loads[k] = 0;
}
