/* The quadratic tensor-product element on [-1, 1]^dim, for dim 1 to 3, and Gauss's rule on it.
 * Node i + 3j + 9k lies at (i - 1, j - 1, k - 1). Face 2a + s is where coordinate a is -1 (s = 0) or 1. */
#ifndef FLOTSAM_FEM_ELEMENT_H
#define FLOTSAM_FEM_ELEMENT_H

#include <stdbool.h>

enum { MOST_CELL_NODES = 27, MOST_FACE_NODES = 9 };

/* The outer points of Gauss's rule are this far from the middle: the root of 3/5. */
#define GAUSS_REACH 0.7745966692414834

/* 3^dim. The centre node is element_nodes(dim) / 2. */
static inline int element_nodes(int dim)
{
    return dim == 3 ? 27 : dim == 2 ? 9 : dim == 1 ? 3 : 1;
}

/* The shape functions at one place. */
typedef struct {
    double place[3];
    double weight; /* in a rule */
    double value[MOST_CELL_NODES];
    double slope[3][MOST_CELL_NODES]; /* along each of the element's coordinates */
} Basis;

void element_basis(int dim, const double *place, Basis *basis);

/* The three-point rule in each direction: element_nodes(dim) points. The tables are static. */
const Basis *element_rule(int dim) __attribute__((const));
/* The same on a face, with the cell's shape functions: element_nodes(dim - 1) points. */
const Basis *element_face_rule(int dim, int face);
/* The shape functions at the nodes themselves, weighted by Simpson's rule. */
const Basis *element_at_nodes(int dim);

/* The cell's node that is node `index` of a face, in the face's own tensor order. */
static inline int element_face_node(int face, int index)
{
    const int level = 2 * (face % 2);
    return face < 2   ? level + 3 * index
           : face < 4 ? index % 3 + 3 * level + 9 * (index / 3)
                      : index + 9 * level;
}

static inline bool element_on_face(int node, int face)
{
    return node / element_nodes(face / 2) % 3 == 2 * (face % 2);
}

#endif
