/* The reference element: the quadratic Lagrange (Q2) tensor-product element on [-1, 1]^dim, for dim from 1 to
 * 3, and its quadrature rules. Node i + 3j + 9k lies at (i - 1, j - 1, k - 1). Face 2a + s is the face on
 * which coordinate a is -1 (s = 0) or 1 (s = 1). A "place" is a point in these reference coordinates. */
#ifndef FLOTSAM_FEM_ELEMENT_H
#define FLOTSAM_FEM_ELEMENT_H

#include <stdbool.h>

enum { MOST_CELL_NODES = 27, MOST_FACE_NODES = 9 };

/* sqrt(3/5). The points of the three-point Gauss rule are -GAUSS_REACH, 0 and GAUSS_REACH. */
#define GAUSS_REACH 0.7745966692414834

/* The number of nodes, 3^dim. The centre node is element_nodes(dim) / 2. */
static inline int element_nodes(int dim)
{
    return dim == 3 ? 27 : dim == 2 ? 9 : dim == 1 ? 3 : 1;
}

/* The shape functions, evaluated at one point. */
typedef struct {
    double place[3];                  /* the point's reference coordinates */
    double weight;                    /* its quadrature weight; 0 if it is not a point of a rule */
    double value[MOST_CELL_NODES];    /* value[n] = N_n */
    double slope[3][MOST_CELL_NODES]; /* slope[a][n] is the derivative of N_n by reference coordinate a */
} Basis;

/* Evaluates the shape functions at the reference coordinates `place` [dim]. */
void element_basis(int dim, const double *place, Basis *basis);

/* The Gauss rule with three points in each direction, exact to degree 5: [element_nodes(dim)]. This table and
 * the next two are static, and must not be freed. */
const Basis *element_rule(int dim) __attribute__((const));
/* The Gauss rule on a face, with the shape functions of the whole cell: [element_nodes(dim - 1)]. */
const Basis *element_face_rule(int dim, int face);
/* The shape functions at the nodes, with the weights of Simpson's rule: [element_nodes(dim)]. */
const Basis *element_at_nodes(int dim);

/* The cell's number for node `index` of a face, whose own nodes are in tensor-product order. */
static inline int element_face_node(int face, int index)
{
    const int position = 2 * (face % 2);
    return face < 2   ? position + 3 * index
           : face < 4 ? index % 3 + 3 * position + 9 * (index / 3)
                      : index + 9 * position;
}

static inline bool element_on_face(int node, int face)
{
    return node / element_nodes(face / 2) % 3 == 2 * (face % 2);
}

#endif
