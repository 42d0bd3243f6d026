/* Assembles the free surface's equations face by face, and solves them with sparse LU factors. */
#include "surface/surface_system.h"

#include "base/memory.h"
#include "base/vector.h"
#include "surface/inflow_condition.h"

void surface_system_clear(SurfaceSystem *system)
{
    free(system->faces);
    free(system->unknowns);
    free(system->equations);
    free(system->constraints);
    free(system->distances);
    free(system->prescribed);
    free(system->change);
    free(system->projected_area);
    sparse_free(system->matrix);
    *system = (SurfaceSystem){0};
}

/* Makes the arrays and the matrix's pattern, and finds the faces near moving contact lines. They are kept
 * until the domain's revision changes. */
static void prepare_structure(SurfaceSystem *system, const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    if (system->matrix && system->revision == domain->revision)
        return;
    surface_system_clear(system);
    *system = (SurfaceSystem){.revision = domain->revision,
                              .faces = NEW(int, mesh->face_count),
                              .unknowns = NEW(int, mesh->face_count *count),
                              .constraints = NEW(HeightConstraint, domain->surface_count),
                              .distances = contact_line_distances(domain),
                              .prescribed = NEW(double, domain->surface_count),
                              .change = NEW(double, domain->surface_count),
                              .projected_area = NEW(double, domain->surface_count)};
    for (int f = 0; f < mesh->face_count; f++) {
        if (domain_role(domain, &mesh->faces[f])->type != BOUNDARY_SURFACE)
            continue;
        for (int k = 0; k < count; k++)
            system->unknowns[system->face_count * count + k] =
                domain_surface_master(domain, mesh_face_node(mesh, &mesh->faces[f], k));
        system->faces[system->face_count++] = f;
    }
    system->equations = NEW(FaceEquation, system->face_count);
    system->matrix = sparse_new(domain->surface_count, system->face_count, count, system->unknowns);
}

/* The change of height that this velocity [node_count][dim] adds at a contact point which moves with the
 * fluid. */
static double advected_change(const SurfaceSystem *system, const Domain *domain, int s,
                              const double *velocity)
{
    return vector_dot(2, domain->directions + 2L * s, velocity + 2L * domain->surface_nodes[s]) *
           system->time_scale;
}

/* At an inflow, dh is the case's `height` less the mesh's. Where a contact point moves with the fluid,
 * dh = d.(v - w) / weights[0]. */
static bool find_prescribed_changes(SurfaceSystem *system, const Kinematics *kinematics, Error *error)
{
    const Domain *domain = kinematics->domain;
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    system->time_scale = kinematics->clock.levels ? 1 / kinematics->clock.weights[0] : 0;
    bool ok = true;
    for (int s = 0; ok && s < domain->surface_count; s++) {
        const double *x = mesh_node(mesh, domain->surface_nodes[s]);
        double height[3] = {x[mesh->dim - 1]};
        if (system->constraints[s] == HEIGHT_PRESCRIBED && sections[s]->height)
            ok = expression_at(sections[s]->height, mesh->dim, x, kinematics->clock.time, height, error);
        system->prescribed[s] = system->constraints[s] == HEIGHT_ADVECTED
                                    ? advected_change(system, domain, s, kinematics->velocity) -
                                          advected_change(system, domain, s, kinematics->mesh_velocity)
                                    : height[0] - x[mesh->dim - 1];
    }
    free(sections);
    return ok;
}

/* Sets the constraints and each face's equation. The unknowns are changes of height or, if `for_rates`, rates
 * dh/dt. In that case the Jacobian keeps only the mass matrix and the diffusion near contact lines. */
static bool find_equations(SurfaceSystem *system, const Kinematics *kinematics, bool for_rates, Error *error)
{
    const Domain *domain = kinematics->domain;
    prepare_structure(system, domain);
    surface_constraints(domain, kinematics->velocity, system->constraints);
    if (!find_prescribed_changes(system, kinematics, error))
        return false;
    for (long f = 0; f < system->face_count; f++) {
        const Face *face = &domain->mesh.faces[system->faces[f]];
        FaceEquation *equation = &system->equations[f];
        if (!kinematic_equation(kinematics, face, equation, error))
            return false;
        if (for_rates)
            vector_zero(COUNT_OF(equation->jacobian), equation->jacobian);
        if (!domain->directions)
            contact_line_level(kinematics, system->distances, face, equation);
        inflow_condition_add(kinematics, face, equation);
        if (for_rates)
            kinematic_make_rate_equation(&domain->mesh, equation);
    }
    return true;
}

