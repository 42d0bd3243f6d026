/* post probe: the velocity and the pressure, interpolated at given points. */
#include "base/memory.h"
#include "base/vector.h"
#include "domain/periodic_images.h"
#include "domain/rheology.h"
#include "mesh/point_sample.h"
#include "post/post.h"
#include "post/sample_points.h"
#include "post/tabulate.h"

/* The values are NaN if the point is outside the fluid. */
static void probe_point(Snapshot *snapshot, const double *x, double values[FIELD_COUNT])
{
    const Mesh *mesh = &snapshot->mesh;
    double image[3];
    vector_pad(mesh->dim, x, image);
    periodic_image_in_mesh(&snapshot->domain, mesh, snapshot_locator(snapshot), image);
    const Location location = locator_find(snapshot_locator(snapshot), image);
    for (int k = 0; k < FIELD_COUNT; k++)
        values[k] = NAN;
    if (!location_is_within(mesh, &location, BOUNDARY_TOLERANCE))
        return;
    Basis basis;
    element_basis(mesh->dim, location.place, &basis);
    snapshot_sample(snapshot, location.cell, &basis, values);
    if (snapshot->domain.setup && viscosity_varies(&snapshot->domain.setup->fluid))
        snapshot_sample_rheology(snapshot, location.cell, &basis, values);
    const double pressure = location_pressure(mesh, snapshot->pressure, &location, &basis);
    values[FIELD_DYNAMIC] += pressure - values[FIELD_PRESSURE];
    values[FIELD_PRESSURE] = pressure;
}

/* Whether a point that is outside the fluid is in a place that liquid may reach: in the container, or above a
 * surface of heights. */
static bool is_dry(const Snapshot *snapshot, const double *x)
{
    if (snapshot->solids.count)
        return snapshot_container_spans(snapshot, 2, x);
    SurfaceShape shape;
    Error unused;
    const bool above = snapshot_surface(snapshot, &shape, &unused) &&
                       x[snapshot->mesh.dim - 1] > surface_shape_height(&shape, x);
    surface_shape_clear(&shape);
    return above;
}

static bool probe_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    SamplePoints *samples = context;
    const int dim = snapshot->mesh.dim;
    if (!snapshot_require_fields(snapshot, error) || !sample_points_check_dimension(samples, dim, error))
        return false;
    const bool rheology =
        samples->extra && snapshot->domain.setup && viscosity_varies(&snapshot->domain.setup->fluid);
    const char *const names[FIELD_COUNT] = {[FIELD_U] = "u",
                                            [FIELD_V] = "v",
                                            [FIELD_W] = dim == 3 ? "w" : NULL,
                                            [FIELD_PRESSURE] = "p",
                                            [FIELD_DYNAMIC] = samples->extra ? "dynamic" : NULL,
                                            [FIELD_VORTICITY] = samples->extra ? "vorticity" : NULL,
                                            [FIELD_RATE] = rheology ? "rate" : NULL,
                                            [FIELD_VISCOSITY] = rheology ? "viscosity" : NULL,
                                            [FIELD_STRESS] = rheology ? "stress" : NULL};
    double *values = NEW(double, (long)samples->count *FIELD_COUNT);
    for (int i = 0; i < samples->count; i++) {
        SamplePoint *point = &samples->points[i];
        double *own = values + (long)i * FIELD_COUNT;
        probe_point(snapshot, point->x, own);
        point->found = point->found || !isnan(own[0]) || is_dry(snapshot, point->x);
    }
    const bool ok =
        sample_points_write_rows(samples, snapshot->time, names, FIELD_COUNT, values, table, error);
    free(values);
    return ok;
}

bool post_probe(const Arguments *arguments, Error *error)
{
    SamplePoints samples = {.missing = "outside the fluid (beyond its boundary, or in a body)"};
    const bool ok =
        sample_points_parse(&samples, arguments, error) &&
        (samples.count || fail_input(error, "give a point with --at X,Y, or a line with --line FROM:TO")) &&
        snapshots_tabulate(arguments, (Tabulation){probe_rows, sample_points_finish, &samples, false}, error);
    free(samples.points);
    return ok;
}
