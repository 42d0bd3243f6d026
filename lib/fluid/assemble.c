/* Reads a pass's state from the frame, allocates the system there, and adds each term of the weak form in
 * turn. */
#include "fluid/assemble.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/tank_motion.h"
#include "fluid/absorbing_zone.h"
#include "fluid/body_force.h"
#include "fluid/constraints.h"
#include "fluid/impact_relaxation.h"
#include "fluid/linearisation.h"
#include "fluid/net_force.h"
#include "fluid/pocket_coupling.h"
#include "fluid/set_back.h"
#include "fluid/steady_surface.h"
#include "fluid/subgrid_viscosity.h"
#include "fluid/surface_terms.h"
#include "fluid/traction.h"
#include "fluid/variable_viscosity.h"
#include "mesh/geometry.h"

static bool read_state(Assembly *assembly, Frame *frame, Error *error)
{
    const Domain *domain = assembly->domain;
    /* An enclosed fluid's datum is its centroid, which moves when the bodies do. */
    if (fluid_is_enclosed(domain) && (domain->setup->fluid.gravity || tank_moves(domain->setup)))
        hydrostatic_datum(domain, domain_put_reals(domain, frame, FRAME_PRESSURE_DATUM, NULL));
    assembly->lag = frame_real(frame, FRAME_TIME_LAG, 0);
    assembly->built_nodes = domain_reals(assembly->domain, frame, FRAME_REMAP_NODES, NULL);
    assembly->still_levels =
        frame_reals(frame, FRAME_STILL_LEVELS, EXTENT(domain->setup->boundary_count, 3), NULL);
    assembly->start_poses = domain_reals(domain, frame, FRAME_BODY_START, NULL);
    return clock_view(&assembly->clock, frame, error) &&
           hydrostatic_read(&assembly->hydrostatic, domain, frame, error) &&
           (assembly->velocity = domain_reals(domain, frame, FRAME_VELOCITY, error)) &&
           (assembly->terms.mesh_velocity = domain_reals(domain, frame, FRAME_MESH_VELOCITY, error)) &&
           (assembly->poses = domain_reals(domain, frame, FRAME_BODY_POSE, error)) &&
           (assembly->body_velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, error));
}

/* source = the forces of fluid/body_force.h - rho (the earlier time levels' terms of dv/dt),
 * at each node. `past` is velocity.past. */
static bool find_source(const Assembly *assembly, const double *past, double *source, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const FluidSection *fluid = &assembly->domain->setup->fluid;
    clock_rate(&assembly->clock, (long)mesh->node_count * mesh->dim, NULL, past, source);
    vector_scale((long)mesh->node_count * mesh->dim, -fluid->density, source);
    return body_force_is_zero(assembly) || body_force_add(assembly, source, error);
}

/* Sets the scales of fluid/bulk_viscosity.h, with the greatest tension at the surface's faces' middles. A
 * tracked surface has the terms of fluid/subgrid_viscosity.h instead. */
static bool find_wave_scales(Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const double density = domain->setup->fluid.density;
    MomentumTerms *terms = &assembly->terms;
    if (!domain->surface_count || domain->directions || terms->convection == CONVECTION_PLAIN)
        return true;
    terms->gravity_scale = density * vector_norm(3, assembly->hydrostatic.gradient);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (role->type != BOUNDARY_SURFACE || !role->section->tension)
            continue;
        double tension[3];
        const double *middle = mesh_face_middle(mesh, face);
        if (!expression_at(role->section->tension, mesh->dim, middle, assembly->clock.time, tension, error))
            return false;
        terms->tension_scale = fmax(terms->tension_scale, density * tension[0]);
    }
    return true;
}

/* The cell matrices are for this process's cells only, so their shapes are not the table's. */
static void allocate_system(Assembly *assembly, Frame *frame)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const long dim = mesh->dim;
    const long cells = assembly->subdomain ? assembly->subdomain->cell_count : mesh->cell_count;
    const long width = dim * element_nodes(mesh->dim);
    assembly->matrices = (CellMatrices){
        frame_reserve(frame, FRAME_SYSTEM_MOMENTUM, ARRAY_REAL, EXTENT(cells, width, width)),
        frame_reserve(frame, FRAME_SYSTEM_DIVERGENCE, ARRAY_REAL, EXTENT(cells, 1 + dim, width)),
        frame_reserve(frame, FRAME_SYSTEM_MASS, ARRAY_REAL, EXTENT(cells, 1 + dim, 1 + dim)),
        domain_reserve(domain, frame, FRAME_SYSTEM_FORCE)};
    assembly->projectors = domain_put_reals(domain, frame, FRAME_SYSTEM_FREE, NULL);
    assembly->dirichlet = domain_put_reals(domain, frame, FRAME_SYSTEM_GIVEN, NULL);
    assembly->friction = domain_put_reals(domain, frame, FRAME_SYSTEM_FRICTION, NULL);
    assembly->bodies = domain_reserve(domain, frame, FRAME_SYSTEM_BODY);
    assembly->loads = domain_put_reals(domain, frame, FRAME_SYSTEM_LOAD, NULL);
    domain_put_integers(domain, frame, FRAME_SYSTEM_MASTER, domain->master);
    frame_put_integer(frame, FRAME_SYSTEM_CLOSED, fluid_is_enclosed(domain));
}

/* system.scales holds the length, viscosity and impedance of solve/system.h, which scale
 * the preconditioner. */
static void put_scales(const Assembly *assembly, Frame *frame)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const MomentumTerms *terms = &assembly->terms;
    double low[3], high[3];
    const double length = mesh_bounds(mesh, low, high);
    const double speed = vector_largest((long)mesh->node_count * mesh->dim, terms->advecting_velocity);
    const double scales[] = {length, terms->viscosity, terms->inertia * length + terms->density * speed};
    domain_put_reals(assembly->domain, frame, FRAME_SYSTEM_SCALES, scales);
}

