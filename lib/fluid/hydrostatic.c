/* Evaluates the hydrostatic pressure, and finds its datum, loads and energy from integrals over
 * the boundary. */
#include "fluid/hydrostatic.h"

#include "base/resources.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/tank_motion.h"
#include "fem/rigid.h"
#include "mesh/face_patch.h"
#include "mesh/geometry.h"

/* Directions are parallel, or normal, if they are so to within this many radians. */
static const double PARALLEL = 1e-9;

/* Adds to `part` the vector's projection on the span of the periods, which Gram-Schmidt makes orthogonal. */
static void add_periodic_part(const Domain *domain, const double vector[3], double part[3])
{
    double basis[3][3];
    for (int p = 0, count = 0; p < domain->period_count; p++) {
        double *direction = basis[count];
        vector_copy(3, domain->periods[p], direction);
        for (int k = 0; k < count; k++)
            vector_add(3, -vector_dot(3, basis[k], direction), basis[k], direction);
        /* Two pairs of sides may have the same period. */
        if (vector_norm(3, direction) < PARALLEL * vector_norm(3, domain->periods[p]))
            continue;
        vector_scale(3, 1 / vector_norm(3, direction), direction);
        count++;
        /* A period is measured from the mesh, so one that is normal to the vector is so only to rounding. */
        const double component = vector_dot(3, direction, vector);
        if (fabs(component) > PARALLEL * vector_norm(3, vector))
            vector_add(3, component, direction, part);
    }
}

bool hydrostatic_read(Hydrostatic *hydrostatic, const Domain *domain, const Frame *frame, Error *error)
{
    const FluidSection *fluid = &domain->setup->fluid;
    const double *datum = domain_reals(domain, frame, FRAME_PRESSURE_DATUM, error);
    if (!datum || !tank_motion_at(domain, frame_real(frame, FRAME_TIME, 0), &hydrostatic->tank, error))
        return false;
    for (int i = 0; i < 3; i++) {
        hydrostatic->gravity[i] = hydrostatic->tank.gravity[i];
        hydrostatic->gradient[i] = fluid->density * hydrostatic->gravity[i];
        hydrostatic->datum[i] = datum[i];
        hydrostatic->driving[i] = 0;
    }
    add_periodic_part(domain, hydrostatic->gradient, hydrostatic->driving);
    vector_add(3, -1, hydrostatic->driving, hydrostatic->gradient);
    return true;
}

double hydrostatic_at(const Hydrostatic *hydrostatic, const double x[3])
{
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += hydrostatic->gradient[i] * (x[i] - hydrostatic->datum[i]);
    return sum;
}

void hydrostatic_add(const Hydrostatic *hydrostatic, const Mesh *mesh, double sign, double *pressure)
{
#pragma omp parallel for if (mesh->cell_count > THREADED_CELLS)
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        double x[3], *own = pressure + (long)cell * (1 + mesh->dim);
        vector_pad(mesh->dim, mesh_cell_centre(mesh, cell), x);
        own[0] += sign * hydrostatic_at(hydrostatic, x);
        vector_add(mesh->dim, sign, hydrostatic->gradient, own + 1);
    }
}

bool fluid_is_enclosed(const Domain *domain)
{
    return !domain->surface_count && !domain_has_open_side(domain);
}

/* The integral of x - origin over the fluid, by the divergence theorem. */
static void first_moment(const Mesh *mesh, const double origin[3], double moment[3])
{
    vector_zero(3, moment);
    for (int f = 0; f < mesh->face_count; f++)
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            face_point(mesh, &mesh->faces[f], q, &point);
            for (int i = 0; i < mesh->dim; i++) {
                const int along = mesh->axis == NO_AXIS ? i : mesh->axis;
                moment[i] += (point.x[i] - origin[i]) * (point.x[along] - origin[along]) /
                             (along == i ? 2 : 1) * point.normal[along] * point.measure * point.ring;
            }
        }
}

/* The datum is the centroid of the sides of the highest rank. */
static int datum_rank(BoundaryType type)
{
    return type == BOUNDARY_SURFACE ? 3 : type == BOUNDARY_TRACTION ? 1 : boundary_is_open(type) ? 2 : 0;
}

