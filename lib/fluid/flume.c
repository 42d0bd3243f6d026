/* Measures each end of a wave tank on the mesh, and sets its wave, its flux correction and its
 * damping rate. */
#include "fluid/flume.h"

#include "base/list.h"
#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/contact_line.h"
#include "domain/free_surface.h"
#include "fluid/face_integrals.h"

/* A zone's damping rate is DAMPING_RATIO times an angular frequency, which gives the least reflection from a
 * zone one to two wavelengths long. The frequency is the highest of the wave makers'. With no wave maker, it
 * is that of the wave which fits WAVES_PER_ZONE times into the zone. */
static const double DAMPING_RATIO = 2.5, WAVES_PER_ZONE = 1.5;
/* The weight of the condition on the height at an inflow, over stream / speed. A weight of 1 just cancels the
 * advection of the height from outside, and the answer hardly changes between 2 and 20. */
static const double INFLOW_WEIGHT = 4;
/* Unit normals that differ by less than this count as equal. */
static const double NORMAL_TOLERANCE = 1e-6;

static bool makes_waves(const FlumeEnd *end)
{
    return end->section->type == BOUNDARY_WAVE;
}

double flume_distance(const Flume *flume, const FlumeEnd *end, const double *x)
{
    return vector_dot(flume->dim, end->inward, x) - vector_dot(flume->dim, end->inward, end->origin);
}

void flume_velocity(const Flume *flume, const FlumeEnd *end, double distance, const double *x,
                    double velocity[3])
{
    const int up = flume->dim - 1;
    double plane[2] = {0};
    if (makes_waves(end))
        wave_maker_velocity(&end->maker, distance, x[up] - end->origin[up], plane);
    for (int i = 0; i < 3; i++)
        velocity[i] = i == up ? plane[1] : (end->stream + plane[0]) * end->inward[i];
}

void flume_side_velocity(const Flume *flume, const BoundarySection *section, int node, double velocity[3])
{
    for (const FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++)
        if (end->section == section)
            vector_copy(3, end->velocities + 3L * node, velocity);
}

/* Sets the end's origin, normal and depth. Returns whether the side is flat and vertical, and meets the free
 * surface. */
static bool locate_side(FlumeEnd *end, const Domain *domain, double level)
{
    const Mesh *mesh = &domain->mesh;
    const int up = mesh->dim - 1;
    bool flat = true, meets_surface = false;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; domain_role(domain, face)->section == end->section && k < element_nodes(up); k++) {
            Point point;
            face_point(mesh, face, k, &point);
            vector_scale(3, -1, point.normal);
            if (vector_largest(3, end->inward) == 0) {
                vector_copy(3, point.normal, end->inward);
                vector_copy(3, point.x, end->origin);
            }
            flat &= vector_distance(3, point.normal, end->inward) < NORMAL_TOLERANCE &&
                    fabs(point.normal[up]) < NORMAL_TOLERANCE;
            meets_surface |= face_touches_contact_line(domain, face);
            end->depth = fmax(end->depth, level - mesh_node(mesh, mesh_face_node(mesh, face, k))[up]);
            end->area += point.measure;
        }
    end->origin[up] = level;
    return flat && meets_surface;
}

void flume_stream(const Domain *domain, double velocity[3])
{
    vector_zero(3, velocity);
    for (int k = 0; k < domain->setup->boundary_count; k++) {
        FlumeEnd end = {.section = &domain->setup->boundaries[k]};
        if (end.section->current != 0 && locate_side(&end, domain, 0))
            vector_add(3, end.section->current, end.inward, velocity);
    }
}

static double side_breadth(const FlumeEnd *end, const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const double across[2] = {-end->inward[1], end->inward[0]};
    double least = INFINITY, most = -INFINITY;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; domain_role(domain, face)->section == end->section && k < element_nodes(2); k++) {
            const double place = vector_dot(2, across, mesh_node(mesh, mesh_face_node(mesh, face, k)));
            least = fmin(least, place);
            most = fmax(most, place);
        }
    return most - least;
}

/* The mean height of the side's contact line above the still level, for these `heights` [surface_count], or
 * with NULL for the mesh's. */
