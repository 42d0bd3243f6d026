/* A frame with a case is loaded as a Domain, and one without as a bare mesh. Fields are evaluated with the
 * elements' own shape functions. */
#include "post/snapshot.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/rheology.h"
#include "domain/stage.h"
#include "frame/arrays.h"

static bool load_fields(Snapshot *snapshot, Error *error)
{
    const Mesh *mesh = &snapshot->mesh;
    const Extent nodal = EXTENT(mesh->node_count, mesh->dim),
                 linear = EXTENT(mesh->cell_count, 1 + mesh->dim);
    if (!(snapshot->velocity = frame_reals(snapshot->frame, FRAME_VELOCITY, nodal, error)) ||
        !(snapshot->pressure = frame_reals(snapshot->frame, FRAME_PRESSURE, linear, error)))
        return false;
    if (!vector_finite(extent_count(nodal), snapshot->velocity) ||
        !vector_finite(extent_count(linear), snapshot->pressure))
        return fail_as(error, FAILURE_NOT_FINITE,
                       "the fields at t = %g hold NaN or infinity; check the stage that made them",
                       snapshot->time);
    return true;
}

bool snapshot_load(Snapshot *snapshot, const Frame *frame, Error *error)
{
    locator_free(snapshot->locator);
    solids_clear(&snapshot->solids);
    *snapshot =
        (Snapshot){.frame = frame, .domain = snapshot->domain, .time = frame_real(frame, FRAME_TIME, 0)};
    const char *failure = frame_text(frame, FRAME_FAILURE, NULL);
    if (failure)
        return fail_as(error, stage_failure(frame), "the pass at t = %g failed: %s", snapshot->time, failure);
    if (frame_find(frame, FRAME_CASE)) {
        if (!domain_load(&snapshot->domain, frame, error) ||
            (snapshot->domain.directions &&
             !solids_read(&snapshot->solids, &snapshot->domain, frame, error)) ||
            (frame_find(frame, FRAME_PRESSURE_DATUM) &&
             !hydrostatic_read(&snapshot->hydrostatic, &snapshot->domain, frame, error)))
            return false;
        snapshot->mesh = snapshot->domain.mesh;
    } else {
        domain_clear(&snapshot->domain);
        snapshot->domain = (Domain){0};
        if (!mesh_view(&snapshot->mesh, frame, error))
            return false;
    }
    return !frame_find(frame, FRAME_VELOCITY) || load_fields(snapshot, error);
}

void snapshot_clear(Snapshot *snapshot)
{
    locator_free(snapshot->locator);
    solids_clear(&snapshot->solids);
    domain_clear(&snapshot->domain);
    *snapshot = (Snapshot){0};
}

bool snapshot_require_fields(const Snapshot *snapshot, Error *error)
{
    return snapshot->velocity ||
           fail_input(error, "there is a mesh, but no velocity or pressure; give a run that couple made");
}

bool snapshot_require_case(const Snapshot *snapshot, Error *error)
{
    return snapshot->domain.setup || fail_input(error, "the frame has no case; give a run that couple made");
}

bool snapshot_require_surface(const Snapshot *snapshot, Error *error)
{
    return snapshot_require_case(snapshot, error) &&
           (snapshot->domain.surface_count || snapshot->domain.directions ||
            fail_input(error, "the case has no free surface: no boundary has type = surface"));
}

bool snapshot_surface(const Snapshot *snapshot, SurfaceShape *shape, Error *error)
{
    const Domain *domain = &snapshot->domain;
    *shape = (SurfaceShape){.domain = domain};
    if (!snapshot_require_surface(snapshot, error) ||
        !(shape->heights = domain_reals(domain, snapshot->frame, FRAME_SURFACE_HEIGHT, error)))
        return false;
    if (!vector_finite(domain->surface_count, shape->heights))
        return fail_as(error, FAILURE_NOT_FINITE,
                       "the surface at t = %g holds NaN or infinity; check the stage that made it",
                       snapshot->time);
    *shape = surface_shape_make(domain, shape->heights);
    return true;
}