/* The face's node to whose equation its test function a is added: node a itself or, if that is constrained,
 * the middle node. A tracked surface's middle node may be constrained too, and a free end then takes both.
 * The result is -1 if there is none. A face has `count` nodes. */
static int row_of(const SurfaceSystem *system, int count, long face, int a)
{
    const int *unknowns = system->unknowns + face * count, choices[] = {a, count / 2, 0, count - 1};
    for (int k = 0; k < COUNT_OF(choices); k++)
        if (!system->constraints[unknowns[choices[k]]])
            return choices[k];
    return -1;
}

/* A constrained node's row is left empty, which solve/sparse.h takes as a row of the identity. */
void surface_system_assemble(SurfaceSystem *system, const Domain *domain)
{
    const int count = element_nodes(domain->mesh.dim - 1);
    sparse_zero(system->matrix);
    vector_copy(domain->surface_count, system->prescribed, system->change);
    vector_zero(domain->surface_count, system->projected_area);
    for (long f = 0; f < system->face_count; f++) {
        const FaceEquation *equation = &system->equations[f];
        const int *unknowns = system->unknowns + f * count;
        double block[MOST_FACE_NODES * MOST_FACE_NODES] = {0};
        for (int a = 0; a < count; a++) {
            const int row = row_of(system, count, f, a);
            system->projected_area[unknowns[a]] += equation->projected_area[a];
            if (row < 0)
                continue;
            system->change[unknowns[row]] += equation->residual[a];
            vector_add(count, 1, equation->jacobian + (long)a * count, block + (long)row * count);
        }
        sparse_add(system->matrix, (int)f, block);
    }
}

bool surface_system_build(SurfaceSystem *system, const Kinematics *kinematics, Error *error)
{
    if (!find_equations(system, kinematics, false, error))
        return false;
    surface_system_assemble(system, kinematics->domain);
    return true;
}

bool surface_system_solve(SurfaceSystem *system, const Domain *domain, Error *error)
{
    if (!sparse_factor(system->matrix, error))
        return domain->setup->time.steady && error->failure == FAILURE_SINGULAR
                   ? fail_as(error, FAILURE_SINGULAR,
                             "no steady surface was found: the fluid must flow along all of it, "
                             "from a lip or an inflow. Give the case a [time] section")
                   : fail_within(error, "in the surface's equation");
    sparse_solve(system->matrix, system->change, system->change);
    return true;
}

void surface_system_respond(const SurfaceSystem *system, const Domain *domain, const double *velocity,
                            double *heights)
{
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    for (long f = 0; f < system->face_count; f++) {
        double flux[MOST_FACE_NODES] = {0};
        kinematic_flux(mesh, &mesh->faces[system->faces[f]], &system->equations[f], velocity, flux);
        for (int a = 0; a < count; a++)
            if (row_of(system, count, f, a) >= 0)
                heights[system->unknowns[f * count + row_of(system, count, f, a)]] += flux[a];
    }
    for (int s = 0; s < domain->surface_count; s++)
        if (system->constraints[s] == HEIGHT_ADVECTED)
            heights[s] = advected_change(system, domain, s, velocity);
    sparse_solve(system->matrix, heights, heights);
    for (int s = 0; s < domain->surface_count; s++)
        heights[s] = heights[domain_surface_master(domain, domain->surface_nodes[s])];
}

bool surface_residual(const Domain *domain, const Frame *frame, double *residual, Error *error)
{
    SurfaceSystem system = {0};
    Kinematics kinematics;
    if (!domain->surface_count)
        return true;
    const bool ok = kinematics_view(&kinematics, domain, frame, error) &&
                    surface_system_build(&system, &kinematics, error);
    if (ok)
        vector_copy(domain->surface_count, system.change, residual);
    surface_system_clear(&system);
    return ok;
}

bool surface_implied_rates(const Domain *domain, const Frame *frame, double *rates, Error *error)
{
    SurfaceSystem system = {0};
    Kinematics kinematics;
    bool ok = kinematics_view(&kinematics, domain, frame, error) &&
              find_equations(&system, &kinematics, true, error);
    if (ok) {
        vector_zero(domain->surface_count, system.prescribed);
        surface_system_assemble(&system, domain);
        ok = surface_system_solve(&system, domain, error);
    }
    for (int s = 0; ok && s < domain->surface_count; s++)
        rates[s] = system.change[domain_surface_master(domain, domain->surface_nodes[s])];
    surface_system_clear(&system);
    return ok;
}
