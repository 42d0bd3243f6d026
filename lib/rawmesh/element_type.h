/* Gmsh's element types of first and second order, and their isoparametric maps.
 *
 * Each type is treated as a product of simplices: a hexahedron is the product of three lines, and a prism
 * that of a triangle and a line. The vertices of these factors are numbered together, from 0. A corner, edge,
 * face or interior of the element is then a set of vertices, held as a bit mask. A point of the element is
 * given by its barycentric coordinates in each factor: a weight for each vertex, which sum to 1 over each
 * factor. */
#ifndef FLOTSAM_RAWMESH_ELEMENT_TYPE_H
#define FLOTSAM_RAWMESH_ELEMENT_TYPE_H

#include "fem/element.h"

/* The most vertices that an element's factors have in all: a hexahedron's three lines have six. */
enum { ELEMENT_TYPE_VERTICES = 6 };

typedef struct {
    int dim, corner_count, node_count; /* node_count is that of the complete second-order element */
    unsigned simplices[3];             /* the mask of each factor's vertices; 0 after the last factor */
    unsigned masks[MOST_CELL_NODES];   /* of the corner, edge, face or interior centred on each node */
} ElementType;

extern const ElementType ELEMENT_POINT, ELEMENT_LINE, ELEMENT_TRIANGLE, ELEMENT_QUADRANGLE,
    ELEMENT_TETRAHEDRON, ELEMENT_HEXAHEDRON, ELEMENT_PRISM;

/* The tensor-product type of a dimension: the line, quadrangle or hexahedron. */
const ElementType *element_type_tensor(int dim);
/* Returns the type that Gmsh's number stands for, and sets how many nodes such an element lists. Returns NULL
 * for a number that is not supported. */
const ElementType *element_type_of_gmsh(long gmsh_number, int *node_count);
/* The node of the Q2 element of fem/element.h (dim 1 to 3) that Gmsh lists at position `index`. */
int element_node_from_gmsh(int dim, int index);

/* The isoparametric map of one element, in a hierarchical basis:
 *
 * x = sum over nodes n of c[n] * (product of the barycentric coordinates in masks[n]),
 *
 * where c[n] is the position of a corner node, and offsets[n] for any other. A node that the element lacks
 * adds no term, which gives the first-order and the serendipity elements. Nodes are in Gmsh's order. */
typedef struct {
    const ElementType *type;
    int node_count;
    double nodes[MOST_CELL_NODES][3], offsets[MOST_CELL_NODES][3];
} ElementMap;

/* Computes the offsets, once the other fields are set. */
void element_map_prepare(ElementMap *map);
/* Maps a point of the element to physical coordinates. There is no rounding error at a node, nor in a
 * coordinate that is constant over the edge or face on which the point lies, so plane walls stay plane. */
void element_map_at(const ElementMap *map, const double barycentric[ELEMENT_TYPE_VERTICES], double x[3]);
/* The barycentric coordinates of the centre of the corner, edge, face or interior that has this mask. */
void element_type_centre(const ElementType *type, unsigned mask, double barycentric[ELEMENT_TYPE_VERTICES]);

#endif
