/* Closest-point projection on a quadratic face: a curve through 3 nodes, or a biquadratic patch through 9.
 * It finds the reference coordinates xi, within [-1, 1], that minimise |x(xi) - x|. The minimum is the
 * global one, unless x is further from a strongly warped patch than that patch's radius of curvature.
 *
 * Only the first `dim` coordinates count in that distance. With all of the mesh's coordinates, the result is
 * the closest point in space. With one fewer, it is the point of the face directly above or below x, or else
 * the point that is horizontally closest. */
#ifndef FLOTSAM_MESH_FACE_PROJECTION_H
#define FLOTSAM_MESH_FACE_PROJECTION_H

#include "mesh/mesh.h"

typedef struct {
    double xi[2];     /* in the face's own element, of one dimension fewer than the mesh; a curve has one */
    double offset[3]; /* from the closest point to x; zero beyond `dim` */
    double distance;  /* the length of the offset */
} FaceProjection;

/* `nodes` points to each of the face's element_nodes(face_dim) nodes, in the order of fem/element.h. */
FaceProjection project_on_face(int face_dim, const double *const *nodes, int dim, const double *x);

/* Gathers the nodes of a face of the mesh's boundary, in the order of mesh_face_node, and projects on it. */
static inline FaceProjection project_on_mesh_face(const Mesh *mesh, const Face *face, int dim,
                                                  const double *x)
{
    const double *nodes[MOST_FACE_NODES] = {0};
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
        nodes[k] = mesh_node(mesh, mesh_face_node(mesh, face, k));
    return project_on_face(mesh->dim - 1, nodes, dim, x);
}

#endif
