/* Heights and fields are evaluated as post surface and post probe evaluate them, so the two agree wherever
 * there is liquid. */
#include "couple/gauges.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/arrays.h"
#include "domain/periodic_images.h"
#include "domain/surface_shape.h"
#include "fem/rigid.h"
#include "mesh/point_sample.h"

/* A gauge on a hull is in the liquid if it is within this fraction of a cell's diagonal of the mesh, which
 * follows the hull only to the coupling's tolerance and the faces' accuracy. */
static const double HULL_TOLERANCE = 0.02;

/* What the gauges of one frame share. */
typedef struct {
    const Domain *domain;
    const double *poses;
    SurfaceShape surface;
    Solids solids;
    Locator *locator; /* made when a point first needs it */
} GaugeView;

static bool view_open(GaugeView *view, const Domain *domain, const Frame *frame, Error *error)
{
    *view = (GaugeView){.domain = domain};
    const double *heights = domain_reals(domain, frame, FRAME_SURFACE_HEIGHT, error);
    if (!heights || !(view->poses = domain_reals(domain, frame, FRAME_BODY_POSE, error)))
        return false;
    view->surface = surface_shape_make(domain, heights);
    return !domain->directions || solids_read(&view->solids, domain, frame, error);
}

static void view_close(GaugeView *view)
{
    surface_shape_clear(&view->surface);
    solids_clear(&view->solids);
    locator_free(view->locator);
}

static double water_height(const GaugeView *view, const double *x)
{
    double height = surface_shape_height(&view->surface, x);
    if (isnan(height))
        height = surface_shape_solid_height(&view->surface, x);
    return isnan(height) ? surface_shape_floor_height(&view->solids, x[0]) : height;
}

/* A point inside its own body is moved to the nearest point of the hull. */
static void place_gauge(const GaugeView *view, const GaugeSection *gauge, double x[3])
{
    const int dim = view->domain->mesh.dim;
    vector_copy(3, gauge->at, x);
    if (gauge->carrier) {
        ClosestPoint closest;
        Error unused;
        const bool inside = !gauge_reads_height(gauge, dim) &&
                            shape_closest_point(&gauge->carrier->shape, dim, gauge->at, &closest, &unused) &&
                            closest.distance < 0;
        pose_to_world(dim, view->poses + (gauge->carrier - view->domain->setup->bodies) * POSE_SIZE,
                      inside ? closest.point : gauge->at, x);
    }
    if (gauge_reads_height(gauge, dim))
        x[dim - 1] = water_height(view, x);
}

bool gauges_place(const Domain *domain, const Frame *frame, double (*points)[3], Error *error)
{
    GaugeView view;
    const bool ok = view_open(&view, domain, frame, error);
    for (int k = 0; ok && k < domain->setup->gauge_count; k++)
        place_gauge(&view, &domain->setup->gauges[k], points[k]);
    view_close(&view);
    return ok;
}

static bool find_in_liquid(GaugeView *view, const GaugeSection *gauge, const double *x, Location *location)
{
    const Mesh *mesh = &view->domain->mesh;
    if (!view->locator)
        view->locator = locator_new(mesh);
    double image[3];
    vector_pad(mesh->dim, x, image);
    periodic_image_in_mesh(view->domain, mesh, view->locator, image);
    *location = locator_find(view->locator, image);
    return location_is_within(mesh, location, gauge->carrier ? HULL_TOLERANCE : BOUNDARY_TOLERANCE);
}

/* Whether a point that is dry now is in the air of the tank, or in a body that may move away. */
static bool may_be_wetted(const GaugeView *view, const double *x)
{
    const Case *setup = view->domain->setup;
    const int dim = view->domain->mesh.dim;
    for (long body = 0; body < setup->body_count; body++) {
        double local[3] = {0};
        pose_to_body(dim, view->poses + body * POSE_SIZE, x, local);
        if (shape_contains(&setup->bodies[body].shape, dim, local))
            return true;
    }
    if (setup->fluid.fill && setup->mesh.box_dim && !setup->mesh.map && x[1] > setup->mesh.box[1][1])
        return false;
    if (view->solids.count)
        return x[1] >= surface_shape_floor_height(&view->solids, x[0]);
    return view->domain->surface_count && x[dim - 1] >= water_height(view, x);
}

