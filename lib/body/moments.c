/* The divergence theorem tells whether the meshed hull is closed. If it is, the moments are summed over its
 * Gauss points. */
#include "body/moments.h"

#include "base/vector.h"
#include "case/contact_rules.h"
#include "case/shape_geometry.h"
#include "domain/solids.h"
#include "fem/rigid.h"
#include "mesh/face_patch.h"

/* The part of a body's hull that the mesh has, in the world's axes. */
typedef struct {
    double centroid[3]; /* of its area; moved to the axis of symmetry if the hull reaches that */
    bool closed;
    double prism_direction[3]; /* zero, unless two parallel walls close its ends: then their normal */
} MeshedHull;

/* `tensor` is the integral of x n^T over the hull. For a closed hull of volume V that is V I. For a prism
 * whose ends, with unit normal e, are missing, it is V (I - e e^T), and e is then stored in `direction`.
 * Returns whether the tensor has either form. */
static bool is_closed_or_prism(int dim, double tensor[3][3], double direction[3])
{
    const double trace = tensor[0][0] + tensor[1][1] + tensor[2][2];
    int least = 0;
    for (int i = 1; i < dim; i++)
        least = tensor[i][i] / trace < tensor[least][least] / trace ? i : least;
    const bool prism = tensor[least][least] / trace * dim < 1 - 1e-6 ||
                       fabs(tensor[0][1]) + fabs(tensor[0][2]) + fabs(tensor[1][2]) > 1e-6 * fabs(trace);
    const double volume = trace / (dim - prism);
    for (int i = 0; prism && i < dim; i++)
        direction[i] = ((i == least) - tensor[least][i] / volume) / sqrt(1 - tensor[least][least] / volume);
    bool fits = true;
    for (int k = 0; k < dim * dim; k++)
        fits &= fabs(tensor[k / dim][k % dim] / volume + direction[k / dim] * direction[k % dim] -
                     (k / dim == k % dim)) < 1e-5;
    return fits;
}

/* The integral of n over a closed hull is zero. Where an axis of symmetry closes the hull, its radial
 * component need not be. */
static MeshedHull examine_hull(const Domain *domain, int body)
{
    const Mesh *mesh = &domain->mesh;
    MeshedHull hull = {0};
    double area = 0, normal_integral[3] = {0}, tensor[3][3] = {{0}}, least_radius = INFINITY;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->body != body)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            area += vector_norm(3, point.area);
            vector_add(3, vector_norm(3, point.area), point.x, hull.centroid);
            vector_add(3, 1, point.area, normal_integral);
            for (int i = 0; i < 3; i++)
                vector_add(3, point.x[i], point.area, tensor[i]);
            if (mesh->axis != NO_AXIS)
                least_radius = fmin(least_radius, patch.x[q][1 - mesh->axis]);
        }
    }
    vector_scale(3, 1 / area, hull.centroid);
    if (least_radius < 1e-8 * area)
        hull.centroid[1 - mesh->axis] = normal_integral[1 - mesh->axis] = 0;
    hull.closed = vector_norm(3, normal_integral) < 1e-9 * area &&
                  (mesh->axis != NO_AXIS || is_closed_or_prism(mesh->dim, tensor, hull.prism_direction));
    return hull;
}

/* The moments about the hull's centroid, in the body's axes. The faces' normals point out of the fluid, and
 * so into the body. The volume is negative for a hull that has the fluid inside it. */
static Moments hull_moments(const Domain *domain, int body, const MeshedHull *hull, const double *pose)
{
    const double *apex = hull->centroid;
    const Mesh *mesh = &domain->mesh;
    Moments moments = {.dim = mesh->dim, .axis = mesh->axis, .apex = {apex[0], apex[1], apex[2]}};
    double apex_pose[POSE_SIZE];
    vector_copy(POSE_SIZE, pose, apex_pose);
    vector_copy(3, apex, apex_pose);
    pose_rotation(mesh->dim, apex_pose, moments.rotation);
    for (int i = 0; hull->closed && i < 3; i++)
        vector_add(3, hull->prism_direction[i], moments.rotation[i], moments.prism_direction);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->body != body)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < element_nodes(mesh->dim - 1); q++) {
            FacePatchPoint point = patch_point(&patch, q);
            double local[3] = {0};
            pose_to_body(mesh->dim, apex_pose, point.x, local);
            vector_add(3, -1, apex, point.x);
            vector_add(3, -vector_dot(3, moments.prism_direction, local), hull->prism_direction, point.x);
            moments_add_cone(&moments, local, -vector_dot(3, point.x, point.area));
        }
    }
    return moments;
}

/* The outline is clockwise, so its outward normal is on its left. */
Moments moments_of_outline(const Domain *domain, int body, const double *pose)
{
    Moments moments = {.dim = 2, .axis = domain->mesh.axis, .apex = {pose[0], pose[1]}};
    pose_rotation(2, pose, moments.rotation);
    for (long k = 0; k < domain->outline_count; k++) {
        const double *row = domain->outline + k * SOLID_ROW_SIZE;
        for (int q = 0; row[SOLID_BODY] == body && q < 3; q++) {
            const Basis *basis = &element_rule(1)[q];
            double x[3] = {0}, tangent[2] = {0};
            for (long n = 0; n < 3; n++) {
                vector_add(2, basis->value[n], row + SOLID_POINTS + 2 * n, x);
                vector_add(2, basis->slope[0][n], row + SOLID_POINTS + 2 * n, tangent);
            }
            moments_add_cone(&moments, x, basis->weight * (x[1] * tangent[0] - x[0] * tangent[1]));
        }
    }
    return moments;
}

bool moments_find(const Domain *domain, int body, const double *pose, Moments *moments, Error *error)
{
    const BodySection *section = &domain->setup->bodies[body];
    const MeshedHull hull = examine_hull(domain, body);
    if (hull.closed && (section->set_back.depth == 0 || vector_largest(3, hull.prism_direction) > 0)) {
        *moments = hull_moments(domain, body, &hull, pose);
        return true;
    }
    const Mesh *mesh = &domain->mesh;
    const Shape *shape = body_true_shape(section);
    if (domain->outline && !shape_is_given(shape)) {
        *moments = moments_of_outline(domain, body, pose);
        return true;
    }
    *moments = (Moments){.dim = mesh->dim, .axis = mesh->axis, .apex = {pose[0], pose[1], pose[2]}};
    pose_rotation(mesh->dim, pose, moments->rotation);
    return !shape_is_given(shape) || shape_add_moments(shape, moments, error);
}

void moments_centroid(const Domain *domain, int body, double centre[3])
{
    const MeshedHull hull = examine_hull(domain, body);
    double unrotated[POSE_SIZE];
    pose_make(domain->mesh.dim, hull.centroid, (const double[3]){0}, unrotated);
    const Moments moments = hull_moments(domain, body, &hull, unrotated);
    for (int i = 0; i < 3; i++)
        centre[i] =
            hull.centroid[i] +
            (hull.closed && domain_direction_exists(domain, i) ? moments.first[i] / moments.volume : 0);
}