static double side_elevation(const FlumeEnd *end, const Domain *domain, const double *heights)
{
    const Mesh *mesh = &domain->mesh;
    const int up = mesh->dim - 1;
    double sum = 0, count = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; domain_role(domain, face)->section == end->section && k < element_nodes(up); k++) {
            const int node = mesh_face_node(mesh, face, k), s = domain->surface_index[node];
            if (s < 0)
                continue;
            double x[3];
            vector_pad(mesh->dim, mesh_node(mesh, node), x);
            if (heights)
                surface_move_to_height(domain, s, heights[s], x);
            sum += x[up] - end->origin[up];
            count++;
        }
    return count > 0 ? sum / count : 0;
}

/* Adds the elevations at the earlier levels, if the frame still has them. */
static void recall_elevations(FlumeEnd *end, const Domain *domain, const Frame *frame, const Clock *clock)
{
    const double *past = clock->levels ? domain_past(domain, clock, frame, FRAME_SURFACE_HEIGHT, NULL) : NULL;
    const long size = domain->surface_count;
    SideElevations *known = &end->elevations;
    for (int k = 0; past && k < clock->levels && known->count < COUNT_OF(known->values); k++)
        known->values[known->count++] = side_elevation(end, domain, past + k * size);
}

static bool measure_end(FlumeEnd *end, const Domain *domain, const Hydrostatic *hydrostatic, Error *error)
{
    const BoundarySection *section = end->section;
    const int up = domain->mesh.dim - 1;
    if (!locate_side(end, domain, hydrostatic->datum[up]))
        return fail_input(error,
                          "%s: to make or absorb waves, '%s' must be flat and upright, and meet a surface",
                          section->origin, section->name);
    if (!(hydrostatic->gravity[up] < 0))
        return fail_input(error, "%s: waves need a downward gravity under [fluid]", section->origin);
    if (makes_waves(end) && domain->mesh.axis != NO_AXIS)
        return fail_input(error,
                          "%s: a side makes plane waves, which have no axis; give '%s' a `velocity` instead",
                          section->origin, section->name);
    end->breadth = domain->mesh.dim == 3 ? side_breadth(end, domain) : 1;
    end->elevations = (SideElevations){1, {side_elevation(end, domain, NULL)}};
    end->area -= end->breadth * end->elevations.values[0];
    return true;
}

static bool face_each_other(const FlumeEnd *first, const FlumeEnd *second)
{
    return vector_dot(3, first->inward, second->inward) < -NORMAL_TOLERANCE;
}

/* Whether the case itself lets water out, by an open side or a `velocity`. */
static bool has_other_way_out(const Domain *domain)
{
    bool found = domain_has_open_side(domain);
    for (int side = 0; side < domain->mesh.side_count; side++)
        found |= domain->roles[side].type == BOUNDARY_VELOCITY;
    return found;
}

/* Sets the stream at the maker that has a current, and at the ends that face it. */
static bool share_current(Flume *flume, FlumeEnd *source, const Domain *domain, Error *error)
{
    const BoundarySection *section = source->section;
    double area = 0;
    for (const FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++)
        area += face_each_other(source, end) ? end->area : 0;
    if (area == 0 && !has_other_way_out(domain))
        return fail_input(error,
                          "%s: the current of '%s' has no way through the tank; give the side opposite it an "
                          "absorbing zone, with `absorb`",
                          section->origin, section->name);
    source->stream = section->current;
    for (FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++) {
        if (face_each_other(source, end))
            end->stream = -section->current * source->area / area;
        if (fabs(end->stream) >= sqrt(flume->gravity * end->depth))
            return fail_input(
                error,
                "%s: at '%s' the current of %g is faster than any wave, at %.3g; slow it, or use "
                "a `velocity` side and an `outflow`",
                section->origin, end->section->name, fabs(end->stream), sqrt(flume->gravity * end->depth));
    }
    return true;
}

/* The velocity that the theory gives a permeable side at its point x. */
static void theoretical_velocity(const Flume *flume, const FlumeEnd *end, const double *x, double velocity[3])
{
    const int up = flume->dim - 1;
    flume_velocity(flume, end, 0, x, velocity);
    vector_add(3, wave_maker_outgoing_velocity(&end->maker, x[up] - end->origin[up]), end->inward, velocity);
}

/* Sets the side's velocities: the theory's, and a uniform inward one that makes the flux exactly the stream's
 * and the waves'. The flux is that of the interpolated nodal velocities, as in the continuity equation, so
 * the mean level does not drift. */
