#include "fluid/assemble.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "fem/rigid.h"
#include "fluid/absorbing_zone.h"
#include "fluid/constraints.h"
#include "fluid/linearisation.h"
#include "fluid/net_force.h"
#include "fluid/surface_tension.h"
#include "fluid/traction.h"
#include "mesh/geometry.h"
#include "surface/surface_system.h"

static bool read_state(Assembly *assembly, Frame *frame, Error *error)
{
    const Domain *domain = assembly->domain;
    const Extent field = EXTENT(domain->mesh.node_count, domain->mesh.dim);
    const long bodies = domain->setup->body_count;
    if (hydrostatic_closed(domain) && domain->setup->fluid.gravity)
        hydrostatic_datum(domain, frame_put_reals(frame, FRAME_PRESSURE_DATUM, EXTENT(3), NULL));

    assembly->lag = frame_real(frame, FRAME_TIME_LAG, 0);

    return clock_view(&assembly->clock, frame, error) &&
           hydrostatic_read(&assembly->still, domain, frame, error) &&
           (assembly->velocity = frame_reals(frame, FRAME_VELOCITY, field, error)) &&
           (assembly->flow.mesh_velocity = frame_reals(frame, FRAME_MESH_VELOCITY, field, error)) &&
           (assembly->poses = frame_reals(frame, FRAME_BODY_POSE, EXTENT(bodies, POSE_SIZE), error)) &&
           (assembly->body_velocities =
                frame_reals(frame, FRAME_BODY_VELOCITY, EXTENT(bodies, DIRECTIONS), error));
}

/* The case's force, less the earlier velocities' part of the inertia. */
static bool find_source(const Assembly *assembly, const double *past, double *source, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const FluidSection *fluid = &assembly->domain->setup->fluid;
    clock_rate(&assembly->clock, (long)mesh->node_count * mesh->dim, NULL, past, source);
    vector_scale((long)mesh->node_count * mesh->dim, -fluid->density, source);
    for (int node = 0; fluid->force && node < mesh->node_count; node++) {
        double force[3];
        if (!expression_at(fluid->force, mesh->dim, mesh_node(mesh, node), assembly->clock.time, force,
                           error))
            return false;
        vector_add(mesh->dim, 1, force, source + (long)node * mesh->dim);
    }
    return true;
}

static void make_room(Assembly *assembly, Frame *frame)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const long dim = mesh->dim, nodes = mesh->node_count;
    const long cells = assembly->part ? assembly->part->cell_count : mesh->cell_count;
    const long width = dim * element_nodes(mesh->dim), bodies = assembly->domain->setup->body_count;
    assembly->blocks =
        (Blocks){frame_reserve(frame, FRAME_SYSTEM_MOMENTUM, ARRAY_REAL, EXTENT(cells, width, width)),
                 frame_reserve(frame, FRAME_SYSTEM_DIVERGENCE, ARRAY_REAL, EXTENT(cells, 1 + dim, width)),
                 frame_reserve(frame, FRAME_SYSTEM_MASS, ARRAY_REAL, EXTENT(cells, 1 + dim, 1 + dim)),
                 frame_reserve(frame, FRAME_SYSTEM_FORCE, ARRAY_REAL, EXTENT(nodes, dim))};
    assembly->free = frame_put_reals(frame, FRAME_SYSTEM_FREE, EXTENT(nodes, dim, dim), NULL);
    assembly->given = frame_put_reals(frame, FRAME_SYSTEM_GIVEN, EXTENT(nodes, dim), NULL);
    assembly->friction = frame_put_reals(frame, FRAME_SYSTEM_FRICTION, EXTENT(nodes), NULL);
    assembly->bodies = frame_reserve(frame, FRAME_SYSTEM_BODY, ARRAY_INTEGER, EXTENT(nodes));
    assembly->loads = frame_put_reals(frame, FRAME_SYSTEM_LOAD, EXTENT(bodies, DIRECTIONS), NULL);
    frame_put_integers(frame, FRAME_SYSTEM_MASTER, EXTENT(nodes), assembly->domain->master);
    frame_put_integer(frame, FRAME_SYSTEM_CLOSED, hydrostatic_closed(assembly->domain));
}

