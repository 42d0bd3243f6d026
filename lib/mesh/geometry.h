/* Calculus on a mesh: the isoparametric map from the reference element to a cell, the values and gradients of
 * fields at a point, volumes and sizes, and the check for inverted cells. In an axisymmetric problem, a
 * volume is that of the whole solid of revolution, so its integrand has the factor 2 pi r. */
#ifndef FLOTSAM_MESH_GEOMETRY_H
#define FLOTSAM_MESH_GEOMETRY_H

#include "mesh/mesh.h"

/* The map and the shape functions' gradients at one point of a cell. Components beyond the mesh's dimension
 * are zero. */
typedef struct {
    const Basis *basis;
    int cell;
    double x[3];
    double jacobian;                     /* det(d x / d xi); the gradients are valid only if it is positive */
    double inverse[3][3];                /* inverse[a][i] = d xi[a] / d x[i] */
    double gradient[3][MOST_CELL_NODES]; /* gradient[i][n] = d N_n / d x[i] */
    double ring;                         /* 2 pi r, or 1 without an axis */
    double measure;   /* the quadrature weight, dV in a cell or dS on a face, without 2 pi r */
    double normal[3]; /* on a face, the outward unit normal */
} Point;

/* Evaluates the map at the basis's reference coordinates. The Point borrows the basis. */
void cell_point(const Mesh *mesh, int cell, const Basis *basis, Point *point);
/* The `measure` that cell_point would give, at a fraction of its cost. */
double cell_measure(const Mesh *mesh, int cell, const Basis *basis);
/* Evaluates the map at Gauss point `index` of a boundary face, which has element_nodes(dim - 1) of them. */
void face_point(const Mesh *mesh, const Face *face, int index, Point *point);
/* Like face_point, but for any basis of the cell whose point lies on the face. */
void face_point_at(const Mesh *mesh, const Face *face, const Basis *basis, Point *point);
/* Evaluates the map at the cell's node `node`, which lies on the edge between `face` and the cell's face
 * `other`. The measure is the node's weight in Simpson's rule along that edge, or 1 in 2D. `conormal` is the
 * unit vector that is tangent to the face, normal to the edge, and points out of the face. */
void edge_point(const Mesh *mesh, const Face *face, int other, int node, Point *point, double conormal[3]);

/* The surface gradient (I - n n) grad N_a of the cell's shape function a, at a point of a face. */
void point_face_gradient(const Point *point, int a, double gradient[3]);

/* The value and the gradient of a nodal field [node_count][dim]. gradient[i][j] = d field[i] / d x[j]. */
void point_vector(const Mesh *mesh, const Point *point, const double *field, double value[3]);
void point_gradient(const Mesh *mesh, const Point *point, const double *field, double gradient[3][3]);
/* Evaluates a discontinuous linear pressure [cell_count][1 + dim]. Each cell's row has the value at its
 * centre node, and then the gradient. */
double point_pressure(const Mesh *mesh, const Point *point, const double *pressure);

double mesh_volume(const Mesh *mesh);
/* Finds the bounding box of the nodes, and returns the length of its diagonal. */
double mesh_bounds(const Mesh *mesh, double low[3], double high[3]);
/* The distance between the middles of a cell's two opposite faces, along reference coordinate a. */
double cell_span(const Mesh *mesh, int cell, int a);
/* The smallest of the cell's spans. */
double cell_width(const Mesh *mesh, int cell);

/* Fails with FAILURE_INVERTED_CELL, and says where, if the Jacobian is not positive at some node or Gauss
 * point. */
bool mesh_check_cells(const Mesh *mesh, Error *error);

/* A position as text for a message, such as "(0.25, 0.5)". */
typedef struct {
    char text[64];
} PlaceName;
PlaceName place_name(int dim, const double *x);

#endif