static void set_velocities(const Flume *flume, FlumeEnd *end, const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    bool *on_side = NEW(bool, mesh->node_count);
    end->velocities = NEW(double, 3L * mesh->node_count);
    double area = 0, lacking = end->stream * end->area + end->breadth * end->maker.flux;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->section != end->section)
            continue;
        const FaceIntegrals integrals = face_integrals(mesh, face);
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const int node = mesh_face_node(mesh, face, a);
            double *velocity = end->velocities + 3L * node;
            if (!on_side[node])
                theoretical_velocity(flume, end, mesh_node(mesh, node), velocity);
            on_side[node] = true;
            area += integrals.area[a];
            lacking -= integrals.area[a] * vector_dot(3, velocity, end->inward);
        }
    }
    for (long node = 0; node < mesh->node_count; node++)
        if (on_side[node])
            vector_add(3, lacking / area, end->inward, end->velocities + 3 * node);
    free(on_side);
}

static void set_damping(Flume *flume)
{
    double frequency = 0;
    for (const FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++)
        frequency = fmax(frequency, end->maker.frequency);
    for (FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++)
        if (end->section->absorb > 0)
            end->damping = DAMPING_RATIO *
                           (frequency > 0 ? frequency
                                          : wave_frequency((Water){flume->gravity, end->depth, 0},
                                                           2 * M_PI * WAVES_PER_ZONE / end->section->absorb));
}

bool flume_read(Flume *flume, const Domain *domain, const Frame *frame, const Hydrostatic *hydrostatic,
                const Clock *clock, Error *error)
{
    const Case *setup = domain->setup;
    const double gravity = -hydrostatic->gravity[domain->mesh.dim - 1];
    *flume = (Flume){gravity, domain->mesh.dim, 0, NULL};
    for (int k = 0; k < setup->boundary_count; k++) {
        const BoundarySection *section = &setup->boundaries[k];
        if (section->type != BOUNDARY_WAVE && section->absorb == 0)
            continue;
        APPEND(flume->ends, flume->count, (FlumeEnd){.section = section});
        if (!measure_end(&flume->ends[flume->count - 1], domain, hydrostatic, error))
            return false;
    }
    for (FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++)
        if (end->section->current != 0 && !share_current(flume, end, domain, error))
            return false;
    for (FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++) {
        if (makes_waves(end))
            recall_elevations(end, domain, frame, clock);
        if (makes_waves(end) &&
            !wave_maker_read(&end->maker, end->section, (Water){gravity, end->depth, end->stream},
                             &end->elevations, clock, setup->time.step, error))
            return false;
        if (boundary_is_permeable(end->section))
            set_velocities(flume, end, domain);
    }
    set_damping(flume);
    return true;
}

/* Where no waves are made, the waves that leave are taken to be long. */
static void put_end_inflow(const Flume *flume, const FlumeEnd *end, const Domain *domain, double *rows)
{
    const Mesh *mesh = &domain->mesh;
    const double speed = makes_waves(end) ? end->maker.outgoing.components->speed
                                          : sqrt(flume->gravity * end->depth) - end->stream;
    double row[4] = {[3] = INFLOW_WEIGHT * end->stream / speed};
    vector_add(3, -speed, end->inward, row);
    row[mesh->dim - 1] = makes_waves(end) ? wave_maker_rise(&end->maker, -speed) : 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0;
             domain_role(domain, face)->section == end->section && k < element_nodes(mesh->dim - 1); k++) {
            const long s = domain->surface_index[mesh_face_node(mesh, face, k)];
            if (s >= 0)
                vector_copy(4, row, rows + 4 * s);
        }
}

void flume_put_inflow(const Flume *flume, const Domain *domain, Frame *frame)
{
    frame_remove(frame, FRAME_SURFACE_INFLOW);
    double *rows = NULL;
    for (const FlumeEnd *end = flume->ends; end < flume->ends + flume->count; end++)
        if (end->stream > 0) {
            rows = rows ? rows : domain_put_reals(domain, frame, FRAME_SURFACE_INFLOW, NULL);
            put_end_inflow(flume, end, domain, rows);
        }
}

void flume_clear(Flume *flume)
{
    for (int k = 0; k < flume->count; k++)
        free(flume->ends[k].velocities);
    free(flume->ends);
    *flume = (Flume){0};
}