static void put_scales(const Assembly *assembly, Frame *frame)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const Flow *flow = &assembly->flow;
    double low[3], high[3];
    const double length = mesh_bounds(mesh, low, high);
    const double speed = vector_largest((long)mesh->node_count * mesh->dim, flow->carrier);
    const double scales[] = {length, flow->viscosity, flow->inertia * length + flow->density * speed};
    frame_put_reals(frame, FRAME_SYSTEM_SCALES, EXTENT(3), scales);
}

static void add_cells(const Assembly *assembly)
{
    const Subdomain *part = assembly->part;
    Mesh mesh = assembly->domain->mesh;
    if (part) {
        mesh.cell_count = part->cell_count;
        mesh.cells = part->cells;
    }
    cells_assemble(&mesh, &assembly->flow, &assembly->blocks);
    if (part)
        part->sum((long)mesh.node_count * mesh.dim, assembly->blocks.force);
}

/* `rates` is [surface_count]. Only the pseudo-time step and the convective term on the surface need them. */
static bool steer_steady_surface(Assembly *assembly, Frame *frame, double *rates, Error *error)
{
    const Domain *domain = assembly->domain;
    assembly->pseudo_step = frame_real(frame, FRAME_TIME_PSEUDO, 0);
    assembly->rate_offset =
        assembly->pseudo_step > 0 ? domain_reals(domain, frame, FRAME_SURFACE_OFFSET, NULL) : NULL;
    const bool convected = assembly->pseudo_step == 0 && assembly->flow.density > 0 &&
                           assembly->flow.convection != CONVECTION_PLAIN;
    if (assembly->clock.levels || !domain->surface_count || !(assembly->rate_offset || convected))
        return true;
    assembly->implied_rates = rates;
    return surface_implied_rates(domain, frame, rates, error);
}

static bool assemble_system(const Subdomain *part, const Domain *domain, Frame *frame, bool steered,
                            Error *error)
{
    const Case *setup = domain->setup;
    const Extent field = EXTENT(domain->mesh.node_count, domain->mesh.dim);
    double spare = 0;
    Assembly assembly = {.domain = domain, .part = part, .spare = &spare};
    const double *past = NULL;
    if (!mesh_check_cells(&domain->mesh, error) || !read_state(&assembly, frame, error) ||
        (assembly.clock.levels && !(past = clock_past(&assembly.clock, frame, FRAME_VELOCITY, field, error))))
        return false;
    double *carrier = RESIZE(double, NULL, extent_count(field)),
           *source = RESIZE(double, NULL, extent_count(field));
    Flow *flow = &assembly.flow;
    flow->viscosity = setup->fluid.viscosity;
    flow->inertia = setup->fluid.density * assembly.clock.weights[0];
    flow->density = setup->fluid.density * frame_real(frame, FRAME_CONTINUATION, 1);
    flow->convection = setup->method.convection;
    flow->bulk = domain->surface_count > 0;
    flow->carrier = carrier;
    flow->source = source;
    flow->form = linearisation_form(&setup->method, &assembly.clock, frame);
    linearisation_velocity(&setup->method, &assembly.clock, extent_count(field), assembly.velocity, past,
                           carrier);
    double *rates = NEW(double, domain->surface_count);
    bool ok = (!steered || steer_steady_surface(&assembly, frame, rates, error)) &&
              flume_read(&assembly.flume, domain, &assembly.still, assembly.clock.time, error) &&
              find_source(&assembly, past, source, error);
    if (ok) {
        make_room(&assembly, frame);
        put_scales(&assembly, frame);
        add_cells(&assembly);
        assembly_add_absorbing_zones(&assembly);
        hydrostatic_loads(&assembly.still, domain, assembly.poses, assembly.loads,
                          frame_put_reals(frame, FRAME_BODY_STIFFNESS,
                                          EXTENT(setup->body_count, DIRECTIONS, DIRECTIONS), NULL));
        ok = assembly_add_constraints(&assembly, error) && assembly_add_tractions(&assembly, error) &&
             assembly_add_surface_terms(&assembly, error) && assembly_check_net_force(&assembly, error);
    }
    flume_clear(&assembly.flume);
    free(carrier);
    free(source);
    free(rates);
    return ok;
}

bool subdomain_assemble(const Subdomain *part, const Domain *domain, Frame *frame, Error *error)
{
    return assemble_system(part, domain, frame, true, error);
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
