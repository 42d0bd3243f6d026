#include "body/moments.h"

#include "base/vector.h"
#include "case/reach.h"
#include "fem/rigid.h"
#include "mesh/face_patch.h"

/* `base` is (x - the apex) . n dS at the boundary's point x. */
static void add_cone(Moments *moments, const double x[3], double base)
{
    const int spreading = moments->dim - 1 - (vector_norm(3, moments->along) > 0);
    for (const Basis *rule = element_rule(1); rule < element_rule(1) + 3; rule++) {
        const double share = (1 + rule->place[0]) / 2;
        double weight = base * rule->weight / 2 * pow(share, spreading), y[3] = {0};
        vector_add(3, share, x, y);
        vector_add(3, (1 - share) * vector_dot(3, moments->along, x), moments->along, y);
        if (moments->axis != NO_AXIS) {
            const int radial = 1 - moments->axis;
            weight *= 2 * M_PI *
                      fmax(0, moments->apex[radial] + share * vector_dot(3, moments->rotation[radial], x));
        }
        moments->volume += weight;
        vector_add(3, weight, y, moments->first);
        for (int i = 0; i < 3; i++)
            vector_add(3, weight * y[i], y, moments->second[i]);
    }
}

/* What the mesh has of a hull. */
typedef struct {
    double middle[3]; /* of its area; on the axis, if it reaches that */
    bool closed;
    double along[3]; /* zero, unless it is a bar that two parallel walls close: their normal */
} Hull;

/* The integral of x n' over a closed hull is its volume times the identity. Over a bar's it lacks along
 * along'. */
static bool find_ends(int dim, double reach[3][3], double along[3])
{
    const double trace = reach[0][0] + reach[1][1] + reach[2][2];
    int least = 0;
    for (int i = 1; i < dim; i++)
        least = reach[i][i] / trace < reach[least][least] / trace ? i : least;
    const bool bar = reach[least][least] / trace * dim < 1 - 1e-6 ||
                     fabs(reach[0][1]) + fabs(reach[0][2]) + fabs(reach[1][2]) > 1e-6 * fabs(trace);
    const double volume = trace / (dim - bar);
    for (int i = 0; bar && i < dim; i++)
        along[i] = ((i == least) - reach[least][i] / volume) / sqrt(1 - reach[least][least] / volume);
    bool fits = true;
    for (int k = 0; k < dim * dim; k++)
        fits &= fabs(reach[k / dim][k % dim] / volume + along[k / dim] * along[k % dim] -
                     (k / dim == k % dim)) < 1e-5;
    return fits;
}

static Hull survey(const Domain *domain, int body)
{
    const Mesh *mesh = &domain->mesh;
    Hull hull = {0};
    double size = 0, gap[3] = {0}, reach[3][3] = {{0}}, nearest = INFINITY;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->body != body)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            size += vector_norm(3, point.area);
            vector_add(3, vector_norm(3, point.area), point.x, hull.middle);
            vector_add(3, 1, point.area, gap);
            for (int i = 0; i < 3; i++)
                vector_add(3, point.x[i], point.area, reach[i]);
            nearest = mesh->axis == NO_AXIS ? nearest : fmin(nearest, patch.x[q][1 - mesh->axis]);
        }
    }
    vector_scale(3, 1 / size, hull.middle);
    if (nearest < 1e-8 * size)
        hull.middle[1 - mesh->axis] = gap[1 - mesh->axis] = 0;
    hull.closed = vector_norm(3, gap) < 1e-9 * size &&
                  (mesh->axis != NO_AXIS || find_ends(mesh->dim, reach, hull.along));
    return hull;
}

