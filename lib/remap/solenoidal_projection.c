/* Solves the saddle-point system M v + B^T p = M u, B v = 0 with the flow's own solver, where M is the
 * velocity's mass matrix and B is minus the divergence. */
#include "remap/solenoidal_projection.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "solve/saddle_point.h"

static const double TOLERANCE = 1e-7;
/* The smallest factor by which the velocity is scaled to remove excess energy. */
static const double MIN_SCALE = 0.98;

struct SolenoidalProjection {
    const Domain *domain;
    SaddleSystem system;
    SaddleSolver *solver;
    double *momentum, *divergence, *mass, *free; /* the arrays that `system` points to */
};

static bool has_traction_condition(BoundaryType type)
{
    return boundary_is_open(type) || type == BOUNDARY_SURFACE;
}

static void set_dirichlet_conditions(SolenoidalProjection *projection)
{
    const Domain *domain = projection->domain;
    const Mesh *mesh = &domain->mesh;
    bool *constrained = NEW(bool, mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const BoundaryType type = domain_role(domain, face)->type;
        projection->system.closed &= !has_traction_condition(type);
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
            constrained[domain->master[mesh_face_node(mesh, face, k)]] |=
                !has_traction_condition(type) && type != BOUNDARY_PERIODIC;
    }
    for (long n = 0; n < mesh->node_count; n++)
        for (int i = 0; i < mesh->dim; i++)
            projection->free[(n * mesh->dim + i) * mesh->dim + i] = !constrained[domain->master[n]];
    free(constrained);
}

SolenoidalProjection *solenoidal_projection_new(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const long dim = mesh->dim, width = dim * element_nodes(mesh->dim);
    double low[3], high[3];
    const double length = mesh_bounds(mesh, low, high);
    SolenoidalProjection *made = NEW(SolenoidalProjection, 1);
    *made = (SolenoidalProjection){.domain = domain,
                                   .momentum = NEW(double, mesh->cell_count *width *width),
                                   .divergence = NEW(double, mesh->cell_count *(1 + dim) * width),
                                   .mass = NEW(double, mesh->cell_count *(1 + dim) * (1 + dim)),
                                   .free = NEW(double, mesh->node_count *dim *dim)};
    made->system = (SaddleSystem){.dim = mesh->dim,
                                  .node_count = mesh->node_count,
                                  .cell_count = mesh->cell_count,
                                  .cells = mesh->cells,
                                  .master = domain->master,
                                  .momentum = made->momentum,
                                  .divergence = made->divergence,
                                  .mass = made->mass,
                                  .free = made->free,
                                  .closed = true,
                                  .length = length,
                                  .impedance = length};
    set_dirichlet_conditions(made);
    return made;
}

void solenoidal_projection_free(SolenoidalProjection *projection)
{
    if (!projection)
        return;
    saddle_free(projection->solver);
    free(projection->momentum);
    free(projection->divergence);
    free(projection->mass);
    free(projection->free);
    free(projection);
}

/* Computes the cell's matrices, and adds its part of M u to `force`. */
static void add_cell(SolenoidalProjection *projection, const Mesh *mesh, int cell, const double *velocity,
                     double *force)
{
    const long dim = mesh->dim, count = element_nodes(mesh->dim), width = dim * count;
    double *momentum = projection->momentum + cell * width * width;
    double *divergence = projection->divergence + cell * (1 + dim) * width;
    double *mass = projection->mass + cell * (1 + dim) * (1 + dim);
    vector_zero(width * width, momentum);
    vector_zero((1 + dim) * width, divergence);
    vector_zero((1 + dim) * (1 + dim), mass);
    const double *centre = mesh_cell_centre(mesh, cell);
    for (int q = 0; q < count; q++) {
        Point point;
        double value[3], linear[4] = {1};
        cell_point(mesh, cell, &element_rule(mesh->dim)[q], &point);
        point_vector(mesh, &point, velocity, value);
        const double weight = point.measure * point.ring, *shape = point.basis->value;
        for (int i = 0; i < dim; i++)
            linear[1 + i] = point.x[i] - centre[i];
        for (long k = 0; k <= dim; k++)
            vector_add(1 + dim, weight * linear[k], linear, mass + k * (1 + dim));
        for (long row = 0; row < width; row++) {
            const long i = row / count, a = row % count;
            const double hoop = mesh->axis != NO_AXIS && i != mesh->axis ? shape[a] / point.x[i] : 0;
            vector_add(count, weight * shape[a], shape, momentum + row * width + i * count);
            force[mesh_cell(mesh, cell)[a] * dim + i] += weight * shape[a] * value[i];
            for (long k = 0; k <= dim; k++)
                divergence[k * width + row] -= weight * linear[k] * (point.gradient[i][a] + hoop);
        }
    }
}

double integrate_velocity_square(const Mesh *mesh, const double *velocity)
{
    double sum = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int q = 0; q < element_nodes(mesh->dim); q++) {
            Point point;
            double value[3];
            cell_point(mesh, cell, &element_rule(mesh->dim)[q], &point);
            point_vector(mesh, &point, velocity, value);
            sum += point.measure * point.ring * vector_dot(mesh->dim, value, value);
        }
    return sum;
}

/* Splits the velocity as v = v0 + r, where v0 is the divergence-free field of least energy with the same
 * Dirichlet values. The remainder r is orthogonal to v0, so scaling it lowers the energy and keeps both
 * constraints. `force` and `state` are overwritten, and `state` must hold the projection's solution on
 * entry. */
static bool remove_excess_energy(SolenoidalProjection *projection, const Mesh *mesh, double max_square,
                                 double *force, double *state, double *velocity, Error *error)
{
    const long size = (long)mesh->node_count * mesh->dim;
    const double total = integrate_velocity_square(mesh, velocity);
    if (total <= max_square * (1 + 10 * TOLERANCE))
        return true;
    vector_zero(size, force);
    if (!saddle_solve(projection->solver, &projection->system, force, TOLERANCE, state, error))
        return false;
    const double remainder_square = total - integrate_velocity_square(mesh, state);
    const double scale = remainder_square > total - max_square
                             ? fmax(MIN_SCALE, sqrt(1 - (total - max_square) / remainder_square))
                             : MIN_SCALE;
    for (long k = 0; k < size; k++)
        velocity[k] += (1 - scale) * (state[k] - velocity[k]);
    return true;
}

bool solenoidal_projection_apply(SolenoidalProjection *projection, double *nodes, double max_square,
                                 double *velocity, Error *error)
{
    Mesh mesh = projection->domain->mesh;
    mesh.nodes = nodes;
    const long size = (long)mesh.node_count * mesh.dim;
    if (vector_largest(size, velocity) == 0)
        return true;
    double *force = NEW(double, size), *state = NEW(double, size + mesh.cell_count * (1L + mesh.dim));
    for (int cell = 0; cell < mesh.cell_count; cell++)
        add_cell(projection, &mesh, cell, velocity, force);
    if (!projection->solver)
        projection->solver = saddle_new(&projection->system);
    vector_copy(size, velocity, state);
    bool ok = saddle_solve(projection->solver, &projection->system, force, TOLERANCE, state, error);
    vector_copy(size, state, velocity);
    ok = ok && remove_excess_energy(projection, &mesh, max_square, force, state, velocity, error);
    free(force);
    free(state);
    return ok || fail_within(error, "carrying the velocity to a rebuilt mesh");
}
