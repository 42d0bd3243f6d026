/* Calculus on a mesh: the map from the element to a cell, fields at a point, and measures.
 * Axisymmetric measures are those of the whole ring, 2 pi r. */
#ifndef FLOTSAM_MESH_GEOMETRY_H
#define FLOTSAM_MESH_GEOMETRY_H

#include "mesh/mesh.h"

/* A place in a cell. Components beyond the mesh's dimension are zero. */
typedef struct {
    const Basis *basis;
    int cell;
    double x[3];
    double jacobian;      /* the determinant; where it is not positive, the gradients mean nothing */
    double inverse[3][3]; /* d place[a] / d x[i] */
    double gradient[3][MOST_CELL_NODES]; /* d value[n] / d x[i] */
    double ring;                         /* 2 pi r, or 1 without an axis */
    double measure;   /* its weight in an integral over the cell, or over the face, without the ring */
    double normal[3]; /* on a face: outward, of unit length */
} Point;

/* The Point borrows the basis. */
void cell_point(const Mesh *mesh, int cell, const Basis *basis, Point *point);
/* Point `index` of the face's Gauss rule, of element_nodes(dim - 1). */
void face_point(const Mesh *mesh, const Face *face, int index, Point *point);
/* The same at any basis that lies on the face. */
void face_point_at(const Mesh *mesh, const Face *face, const Basis *basis, Point *point);
/* The cell's node `node`, on the edge where the face meets the cell's face `other`. The measure is its weight
 * in Simpson's rule along that edge, or 1 in a plane. `conormal` leaves the face across the edge. */
void edge_point(const Mesh *mesh, const Face *face, int other, int node, Point *point, double conormal[3]);

/* On a face: the part along it of the gradient of the cell's shape function a. */
void point_face_gradient(const Point *point, int a, double gradient[3]);

/* A nodal field [node_count][dim] at the point. gradient[i][j] is d field[i] / d x[j]. */
void point_vector(const Mesh *mesh, const Point *point, const double *field, double value[3]);
void point_gradient(const Mesh *mesh, const Point *point, const double *field, double gradient[3][3]);
/* A pressure [cell_count][1 + dim]: in each cell, its value at the centre node and its gradient. */
double point_pressure(const Mesh *mesh, const Point *point, const double *pressure);

double mesh_volume(const Mesh *mesh);
/* The box that holds the nodes; returns its diagonal. */
double mesh_bounds(const Mesh *mesh, double low[3], double high[3]);
/* The distance between the middles of a cell's two faces across the element's coordinate a. */
double cell_span(const Mesh *mesh, int cell, int a);
/* The least of its spans. */
double cell_width(const Mesh *mesh, int cell);

/* Fails, with the place and status 1, if a Jacobian at a node or a Gauss point is not positive. */
bool mesh_check_cells(const Mesh *mesh, Error *error);

/* "(0.25, 0.5)", for messages. */
typedef struct {
    char text[64];
} PlaceName;
PlaceName place_name(int dim, const double *x);

#endif
