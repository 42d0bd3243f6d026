/* Projects the point on each face within range. A foot on a face's edge is no minimum if a face that shares
 * that foot comes closer. */
#include "body/solid_faces.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/solids.h"
#include "fem/rigid.h"
#include "mesh/face_projection.h"

/* Feet in directions whose cosine exceeds this are one. The faces of a smooth wall meet at slight kinks. */
static const double SAME_DIRECTION = 0.9995;

static bool is_solid(const Domain *domain, int side)
{
    const BoundaryType type = side == NO_SIDE ? BOUNDARY_SURFACE : domain->roles[side].type;
    return type == BOUNDARY_WALL || type == BOUNDARY_SLIP || type == BOUNDARY_VELOCITY;
}

/* The container's faces on the axis of symmetry are left out. */
static void add_face(const Domain *domain, SolidFaces *solids, SolidFace face)
{
    const int nodes = element_nodes(domain->mesh.dim - 1), axis = domain->mesh.axis;
    SolidFaces *solid = &solids[1 + domain->roles[face.side].body];
    double off_axis = axis == NO_AXIS || solid != solids ? INFINITY : 0;
    vector_copy(3, face.nodes[nodes / 2], face.bound.centre);
    for (int k = 0; k < nodes; k++) {
        face.bound.radius = fmax(face.bound.radius, vector_distance(3, face.nodes[k], face.bound.centre));
        off_axis = fmax(off_axis, face.nodes[k][axis == 0]);
    }
    if (face.bound.radius > 0 && off_axis > 1e-8 * face.bound.radius)
        APPEND(solid->faces, solid->count, face);
}

static void add_mesh_face(const Domain *domain, const double *poses, const Face *face, SolidFaces *solids)
{
    const Mesh *mesh = &domain->mesh;
    const long body = domain_role(domain, face)->body;
    SolidFace own = {.side = face->side};
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const double *x = mesh_node(mesh, mesh_face_node(mesh, face, k));
        if (body == NO_BODY)
            vector_pad(mesh->dim, x, own.nodes[k]);
        else
            pose_to_body(mesh->dim, poses + body * POSE_SIZE, x, own.nodes[k]);
    }
    add_face(domain, solids, own);
}

SolidFaces *solid_faces_new(const Domain *domain, const double *poses)
{
    const Mesh *mesh = &domain->mesh;
    SolidFaces *solids = NEW(SolidFaces, 1 + domain->setup->body_count);
    for (int k = 0; k <= domain->setup->body_count; k++)
        solids[k].dim = mesh->dim;
    for (long k = 0; k < domain->outline_count; k++) {
        const double *row = domain->outline + k * SOLID_ROW_SIZE, *x = row + SOLID_POINTS;
        const SolidFace face = {{{x[0], x[1]}, {x[2], x[3]}, {x[4], x[5]}}, .side = (int)row[SOLID_SIDE]};
        if (is_solid(domain, face.side))
            add_face(domain, solids, face);
    }
    for (int f = 0; !domain->outline && f < mesh->face_count; f++)
        if (is_solid(domain, mesh->faces[f].side))
            add_mesh_face(domain, poses, &mesh->faces[f], solids);
    return solids;
}

void solid_faces_free(SolidFaces *solids, int body_count)
{
    for (int k = 0; solids && k <= body_count; k++)
        free(solids[k].faces);
    free(solids);
}

static FaceProjection project(int dim, const SolidFace *face, const double x[3])
{
    const double *nodes[MOST_FACE_NODES];
    for (int k = 0; k < MOST_FACE_NODES; k++)
        nodes[k] = face->nodes[k];
    return project_on_face(dim - 1, nodes, dim, x);
}

/* A parabola whose middle lies s beyond its chord of length l has the curvature 8 s / l^2. */
static double mean_curvature(int dim, const SolidFace *face, const double normal[3])
{
    const long middle = element_nodes(dim - 1) / 2;
    double sum = 0;
    for (long stride = 1; stride <= middle; stride *= 3) {
        const double *a = face->nodes[middle - stride], *b = face->nodes[middle + stride];
        const double beyond = vector_dot(3, normal, face->nodes[middle]) -
                              (vector_dot(3, normal, a) + vector_dot(3, normal, b)) / 2;
        sum += 8 * beyond / pow(vector_distance(3, a, b), 2);
    }
    return sum / (dim - 1);
}

static SolidFoot foot_on(int dim, const SolidFace *face, const double x[3])
{
    const FaceProjection projection = project(dim, face, x);
    SolidFoot foot = {.face = face,
                      .distance = projection.distance,
                      .on_edge = vector_largest(dim - 1, projection.xi) > 1 - 1e-12};
    vector_copy(3, x, foot.x);
    vector_copy(3, projection.offset, foot.offset);
    foot.curvature = mean_curvature(dim, face, foot.offset) / foot.distance;
    return foot;
}

static bool displaces(int dim, const SolidFoot *closer, const SolidFoot *foot)
{
    if (vector_dot(3, closer->offset, foot->offset) > SAME_DIRECTION * closer->distance * foot->distance)
        return true;
    double place[3];
    for (int i = 0; i < 3; i++)
        place[i] = closer->x[i] - foot->offset[i];
    return foot->on_edge && project(dim, closer->face, place).distance < 1e-6 * foot->face->bound.radius;
}

SolidFoot *solid_faces_feet(const SolidFaces *solid, int point_count, const double *points, double range,
                            int *count)
{
    SolidFoot *all = NULL, *minima = NULL;
    int size = 0;
    for (const double *x = points; x < points + 3L * point_count; x += 3)
        for (int f = 0; f < solid->count; f++) {
            const SolidFace *face = &solid->faces[f];
            if (vector_distance(3, x, face->bound.centre) > range + face->bound.radius)
                continue;
            const SolidFoot foot = foot_on(solid->dim, face, x);
            if (foot.distance < range && foot.distance > 0)
                APPEND(all, size, foot);
        }
    *count = 0;
    for (int k = 0; k < size; k++) {
        bool minimum = true;
        for (int j = 0; minimum && j < size; j++)
            if (all[j].distance < all[k].distance || (all[j].distance == all[k].distance && j < k))
                minimum = !displaces(solid->dim, &all[j], &all[k]);
        if (minimum)
            APPEND(minima, *count, all[k]);
    }
    free(all);
    return minima;
}