/* Only the cells' right side is summed over the processes. Each process adds all the later terms
 * for itself. */
static void add_cells(const Assembly *assembly)
{
    const Subdomain *subdomain = assembly->subdomain;
    Mesh mesh = assembly->domain->mesh;
    if (subdomain) {
        mesh.cell_count = subdomain->cell_count;
        mesh.cells = subdomain->cells;
    }
    cells_assemble(&mesh, &assembly->terms, &assembly->matrices);
    if (subdomain)
        subdomain->sum((long)mesh.node_count * mesh.dim, assembly->matrices.force);
}

/* The pockets act with the frame's estimates of their pressures, which fluidstep corrects. */
static bool add_pockets(const Assembly *assembly, const Frame *frame, Error *error)
{
    PocketCoupling coupling;
    const bool ok = pocket_coupling_read(&coupling, assembly->domain, frame, error);
    if (ok)
        pocket_coupling_push(&coupling, coupling.pockets.pressures, assembly->matrices.force,
                             assembly->loads);
    pocket_coupling_clear(&coupling);
    return ok;
}

/* The order matters: the cells overwrite the arrays, and the surface's terms and the check use the
 * constraints. */
static bool assemble_system(const Subdomain *subdomain, const Domain *domain, Frame *frame, bool steady_terms,
                            Error *error)
{
    const Case *setup = domain->setup;
    const long size = (long)domain->mesh.node_count * domain->mesh.dim;
    double discarded = 0;
    Assembly assembly = {.domain = domain, .subdomain = subdomain, .discarded = &discarded};
    const double *past = NULL;
    if (!mesh_check_cells(&domain->mesh, error) || !read_state(&assembly, frame, error) ||
        (assembly.clock.levels &&
         !(past = domain_past(domain, &assembly.clock, frame, FRAME_VELOCITY, error))))
        return false;
    if (viscosity_varies(&setup->fluid) &&
        !(assembly.tangents =
              viscous_tangents_put(domain, assembly.clock.time, assembly.velocity, frame, error)))
        return false;
    double *viscosities = assembly.tangents ? cell_viscosities(&domain->mesh, assembly.tangents) : NULL;
    double *advecting_velocity = RESIZE(double, NULL, size), *source = RESIZE(double, NULL, size);
    MomentumTerms *terms = &assembly.terms;
    terms->viscosity = viscosity_typical(domain);
    terms->cell_viscosities = viscosities;
    terms->inertia = setup->fluid.density * assembly.clock.weights[0];
    terms->density = setup->fluid.density * frame_real(frame, FRAME_CONTINUATION, 1);
    terms->convection = setup->method.convection;
    terms->skew = terms->convection != CONVECTION_PLAIN && !domain->directions;
    terms->grad_div = domain->surface_count > 0;
    terms->advecting_velocity = advecting_velocity;
    terms->source = source;
    terms->form = linearisation_form(&setup->method, &assembly.clock, frame);
    linearisation_velocity(&setup->method, &assembly.clock, size, assembly.velocity, past,
                           advecting_velocity);
    const double *past_pressure = domain->directions && past && terms->convection == CONVECTION_STABLE
                                      ? domain_past(domain, &assembly.clock, frame, FRAME_PRESSURE, NULL)
                                      : NULL;
    double *subgrid = past_pressure ? subgrid_coefficients(domain, past, past_pressure, viscosities) : NULL;
    terms->subgrid = subgrid;
    double *rates = NEW(double, domain->surface_count);
    bool ok = (!steady_terms || steady_surface_prepare(&assembly, frame, rates, error)) &&
              flume_read(&assembly.flume, domain, frame, &assembly.hydrostatic, &assembly.clock, error) &&
              find_source(&assembly, past, source, error) && find_wave_scales(&assembly, error);
    if (ok) {
        allocate_system(&assembly, frame);
        put_scales(&assembly, frame);
        add_cells(&assembly);
        if (assembly.tangents)
            assembly_add_variable_viscosity(&assembly, frame);
        flume_put_inflow(&assembly.flume, domain, frame);
        assembly_add_absorbing_zones(&assembly);
        assembly_add_coriolis(&assembly);
        hydrostatic_loads(&assembly.hydrostatic, domain, assembly.poses, assembly.loads,
                          domain_put_reals(domain, frame, FRAME_BODY_STIFFNESS, NULL));
        set_back_add_buoyancy(&assembly.hydrostatic, domain, assembly.poses, assembly.loads);
        ok = assembly_add_constraints(&assembly, error) && assembly_relax_impacts(&assembly, frame, error) &&
             assembly_add_tractions(&assembly, error) && assembly_add_surface_terms(&assembly, error) &&
             assembly_check_net_force(&assembly, error) && add_pockets(&assembly, frame, error);
    }
    flume_clear(&assembly.flume);
    free(advecting_velocity);
    free(source);
    free(subgrid);
    free(viscosities);
    free(rates);
    return ok;
}

bool subdomain_assemble(const Subdomain *subdomain, const Domain *domain, Frame *frame, Error *error)
{
    return assemble_system(subdomain, domain, frame, true, error);
}

bool assemble_for_residual(const Domain *domain, Frame *frame, Error *error)
{
    return assemble_system(NULL, domain, frame, false, error);
}

static bool run(void **cache, Domain *domain, Frame *frame, Error *error)
{
    (void)cache;
    return subdomain_assemble(NULL, domain, frame, error);
}

const Stage assemble_stage = {"assemble", run, NULL};