static bool check_gauge(GaugeView *view, const GaugeSection *gauge, Error *error)
{
    const Domain *domain = view->domain;
    const int dim = domain->mesh.dim;
    const bool height = gauge_reads_height(gauge, dim);
    if (height && !domain->surface_count && !domain->directions)
        return fail_input(
            error,
            "%s: [gauge %s] would read the height of a free surface, but the case has none; give "
            "`at` %d coordinates to read the flow at a point",
            gauge->origin, gauge->name, dim);
    double x[3], low[3], high[3];
    Location location;
    place_gauge(view, gauge, x);
    if (height ? !isnan(x[dim - 1]) : find_in_liquid(view, gauge, x, &location) || may_be_wetted(view, x))
        return true;
    note_input(error, "%s: [gauge %s] is outside the tank, at", gauge->origin, gauge->name);
    for (int i = 0; i < gauge->coordinates; i++)
        error_append(error, "%s %c = %g", i ? "," : "", 'x' + i, x[i]);
    error_append(error, "; move `at`%s into it. The liquid starts within",
                 gauge->carrier ? ", which is in the body's axes," : "");
    mesh_bounds(&domain->mesh, low, high);
    for (int i = 0; i < dim; i++)
        error_append(error, "%s %c = %g to %g", i ? "," : "", 'x' + i, low[i], high[i]);
    return false;
}

bool gauges_check(const Domain *domain, const Frame *frame, Error *error)
{
    if (!domain->setup->gauge_count)
        return true;
    GaugeView view;
    bool ok = view_open(&view, domain, frame, error);
    for (int k = 0; ok && k < domain->setup->gauge_count; k++)
        ok = check_gauge(&view, &domain->setup->gauges[k], error);
    view_close(&view);
    return ok;
}

/* Sets `values` [dim + 1] to the velocity and the pressure. */
static void read_flow(GaugeView *view, const GaugeSection *gauge, const double *x, const double *velocity,
                      const double *pressure, double *values)
{
    const Mesh *mesh = &view->domain->mesh;
    Location location;
    vector_zero(mesh->dim + 1, values);
    if (!find_in_liquid(view, gauge, x, &location))
        return;
    Basis basis;
    Point point;
    double flow[3];
    element_basis(mesh->dim, location.place, &basis);
    cell_point(mesh, location.cell, &basis, &point);
    point_vector(mesh, &point, velocity, flow);
    vector_copy(mesh->dim, flow, values);
    values[mesh->dim] = location_pressure(mesh, pressure, &location, &basis);
}

bool gauges_read(const Domain *domain, const Frame *frame, Text *names, double *values, int *count,
                 Error *error)
{
    if (!domain->setup->gauge_count)
        return true;
    const int dim = domain->mesh.dim;
    const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, error),
                 *pressure = domain_reals(domain, frame, FRAME_PRESSURE, error);
    GaugeView view;
    bool ok = view_open(&view, domain, frame, error) && velocity && pressure;
    for (int k = 0; ok && k < domain->setup->gauge_count; k++) {
        const GaugeSection *gauge = &domain->setup->gauges[k];
        const bool height = gauge_reads_height(gauge, dim);
        double x[3];
        place_gauge(&view, gauge, x);
        if (height)
            values[*count] = x[dim - 1];
        else
            read_flow(&view, gauge, x, velocity, pressure, values + *count);
        for (const char *letter = height ? "h" : dim == 2 ? "uvp" : "uvwp"; *letter; letter++, ++*count)
            text_append(names, "%s.%c\n", gauge->name, *letter);
        if (height && isnan(x[dim - 1]))
            ok = fail_input(error,
                            "%s: [gauge %s] has left the tank, at x = %g; move `at`, or lengthen the tank",
                            gauge->origin, gauge->name, x[0]);
    }
    view_close(&view);
    return ok;
}