void hydrostatic_datum(const Domain *domain, double datum[3])
{
    const Mesh *mesh = &domain->mesh;
    double moment[3] = {0}, measure_sum = 0;
    vector_pad(mesh->dim, mesh->nodes, datum);
    int highest = 1;
    for (int side = 0; side < mesh->side_count; side++)
        highest =
            datum_rank(domain->roles[side].type) > highest ? datum_rank(domain->roles[side].type) : highest;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const bool included = datum_rank(domain_role(domain, face)->type) == highest;
        for (int q = 0; included && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            face_point(mesh, face, q, &point);
            vector_add(3, -1, datum, point.x);
            vector_add(3, point.measure * point.ring, point.x, moment);
            measure_sum += point.measure * point.ring;
        }
    }
    if (fluid_is_enclosed(domain)) {
        first_moment(mesh, datum, moment);
        measure_sum = mesh_volume(mesh);
    }
    vector_add(3, measure_sum > 0 ? 1 / measure_sum : 0, moment, datum);
}

/* Adds a Gauss point's part of the stiffness, which has two terms: the point is displaced to where p_h is
 * different, and its force and torque rotate with the body. `unit` is the point's load for a
 * unit pressure. */
static void add_stiffness(const Hydrostatic *hydrostatic, int dim, const double *centre, const Point *point,
                          double stiffness[DIRECTIONS * DIRECTIONS])
{
    double unit[DIRECTIONS] = {0};
    rigid_add_force(dim, centre, point->normal, point->x, unit);
    vector_scale(DIRECTIONS, point->measure * point->ring, unit);
    for (int j = 0; j < DIRECTIONS; j++) {
        double motion[DIRECTIONS] = {0}, displacement[3], rotated[DIRECTIONS];
        motion[j] = 1;
        rigid_velocity(dim, centre, motion, point->x, displacement);
        vector_cross(motion + 3, unit, rotated);
        vector_cross(motion + 3, unit + 3, rotated + 3);
        for (int i = 0; i < DIRECTIONS; i++)
            stiffness[i * DIRECTIONS + j] += vector_dot(3, hydrostatic->gradient, displacement) * unit[i] +
                                             hydrostatic_at(hydrostatic, point->x) * rotated[i];
    }
}

void hydrostatic_loads(const Hydrostatic *hydrostatic, const Domain *domain, const double *poses,
                       double *loads, double *stiffness)
{
    const Mesh *mesh = &domain->mesh;
    if (vector_norm(3, hydrostatic->gradient) == 0)
        return;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const long body = domain_role(domain, face)->body;
        for (int q = 0; body != NO_BODY && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            double force[3] = {0};
            face_point(mesh, face, q, &point);
            vector_add(3, hydrostatic_at(hydrostatic, point.x) * point.measure * point.ring, point.normal,
                       force);
            rigid_add_force(mesh->dim, poses + body * POSE_SIZE, force, point.x, loads + body * DIRECTIONS);
            if (stiffness)
                add_stiffness(hydrostatic, mesh->dim, poses + body * POSE_SIZE, &point,
                              stiffness + body * DIRECTIONS * DIRECTIONS);
        }
    }
}

/* By the divergence theorem, with an antiderivative of p_h along the vertical or the axis of symmetry. */
double hydrostatic_energy(const Hydrostatic *hydrostatic, const Mesh *mesh)
{
    const int along = mesh->axis == NO_AXIS ? mesh->dim - 1 : mesh->axis;
    const bool weighs = vector_largest(3, hydrostatic->gradient) > 0;
    double energy = 0;
    for (int f = 0; weighs && f < mesh->face_count; f++) {
        const FacePatch patch = patch_of(mesh, &mesh->faces[f], mesh->nodes);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            const double distance = point.x[along] - hydrostatic->datum[along];
            const double mean =
                hydrostatic_at(hydrostatic, point.x) - hydrostatic->gradient[along] * distance / 2;
            energy -= mean * distance * point.area[along] * point.ring;
        }
    }
    return energy;
}