const Locator *snapshot_locator(Snapshot *snapshot)
{
    if (!snapshot->locator)
        snapshot->locator = locator_new(&snapshot->mesh);
    return snapshot->locator;
}

bool snapshot_container_spans(const Snapshot *snapshot, int count, const double *x)
{
    bool spans = true;
    for (int i = 0; i < count; i++) {
        double low = INFINITY, high = -INFINITY;
        for (int k = 0; k < snapshot->solids.count; k++) {
            const SolidLoop *loop = &snapshot->solids.loops[k];
            for (int n = 0; loop->body == NO_BODY && n < 2 * loop->curve.count; n++) {
                low = fmin(low, loop->curve.points[n][i]);
                high = fmax(high, loop->curve.points[n][i]);
            }
        }
        spans &= low <= x[i] && x[i] <= high;
    }
    return spans;
}

void snapshot_sample(const Snapshot *snapshot, int cell, const Basis *basis, double values[FIELD_COUNT])
{
    const Mesh *mesh = &snapshot->mesh;
    Point point;
    double gradient[3][3];
    cell_point(mesh, cell, basis, &point);
    point_vector(mesh, &point, snapshot->velocity, &values[FIELD_U]);
    point_gradient(mesh, &point, snapshot->velocity, gradient);
    const double curl[3] = {gradient[2][1] - gradient[1][2], gradient[0][2] - gradient[2][0],
                            gradient[1][0] - gradient[0][1]};
    values[FIELD_SPEED] = vector_norm(3, &values[FIELD_U]);
    values[FIELD_VORTICITY] = !(point.jacobian > 0) ? 0 : mesh->dim == 2 ? curl[2] : vector_norm(3, curl);
    values[FIELD_PRESSURE] = point_pressure(mesh, &point, snapshot->pressure);
    values[FIELD_DYNAMIC] = values[FIELD_PRESSURE] - hydrostatic_at(&snapshot->hydrostatic, point.x);
}

void snapshot_sample_rheology(const Snapshot *snapshot, int cell, const Basis *basis,
                              double values[FIELD_COUNT])
{
    Point point;
    double strain[MOST_STRAINS];
    cell_point(&snapshot->mesh, cell, basis, &point);
    point_strain(&snapshot->mesh, &point, snapshot->velocity, strain);
    const LocalViscosity local = rheology_at(&snapshot->domain, snapshot->time, &point, snapshot->velocity);
    values[FIELD_RATE] = point.jacobian > 0 ? vector_norm(MOST_STRAINS, strain) : 0;
    values[FIELD_VISCOSITY] = local.viscosity;
    values[FIELD_STRESS] = local.viscosity * values[FIELD_RATE];
    /* The stress exceeds the yield stress when its viscous part exceeds what its plastic part falls short by.
     */
    const double plastic = local.yield_stress * values[FIELD_RATE] / local.rate,
                 viscous = fmax(0, values[FIELD_STRESS] - plastic), shortfall = local.yield_stress - plastic;
    values[FIELD_YIELDED] = shortfall > 0 ? viscous / (viscous + shortfall) : 1;
}

double *snapshot_at_nodes(const Snapshot *snapshot, Field field)
{
    const Mesh *mesh = &snapshot->mesh;
    double *mean = NEW(double, mesh->node_count);
    int *cells_seen = NEW(int, mesh->node_count);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int n = 0; n < element_nodes(mesh->dim); n++) {
            const int node = mesh_cell(mesh, cell)[n];
            double values[FIELD_COUNT];
            if (field >= FIELD_RATE)
                snapshot_sample_rheology(snapshot, cell, &element_rule(mesh->dim)[n], values);
            else
                snapshot_sample(snapshot, cell, &element_at_nodes(mesh->dim)[n], values);
            mean[node] += (values[field] - mean[node]) / ++cells_seen[node];
        }
    free(cells_seen);
    return mean;
}