/* In the body's axes. The volume is negative for a hull with the fluid inside it. */
static Moments hull_moments(const Domain *domain, int body, const Hull *hull, const double *pose)
{
    const double *apex = hull->middle;
    const Mesh *mesh = &domain->mesh;
    Moments moments = {.dim = mesh->dim, .axis = mesh->axis, .apex = {apex[0], apex[1], apex[2]}};
    double about[POSE_SIZE];
    vector_copy(POSE_SIZE, pose, about);
    vector_copy(3, apex, about);
    pose_rotation(mesh->dim, about, moments.rotation);
    for (int i = 0; hull->closed && i < 3; i++)
        vector_add(3, hull->along[i], moments.rotation[i], moments.along);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->body != body)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            FacePatchPoint point = patch_point(&patch, q);
            double local[3] = {0};
            pose_to_body(mesh->dim, about, point.x, local);
            vector_add(3, -1, apex, point.x);
            vector_add(3, -vector_dot(3, moments.along, local), hull->along, point.x);
            add_cone(&moments, local, -vector_dot(3, point.x, point.area));
        }
    }
    return moments;
}

static void add_polygon(Moments *moments, const Shape *shape)
{
    enum { PIECES = 64 }; /* of a side, which the axis may cut */
    for (long k = 0; k < shape->corner_count; k++) {
        const double *from = shape->corners + 2 * k,
                     *to = shape->corners + 2 * ((k + 1) % shape->corner_count);
        for (int j = 0; j < 3 * PIECES; j++) {
            const Basis *rule = &element_rule(1)[j % 3];
            const int piece = j / 3;
            const double share = (piece + (1 + rule->place[0]) / 2) / PIECES;
            const double x[3] = {from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])};
            add_cone(moments, x, (from[0] * to[1] - from[1] * to[0]) * rule->weight / (2 * PIECES));
        }
    }
}

/* By rays through the Gauss points of panels on a box about the shape. */
static bool add_star(Moments *moments, const Shape *shape, Error *error)
{
    const int dim = moments->dim == 2 ? 2 : 3, row = dim == 2 ? 64 : 12, panels = dim == 2 ? row : row * row;
    const int points = element_nodes(dim - 1);
    for (int k = 0; k < 2 * dim * panels * points; k++) {
        const Basis *rule = &element_rule(dim - 1)[k % points];
        const int face = k / points / panels, panel[] = {k / points % row, k / points % panels / row};
        double ray[3] = {0}, base = rule->weight / panels, reach;
        ray[face / 2] = face % 2 ? 1 : -1;
        for (int a = 0; a < dim - 1; a++)
            ray[(face / 2 + 1 + a) % dim] = (2 * panel[a] + 1 + rule->place[a]) / row - 1;
        for (int i = 0; shape->kind != SHAPE_IMPLICIT && i < dim; i++) {
            ray[i] *= shape->half[i];
            base *= shape->half[i];
        }
        if (!shape_reach(shape, dim, ray, &reach, error))
            return false;
        vector_scale(3, reach, ray);
        add_cone(moments, ray, base * pow(reach, dim));
    }
    return true;
}

static bool shape_moments(const Mesh *mesh, const Shape *shape, const double *pose, Moments *moments,
                          Error *error)
{
    *moments = (Moments){.dim = mesh->dim, .axis = mesh->axis, .apex = {pose[0], pose[1], pose[2]}};
    pose_rotation(mesh->dim, pose, moments->rotation);
    if (shape->kind == SHAPE_POLYGON)
        add_polygon(moments, shape);
    return shape->kind == SHAPE_POLYGON || shape->kind == SHAPE_NONE || add_star(moments, shape, error);
}

bool moments_find(const Domain *domain, int body, const double *pose, Moments *moments, Error *error)
{
    const Hull hull = survey(domain, body);
    if (!hull.closed)
        return shape_moments(&domain->mesh, &domain->setup->bodies[body].shape, pose, moments, error);
    *moments = hull_moments(domain, body, &hull, pose);
    return true;
}

void moments_centroid(const Domain *domain, int body, double centre[3])
{
    const Hull hull = survey(domain, body);
    double upright[POSE_SIZE];
    pose_make(domain->mesh.dim, hull.middle, (const double[3]){0}, upright);
    const Moments moments = hull_moments(domain, body, &hull, upright);
    for (int i = 0; i < 3; i++)
        centre[i] =
            hull.middle[i] +
            (hull.closed && domain_direction_exists(domain, i) ? moments.first[i] / moments.volume : 0);
}
